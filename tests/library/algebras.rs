//! Algebras besides those of D, S and Q: their reduction, their notation, and what is left without one.

use indicial::algebras::{AffineAlgebra, Euler, ForwardDifference, Jackson, Reducible, StandardForm, StepShift};
use indicial::bases::Newton;
use indicial::factor::Factorable;
use indicial::prelude::*;
use indicial::solve::PoleBound;
use indicial::{algebra_laws, basis_laws};

use crate::common::*;

type Poly = Polynomial<Rationals>;
const K: Rationals = Rationals;

fn affine(symbol: &str, sigma: &str, delta: &str) -> AffineAlgebra<Rationals> {
    AffineAlgebra::new(symbol, poly(&K, sigma), poly(&K, delta)).unwrap()
}

fn step(h: &str) -> StepShift<Rationals> {
    StepShift::new(K, h.parse().unwrap()).unwrap()
}

fn jackson() -> Jackson<Rationals> {
    Jackson::new(K, K.integer(3)).unwrap()
}

macro_rules! all_laws {
    ($($name:ident: $algebra:expr;)*) => {$(
        mod $name {
            use super::*;
            algebra_laws!(algebra, $algebra, rational_solutions, planted_factors);
            basis_laws!(natural_basis, $algebra, $algebra.basis(), series_solutions, polynomial_solutions);
        }
    )*};
}

all_laws! {
    euler: Euler::new(K);
    difference: ForwardDifference::new(K);
    half_step: step("-1/2");
    q_derivative: jackson();
    twisted_derivation: affine("T", "2*x + 1", "x^2 - 3");
    substitution: affine("T", "-x/3 + 2", "0");
    weighted_difference: affine("T", "x + 2", "x - 1");
    weighted_derivation: affine("T", "x", "1 - x^2");
}

algebra_laws!(q_derivative_with_a_symbol, Jackson::symbolic(K));
algebra_laws!(commutative, affine("T", "x", "0"));
algebra_laws!(plain_shift, S, rational_solutions, planted_factors);

/// The substitution of the polynomial with these coefficients for x, and with `true` its difference from the identity.
#[derive(Clone, Debug, PartialEq)]
struct Mahler([i64; 3], bool);

impl OreAlgebra for Mahler {
    type Field = Rationals;
    fn field(&self) -> &Rationals {
        &K
    }
    fn symbol(&self) -> &str {
        "M"
    }
    fn sigma(&self, p: &Poly) -> Poly {
        p.compose(&Poly::from_integers(&K, &self.0))
    }
    fn delta(&self, p: &Poly) -> Poly {
        if self.1 { self.sigma(p) - p } else { Poly::zero(&K) }
    }
}

impl Reducible for Mahler {}

const MAHLER: Mahler = Mahler([0, 0, 1], false);

algebra_laws!(mahler, MAHLER);

#[test]
fn an_algebra_without_a_standard_form_is_refused_by_all_but_its_arithmetic() {
    for algebra in [MAHLER, Mahler([0, 1, 1], false), Mahler([0, 0, 1], true)] {
        let operator = op(&algebra, "(M - x)*(M + 1)");
        assert_eq!(operator.gcrd(&op(&algebra, "x*M*(M + 1)"), &limits()).unwrap(), op(&algebra, "M + 1"));
        let outcomes = [
            solve::rational(&operator, &limits()).map(drop),
            solve::polynomial(&operator, &algebra.basis(), &limits()).map(drop),
            solve::power_series(&operator, &algebra.basis(), &limits()).map(drop),
            factor::right_factors(&operator, &limits()).map(drop),
            factor::algebraic_right_factors(&operator, &limits()).map(drop),
            factor::irreducibles(&operator, &limits()).map(drop),
            algebra.closed_form(&Poly::x(&K).into(), "x").map(drop),
            operator.left_divide(&operator, &limits()).map(drop),
            operator.induce(&algebra.basis()).map(drop),
            Equation::from(&operator).translate(&K.one()).map(drop),
            Newton::new(&algebra, K.zero(), &poly(&K, "x + 1")).map(drop),
            StandardForm::new(&algebra).map(drop),
        ];
        assert_eq!(outcomes.map(|outcome| outcome.unwrap_err().kind()), [ErrorKind::Unsupported; 12]);
    }
    assert_eq!(op(&MAHLER, "y(x^4) - x*y(x)"), op(&MAHLER, "M^2 - x"));
    assert!(["M^(-1)", "y(x + 1)", "Q", "S", "y'"].iter().all(|text| Operator::parse(&MAHLER, text).is_err()));
}

