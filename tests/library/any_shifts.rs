//! Polynomial and rational solutions of difference equations whose shifts are no integers.

use indicial::prelude::*;
use indicial::solve::Particular;
use indicial::summation::ShiftEquation;
use indicial::syntax::{Input, Notation};

use crate::common::*;

fn read<K: IntegerRoots>(k: &K, text: &str) -> ShiftEquation<K> {
    Input::read(text, &Notation::default(), &limits()).unwrap().shift_equation(k).unwrap()
}

fn apply<K: Field>(terms: &[(K::Element, Polynomial<K>)], u: &Polynomial<K>) -> Polynomial<K> {
    terms.iter().fold(Polynomial::zero(u.field()), |sum, (shift, a)| sum + a * u.shift(shift))
}

/// The dimension of the solutions below degree 12, by linear algebra.
fn dimension<K: Field>(k: &K, terms: &[(K::Element, Polynomial<K>)]) -> usize {
    let images: Vec<_> = (0..12).map(|n| apply(terms, &Polynomial::x(k).pow(n))).collect();
    let rows: Vec<Vec<_>> = (0..24).map(|i| images.iter().map(|image| image.coefficient(i)).collect()).collect();
    k.kernel(&rows, 12).len()
}

#[test]
fn planted_polynomials_are_found_and_nothing_is_missed() {
    let k = number_field("x^2 - 2");
    let shifts = values(&k, "0, 1, 1/2, -1/2, 2/3, 1/1009, w, -w, 1 + w");
    for mut dice in seeds(60).map(Dice::new) {
        let mut random =
            |degree| Polynomial::from_integers(&k, &Vec::from_iter((0..=degree).map(|_| dice.between(-3, 3))));
        let (kernel, planted, weights) = (random(3), random(5), [random(1), random(0)]);
        let [s, t, r] = [(); 3].map(|()| dice.pick(&shifts));
        let pair = |weight: &Polynomial<_>, s: &Polynomial<Rationals>, t: &Polynomial<Rationals>| {
            [(s.clone(), weight * kernel.shift(t)), (t.clone(), -(weight * kernel.shift(s)))]
        };
        let terms = [pair(&weights[0], &s, &t), pair(&weights[1], &t, &r)].concat();
        let right = apply(&terms, &planted);
        let Ok(equation) = ShiftEquation::new(terms.clone(), right.clone()) else { continue };
        let found = equation.polynomial_solutions(&limits()).unwrap();
        assert!(right.is_zero() || apply(&terms, found.particular.found().unwrap()) == right, "{equation:?}");
        assert!(found.basis.iter().all(|u| apply(&terms, u).is_zero() && *u == u.monic()), "{equation:?}");
        assert_eq!(found.basis.iter().filter(|u| u.degree() < Some(12)).count(), dimension(&k, &terms));
    }
}

#[test]
fn a_grid_and_taylors_formula_give_one_answer() {
    let equation = read(&Rationals, "u(x + 1/2) - u(x) + u(x + 1/7) - u(x - 1) = x^2");
    let [by_taylor, by_steps] = [10, 100].map(|order| limits().with(Limit::Order, order));
    assert_eq!(equation.polynomial_solutions(&by_taylor).unwrap(), equation.polynomial_solutions(&by_steps).unwrap());
}

#[test]
fn known_answers() {
    let k = RationalFunctions::new(Rationals, "h");
    let found = read(&k, "u(x + h) - u(x) = x").polynomial_solutions(&limits()).unwrap();
    assert_eq!(found.particular.found().unwrap(), &poly(&k, "x*(x - h)/(2*h)"));
    let found = read(&Rationals, "x*u(x + 1/2) - x*u(x - 1/2) = 1").polynomial_solutions(&limits()).unwrap();
    assert_eq!((texts(&found.basis), found.particular), (texts(&[1]), Particular::NoneExists));
    let found = read(&Rationals, "u(x + 1/2) - u(x - 1/2) = 4/(1 - 4*x^2)").rational_solutions(&limits()).unwrap();
    assert_eq!(found.particular.found().unwrap().to_string(), "1/x");
    let error = read(&k, "u(x + h) + u(x + 1) = u(x)").rational_solutions(&limits()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}
