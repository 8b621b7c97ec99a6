//! Whether a series converges, from the quotient of its terms.

use std::cmp::Ordering;
use std::fmt;

use num_traits::Zero;

use crate::calculus::{Element, Fraction, Scope};
use crate::closed_form::Scalars;
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::formula::{Constant, Formula, Notation};

/// A condition on the parameters under which a series converges. [`Display`](fmt::Display) writes it for SymPy.
///
/// # Example: read the condition of Gauss's theorem
///
/// ```
/// use indicial::prelude::*;
/// use indicial::{Tower, definite};
///
/// let term = "RisingFactorial(a, k)*RisingFactorial(b, k)/(RisingFactorial(c, k)*factorial(k))".parse()?;
/// let sum = definite::infinite_sum(&Tower::new(Rationals), &term, "k", &[0.into(), "oo".parse()?], &Limits::default())?;
/// assert_eq!(sum.conditions, [definite::Convergence::RightOfZero("c - a - b".parse()?)]);
/// assert_eq!(sum.conditions[0].to_string(), "re(c - a - b) > 0");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Convergence {
    /// The absolute value is below 1. The series diverges where it is above, and either may happen where it is 1.
    InUnitDisc(Formula),
    /// The real part is positive. The series diverges elsewhere, unless it ends.
    RightOfZero(Formula),
}

impl fmt::Display for Convergence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InUnitDisc(z) => write!(f, "Abs({}) < 1", z.render(Notation::SymPy)),
            Self::RightOfZero(s) => write!(f, "re({}) > 0", s.render(Notation::SymPy)),
        }
    }
}

/// Terms whose quotient is `base·k^factorials·(1 + exponent/k + …)`. Without factorials they grow like `baseᵏ·k^exponent`.
#[derive(PartialEq)]
pub(super) struct Growth<K: Field> {
    pub(super) factorials: i64,
    pub(super) base: Element<K>,
    pub(super) exponent: Element<K>,
}

impl<K: Scalars> Growth<K> {
    pub(super) fn of(quotient: &Fraction<K>) -> Self {
        let (k, parts) = (quotient.field(), [quotient.numerator(), quotient.denominator()]);
        let [above, below] =
            parts.map(|p| p.deg().checked_sub(1).map_or_else(|| k.zero(), |i| p.monic().coefficient(i)));
        Self {
            factorials: parts[0].deg() as i64 - parts[1].deg() as i64,
            base: k.quotient(&parts[0].leading_coefficient(), &parts[1].leading_coefficient()),
            exponent: k.sub(&above, &below),
        }
    }

    /// Whether the terms neither grow nor fall nor turn faster than a power.
    pub(super) fn is_power(&self, k: &crate::Tower<K>) -> bool {
        self.factorials == 0 && k.is_one(&self.base)
    }

    fn verdict(&self, scope: &Scope<'_, K>) -> Result<Verdict> {
        let (k, base) = (scope.field(), scope.constant(&self.base));
        match self.factorials {
            ..0 => return Ok(Verdict::Converges),
            1.. => return Ok(Verdict::Diverges("its terms grow like a factorial".to_owned())),
            0 if has_parameter(scope, &self.base)? => return Ok(Verdict::If(Convergence::InUnitDisc(base.unsigned()))),
            0 => {}
        }
        match sign_of_real_part(&(&base * conjugate(&base) - 1))? {
            Ordering::Less => return Ok(Verdict::Converges),
            Ordering::Greater => return Ok(Verdict::Diverges(format!("the quotient of its terms tends to {base}"))),
            Ordering::Equal => {}
        }
        // By Gauss's test, and by Dirichlet's where the terms turn.
        let margin = -scope.constant(&self.exponent) - i64::from(self.is_power(k));
        if has_parameter(scope, &self.exponent)? {
            return Ok(Verdict::If(Convergence::RightOfZero(margin.expand().without_content())));
        }
        let size = Formula::symbol(scope.variable).pow(scope.constant(&self.exponent));
        Ok(match sign_of_real_part(&margin)? {
            Ordering::Greater => Verdict::Converges,
            _ if self.is_power(k) && !size.is_one() => {
                Verdict::Diverges(format!("its terms behave like a multiple of {size}"))
            }
            _ => Verdict::Diverges("its terms do not tend to 0".to_owned()),
        })
    }
}

enum Verdict {
    Converges,
    If(Convergence),
    /// With the reason.
    Diverges(String),
}

fn has_parameter<K: Scalars>(scope: &Scope<'_, K>, a: &Element<K>) -> Result<bool> {
    let is_algebraic = crate::poly::algebraic::minimal_polynomial(scope.field(), a).is_some();
    match scope.constant(a) {
        number if number.symbols().is_empty() => Ok(false),
        number if is_algebraic => Err(Error::unsupported(format!(
            "whether the sum converges may depend on which root {number} is; write it with radicals"
        ))),
        _ => Ok(true),
    }
}

/// For a formula whose only complex part is `I`.
fn conjugate(formula: &Formula) -> Formula {
    formula.replace(&Constant::I.into(), &-Formula::from(Constant::I))
}

/// Floating point decides a sign, and only a proof decides that there is none.
fn sign_of_real_part(number: &Formula) -> Result<Ordering> {
    let unknown = || {
        Error::unsupported(format!("it is not known whether the sum converges, which depends on the sign of {number}"))
    };
    let (own, mirrored) = (number.approximate(), conjugate(number).approximate());
    let twice = (number + conjugate(number)).expand().simplified();
    if let Some(exact) = number.to_number() {
        return Ok(exact.cmp(&Zero::zero()));
    }
    let ([real, imaginary], [other, opposite]) = own.zip(mirrored).ok_or_else(unknown)?;
    match (real - other).hypot(imaginary + opposite) < 1e-12 {
        true if twice.is_zero() => Ok(Ordering::Equal),
        true if real.abs() > 1e-9 => Ok(real.total_cmp(&0.0)),
        _ => Err(unknown()),
    }
}

/// The conditions under which a sum of series that are not similar converges.
pub(super) fn conditions<K: Scalars>(scope: &Scope<'_, K>, growths: &[Growth<K>]) -> Result<Vec<Convergence>> {
    let (mut conditions, mut diverging) = (Vec::new(), Vec::new());
    for growth in growths {
        match growth.verdict(scope)? {
            Verdict::Converges => {}
            Verdict::If(condition) => conditions.extend((!conditions.contains(&condition)).then_some(condition)),
            Verdict::Diverges(reason) => diverging.push((growth, reason)),
        }
    }
    // Only terms of the same growth, up to whole powers of k, can cancel.
    let k = scope.field();
    let may_cancel = |a: &Growth<K>, b: &Growth<K>| {
        (a.factorials, &a.base) == (b.factorials, &b.base) && k.as_integer(&k.sub(&a.exponent, &b.exponent)).is_some()
    };
    let is_alone = |own: &Growth<K>| diverging.iter().filter(|(other, _)| may_cancel(own, other)).count() == 1;
    match diverging.iter().find(|(growth, _)| is_alone(growth)) {
        Some((_, reason)) if growths.len() == 1 => Err(Error::undefined(format!("the sum diverges: {reason}"))),
        Some((_, reason)) => Err(Error::undefined(format!("the sum diverges, as one of its parts does: {reason}"))),
        None if diverging.is_empty() => Ok(conditions),
        None => Err(Error::unsupported("parts of the sum diverge, and it is not known whether they cancel")),
    }
}
