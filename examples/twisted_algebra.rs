//! An algebra of your own, with σ(x) = 2x + 1 and δ(x) = 1, and all the solvers for it.

use indicial::algebras::Reducible;
use indicial::bases::Newton;
use indicial::prelude::*;

/// The generator W takes f(x) to (f(2x + 1) - f(x))/(x + 1), so W·x = (2x + 1)·W + 1.
#[derive(Clone, Debug, PartialEq)]
struct Twisted;

impl OreAlgebra for Twisted {
    type Field = Rationals;

    fn field(&self) -> &Rationals {
        &Rationals
    }

    fn symbol(&self) -> &str {
        "W"
    }

    fn sigma(&self, p: &Polynomial<Rationals>) -> Polynomial<Rationals> {
        p.compose(&(2 * Polynomial::x(&Rationals) + 1))
    }

    fn delta(&self, p: &Polynomial<Rationals>) -> Polynomial<Rationals> {
        let step = Polynomial::x(&Rationals) + 1;
        (self.sigma(p) - p).exact_quotient(&step).expect("σ(x) - x divides σ(p) - p")
    }
}

// σ(x) has degree 1, so a change of variable brings rational solutions and factoring.
impl Reducible for Twisted {}

fn main() -> Result<(), Error> {
    let limits = Limits::default();
    let parse = |text| Operator::parse(&Twisted, text);
    assert_eq!(parse("W*x")?, parse("(2*x + 1)*W + 1")?);

    // σ fixes -1, so the natural basis is that of the powers of x + 1.
    let basis = Newton::natural(&Twisted);
    assert_eq!(basis.element(&Twisted, 2), Some("(x + 1)^2".parse()?));

    // This operator has no rational solution of its own, so each planted one is unique.
    let irreducible = parse("W^2 - x")?;
    let plant = |solution: &RationalFunction<Rationals>| Equation::new(&irreducible, &irreducible.apply(solution));

    let polynomial: Polynomial<Rationals> = "x^3 - 2*x + 5".parse()?;
    let equation = plant(&RationalFunction::from(&polynomial));
    let solutions = solve::polynomial(&equation, &basis, &limits)?;
    assert_eq!(solutions.particular.found(), Some(&polynomial));
    println!("polynomial solution: {polynomial}");

    // The poles 0 and 3 lie on one orbit of σ, and -1 is its fixed point.
    let fraction = "(x^2 + 2)/(x*(x - 3)*(x + 1)^2)".parse()?;
    let solutions = solve::rational(plant(&fraction), &limits)?;
    assert_eq!(solutions.particular.found(), Some(&fraction));
    println!("rational solution: {fraction}");

    // Right factors come back monic, and the factors of a factorization with polynomial coefficients.
    let right = parse("(x - 2)*W - x")?;
    let product = &irreducible * &right;
    assert_eq!(factor::right_factors(&product, &limits)?, [right.monic()]);
    println!("right factor: {}", right.monic());

    let found = factor::irreducibles(&product, &limits)?;
    assert!(found.complete && found.unit.is_one());
    assert_eq!(found.factors, [irreducible, right]);
    println!("{product} = ({})*({})", found.factors[0], found.factors[1]);
    Ok(())
}

indicial::algebra_laws!(twisted_laws, Twisted, rational_solutions, planted_factors);
indicial::basis_laws!(newton_laws, Twisted, Newton::natural(&Twisted), series_solutions, polynomial_solutions);

#[test]
fn runs() {
    main().unwrap();
}
