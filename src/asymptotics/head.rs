//! The first term of an expansion, and how two of them compare.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::formula::precise::{Number, Precise, magnitude};
use crate::formula::{Constant, Formula, Function, Node};
use crate::series::End;

/// The first term of an [`Expansion`](super::Expansion) in its variable x, without its coefficient:
///
/// `(x/e)^(factorial·x) · ratio^x · exp(theta·log(x)² + Σ c·x^p) · x^power · ℓ^log_power`.
///
/// # Example: read how fast the central binomial coefficients grow
///
/// ```
/// use indicial::formula::Formula;
/// use indicial::prelude::*;
///
/// let central = Equation::parse(&Shift::new(Rationals), "(n + 1)*u(n + 1) = (4*n + 2)*u(n)")?;
/// let solutions = asymptotics::solutions(&central, End::Descending, &Limits::default())?;
/// let head = &asymptotics::expansions(&solutions, &Formula::symbol("n"), 1)?.basis[0].head;
/// assert_eq!([head.ratio.to_string(), head.power.to_string()], ["4", "-1/2"]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Head {
    /// The power of the factorial. It is 0 except for recurrences.
    pub factorial: BigRational,
    /// The base of the geometric factor. It is 1 except for recurrences.
    pub ratio: Formula,
    /// The weight of the theta factor. It is 0 except for q-difference equations.
    pub theta: Formula,
    /// The pairs of an exponent p and a nonzero coefficient c, from the fastest term on.
    pub exponential: Vec<(BigRational, Formula)>,
    /// The exponent of x.
    pub power: Formula,
    /// The exponent of the logarithm.
    pub log_power: usize,
}

impl Head {
    pub(super) fn of_power(power: Formula) -> Self {
        let (factorial, exponential) = (BigRational::zero(), Vec::new());
        Self { factorial, ratio: 1.into(), theta: 0.into(), exponential, power, log_power: 0 }
    }

    pub(super) fn is_power(&self) -> bool {
        self.factorial.is_zero() && self.ratio.is_one() && self.theta.is_zero() && self.exponential.is_empty()
    }

    pub(super) fn map(&self, image: &dyn Fn(&Formula) -> Formula) -> Self {
        Self {
            factorial: self.factorial.clone(),
            ratio: image(&self.ratio),
            theta: image(&self.theta),
            exponential: self.exponential.iter().map(|(p, c)| (p.clone(), image(c))).collect(),
            power: image(&self.power),
            log_power: self.log_power,
        }
    }

    /// The factors before the power, as one formula.
    pub(super) fn exponential_part(&self, x: &Formula) -> Formula {
        let terms = self.exponential.iter().map(|(p, c)| c * x.pow(p.clone()));
        let exponent = Formula::sum(terms) + &self.theta * Function::Log.of([x.clone()]).pow(2);
        (x / Constant::E).pow(x * self.factorial.clone()) * self.ratio.pow(x) * exponent.exp()
    }

    pub(super) fn formulas(&self) -> impl Iterator<Item = &Formula> {
        [&self.ratio, &self.theta, &self.power].into_iter().chain(self.exponential.iter().map(|(_, c)| c))
    }

    /// The bits of the longest number in these.
    pub(crate) fn height_of<'a>(heads: impl Iterator<Item = &'a Self>) -> u64 {
        heads.flat_map(Self::formulas).map(height).max().unwrap_or(0)
    }
}

pub(super) fn height(formula: &Formula) -> u64 {
    match formula.node() {
        Node::Number(number) => number.numer().bits().max(number.denom().bits()),
        _ => formula.operands().into_iter().map(height).max().unwrap_or(0),
    }
}

/// Compares moduli as x tends to its end through positive values. Algebraic numbers count as equal if they agree to
/// far more digits than they are written with, and nothing is assumed of a parameter.
pub(super) struct Scale {
    precise: Precise,
    end: End,
}

impl Scale {
    /// For formulas whose numbers have up to `height` bits.
    pub(super) fn new(end: End, height: u64) -> Self {
        Self { precise: Precise::new(512 + 8 * height.min(2_000) as usize), end }
    }