#[test]
fn mahler_operators_take_no_modular_path_and_have_their_growth_checked() {
    let (left, right) = (op(&MAHLER, "M^16 + 1"), op(&MAHLER, "1 + M"));
    assert_eq!((&left * &right).gcrd(&(op(&MAHLER, "M^5 + 2") * &right), &limits()).unwrap(), right);
    let (high, low) = (op(&MAHLER, "M^60 + 1"), op(&MAHLER, "M - x"));
    let outcomes = [
        Operator::parse(&MAHLER, "M^60*x").map(drop),
        Operator::parse(&MAHLER, "(M - x)^60").map(drop),
        Operator::parse(&MAHLER, "M*x^15000").map(drop),
        op(&MAHLER, "M^15").multiply(&low, &limits()).map(drop),
        high.multiply(&low, &limits()).map(drop),
        high.right_divide(&low, &limits()).map(drop),
        high.gcrd(&low, &limits()).map(drop),
        low.lclm(&high, &limits()).map(drop),
    ];
    assert!(outcomes.iter().all(|outcome| matches!(outcome.as_ref().unwrap_err().kind(), ErrorKind::LimitReached(_))));
}

#[test]
fn operators_of_different_algebras_are_refused() {
    let (a, b) = (op(&step("1/2"), "T^2 - x"), op(&step("2"), "T - x"));
    let outcomes = [
        a.multiply(&b, &limits()).map(drop),
        a.right_divide(&b, &limits()).map(drop),
        a.left_divide(&b, &limits()).map(drop),
        a.gcrd(&b, &limits()).map(drop),
        a.extended_gcrd(&b, &limits()).map(drop),
        a.lclm(&b, &limits()).map(drop),
    ];
    assert_eq!(outcomes.map(|outcome| outcome.unwrap_err().kind()), [ErrorKind::InvalidInput; 6]);
    let renamed = op(&affine("U", "x + 1", "1"), "U");
    assert_eq!(op(&affine("T", "x + 1", "1"), "T").multiply(&renamed, &limits()).unwrap().to_string(), "T^2");
}

#[test]
fn the_usual_notations_are_read_in_each_algebra() {
    fn same<A: OreAlgebra>(algebra: &A, pairs: &[(&str, &str)]) {
        for (text, expected) in pairs {
            assert_eq!(op(algebra, text).to_string(), *expected, "{text}");
            assert_eq!(op(algebra, expected).to_string(), *expected);
        }
    }
    same(&Euler::new(K), &[("x^2*y'' + x*y'", "theta^2"), ("θ*x", "x*theta + x"), ("D", "1/x*theta")]);
    let second = "Delta^2 + 2*Delta + 1";
    same(&ForwardDifference::new(K), &[("y(x + 2)", second), ("S^2", second), ("Δ*x", "(x + 1)*Delta + 1")]);
    same(&step("1/2"), &[("y(x + 1) - y(x + 1/2)", "T^2 - T")]);
    same(&jackson(), &[("y(3*x)", "2*x*J + 1"), ("Q - 1", "2*x*J")]);
    same(&affine("T", "2*x + 1", "1"), &[("y(2*x + 1)", "(x + 1)*T + 1")]);
    // An algebra's own name wins over the usual meaning.
    for symbol in ["Dq", "Delta", "theta", "S", "Q", "D", "Tx", "Sn", "t", "z", "n"] {
        let expected = format!("(2*x + 1)*{symbol} + 1");
        same(&affine(symbol, "2*x + 1", "1"), &[(&format!("{symbol}*x"), &expected), (symbol, symbol)]);
    }
    same(&affine("Sn", "x + 1", "0"), &[("(n + 1)*Sn - 2", "(x + 1)*Sn - 2")]);
    same(&ForwardDifference::new(K), &[("n*Delta - 1", "x*Delta - 1"), ("Delta(y) = y", "Delta - 1")]);
    same(&step("1"), &[("T(y) = y", "T - 1"), ("T(n + 1) = 2*T(n)", "T - 2")]);
    assert!(Equation::parse(&ForwardDifference::new(K), "y(x - 1) = y(x)").is_err());
    assert!(Equation::parse(&jackson(), "y' = y").is_err());
}

