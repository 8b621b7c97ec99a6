//! Whether a series converges, from the quotient of its terms.

use std::cmp::Ordering;
use std::fmt;

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::tail::Tail;
use crate::asymptotics::Head;
use crate::calculus::{Element, Fraction, Scope, differs_from_zero};
use crate::closed_form::Scalars;
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, FieldExt};
use crate::formula::precise::{Number, Precise, magnitude, to_rational};
use crate::formula::{Constant, Formula, Node, Notation};
use crate::poly::algebraic::minimal_polynomial;

/// A constant is evaluated to so many bits, and to twice as many.
const BITS: usize = 256;

/// A condition on the parameters under which a series converges to its value. [`Display`](fmt::Display) writes it for SymPy.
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
    /// This name of a bound, or of a binomial's lower argument, is a natural number. Nothing is claimed otherwise.
    Natural(Formula),
}

impl fmt::Display for Convergence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InUnitDisc(z) => write!(f, "Abs({}) < 1", z.render(Notation::SymPy)),
            Self::Natural(name) => write!(f, "{name} >= 0"),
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

/// Whether terms that grow like a formal solution are proved to have a convergent series.
pub(super) fn is_summable(head: &Head, index: &str) -> bool {
    if !head.factorial.is_zero() {
        return head.factorial.is_negative();
    }
    match compared_with_one(&head.ratio) {
        Ok(Ordering::Less) => true,
        Ok(Ordering::Equal) if head.exponential.is_empty() => {
            // A ratio that only may be 1 counts as 1.
            let turns = differs_from_zero(&(&head.ratio - 1));
            matches!(power_converges(&head.power, turns, index), Ok(None))
        }
        _ => false,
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

/// A number to many digits, as its real and imaginary parts; `None` if two precisions disagree, or floats may cancel.
fn approximately(number: &Formula) -> Option<[Formula; 2]> {
    let exact = |z: &Number| [&z.re, &z.im].map(|part| Formula::from(to_rational(part)));
    match [BITS, 2 * BITS].map(|bits| Precise::new(bits).value(number)) {
        [Some(rough), Some(fine)] => {
            (magnitude(&(&fine - rough)) < -(BITS as f64) / 2.0 && magnitude(&fine) < BITS as f64).then(|| exact(&fine))
        }
        _ if number.any(&|part| matches!(part.node(), Node::Sum(_)) && !differs_from_zero(part)) => None,
        _ => {
            let [real, imaginary] = number.approximate()?.map(BigRational::from_float);
            Some([real?.into(), imaginary?.into()])
        }
    }
}

/// Floating point decides a sign, and only a proof, by the formula for `exactly` that number, decides that there is none.
fn sign(approximation: Option<Formula>, exactly: &dyn Fn() -> Formula, about: &Formula) -> Result<Ordering> {
    let approximation = approximation.and_then(|number| number.to_number().cloned());
    let clear = approximation.as_ref().filter(|number| number.abs() > BigRational::new(1.into(), 1_000_000.into()));
    let decided = clear.cloned().or_else(|| approximation.and(exactly().expand().simplified().to_number().cloned()));
    let unknown = || {
        Error::unsupported(format!("it is not known whether the sum converges, which depends on the size of {about}"))
    };
    Ok(decided.ok_or_else(unknown)?.cmp(&Zero::zero()))
}

/// The conjugate, if floating point confirms that `I` is the only complex part; and else undefined.
fn conjugate(number: &Formula) -> Formula {
    let mirrored = number.replace(&Constant::I.into(), &-Formula::from(Constant::I));
    let is_right = |([a, b], [c, d]): ([f64; 2], [f64; 2])| (a - c).hypot(b + d) < 1e-9;
    if number.approximate().zip(mirrored.approximate()).is_some_and(is_right) {
        mirrored
    } else {
        Constant::Undefined.into()
    }
}

/// How the absolute value of a number compares with 1.
fn compared_with_one(number: &Formula) -> Result<Ordering> {
    match number.to_number() {
        Some(exact) => Ok(exact.abs().cmp(&One::one())),
        None => sign(
            approximately(number).map(|[x, y]| x.pow(2) + y.pow(2) - 1),
            &|| number * conjugate(number) - 1,
            number,
        ),
    }
}

fn sign_of_real_part(number: &Formula) -> Result<Ordering> {
    match number.to_number() {
        Some(exact) => Ok(exact.cmp(&Zero::zero())),
        None => sign(approximately(number).map(|[real, _]| real), &|| number + conjugate(number), number),
    }
}

/// Each condition once. Two that exclude each other are an error.
pub(super) fn compatible(conditions: impl IntoIterator<Item = Convergence>) -> Result<Vec<Convergence>> {
    let mut all = Vec::new();
    for new in conditions {
        let excludes = |old: &&Convergence| match (old, &new) {
            (Convergence::InUnitDisc(a), Convergence::InUnitDisc(b)) => {
                (a * b).to_number().is_some_and(|product| product.abs() >= One::one())
            }
            (Convergence::RightOfZero(a), Convergence::RightOfZero(b)) => {
                (a + b).to_number().is_some_and(|sum| !sum.is_positive())
            }
            _ => false,
        };
        if let Some(old) = all.iter().find(excludes) {
            return Err(diverges(&format!("for generic parameters it would need both {old} and {new}")));
        }
        all.extend((!all.contains(&new)).then_some(new));
    }
    Ok(all)
}

/// The conditions under which the constant times the sum of the tails converges.
pub(super) fn conditions<K: Scalars>(
    scope: &Scope<'_, K>,
    tails: &[Tail<K>],
    constant: &Formula,
) -> Result<Vec<Convergence>> {
    let (k, mut conditions, mut diverging) = (scope.field(), Vec::new(), Vec::new());
    for tail in tails {
        let growth = Growth::of(&tail.quotient(&tail.multiple));
        match growth.condition(scope) {
            Err(error) if error.kind() == ErrorKind::Undefined => diverging.push((tail, growth, error)),
            condition => conditions.extend(condition?),
        }
    }
    // Only terms of the same growth, up to whole powers of k, can cancel.
    let may_cancel = |a: &Growth<K>, b: &Growth<K>| {
        (a.factorials, &a.base) == (b.factorials, &b.base) && k.as_integer(&k.sub(&a.exponent, &b.exponent)).is_some()
    };
    let is_alone = |own: &Growth<K>| diverging.iter().filter(|(_, other, _)| may_cancel(own, other)).count() == 1;
    let Some((tail, _, error)) = diverging.iter().find(|(_, growth, _)| is_alone(growth)) else {
        return match diverging.is_empty() {
            true => compatible(conditions),
            false => Err(Error::unsupported("parts of the sum diverge, and it is not known whether they cancel")),
        };
    };
    // The field takes its constants for unrelated.
    let weight = scope.constant(&tail.multiple.numerator().leading_coefficient()) * constant;
    let may_hide_zero = |part: &Formula| matches!(part.node(), Node::Sum(_)) && !part.has_integer_coefficients();
    match weight.factors().iter().find(|factor| factor.any(&may_hide_zero) && !differs_from_zero(factor)) {
        Some(factor) => Err(Error::unsupported(format!("the sum diverges unless {factor} is 0, which is not known"))),
        None if tails.len() == 1 => Err(error.clone()),
        None => Err(Error::undefined(format!("{error}, in a part that no other cancels"))),
    }
}
