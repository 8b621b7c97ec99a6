//! The constants of a sequence in a basis of expansions, from its terms at one place, and what two such fits say.

use std::cmp::Ordering;
use std::ops::Range;

use num_traits::{ToPrimitive, Zero};

use super::expansion::{Expansion, Expansions};
use super::head::{Head, Scale};
use crate::control::checkpoint;
use crate::formula::precise::{Number, Precise, magnitude};
use crate::formula::{Formula, Function};
use crate::series::End;

/// A constant counts as found once it keeps this many bits from one index to the next.
const SETTLED_BITS: f64 = 14.0;
const GUARD_BITS: usize = 128;

/// The constants that make the truncated expansions agree with the sequence at some consecutive indices.
pub(super) struct Fit {
    pub(super) index: i64,
    /// One for each member of the basis, and then 1 for a particular solution.
    constants: Vec<Number>,
}

/// The values at the indices, which are positive.
fn values(expansion: &Expansion, indices: Range<i64>, precise: &mut Precise) -> Option<Vec<Number>> {
    let head = &expansion.head;
    let mut numbers = |row: &Vec<Formula>| row.iter().map(|c| precise.value(c)).collect::<Option<Vec<_>>>();
    let rows = expansion.coefficients.iter().map(&mut numbers).collect::<Option<Vec<_>>>()?;
    let (ratio, power) = (precise.value(&head.ratio)?, precise.value(&head.power)?);
    let at = |n: i64| {
        let x = Formula::from(n);
        let (log, step) = (precise.value(&Function::Log.of([x.clone()]))?, precise.value(&x.pow(expansion.step(1)))?);
        let of_factorial = precise.rational(&head.factorial) * precise.integer(n) * (&log - precise.integer(1));
        let mut exponent = &power * &log + of_factorial;
        for (p, c) in &head.exponential {
            exponent += precise.value(c)? * precise.value(&x.pow(p.clone()))?;
        }
        let in_logarithm = |row: &Vec<Number>| row.iter().rev().fold(precise.integer(0), |sum, c| sum * &log + c);
        let series = rows.iter().rev().fold(precise.integer(0), |sum, row| sum * &step + in_logarithm(row));
        Some(precise.integer_power(&ratio, n)? * precise.exp(&exponent)? * series)
    };
    indices.map(at).collect()
}

/// The solution of a square system, whose rows end in their right sides. `None` if it is singular.
fn solve(mut rows: Vec<Vec<Number>>) -> Option<Vec<Number>> {
    let size = rows.len();
    for column in 0..size {
        let pivot =
            (column..size).max_by(|a, b| magnitude(&rows[*a][column]).total_cmp(&magnitude(&rows[*b][column])))?;
        rows.swap(column, pivot);
        let (done, rest) = rows.split_at_mut(column + 1);
        let pivot = Some(&done[column]).filter(|row| !row[column].is_zero())?;
        for row in rest {
            checkpoint();
            let factor = &row[column] / &pivot[column];
            row.iter_mut().zip(pivot).skip(column).for_each(|(entry, above)| *entry = &*entry - &factor * above);
        }
    }
    let mut solution: Vec<Number> = Vec::new();
    for (column, row) in rows.iter().enumerate().rev() {
        let rest = row[column + 1..size].iter().rev().zip(&solution).fold(row[size].clone(), |sum, (a, x)| sum - a * x);
        solution.push(rest / &row[column]);
    }
    solution.reverse();
    Some(solution)
}