#[test]
fn a_generator_needs_a_name_of_its_own() {
    let named = |symbol| AffineAlgebra::new(symbol, poly(&K, "2*x"), poly(&K, "1"));
    assert!(["", "x", "y", "1", "a b"].into_iter().all(|symbol| named(symbol).is_err()));
    let k = RationalFunctions::new(K, "T");
    assert!(StepShift::new(k.clone(), k.one()).is_err());
    fn reads_back<A: OreAlgebra>(algebra: &A, parameter: <A::Field as Field>::Element) -> bool {
        let operator = Operator::generator(algebra) - Operator::constant(algebra, parameter);
        op(algebra, &operator.to_string()) == operator
    }
    let [theta, delta] = ["theta", "Delta"].map(|name| RationalFunctions::new(K, name));
    assert!(reads_back(&Euler::new(theta.clone()), theta.generator()));
    assert!(reads_back(&ForwardDifference::new(delta.clone()), delta.generator()));
}

#[test]
fn closed_forms_are_in_the_algebra_s_own_variable() {
    fn forms<A: Factorable>(algebra: &A, text: &str) -> Vec<String> {
        let factors = factor::right_factors(&op(algebra, text), &limits()).unwrap();
        factors.iter().map(|factor| algebra.closed_form(&-factor.coefficient(0), "x").unwrap()).collect()
    }
    assert_eq!(forms(&step("2"), "T - 3"), ["3^(x/2)"]);
    assert_eq!(forms(&step("2"), "2*T - x - 2"), ["(x/2)!"]);
    // 4^x would be no solution.
    assert_eq!(forms(&step("1/2"), "T + 2"), ["(-2)^(2*x)"]);
    assert_eq!(forms(&affine("T", "x/2 + 3/2", "0"), "T - x + 2"), ["1/qpochhammer(3 - x, 1/2)"]);
    assert_eq!(forms(&affine("T", "2*x + 1", "0"), "T - 4"), ["(x + 1)^2"]);
    assert_eq!(forms(&Euler::new(K), "2*theta - 1"), ["x^(1/2)"]);
    // Delta + 1 is the bare shift.
    assert_eq!(forms(&ForwardDifference::new(K), "Delta^2 - 1"), ["2^x"]);
}

#[test]
fn factors_over_extensions_divide() {
    let algebra = affine("T", "2*x + 1", "x + 1");
    let found = factor::algebraic_right_factors(&op(&algebra, "T^2 - 2"), &limits()).unwrap();
    assert!(found.complete && found.count() == 2);
    let extended = op(found.factors[0].algebra(), "T^2 - 2");
    assert!(extended.right_divide(&found.factors[0], &limits()).unwrap().remainder.is_zero());
}

#[test]
fn each_stage_of_a_factorization_multiplies_back() {
    let algebra = affine("T", "x - 3", "x");
    let (operator, mut stages) = (op(&algebra, "x*(T - x)*(T + 1)*(x*T - 2)"), 0);
    let mut check = |found: factor::Factors<_>| {
        let unit = Operator::function(&algebra, &found.unit);
        assert_eq!(found.factors.iter().fold(unit, |left, right| left * right), operator);
        stages += 1;
    };
    let found = factor::irreducibles_with_progress(&operator, &limits(), &mut check).unwrap();
    assert!(found.complete && found.factors.len() == 3 && stages >= 3);
}
