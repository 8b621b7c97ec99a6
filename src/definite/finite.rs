//! The recurrence of a definite sum, with the values that start it.

use super::constants::{constant_and_rest, restored};
use crate::calculus::Element;
use crate::closed_form::{Lattice, Recurrence, Scalars};
use crate::control::{Limit, Limits, announce};
use crate::error::{Error, ErrorKind, Result};
use crate::field::Field;
use crate::formula::{Formula, Function, shortest};
use crate::holonomic::{Sequences, finite_range};
use crate::poly::{Factorization, IntegerRoots};
use crate::telescoping::{End, SumRecurrence, with_any_base};
use crate::tower::Tower;

/// So many equations past the index from which the recurrence is proved are checked by direct addition.
const CHECKED: i64 = 3;
/// With more generators than this, each further sum costs several times the last, and only one is.
const FEW_GENERATORS: usize = 2;

/// A sum `S(n)` as the solution of `Σ coefficients[i]·S(n + i) = right`. With parameters this is the generic answer.
///
/// # Example: find the recurrence of half a row of Pascal's triangle
///
/// ```
/// use indicial::prelude::*;
/// use indicial::{Tower, definite};
///
/// let (term, bounds) = ("binomial(2*n, k)".parse()?, [0.into(), "n".parse()?]);
/// let sum = definite::sum(&Tower::new(Rationals), &term, ["n", "k"], &bounds, &Limits::default())?;
/// assert_eq!((sum.coefficients, sum.initial), (vec![(-4).into(), 1.into()], vec![1.into()]));
/// assert_eq!(sum.right, "-binomial(2*n, n)/(n + 1)".parse()?);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct DefiniteSum<K: Field> {
    /// Polynomials in `n` or in `qⁿ`, order 0 first.
    pub coefficients: Vec<Formula>,
    /// What the boundary leaves.
    pub right: Formula,
    /// The first `n` from which on the recurrence holds.
    pub holds_from: i64,
    /// The first natural `n` from which on the sum is defined, and its range does not run backwards.
    pub start: i64,
    /// The sums from there on, up to where the recurrence gives all the others.
    pub initial: Vec<Formula>,
    /// The sums for the natural `n` before the start whose ranges do not run backwards; `None` where a term is undefined.
    pub earlier: Vec<(i64, Option<Formula>)>,
    /// The bounds. An infinite one has given way to one past which the terms are 0.
    pub bounds: [Formula; 2],
    pub(super) names: [String; 2],
    pub(super) term: Formula,
    /// The sum is the constant times the solution of this recurrence.
    pub(super) constant: Formula,
    pub(super) to_solve: Recurrence,
    pub(super) field: Tower<K>,
    pub(super) limits: Limits,
}

/// The sum of a term over the second of the `names`, between bounds that are linear in the first or floors of such.
/// Other symbols are the field's generators, or else generic parameters.
///
/// The term is a sum of hypergeometric or q-hypergeometric terms, or else anything whose sum
/// [`sequence_of`](crate::holonomic::sequence_of) takes. A bound may be infinite if the terms end.
///
/// # Example: prove Dixon's identity
///
/// ```
/// use indicial::definite::{self, ClosedForm};
/// use indicial::prelude::*;
/// use indicial::Tower;
///
/// let (term, bounds) = ("(-1)^k*binomial(2*n, k)^3".parse()?, [0.into(), "2*n".parse()?]);
/// let sum = definite::sum(&Tower::new(Rationals), &term, ["n", "k"], &bounds, &Limits::default())?;
/// let ClosedForm::Found(solution) = sum.closed_form()? else { panic!("there is one") };
/// assert_eq!((solution.formula.to_string().as_str(), solution.valid_from), ("(-1)^n*(3*n)!/n!^3", 0));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// [`Unsupported`](ErrorKind::Unsupported) for a term or a bound outside the class; [`Undefined`](ErrorKind::Undefined)
/// if the sum is undefined for infinitely many `n`; or if a limit is passed.
pub fn sum<K: IntegerRoots + Factorization>(
    field: &Tower<K>,
    term: &Formula,
    names: [&str; 2],
    bounds: &[Formula; 2],
    limits: &Limits,
) -> Result<DefiniteSum<K>> {
    let [n, k] = names;
    if n == k || bounds.iter().any(|bound| bound.contains(k)) {
        return Err(Error::invalid(format!("a bound cannot contain the index {k}")));
    }
    let bounds = finite_range(term, names, [&bounds[0], &bounds[1]])
        .ok_or_else(|| Error::unsupported(format!("the terms are not seen to end for each natural {n}")))?;
    let ends = [End::new(&bounds[0], n)?, End::new(&bounds[1], n)?];
    let [constant, rest] = constant_and_rest(term, &names);
    let whole = rest.summed(k, &bounds[0], &bounds[1]);
    with_any_base(&rest.bases_for_q(&names), &|q| {
        let (builder, lifted) = Sequences::new(field, std::slice::from_ref(&whole), n, q, limits)?;
        let adder = Adder { builder: &builder, sum: &lifted[0], ends: &ends, lattice: builder.lattice(), n };
        let recurrence = builder.recurrence(&lifted[0])?;
        let first = adder.first_terms(&recurrence)?;
        let plain = adder.written(&recurrence, &first);
        let to_solve = match recurrence.right.any(&|part| part.argument_of(&[Function::Cases]).is_some()) {
            true => adder.homogeneous(&recurrence, first.start)?,
            false => plain.clone(),
        };
        let times_constant = |formula: &Formula| restored(&constant, formula);
        let earlier =
            |(at, value): &(i64, Option<Element<K>>)| (*at, value.as_ref().map(|a| times_constant(&adder.value(a))));
        Ok(DefiniteSum {
            coefficients: plain.coefficients().to_vec(),
            right: times_constant(&adder.tidied(&builder.shown(&recurrence.right), first.holds_from, field)),
            holds_from: first.holds_from,
            start: first.start,
            initial: first.initial.iter().map(|a| times_constant(&adder.value(a))).collect(),
            earlier: first.earlier.iter().map(earlier).collect(),
            bounds: bounds.clone(),
            names: names.map(str::to_owned),
            term: term.clone(),
            constant: constant.clone(),
            to_solve,
            field: field.clone(),
            limits: limits.clone(),
        })
    })
}