    fn is_negligible(&self, difference: &Number, beside: [&Number; 2]) -> bool {
        magnitude(difference) <= magnitude(beside[0]).max(magnitude(beside[1])) - (self.precise.bits() / 2) as f64
    }

    fn real_parts(&self, a: &Number, b: &Number) -> Ordering {
        let difference = Number::from(&a.re - &b.re);
        if self.is_negligible(&difference, [a, b]) { Ordering::Equal } else { a.re.cmp(&b.re) }
    }

    /// The values of two formulas, or of two others that `cancelled` makes of them if they have none.
    fn values(&mut self, a: &Formula, b: &Formula, cancelled: impl FnOnce() -> [Formula; 2]) -> Option<[Number; 2]> {
        let mut both = |a: &Formula, b: &Formula| Some([self.precise.value(a)?, self.precise.value(b)?]);
        both(a, b).or_else(|| {
            let [a, b] = cancelled();
            both(&a, &b)
        })
    }

    pub(super) fn by_real_part(&mut self, a: &Formula, b: &Formula) -> Option<Ordering> {
        if let Some((a, b)) = a.to_number().zip(b.to_number()) {
            return Some(a.cmp(b));
        }
        let [a, b] = self.values(a, b, || [(a - b).expand(), 0.into()])?;
        Some(self.real_parts(&a, &b))
    }

    pub(super) fn by_modulus(&mut self, a: &Formula, b: &Formula) -> Option<Ordering> {
        if let Some((a, b)) = a.to_number().zip(b.to_number()) {
            return Some(a.abs().cmp(&b.abs()));
        }
        let [a, b] = self.values(a, b, || [a / b, 1.into()])?;
        Some(self.real_parts(&a.norm_sqr().into(), &b.norm_sqr().into()))
    }

    /// Whether the two are known to be the same number.
    pub(super) fn is_same(&mut self, a: &Formula, b: &Formula) -> bool {
        if a == b || (a.to_number().is_some() && b.to_number().is_some()) {
            return a == b;
        }
        match self.precise.value(a).zip(self.precise.value(b)) {
            Some((a, b)) => self.is_negligible(&(&a - &b), [&a, &b]),
            None => crate::closed_form::is_zero_throughout(&(a - b), &[]),
        }
    }

    /// `None` if it depends on a parameter.
    pub(super) fn compare(&mut self, a: &Head, b: &Head) -> Option<Ordering> {
        macro_rules! unless_equal {
            ($ordering:expr) => {
                match $ordering {
                    Ordering::Equal => {}
                    decided => return Some(decided),
                }
            };
        }
        unless_equal!(a.factorial.cmp(&b.factorial));
        unless_equal!(self.by_modulus(&a.ratio, &b.ratio)?);
        unless_equal!(self.by_real_part(&a.theta, &b.theta)?);
        let exponents: BTreeSet<_> = a.exponential.iter().chain(&b.exponential).map(|(p, _)| p.abs()).collect();
        for exponent in exponents.iter().rev() {
            let [a, b] = [a, b].map(|head| head.exponential.iter().find(|(p, _)| p.abs() == *exponent));
            let [a, b] = [a, b].map(|term| term.map_or_else(|| 0.into(), |(_, c)| c.clone()));
            unless_equal!(self.by_real_part(&a, &b)?);
        }
        let by_power = self.by_real_part(&a.power, &b.power)?;
        unless_equal!(if self.end == End::Descending { by_power } else { by_power.reverse() });
        Some(a.log_power.cmp(&b.log_power))
    }

    /// The positions of the heads from the fastest on, and whether that order is decided throughout.
    pub(super) fn arrange(&mut self, heads: &[&Head]) -> (Vec<usize>, bool) {
        let mut order: Vec<usize> = Vec::new();
        for (position, head) in heads.iter().enumerate() {
            let slower = order.iter().position(|other| self.compare(head, heads[*other]) == Some(Ordering::Greater));
            order.insert(slower.unwrap_or(order.len()), position);
        }
        let is_decided = order.windows(2).all(|pair| self.compare(heads[pair[0]], heads[pair[1]]).is_some());
        (order, is_decided)
    }
}
