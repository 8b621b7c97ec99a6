//! The exponential part of a formal solution.

use num_rational::Ratio;

use super::local::inflated;
use crate::field::{Field, FieldExt};
use crate::poly::Polynomial;

/// The factor h of a formal solution that grows or decays faster than any power, over the field `F`.
///
/// The local variable t is x at 0 and 1/x at infinity. The factor is written in a variable u with
/// `u^ramification = scale·t`; the scale keeps roots of constants out of the field.
///
/// | Algebra | h is defined by |
/// |---|---|
/// | D | `t·h'(t)/h(t) = polar(1/u)` |
/// | S | `h = (n/e)^(μ·n)·ρ^n·g`, where `ρ·n^μ = ratio·u^(-slope)` and `t·g'(t)/g(t) = polar(1/u)` |
/// | Q | `h(q·x)/h(x) = ratio·u^(-slope)` |
///
/// # Example: read the exponential part of Airy's functions
///
/// ```
/// use indicial::prelude::*;
///
/// let airy = Operator::parse(&Differential::new(Rationals), "D^2 - x")?;
/// let exponent = &asymptotics::exponents(&airy, End::Descending, &Limits::default())?[0];
/// // With u^2 = 1/x, the choice of u gives both of exp(±2·x^(3/2)/3).
/// assert_eq!((exponent.part.ramification, exponent.part.polar.format("v")), (2, "v^3".into()));
/// assert!(exponent.field.is_one(&exponent.part.scale));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExponentialPart<F: Field> {
    /// The least r for which the part can be written in `t^(1/r)`.
    pub ramification: usize,
    /// The constant `u^r/t`.
    pub scale: F::Element,
    /// The power of 1/u in the first term of `∂h/h`, for a shift or q-shift ∂. It is 0 for D.
    pub slope: i64,
    /// The coefficient of that term. It is 1 for D.
    pub ratio: F::Element,
    /// A polynomial in 1/u without a constant term. It is 0 for Q.
    pub polar: Polynomial<F>,
    /// For Q, the factor by which the q-shift multiplies u. It stands for the principal value of `q^(±1/r)`.
    pub multiplier: Option<F::Element>,
}

impl<F: Field> ExponentialPart<F> {
    pub(super) fn one(k: &F, multiplier: Option<F::Element>) -> Self {
        Self { ramification: 1, scale: k.one(), slope: 0, ratio: k.one(), polar: Polynomial::zero(k), multiplier }
    }

    pub(super) fn map(&self, field: &F, embed: &dyn Fn(&F::Element) -> F::Element) -> Self {
        Self {
            scale: embed(&self.scale),
            ratio: embed(&self.ratio),
            polar: self.polar.map(field, embed),
            multiplier: self.multiplier.as_ref().map(embed),
            ..*self
        }
    }

    /// The same part in a variable v in which a term of this slope has an integer exponent, and that term's
    /// coefficient, whose d-th power is `root` for the slope's denominator d.
    ///
    /// After Duval, `u = root^a·v^d`, so that no d-th root enters the field.
    pub(super) fn ramified(&self, k: &F, slope: Ratio<i64>, root: &F::Element) -> (Self, F::Element) {
        let (p, d) = (*slope.numer(), *slope.denom());
        if d == 1 {
            return (self.clone(), root.clone());
        }
        let a = (1 - d..=0).find(|a| (1 - a * p) % d == 0).expect("the slope is in lowest terms");
        let stretch = k.signed_pow(root, -a);
        let part = Self {
            ramification: self.ramification * d as usize,
            scale: k.mul(&self.scale, &k.pow(&stretch, self.ramification as u64)),
            slope: self.slope * d,
            ratio: k.mul(&self.ratio, &k.signed_pow(&stretch, self.slope)),
            polar: inflated(&self.polar.dilate(&stretch), d as usize),
            multiplier: self.multiplier.clone(),
        };
        (part, k.signed_pow(root, (1 - a * p) / d))
    }
}
