//! Whether a series converges, from the quotient of its terms.

use std::cmp::Ordering;
use std::fmt;

use num_traits::Zero;

use crate::calculus::{Element, Fraction, Scope};
use crate::closed_form::Scalars;
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, FieldExt};
use crate::formula::{Constant, Formula, Notation};
use crate::poly::algebraic::minimal_polynomial;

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

    /// Whether multiplying the terms by a power of `k` may decide their convergence.
    pub(super) fn may_be_on_circle(&self, scope: &Scope<'_, K>) -> bool {
        let base = scope.constant(&self.base);
        self.factorials == 0 && base.symbols().is_empty() && compared_with_one(&base).ok().is_none_or(Ordering::is_eq)
    }

    /// The condition, if there is one. An [`Undefined`](ErrorKind::Undefined) error says that the series diverges.
    fn condition(&self, scope: &Scope<'_, K>) -> Result<Option<Convergence>> {
        if self.factorials != 0 {
            return if self.factorials < 0 { Ok(None) } else { Err(diverges("its terms grow like a factorial")) };
        }
        let base = decided(scope, &self.base)?;
        if !base.symbols().is_empty() {
            let (root, count) = base.unsigned().base_and_exponent();
            return Ok(Some(Convergence::InUnitDisc(if count.to_integer() > Some(0) {
                root
            } else {
                base.unsigned()
            })));
        }
        match compared_with_one(&base)? {
            Ordering::Less => Ok(None),
            Ordering::Greater => Err(diverges(&format!("the quotient of its terms tends to {base}"))),
            Ordering::Equal => power_converges(&decided(scope, &self.exponent)?, !base.is_one(), scope.variable),
        }
    }
}

fn diverges(reason: &str) -> Error {
    Error::undefined(format!("the sum diverges: {reason}"))
}

/// For terms whose size is a power of the index: by Gauss's test, and by Dirichlet's if they turn.
pub(super) fn power_converges(exponent: &Formula, turns: bool, index: &str) -> Result<Option<Convergence>> {
    let margin = (-exponent - i64::from(!turns)).expand();
    if !margin.symbols().is_empty() {
        return Ok(Some(Convergence::RightOfZero(margin.without_content())));
    }
    match sign_of_real_part(&margin)? {
        Ordering::Greater => Ok(None),
        _ if turns || exponent.is_zero() => Err(diverges("its terms do not tend to 0")),
        _ => Err(diverges(&format!("its terms behave like a multiple of {}", Formula::symbol(index).pow(exponent)))),
    }
}

/// The formula of an element, unless that names a root without saying which.
fn decided<K: Scalars>(scope: &Scope<'_, K>, a: &Element<K>) -> Result<Formula> {
    let number = scope.constant(a);
    if !number.symbols().is_empty() && minimal_polynomial(scope.field(), a).is_some() {
        return Err(Error::unsupported(format!(
            "whether the sum converges may depend on which root {number} is; write it with radicals"
        )));
    }
    Ok(number)
}

/// How the absolute value of a number compares with 1.
fn compared_with_one(number: &Formula) -> Result<Ordering> {
    match number.approximate().map(|[real, imaginary]| real.hypot(imaginary)) {
        Some(size) if (size - 1.0).abs() > 1e-6 => Ok(size.total_cmp(&1.0)),
        _ => sign_of_real_part(&(number * conjugate(number) - 1).expand()),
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
    if let Some(exact) = number.to_number() {
        return Ok(exact.cmp(&Zero::zero()));
    }
    let (own, mirrored) = (number.approximate(), conjugate(number).approximate());
    let twice = (number + conjugate(number)).expand().simplified();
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
        match growth.condition(scope) {
            Err(error) if error.kind() == ErrorKind::Undefined => diverging.push((growth, error)),
            condition => conditions.extend(condition?.filter(|condition| !conditions.contains(condition))),
        }
    }
    // Only terms of the same growth, up to whole powers of k, can cancel.
    let k = scope.field();
    let may_cancel = |a: &Growth<K>, b: &Growth<K>| {
        (a.factorials, &a.base) == (b.factorials, &b.base) && k.as_integer(&k.sub(&a.exponent, &b.exponent)).is_some()
    };
    let is_alone = |own: &Growth<K>| diverging.iter().filter(|(other, _)| may_cancel(own, other)).count() == 1;
    match diverging.iter().find(|(growth, _)| is_alone(growth)) {
        Some((_, error)) if growths.len() == 1 => Err(error.clone()),
        Some((_, error)) => Err(Error::undefined(format!("{error}, in a part that no other cancels"))),
        None if diverging.is_empty() => Ok(conditions),
        None => Err(Error::unsupported("parts of the sum diverge, and it is not known whether they cancel")),
    }
}
