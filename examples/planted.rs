//! One function, generic in the field, the algebra and the basis, that plants solutions and factors and finds them.

use indicial::algebras::{AffineAlgebra, ForwardDifference, Jackson, StepShift};
use indicial::bases::{Adapted, Chebyshev, Conversion, Gegenbauer, Newton};
use indicial::factor::Factorable;
use indicial::prelude::*;

/// `Factorable` implies the bounds of all the solvers, those on the field included.
fn plant_and_find<A: Factorable>(name: &str, algebra: &A, basis: &impl CompatibleBasis<A>) -> Result<(), Error> {
    let (k, limits) = (algebra.field(), Limits::default());
    let (x, generator) = (Operator::x(algebra), Operator::generator(algebra));

    // In each algebra below this operator is irreducible. So it has no rational solution, and a planted one is unique.
    let left = generator.pow(2) - &x;
    let plant = |solution: &RationalFunction<A::Field>| Equation::new(&left, &left.apply(solution));

    let conversion = Conversion::new(algebra, basis)?;
    let coordinates = [3, 0, -1, 2].map(|value| k.integer(value));
    let solutions = solve::polynomial(plant(&conversion.polynomial(&coordinates)?.into()), basis, &limits)?;
    let polynomial = solutions.particular.found().expect("a solution was planted");
    assert_eq!(conversion.coordinates(polynomial)?, coordinates);

    let fraction = RationalFunction::parse(k, "(x^2 + 1)/(x*(x - 2))")?;
    assert_eq!(solve::rational(plant(&fraction), &limits)?.particular.found(), Some(&fraction));

    let right = generator - x - 1;
    let product = &left * &right;
    assert!(factor::right_factors(&product, &limits)?.contains(&right));
    let found = factor::irreducibles(&product, &limits)?;
    assert!(found.complete && found.unit.is_one());
    assert_eq!(found.factors, [left, right]);

    println!("{name}\n  3*P(0) - P(2) + 2*P(3) = {polynomial}");
    println!("  {product} = ({})*({})", found.factors[0], found.factors[1]);
    Ok(())
}

fn main() -> Result<(), Error> {
    let k = Rationals;
    plant_and_find("Chebyshev's polynomials for D", &Differential::new(k), &Chebyshev)?;
    plant_and_find("binomials for the forward difference", &ForwardDifference::new(k), &Adapted(Binomial))?;
    plant_and_find("q-falling factorials for Q, with q = 3", &QShift::new(k, k.integer(3))?, &QFalling)?;
    plant_and_find("powers for Jackson's derivative, over Q(q)", &Jackson::symbolic(k), &Power)?;

    let symbolic = RationalFunctions::new(k, "a");
    let gegenbauer = Gegenbauer::new(&symbolic, symbolic.generator())?;
    plant_and_find("Gegenbauer's polynomials for D, over Q(a)", &Differential::new(symbolic), &gegenbauer)?;

    let gaussian = Extension::new(&Polynomial::parse(&k, "x^2 + 1")?, "i")?;
    let step = StepShift::new(gaussian.clone(), gaussian.generator())?;
    plant_and_find("falling factorials for the shift by i, over Q(i)", &step, &Adapted(Falling))?;

    plant_and_find("the natural basis for σ(x) = 3x - 2", &affine()?, &Newton::natural(&affine()?))
}

/// An algebra that needs no type of its own: σ(x) = 3x - 2 and δ(x) = x.
fn affine() -> Result<AffineAlgebra<Rationals>, Error> {
    AffineAlgebra::new("W", "3*x - 2".parse()?, "x".parse()?)
}

indicial::algebra_laws!(affine_laws, affine().unwrap(), rational_solutions, planted_factors);
indicial::basis_laws!(newton_laws, affine().unwrap(), Newton::natural(&affine().unwrap()), polynomial_solutions);

#[test]
fn runs() {
    main().unwrap();
}
