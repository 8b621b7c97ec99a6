//! The equation of a solution at an algebraic function.

use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::ore::{Differential, Operator, PseudoLinear};
use crate::poly::{Factorization, Polynomial};
use crate::tower::{Bivariate, RationalFunctions};

use super::algebraic::slope;

/// A polynomial in the root `y`, with rational functions of `x` for its coefficients.
type Element<K> = Polynomial<RationalFunctions<K>>;
type Ode<K> = Operator<Differential<K>>;

/// The operator of least order that annihilates `f(y(x))` for every solution `f` of the operator, and every root `y` of
/// the polynomial `P(x, y)`.
///
/// # Example: find the equation of exp(sqrt(1 + x²))
///
/// ```
/// use indicial::holonomic::composition;
/// use indicial::prelude::*;
/// use indicial::syntax::Formula;
///
/// let limits = Limits::default();
/// let exponential = Operator::parse(&Differential::new(Rationals), "D - 1")?;
/// let root = Formula::read("y^2 - 1 - x^2", None, &[], &limits)?.bivariate(&Rationals, ["x", "y"])?;
/// assert_eq!(composition(&exponential, &root, &limits)?.to_string(), "(x^3 + x)*D^2 - D - x^3");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the operator is zero, the polynomial has no `y`, or a limit is passed.
pub fn composition<K: Factorization>(
    operator: &Operator<Differential<K>>,
    polynomial: &Bivariate<K>,
    limits: &Limits,
) -> Result<Operator<Differential<K>>> {
    for_each_root(operator, polynomial, Root::Argument, limits)
}

/// The same where `y` is the derivative of the argument, for an operator with constant coefficients.
pub(super) fn composition_with_integral<K: Factorization>(
    operator: &Ode<K>,
    polynomial: &Bivariate<K>,
    limits: &Limits,
) -> Result<Ode<K>> {
    for_each_root(operator, polynomial, Root::Slope, limits)
}

/// What the root of the polynomial is.
#[derive(Clone, Copy)]
enum Root {
    Argument,
    Slope,
}

fn for_each_root<K: Factorization>(
    operator: &Ode<K>,
    polynomial: &Bivariate<K>,
    root: Root,
    limits: &Limits,
) -> Result<Ode<K>> {
    operator.require_nonzero()?;
    let degree = polynomial.rows().len().saturating_sub(1);
    if degree == 0 {
        return Err(Error::invalid("the polynomial of an algebraic function must hold y"));
    }
    limits.check(Limit::Order, degree * operator.ord(), "the order of the composition")?;
    let factors = if degree == 1 { vec![(polynomial.clone(), 1)] } else { polynomial.factor()? };
    let mut multiple = Operator::one(operator.algebra());
    for (factor, _) in factors.iter().filter(|(factor, _)| factor.rows().len() > 1 && operator.ord() > 0) {
        multiple = multiple.lclm(&at_irreducible(&operator.primitive(), factor, root, limits)?, limits)?;
    }
    Ok(multiple)
}

/// The derivation acts on the products `yʲ·f⁽ⁱ⁾(y)`.
fn at_irreducible<K: Field>(
    operator: &Ode<K>,
    polynomial: &Bivariate<K>,
    root: Root,
    limits: &Limits,
) -> Result<Ode<K>> {
    let (k, order) = (operator.field(), operator.ord());
    let functions = RationalFunctions::new(k.clone(), "x");
    let in_y = |rows: &[Polynomial<K>]| Element::new(&functions, rows.iter().map(Into::into).collect());
    let modulus = in_y(polynomial.rows());
    let reduced = |element: Element<K>| element.remainder(&modulus);
    let at_root = |p: &Polynomial<K>| reduced(p.map(&functions, |c| functions.embed(c.clone())));

    let by_x: Vec<_> = polynomial.rows().iter().map(Polynomial::derivative).collect();
    let inseparable = || Error::unsupported("the polynomial of the algebraic function is inseparable");
    let by_y = in_y(&slope(polynomial.rows())).inverse_modulo(&modulus).ok_or_else(inseparable)?;
    let derivative = reduced(-in_y(&by_x) * by_y);
    let inner = match root {
        Root::Argument => derivative.clone(),
        Root::Slope => reduced(Element::x(&functions)),
    };
    // Only a constant can be a root of the leading coefficient.
    let Some(inverse) = at_root(operator.leading()).inverse_modulo(&modulus).filter(|_| !inner.is_zero()) else {
        return Ok(Operator::generator(operator.algebra()));
    };
    let highest: Vec<_> = operator.numerators()[..order].iter().map(|c| reduced(-at_root(c) * &inverse)).collect();

    let degree = modulus.deg();
    let mut images = Vec::new();
    for (i, j) in (0..order).flat_map(|i| (0..degree).map(move |j| (i, j))) {
        let power = Element::monomial(&functions, functions.one(), j);
        let mut image = vec![Element::zero(&functions); order];
        image[i] = power.derivative() * &derivative;
        if i + 1 < order {
            image[i + 1] = power * &inner;
        } else {
            image.iter_mut().zip(&highest).for_each(|(part, weight)| *part = &*part + &power * &inner * weight);
        }
        let coordinates =
            image.into_iter().map(&reduced).flat_map(|part| (0..degree).map(move |j| part.coefficient(j)));
        images.push(coordinates.collect());
    }
    let first = super::first_unit(k, images.len());
    PseudoLinear::new(operator.algebra(), images)?.first_relation(&first, limits)
}
