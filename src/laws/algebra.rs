//! The laws of an Ore algebra.

use super::long::samples;
use super::{AnyElement, AnyOperator, AnyPolynomial, Violation, check, require};
use crate::control::Limits;
use crate::error::ErrorKind;
use crate::field::Field;
use crate::ore::{AlgebraExt, Operator, OreAlgebra, Scalar};
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

/// The operator with a denominator, so that the laws cover K(x).
pub(super) fn over<A: OreAlgebra>(algebra: &A, operator: &AnyOperator, denominator: &AnyPolynomial) -> Operator<A> {
    let denominator = denominator.build_nonzero(algebra.field()).truncated(2);
    let numerators = operator.build(algebra).numerators().to_vec();
    if denominator.is_zero() { operator.build(algebra) } else { Operator::fraction(algebra, numerators, &denominator) }
}

fn refused<T>(outcome: crate::Result<T>, what: &str) -> Result<(), Violation> {
    require!(
        outcome.is_err_and(|error| error.kind() == ErrorKind::Unsupported),
        "{what} does not exist, but is not refused"
    );
    Ok(())
}

/// σ substitutes a polynomial that is not constant for x, δ is linear, and `δ(ab) = σ(a)δ(b) + δ(a)b`, on long polynomials
/// too. The generator has a name of its own.
///
/// # Errors
/// The violation, if there is one.
pub fn leibniz_rule<A: OreAlgebra>(algebra: &A) -> Result<(), Violation> {
    let (k, image) = (algebra.field(), algebra.rule().sigma_of_x());
    require!(!image.is_constant(), "sigma(x) = {image} is constant");
    check(|(a, b, c): &(AnyPolynomial, AnyPolynomial, AnyElement)| {
        let (a, b, c) = (a.build(k), b.build(k), Polynomial::constant(k, c.build(k)));
        let (product, combination) = (&a * &b, &c * &a + &b);
        require!(
            algebra.sigma(&product) == product.compose(&image),
            "sigma is not the substitution x -> {image} on {product}"
        );
        require!(
            algebra.delta(&combination) == &c * algebra.delta(&a) + algebra.delta(&b),
            "delta is not linear on ({c})*({a}) + ({b})"
        );
        let expected = algebra.sigma(&a) * algebra.delta(&b) + algebra.delta(&a) * &b;
        require!(
            algebra.delta(&product) == expected,
            "delta(a*b) = sigma(a)*delta(b) + delta(a)*b fails for a = {a}, b = {b}"
        );
        Ok(())
    })?;
    let symbol = algebra.symbol();
    let is_taken = symbol == "x" || k.generators().iter().any(|(name, _)| name == symbol);
    require!(!symbol.is_empty() && !is_taken, "the generator needs a name of its own, not {symbol:?}");
    samples(k).into_iter().try_for_each(|mut sample| follows_from_x(algebra, &sample.monic(sample.length)))
}

/// The images of `x` settle σ and δ, by Horner's rule.
fn follows_from_x<A: OreAlgebra>(algebra: &A, coefficients: &[Scalar<A>]) -> Result<(), Violation> {
    let (k, sigma_of_x, delta_of_x) = (algebra.field(), algebra.rule().sigma_of_x(), algebra.rule().delta_of_x());
    let [mut p, mut sigma, mut delta] = [(); 3].map(|()| Polynomial::zero(k));
    for c in coefficients.iter().rev().map(|c| Polynomial::constant(k, c.clone())) {
        delta = &sigma_of_x * delta + &delta_of_x * &p;
        sigma = &sigma_of_x * sigma + &c;
        p = p.times_x_power(1) + c;
    }
    require!(algebra.sigma(&p) == sigma, "sigma is not the substitution x -> {sigma_of_x} at degree {}", p.deg());
    require!(algebra.delta(&p) == delta, "delta does not follow from delta(x) = {delta_of_x} at degree {}", p.deg());
    Ok(())
}