struct FirstTerms<K: Field> {
    earlier: Vec<(i64, Option<Element<K>>)>,
    start: i64,
    initial: Vec<Element<K>>,
    holds_from: i64,
}

/// Adds the terms one by one.
struct Adder<'a, K: Field> {
    builder: &'a Sequences<'a, K>,
    sum: &'a Formula,
    ends: &'a [End; 2],
    lattice: Lattice<Tower<K>>,
    n: &'a str,
}

impl<K: Scalars> Adder<'_, K> {
    fn count(&self, n: i64) -> Result<i64> {
        Ok(self.ends[1].at(n)? - self.ends[0].at(n)? + 1)
    }

    /// The sums up to the last singular index and a few more, and where the recurrence holds for them.
    fn first_terms(&self, recurrence: &SumRecurrence<K>) -> Result<FirstTerms<K>> {
        let (k, operator) = (self.lattice.field(), &recurrence.operator);
        let (order, regular) = (operator.ord(), self.lattice.past_zeros(operator.leading(), 0)?);
        let end = regular.max(recurrence.from) + if k.generators().len() > FEW_GENERATORS { 1 } else { CHECKED };
        let work = (end + order as i64).saturating_mul(self.count(end)?.max(1)) / 2;
        self.lattice.limits.check(Limit::Effort, work, "the number of terms to add for the first sums")?;
        let add = |n: i64| {
            announce(&|| format!("the sum at {n}, of the first {}", end + order as i64));
            if self.count(n)? < 0 { Ok(None) } else { self.builder.term(self.sum, n) }
        };
        let values = (0..end + order as i64).map(add).collect::<Result<Vec<_>>>()?;
        let start = values.iter().rposition(Option::is_none).map_or(0, |last| last + 1);
        if start as i64 > recurrence.from {
            return Err(Error::undefined(format!("a term of the sum is undefined at {} = {}", self.n, start - 1)));
        }
        let mut initial: Vec<_> = values[start..].iter().flatten().cloned().collect();
        let mut holds_from = start as i64;
        for (n, window) in (start as i64..).zip(initial.windows(order + 1)) {
            let weights: Vec<_> = operator.numerators().iter().map(|c| c.evaluate(&self.lattice.point(n))).collect();
            if self.builder.term(&recurrence.right, n)? != Some(k.dot(weights.iter().zip(window))) {
                holds_from = n + 1;
            }
        }
        if holds_from > recurrence.from {
            let message =
                format!("a fault in indicial: the recurrence of the sum fails at the index {}", holds_from - 1);
            return Err(Error::new(ErrorKind::Internal, message));
        }
        initial.truncate(holds_from.max(regular) as usize - start + order);
        let earlier = (0..).zip(values).take(start).filter(|(n, _)| self.count(*n).is_ok_and(|count| count >= 0));
        Ok(FirstTerms { earlier: earlier.collect(), start: start as i64, initial, holds_from })
    }

    fn value(&self, a: &Element<K>) -> Formula {
        self.builder.built(()).written(a)
    }

    fn written(&self, recurrence: &SumRecurrence<K>, first: &FirstTerms<K>) -> Recurrence {
        let point = self.lattice.written_point(self.n);
        let coefficients =
            recurrence.operator.numerators().iter().map(|c| self.builder.shown(&Formula::polynomial(c, &point)));
        let equation = Recurrence::new(self.n, coefficients).with_right_side(self.builder.shown(&recurrence.right));
        let values = (first.start..).zip(&first.initial);
        values.fold(equation.holding_from(first.holds_from), |all, (n, a)| all.with_value(n, self.value(a)))
    }

    /// The solver takes no right side with cases, so they go into the operator.
    fn homogeneous(&self, recurrence: &SumRecurrence<K>, start: i64) -> Result<Recurrence> {
        let sequence = self.builder.reaching(self.sum, self.builder.of_recurrence(self.sum, recurrence)?, start)?;
        let holds_from = sequence.valid_from();
        let first = FirstTerms {
            earlier: Vec::new(),
            start: sequence.start(),
            initial: sequence.initial().to_vec(),
            holds_from,
        };
        Ok(self.written(
            &SumRecurrence { operator: sequence.operator().clone(), right: 0.into(), from: holds_from },
            &first,
        ))
    }

    /// The right side as the solver writes such terms, if that is shorter and holds as early.
    fn tidied(&self, right: &Formula, from: i64, field: &Tower<K>) -> Formula {
        let equation = Recurrence::new(self.n, [1]).with_right_side(right).holding_from(from);
        let answer =
            equation.solve_in_tower(field, &self.lattice.limits).ok().filter(|answer| answer.general_from <= from);
        shortest(answer.and_then(|answer| answer.particular).into_iter().chain([right.clone()]))
    }
}
