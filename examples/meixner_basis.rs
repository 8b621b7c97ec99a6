//! Meixner's polynomials as a basis for the shift, from their three-term recurrence.

use indicial::bases::{Conversion, Structure, ThreeTerm};
use indicial::prelude::*;
use indicial::{IndexRing, Recurrence};

/// M(n; β, c) in the DLMF's normalization, for a c that is neither 0 nor 1, from the two relations
///
/// ```text
/// (c - 1)·x·M(n) = c·(n + β)·(M(n + 1) - M(n)) + n·(M(n - 1) - M(n))
/// (x + β)·𝒟M(n)  = n·M(n) - n/c·M(n - 1)
/// ```
fn meixner<K: IntegerRoots>(k: &K, beta: &K::Element, c: &K::Element) -> Result<ThreeTerm<Shift<K>>, Error> {
    let weight = Polynomial::x(k) + Polynomial::constant(k, beta.clone());
    let [beta, c] = [beta, c].map(|value| RationalFunction::constant(k, value.clone()));
    let n = RationalFunction::x(k);
    let (up, down) = (&c * (&n + beta) / (&c - 1), &n / (&c - 1));
    let structure = Structure::Derivative(weight, [RationalFunction::zero(k), n.clone(), -n / c]);
    ThreeTerm::new(&Shift::new(k.clone()), [up.clone(), -(up + &down), down], structure)
}

/// The sum ₂F₁(-n, -x; β; 1 - 1/c), which defines M(n; β, c) without any recurrence in n.
fn hypergeometric_sum<K: Field>(k: &K, n: i64, beta: &K::Element, c: &K::Element) -> RationalFunction<K> {
    let [beta, c] = [beta, c].map(|value| RationalFunction::constant(k, value.clone()));
    let (x, z) = (RationalFunction::x(k), 1 - 1 / c);
    // Horner's rule, on the ratios of successive terms.
    (0..n).rev().fold(RationalFunction::one(k), |tail, j| 1 + tail * (j - n) * (j - &x) * &z / ((&beta + j) * (j + 1)))
}

/// Compares the basis with the sum, and shows that it makes Meixner's operator diagonal.
fn check<K: IntegerRoots>(k: &K, beta: &K::Element, c: &K::Element) -> Result<(), Error> {
    let (algebra, basis) = (Shift::new(k.clone()), meixner(k, beta, c)?);
    for n in 0..6 {
        assert_eq!(basis.element(&algebra, n), Some(hypergeometric_sum(k, n, beta, c)));
    }
    println!("M(1) = {}", hypergeometric_sum(k, 1, beta, c));

    // Meixner's operator is L = c·(x + β)·(S - 1) + x·(S⁻¹ - 1). The algebra has no S⁻¹, so take S·L.
    let eigenvalue = Polynomial::monomial(k, k.sub(c, &k.one()), 1);
    let [beta, c] = [beta, c].map(|value| Operator::constant(&algebra, value.clone()));
    let (x, s) = (Operator::x(&algebra), Operator::generator(&algebra));
    let shifted = &s * c * (&x + beta) * (&s - 1) + (&x + 1) * (1 - &s);
    let diagonal = Recurrence::from_action(&IndexRing::integers(k), vec![(0, eigenvalue)]);
    assert_eq!(shifted.induce(&basis)?, s.induce(&basis)? * &diagonal);
    println!("L multiplies the coefficient of M(n) by {diagonal}");
    Ok(())
}

fn main() -> Result<(), Error> {
    let k = Rationals;
    let (beta, c) = (k.integer(3), BigRational::new(1.into(), 2.into()));
    check(&k, &beta, &c)?;

    // The same code with both parameters as symbols, over Q(β)(c).
    let inner = RationalFunctions::new(k, "beta");
    let outer = RationalFunctions::new(inner.clone(), "c");
    check(&outer, &outer.embed(inner.generator()), &outer.generator())?;

    // Plant 5·M(0) - 2·M(2) + M(4) as a solution, and find it again.
    let (algebra, basis) = (Shift::new(k), meixner(&k, &beta, &c)?);
    let conversion = Conversion::new(&algebra, &basis)?;
    let coordinates = [5, 0, -2, 0, 1].map(|value| k.integer(value));
    let operator = Operator::parse(&algebra, "S^2 + x*S - 3")?;
    let equation = Equation::new(&operator, &operator.apply(&conversion.polynomial(&coordinates)?.into()));
    let solutions = solve::polynomial(&equation, &basis, &Limits::default())?;
    let found = solutions.particular.found().expect("a solution was planted");
    assert_eq!(conversion.coordinates(found)?, coordinates);
    println!("5*M(0) - 2*M(2) + M(4) = {found}");
    Ok(())
}

indicial::basis_laws!(
    meixner_laws,
    Shift::new(Rationals),
    meixner(&Rationals, &Rationals.integer(3), &BigRational::new(1.into(), 2.into())).unwrap(),
    series_solutions,
    polynomial_solutions
);

#[test]
fn runs() {
    main().unwrap();
}