/// A product of operators acts as one after the other.
///
/// # Errors
/// The violation, if there is one.
pub fn products_compose<A: OreAlgebra>(algebra: &A) -> Result<(), Violation> {
    check(|(a, b, [denominator, above, below]): &(AnyOperator, AnyOperator, [AnyPolynomial; 3])| {
        let (a, b, k) = (a.build(algebra), over(algebra, b, denominator), algebra.field());
        let f = RationalFunction::ratio(above.build(k), below.build_nonzero(k));
        require!(
            (&a * &b).apply(&f) == a.apply(&b.apply(&f)),
            "(A*B)(f) = A(B(f)) fails for A = {a}, B = {b}, f = {f}"
        );
        Ok(())
    })
}

/// The division identities on both sides. Without an adjoint, there is none on the left.
///
/// # Errors
/// The violation, if there is one.
pub fn division<A: OreAlgebra>(algebra: &A) -> Result<(), Violation> {
    check(|(a, b, denominator): &(AnyOperator, AnyOperator, AnyPolynomial)| {
        let (a, b) = (a.build(algebra) * Operator::generator(algebra) + 1, over(algebra, b, denominator));
        let right = a.right_divide(&b, &Limits::default())?;
        require!(
            &right.quotient * &b + &right.remainder == a && right.remainder.order() < b.order(),
            "right division of {a} by {b}"
        );
        if algebra.rule().affine_twist().is_err() {
            return refused(a.left_divide(&b, &Limits::default()), "left division");
        }
        let left = a.left_divide(&b, &Limits::default())?;
        require!(
            &b * &left.quotient + &left.remainder == a && left.remainder.order() < b.order(),
            "left division of {a} by {b}"
        );
        Ok(())
    })
}

/// The gcrd divides both operators, holds a planted factor and is their stated combination. The lclm is a multiple
/// of both, and the two orders add up to those of the operators.
///
/// # Errors
/// The violation, if there is one.
pub fn common_divisors_and_multiples<A: OreAlgebra>(algebra: &A) -> Result<(), Violation> {
    check(|(a, b, [constant, leading]): &(AnyOperator, AnyOperator, [AnyPolynomial; 2])| {
        let (k, limits) = (algebra.field(), Limits::default());
        let planted = Operator::new(algebra, vec![constant.build_nonzero(k), leading.build(k).truncated(2)]);
        let (a, b) = (a.build(algebra) * &planted, b.build(algebra) * &planted);
        let (bezout, lclm) = (a.extended_gcrd(&b, &limits)?, a.lclm(&b, &limits)?);
        let (gcrd, [u, v]) = (&bezout.gcrd, &bezout.cofactors);
        let divisions = [(&a, gcrd), (&b, gcrd), (gcrd, &planted), (&lclm, &a), (&lclm, &b)];
        require!(
            divisions.iter().all(|(multiple, divisor)| multiple.is_right_multiple_of(divisor)),
            "{a} and {b} have not the gcrd {gcrd} and the lclm {lclm}"
        );
        require!(u * &a + v * &b == *gcrd, "the cofactors {u} and {v} of {a} and {b} do not give {gcrd}");
        require!(
            gcrd.ord() + lclm.ord() == a.ord() + b.ord(),
            "the orders of the gcrd and lclm of {a} and {b} do not add up"
        );
        Ok(())
    })
}

/// The adjoint reverses products, and is its own inverse. It is refused unless σ(x) has degree 1.
///
/// # Errors
/// The violation, if there is one.
pub fn adjoint<A: OreAlgebra>(algebra: &A) -> Result<(), Violation> {
    if algebra.rule().affine_twist().is_err() {
        return refused(Operator::generator(algebra).checked_adjoint(&Limits::default()), "the adjoint");
    }
    check(|(a, b, denominator): &(AnyOperator, AnyOperator, AnyPolynomial)| {
        let (a, b) = (over(algebra, a, denominator), b.build(algebra));
        require!(
            (&a * &b).adjoint() == b.adjoint() * a.adjoint(),
            "the adjoint does not reverse the product of {a} and {b}"
        );
        require!(a.adjoint().adjoint() == a, "the adjoint of the adjoint of {a} is {}", a.adjoint().adjoint());
        Ok(())
    })
}
