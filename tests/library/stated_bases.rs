//! Bases that state denominators and operands through the trait itself.

use indicial::algebras::Jackson;
use indicial::bases::Laguerre;
use indicial::prelude::*;
use indicial::{IndexRing, basis_laws};

use crate::common::*;

type Poly = Polynomial<Rationals>;
const K: Rationals = Rationals;

/// `xⁿ·(2n + 1)`, for all integers.
#[derive(Clone)]
struct Scaled;

impl CompatibleBasis<Differential<Rationals>> for Scaled {
    fn element(&self, _: &Differential<Rationals>, n: i64) -> Option<RationalFunction<Rationals>> {
        Some(Power.element(&D, n)? * (2 * n + 1))
    }
    fn x_denominator(&self, _: &Differential<Rationals>) -> Poly {
        poly(&K, "2*x + 3")
    }
    fn x_action(&self, _: &Differential<Rationals>) -> Action<Rationals> {
        vec![(1, poly(&K, "2*x + 1"))]
    }
    fn generator_operand(&self, _: &Differential<Rationals>) -> Action<Rationals> {
        vec![(0, poly(&K, "2*x - 1"))]
    }
    fn generator_action(&self, _: &Differential<Rationals>) -> Action<Rationals> {
        vec![(-1, poly(&K, "x*(2*x + 1)"))]
    }
}

/// `xⁿ·(2ⁿ + 1)`, for all integers and q = 2.
#[derive(Clone)]
struct QScaled;

impl CompatibleBasis<Jackson<Rationals>> for QScaled {
    fn element(&self, algebra: &Jackson<Rationals>, n: i64) -> Option<RationalFunction<Rationals>> {
        Some(Power.element(algebra, n)?.scale(&(K.integer(2).pow(n as i32) + K.one())))
    }
    fn index_ring(&self, algebra: &Jackson<Rationals>) -> IndexRing<Rationals> {
        IndexRing::powers(&K, algebra.q())
    }
    fn x_denominator(&self, _: &Jackson<Rationals>) -> Poly {
        poly(&K, "2*x + 1")
    }
    fn x_action(&self, _: &Jackson<Rationals>) -> Action<Rationals> {
        vec![(1, poly(&K, "x + 1"))]
    }
    fn generator_operand(&self, _: &Jackson<Rationals>) -> Action<Rationals> {
        vec![(0, poly(&K, "x/2 + 1"))]
    }
    fn generator_action(&self, _: &Jackson<Rationals>) -> Action<Rationals> {
        vec![(-1, poly(&K, "(x - 1)*(x + 1)"))]
    }
}

/// Laguerre's polynomials by `D(L(n) - L(n - 1)) = -L(n - 1)`. That operand keeps degrees, but is no σ⁻¹.
#[derive(Clone)]
struct LoweredLaguerre;

impl CompatibleBasis<Differential<Rationals>> for LoweredLaguerre {
    fn element(&self, algebra: &Differential<Rationals>, n: i64) -> Option<RationalFunction<Rationals>> {
        Laguerre.element(algebra, n)
    }
    fn x_action(&self, algebra: &Differential<Rationals>) -> Action<Rationals> {
        Laguerre.x_action(algebra)
    }
    fn generator_operand(&self, _: &Differential<Rationals>) -> Action<Rationals> {
        vec![(0, poly(&K, "1")), (-1, poly(&K, "-1"))]
    }
    fn generator_action(&self, _: &Differential<Rationals>) -> Action<Rationals> {
        vec![(-1, poly(&K, "-1"))]
    }
}

basis_laws!(rational_in_n, D, Scaled, series_solutions, polynomial_solutions);
basis_laws!(
    rational_in_powers_of_q,
    Jackson::new(K, K.integer(2)).unwrap(),
    QScaled,
    series_solutions,
    polynomial_solutions
);

#[test]
fn series_do_not_depend_on_how_a_basis_is_stated() {
    for text in ["x*D^2 + (1 - x)*D + 1/2", "x*D^2 + (1 - x)*D + 3", "x*D - 1", "D + 1"] {
        let first_terms = |found: solve::Solutions<Rationals, Series<Rationals>>| -> Vec<_> {
            found.basis.iter().map(|series| series.coefficients_from(0, 8).unwrap()).collect()
        };
        assert_eq!(
            solve::power_series(&op(&D, text), &LoweredLaguerre, &limits()).map(first_terms),
            solve::power_series(&op(&D, text), &Laguerre, &limits()).map(first_terms),
            "{text}"
        );
    }
}