impl Fit {
    /// For the terms from `index` on, with about `bits` correct bits if the expansions were exact.
    pub(super) fn new(expansions: &Expansions, index: i64, terms: &[Formula], bits: usize) -> Option<Self> {
        let basis = &expansions.basis;
        // Each step of the index can set the solutions apart by this many bits, which the elimination may lose.
        let slopes = || basis.iter().filter_map(|expansion| expansion.head.factorial.to_f64());
        let spread = slopes().fold(0.0, f64::max) - slopes().fold(0.0, f64::min) + 1.0;
        let height = Head::height_of(basis.iter().map(|expansion| &expansion.head));
        let per_step = spread * (index as f64).log2() + 2.0 * height as f64;
        let precise = &mut Precise::new(bits + GUARD_BITS + (basis.len() as f64 * per_step) as usize);
        let indices = index..index + terms.len() as i64;
        let mut right = terms.iter().map(|term| precise.value(term)).collect::<Option<Vec<_>>>()?;
        if let Some(particular) = &expansions.particular {
            right
                .iter_mut()
                .zip(values(particular, indices.clone(), precise)?)
                .for_each(|(term, forced)| *term -= forced);
        }
        let mut columns = basis.iter().map(|own| values(own, indices.clone(), precise)).collect::<Option<Vec<_>>>()?;
        columns.push(right);
        let rows = (0..terms.len()).map(|i| columns.iter().map(|column| column[i].clone()).collect()).collect();
        let mut constants = solve(rows)?;
        constants.extend(expansions.particular.as_ref().map(|_| precise.integer(1)));
        Some(Self { index, constants })
    }
}

/// A constant that has settled.
pub(super) struct Settled {
    /// Its place among the basis and the particular solution.
    pub(super) member: usize,
    pub(super) value: Number,
    /// The binary logarithm of its estimated error.
    pub(super) error: f64,
}

/// What two successive fits say.
pub(super) struct Verdict {
    /// The fastest members whose constants have settled.
    pub(super) leading: Vec<Settled>,
    /// By how many bits the constants of the other members that are at least as fast lie below theirs.
    pub(super) hidden: f64,
    /// Whether one of those is faster.
    pub(super) is_recessive: bool,
}

impl Verdict {
    /// The number of bits to which all leading constants have settled.
    pub(super) fn bits(&self) -> f64 {
        self.leading.iter().map(|settled| magnitude(&settled.value) - settled.error).fold(f64::INFINITY, f64::min)
    }

    pub(super) fn members(&self) -> Vec<usize> {
        self.leading.iter().map(|settled| settled.member).collect()
    }
}

/// The basis and the particular solution in classes of equal growth, from the fastest on.
pub(super) struct Classes(pub(super) Vec<Vec<usize>>);

impl Classes {
    /// `None` if their order is not decided.
    pub(super) fn of(expansions: &Expansions) -> Option<Self> {
        let heads: Vec<_> = expansions.members().map(|own| &own.head).collect();
        let mut scale = Scale::new(End::Descending, Head::height_of(heads.iter().copied()));
        let (order, is_decided) = scale.arrange(&heads);
        let classes = order.chunk_by(|a, b| scale.compare(heads[*a], heads[*b]) == Some(Ordering::Equal));
        is_decided.then(|| Self(classes.map(<[usize]>::to_vec).collect()))
    }

    /// `None` if no constant has settled.
    pub(super) fn judge(&self, earlier: &Fit, later: &Fit) -> Option<Verdict> {
        // The error falls like a power of the index, so a short step shows only a part of it.
        let unseen = (later.index as f64 / (later.index - earlier.index) as f64).log2();
        let settled = |&member: &usize| {
            let value = later.constants[member].clone();
            let error = magnitude(&(&value - &earlier.constants[member])) + unseen;
            (!value.is_zero() && error <= magnitude(&value) - SETTLED_BITS).then_some(Settled { member, value, error })
        };
        let first = self.0.iter().position(|class| class.iter().any(|member| settled(member).is_some()))?;
        let leading: Vec<_> = self.0[first].iter().filter_map(settled).collect();
        let others = self.0[..=first].iter().flatten().filter(|member| settled(member).is_none());
        let largest_other = others.map(|member| magnitude(&later.constants[*member])).fold(f64::NEG_INFINITY, f64::max);
        let least = leading.iter().map(|settled| magnitude(&settled.value)).fold(f64::INFINITY, f64::min);
        Some(Verdict { leading, hidden: least - largest_other, is_recessive: first > 0 })
    }
}
