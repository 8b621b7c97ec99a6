//! Entire right sides: exact solutions, and decimals that have settled.

use indicial::prelude::*;
use indicial::summation::{Decimals, DifferenceOperator, ExponentialPart, ExponentialPolynomial, ExponentialSum};
use indicial::syntax::{Input, Notation};
use num_traits::ToPrimitive;

use crate::common::*;

fn read<K: IntegerRoots>(k: &K, text: &str) -> (DifferenceOperator<K>, ExponentialPolynomial<K>) {
    Input::read(text, &Notation::default(), &limits()).unwrap().difference_equation(k).unwrap()
}

fn exact<K: IntegerRoots>(k: &K, text: &str) -> Option<String> {
    let (operator, f) = read(k, text);
    Some(operator.solve_exactly(&f, &limits()).unwrap()?.format("x"))
}

fn decimals(text: &str, most_terms: usize) -> Decimals {
    let (operator, f) = read(&Rationals, text);
    operator.decimals(&f, 2, most_terms, &limits()).unwrap()
}

/// Whether the text is the value, rounded to its own number of digits.
fn is_rounded(text: &str, value: f64) -> bool {
    let digits = text.split('e').next().unwrap().matches(|c: char| c.is_ascii_digit()).count();
    let unit = 10_f64.powi(value.abs().log10().floor() as i32 + 1 - digits as i32);
    (text.parse::<f64>().unwrap() - value).abs() <= unit * 0.5 + value.abs() * 1e-14
}

#[test]
fn polynomials_times_exponentials_are_exact() {
    let over_q = |text| exact(&Rationals, text);
    assert_eq!(over_q("u(x+1) + u(x) = exp(4*x) + 2").unwrap(), "exp(4*x)/(exp(4) + 1) + 1");
    assert_eq!(over_q("2*x*u(x+1) = x^2*exp(x)").unwrap(), "(x - 1)*exp(x - 1)/2");
    assert_eq!(over_q("(x+1)*u(x+1) - u(x) = x^3*exp(x/2)"), None);
    assert_eq!(over_q("(x+1)*u(x+1) - u(x) = exp(x)"), None);
    let with_symbol = exact(&RationalFunctions::new(Rationals, "h"), "u(x+h) + u(x+1) = exp(x)");
    assert_eq!(with_symbol.unwrap(), "exp(x)/(exp(h) + exp(1))");
}

#[test]
fn the_conditions_of_an_exact_solution_are_those_of_the_polynomial_part() {
    let (operator, f) = read(&Rationals, "x*u(x+1) + x*u(x) = x*exp(x) + 5");
    let answer = operator.solve_exactly(&f, &limits()).unwrap().unwrap();
    assert_eq!(texts(&answer.polynomial.conditions), ["-5"]);
}

#[test]
fn only_settled_digits_are_given() {
    // 1/(e³ + 1), where the series converges very slowly.
    assert_eq!(decimals("u(x+1) + u(x) = exp(3*x)", 0).solution[0].as_deref(), Some("4.742587317757e-2"));
    // The 40th derivative of -exp(1 - z - exp(-z)) at 1/2, from mpmath.
    let late = "(x+1)*u(x+1) - u(x) = x^40*exp(x/2)";
    assert_eq!(decimals(late, 300).conditions[0].as_deref(), Some("-2.285679161685e27"));
    assert_eq!(decimals(late, 20).conditions, [None]);
    // The sums rest at -exp(3) for a hundred terms, and then move towards a limit near 0.
    assert_eq!(decimals("(x-1)*u(x) + u(x+100)/10^100 = exp(3*x)", 500).conditions, [None]);
    // Beyond σ the sums diverge, however tame their start is.
    assert_eq!(decimals("(6-x)*u(x) - x*u(x-1) = exp(x/9) + exp(4*x)/10^60", 200).conditions, [None]);
}

fn float(value: &BigRational) -> f64 {
    value.to_f64().unwrap()
}

/// The value of a part, and the sum of the magnitudes of its terms.
fn evaluate(part: &ExponentialPart<Rationals>, x: f64) -> [f64; 2] {
    let terms =
        |sum: &ExponentialSum<Rationals>| sum.iter().map(|(r, c)| float(c) * float(r).exp()).collect::<Vec<_>>();
    let (denominator, count) = (terms(&part.denominator).iter().sum::<f64>(), part.numerators.len());
    let monomials = part.numerators.iter().enumerate().flat_map(|(s, numerator)| {
        let factor = x.powi(s as i32) * (float(&part.rate) * x).exp() / denominator.powi((count - s) as i32);
        terms(numerator).into_iter().map(move |term| term * factor)
    });
    monomials.fold([0.0, 0.0], |[sum, size], term| [sum + term, size + term.abs()])
}

#[test]
fn exact_solutions_satisfy_the_equation_in_floats() {
    let k = Rationals;
    for mut dice in seeds(60).map(Dice::new) {
        let fraction = |n: i64, d: i64| BigRational::new(n.into(), d.into());
        let factor = Polynomial::from_integers(&k, &[dice.between(1, 3), dice.between(0, 1)]);
        let mut term = |_| (fraction(dice.between(-4, 4), 2), factor.scale(&k.integer(dice.between(1, 5))));
        let operator = DifferenceOperator::new(&k, (0..3).map(&mut term).collect()).unwrap();
        let p = &factor * Polynomial::from_integers(&k, &[-2, 3, -1, 1].map(|most| most * dice.between(1, 3)));
        let rate = fraction(2 * dice.between(-4, 3) + 1, 3);
        let f = ExponentialPolynomial::new(&k, vec![(rate.clone(), p.clone())]);
        let part = operator.solve_exactly(&f, &limits()).unwrap().unwrap().exponential.remove(0);
        let x = fraction(dice.between(1, 9), 7);
        let (mut defect, mut size) = (-float(&p.evaluate(&x)) * float(&(&rate * &x)).exp(), 0.0);
        for (shift, a) in operator.terms() {
            let [value, magnitude] = evaluate(&part, float(&(&x + shift)));
            defect += float(&a.evaluate(&x)) * value;
            size += float(&a.evaluate(&x)) * magnitude;
        }
        assert!(defect.abs() < 1e-12 * size, "{operator:?} and {f:?} leave {defect}");
    }
}

/// For `(x + 1)·u(x + 1) - c·u(x) = exp(a·x)`, the Borel transform gives the condition `-exp(c - a - c·exp(-a))`.
#[test]
fn the_digits_of_a_condition_are_those_of_its_closed_form() {
    for mut dice in seeds(30).map(Dice::new) {
        let (c, quarters) = (dice.between(1, 4), 2 * dice.between(-3, 3) + 1);
        let text = format!("(x+1)*u(x+1) - {c}*u(x) = exp({quarters}*x/4)");
        let (c, a) = (c as f64, quarters as f64 / 4.0);
        for most_terms in [30, 45, 70] {
            let digits = decimals(&text, most_terms).conditions.remove(0);
            let is_right = |digits: &String| is_rounded(digits, -(c - a - c * (-a).exp()).exp());
            assert!(digits.as_ref().map_or(most_terms < 70 || a.abs() > 1.0, is_right), "{text}: {digits:?}");
        }
    }
}
