//! Closed forms of recurrences, against terms that are unrolled here.

use indicial::ErrorKind;
use indicial::closed_form::{Answer, Outcome, Recurrence};
use indicial::formula::{Evaluator, Formula, Notation};
use indicial::prelude::*;
use indicial::syntax::Input;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use crate::common::*;

const COMPARED: usize = 50;

fn solved(text: &str) -> indicial::Result<Answer> {
    Input::read(text, &Default::default(), &limits())?.recurrence()?.solve(&Rationals, &limits())
}

fn number(n: i64) -> BigRational {
    Rationals.integer(n)
}

/// The terms from index 0 on. `point` gives the `x` at an index.
fn unrolled(
    coefficients: &[Polynomial<Rationals>],
    point: &dyn Fn(i64) -> BigRational,
    right: &dyn Fn(i64) -> BigRational,
    mut terms: Vec<BigRational>,
    count: usize,
) -> Vec<BigRational> {
    let (leading, others) = coefficients.split_last().unwrap();
    for n in 0..count - terms.len() {
        let x = point(n as i64);
        let known: BigRational = others.iter().zip(&terms[n..]).map(|(c, term)| c.evaluate(&x) * term).sum();
        terms.push((right(n as i64) - known) / leading.evaluate(&x));
    }
    terms
}

/// Compares exactly, or in floating point where the formula has roots or angles.
fn assert_gives(formula: &Formula, first: i64, terms: &[BigRational], context: &str) {
    let evaluator = Evaluator::new(&Rationals, &limits());
    let floats: Vec<_> = terms.iter().map(|term| term.to_f64().unwrap()).collect();
    for (n, term) in terms.iter().enumerate().skip(first as usize) {
        match evaluator.at(formula, "n", n as i64) {
            Ok(value) => assert_eq!(value, *term, "{context}: {formula} at {n}"),
            Err(error) => {
                assert_eq!(error.kind(), ErrorKind::Unsupported, "{context}: {formula} at {n}");
                let [x, y] = formula.substitute("n", &(n as i64).into()).approximate().unwrap();
                let nearby = floats[n.saturating_sub(6)..terms.len().min(n + 6)].iter().map(|term| term.abs());
                assert!((x - floats[n]).hypot(y) <= 1e-7 * nearby.sum::<f64>(), "{context}: {formula} at {n}");
            }
        }
    }
}

/// Solves with random first terms, and compares the formula with the following ones.
fn assert_solves<A: OreAlgebra<Field = Rationals>>(
    dice: &mut Dice,
    operator: &Operator<A>,
    point: &dyn Fn(i64) -> BigRational,
    (right, at): (&str, &dyn Fn(i64) -> BigRational),
    count: usize,
) {
    let first: Vec<_> = (0..operator.order().unwrap()).map(|_| number(dice.between(-5, 5))).collect();
    let right: Formula = right.parse().unwrap();
    let mut recurrence = Recurrence::of_equation(operator, "n").unwrap().with_right_side(&right);
    for (value, index) in first.iter().zip(0_i64..) {
        recurrence = recurrence.with_value(index, value.clone());
    }
    let context = format!("{operator} = {right} from {}", texts(&first).join(", "));
    let answer = recurrence.solve(&Rationals, &limits()).unwrap_or_else(|error| panic!("{context}: {error}"));
    assert!(answer.is_complete() && answer.liouvillian == Some(true), "{context}");
    let Outcome::Found(solution) = answer.outcome else { panic!("{context}: {:?}", answer.outcome) };
    let terms = unrolled(operator.numerators(), point, at, first, count);
    assert!(solution.valid_from < 12 && solution.free.is_empty(), "{context}");
    assert_gives(&solution.formula, solution.valid_from, &terms, &context);
    let earlier: Vec<_> = (0..solution.valid_from).map(|n| (n, Formula::from(terms[n as usize].clone()))).collect();
    assert_eq!(solution.earlier, earlier, "{context}");
    let printed: Formula = solution.formula.render(Notation::SymPy).parse().unwrap();
    assert_gives(&printed, solution.valid_from, &terms[..16], &context);
}

/// An operator whose solutions interlace `period` hypergeometric terms. They may end, but have no pole.
fn planted(dice: &mut Dice, period: usize) -> Operator<Shift<Rationals>> {
    let below = dice.pick(&["1", "1", "x + 1", "x + 2", "2*x + 1", "2"]);
    let above = dice.pick(&["1", "1", "x + 1", "x + 3", "2*x + 3", "3*x + 1", "x", "x - 2"]);
    op(&S, &format!("({below})*S^{period} - ({})*({above})", dice.pick(&[1, 1, -1, 2, 3, -2])))
}

const HOMOGENEOUS: (&str, &dyn Fn(i64) -> BigRational) = ("0", &|_| BigRational::zero());

#[test]
fn products_and_interlacings_give_their_terms() {
    for seed in seeds(60) {
        let dice = &mut Dice::new(seed);
        let periods = dice.pick::<&[usize]>(&[&[1], &[2], &[3], &[1, 1], &[1, 1], &[1, 2], &[2, 1], &[1, 1, 1]]);
        let operator = periods.iter().fold(Operator::one(&S), |product, period| product * planted(dice, *period));
        assert_solves(dice, &operator, &number, HOMOGENEOUS, COMPARED);
    }
}

#[test]
fn far_offsets_give_their_terms() {
    for seed in seeds(30) {
        let dice = &mut Dice::new(seed);
        let far = dice.pick(&["x + 1000", "x - 40", "2*x + 301", "(x + 90)^2 + 1"]);
        let (above, below) = (dice.pick(&["1", "x + 2", "x + 500", "x - 3"]), dice.pick(&["3", "x + 1", "x + 995"]));
        assert_solves(dice, &op(&S, &format!("({below})*S - ({far})*({above})")), &number, HOMOGENEOUS, 20);
    }
}

#[test]
fn right_sides_give_their_terms() {
    let factorial = |n: i64| (1..=n).map(number).product::<BigRational>();
    let harmonic = |n: i64| (1..=n).map(|k| number(k).recip()).sum::<BigRational>();
    let sides: [(&str, &dyn Fn(i64) -> BigRational); 7] = [
        ("n^2 + 1", &|n| number(n * n + 1)),
        ("n*2^n + (-1)^n", &|n| number(n * (1 << n) + 1 - 2 * (n % 2))),
        ("1/(n + 2)", &|n| number(n + 2).recip()),
        ("factorial(n)", &factorial),
        ("n*harmonic(n)", &|n| harmonic(n) * number(n)),
        ("cos(pi*n/2)", &|n| number([1, 0, -1, 0][n as usize % 4])),
        ("floor(n^2/(n + 3))", &|n| number(n * n / (n + 3))),
    ];
    for seed in seeds(42) {
        let dice = &mut Dice::new(seed);
        let periods = dice.pick::<&[usize]>(&[&[1], &[2], &[1, 1]]);
        let operator = periods.iter().fold(Operator::one(&S), |product, period| product * planted(dice, *period));
        assert_solves(dice, &operator, &number, sides[seed as usize % sides.len()], 30);
    }
}

#[test]
fn roots_and_angles_give_their_terms() {
    let factors =
        ["S - 1", "S + 2", "S^2 - S - 1", "S^2 + 1", "S^2 + S + 1", "S^2 - 2*S + 2", "S^2 + S + 3", "S^2 - 3"];
    let higher = ["S^3 - 2", "S^3 + 3", "S^4 + 1", "S^4 + S^3 + S^2 + S + 1", "S^3 - S - 1", "S^4 - 2*S + 3", "1", "1"];
    for seed in seeds(40) {
        let dice = &mut Dice::new(seed);
        let operator = op(&S, dice.pick(&factors)) * op(&S, dice.pick(&factors)) * op(&S, dice.pick(&higher));
        assert_solves(dice, &operator, &number, HOMOGENEOUS, COMPARED);
    }
}

#[test]
fn q_products_give_their_terms() {
    let algebra = q_numeric("2");
    for seed in seeds(24) {
        let dice = &mut Dice::new(seed);
        let mut operator = Operator::one(&algebra);
        for period in dice.pick::<&[usize]>(&[&[1], &[2], &[1, 1], &[1, 1]]) {
            let below = dice.pick(&["1", "1", "1 + x", "1 - 2*x"]);
            let above = dice.pick(&["1", "3", "x", "-x", "1 - 3*x", "1 + x", "4 - x", "1 + x^2"]);
            operator *= op(&algebra, &format!("({below})*Q^{period} - ({above})"));
        }
        assert_solves(dice, &operator, &|n| number(1 << n), HOMOGENEOUS, 24);
    }
}

#[test]
fn solutions_are_written_as_a_person_would() {
    for (text, expected) in [
        ("(n+2)*u(n+1) = (4*n+2)*u(n), u(0) = 1", "binomial(2*n, n)/(n + 1)"),
        ("u(n) = u(n-1) + u(n-2), u(0) = u(1) = 1", "(((1 + sqrt(5))/2)^(n + 1) - ((1 - sqrt(5))/2)^(n + 1))/sqrt(5)"),
        ("u(n) = 1.05*u(n-1), u(1) = 1000", "1000*(21/20)^(n - 1)"),
        ("u(n+1) = u(n)/2 + 1, u(100) = 1", "2 - 1/2^(n - 100)"),
        ("u(n) = 3*u(n-1), u(2020) = 7", "7*3^(n - 2020)"),
        ("u(n+1) = u(n) + q^n, u(0) = 0", "(q^n - 1)/(q - 1)"),
        ("u(n+2) = 2*cos(t)*u(n+1) - u(n), u(0) = 1, u(1) = cos(t)", "cos(n*t)"),
        ("u(n) = u(n-1) + harmonic(n)/n, u(0) = 0", "(harmonic(n)^2 + harmonic(n, 2))/2"),
        ("u(n) = u(n-1) + 1/(n-3), u(5) = 0", "harmonic(n - 3) - 3/2"),
        (
            "u(n) = u(n-1) + harmonic(n)*harmonic(n, 2), u(0) = 0",
            "(n + 1)*harmonic(n)*harmonic(n, 2) - (2*n + 1)*harmonic(n, 2)/2 - harmonic(n)^2/2 + harmonic(n)",
        ),
        ("u(n+1) = u(n) + binomial(n + k, k), u(0) = 0", "n*binomial(k + n, k)/(k + 1)"),
        ("u(n+1) = e*u(n) + e^n, u(0) = 0", "n*exp(n - 1)"),
        ("u(n) = u(n-1) + 1/(n^2 + 1), u(0) = 0", "sum(1/(k^2 + 1), (k, 1, n))"),
        ("(n+1)*u(n+1) = (1000 - n)*u(n), u(0) = 1", "binomial(1000, n)"),
        ("(n+1)*u(n+1) = (n + 200)*u(n), u(0) = 1", "binomial(n + 199, n)"),
        ("u(n) = u(n-1) + 1/(3*n+1), u(0) = 0", "sum(1/(3*k + 1), (k, 1, n))"),
        ("u(n) = u(n-1) + binomial(10, n), u(0) = 0", "sum(binomial(10, k), (k, 1, n))"),
        ("u(n) = 2*u(n-1) + f(n), u(0) = 0", "sum(2^(n - k)*f(k), (k, 1, n))"),
        ("u(n+1) = f(n)*u(n), u(0) = 1", "product(f(k), (k, 0, n - 1))"),
        ("(n+1)*u(n+1) = (4-n)*u(n), u(0) = 1", "binomial(4, n)"),
        ("u(n+1) = (1 - q^(2*n+1))*u(n), u(0) = 1", "(q; q^2)_n"),
        ("u(n+1) = u(n) + q^n*qpochhammer(q, n), u(0) = 0", "(1 - (q; q)_n)/q"),
        ("p(n) = 1 + p(n+1)/2 + p(n-1)/2, p(0) = 0, p(10) = 0", "n*(10 - n)"),
        ("p(n) = p(n+1)/2 + p(n-1)/2, p(0) = 0, p(N) = 1", "n/N"),
        ("(n+2)*u(n+2) = (2*n+3)*u(n+1) - (n+1)*u(n), u(0) = 0, u(4) = 25/12", "harmonic(n)"),
        // The equation has no full basis of closed forms.
        ("u(n+3) - (n+3)*u(n+2) + (n+1)*u(n+1) + u(n) = 0, u(0) = u(1) = u(2) = 1", "1"),
    ] {
        assert_eq!(solved(text).unwrap().solution().map(Formula::to_string).as_deref(), Some(expected), "{text}");
    }
}

#[test]
fn what_only_looks_familiar_gives_its_terms() {
    for (text, first, terms) in [
        ("u(n+1) = (1 + 0^(n+3))*u(n), u(-3) = 1", -3, &[1, 2, 2, 2, 2][..]),
        ("u(n+1) = (1 + binomial(n+2, n))*u(n), u(-3) = 1", -3, &[1, 1, 1, 1, 2, 8]),
        ("u(n+1) = u(n) + mod(n*(n+1)/2, n+1), u(0) = 0", 0, &[0, 0, 1, 1, 3, 3, 6]),
        ("u(n+1) = u(n) + 2^floor(n/2), u(0) = 0", 0, &[0, 1, 2, 4, 6, 10]),
        ("u(n+1) = u(n) + 2^fibonacci(n)^2, u(0) = 0", 0, &[0, 1, 3, 5, 21]),
        ("u(n+1) = u(n) + (-1)^binomial(n, 2), u(0) = 0", 0, &[0, 1, 2, 1, 0, 1]),
        ("u(n+1) = (-1)^(2*a)*u(n), u(0) = 1", 0, &[1, -1, 1]),
        ("u(n+1) = u(n) + sin(pi*a*n), u(0) = 0", 0, &[0, 0, 1, 1, 0]),
    ] {
        let formula = solved(text).unwrap().solution().unwrap().substitute("a", &"1/2".parse().unwrap());
        for (term, n) in terms.iter().zip(first as i64..) {
            let [x, y] = formula.at("n", n).approximate().unwrap();
            assert!((x - f64::from(*term)).hypot(y) < 1e-9, "{text}: {formula} at {n}");
        }
    }
}

#[test]
fn a_sequence_of_two_terms_may_end() {
    // The coefficients of Legendre's polynomial of degree 4.
    let answer = solved("(n+1)*(n+2)*u(n+2) = (n*(n+1) - 20)*u(n), u(0) = 3, u(1) = 0").unwrap();
    assert_eq!(answer.valid_from(), 0);
    assert_gives(answer.solution().unwrap(), 0, &[3, 0, -30, 0, 35, 0, 0, 0, 0, 0].map(number), "Legendre");
}

#[test]
fn what_is_missing_is_told_apart() {
    let outcome = |text: &str| solved(text).unwrap().outcome;
    assert_eq!(outcome("u(n) = u(n-1) + (n-1)*u(n-2), u(0) = u(1) = 1"), Outcome::NoClosedForm);
    assert_eq!(outcome("u(n+2) = n*u(n+1) + u(n) + log(n+1), u(0) = u(1) = 1"), Outcome::NotFound);
    assert_eq!(outcome("u(n+2) = n*u(n+1) + u(n), u(0) = 1"), Outcome::TooFewValues);
    assert_eq!(outcome("(n-3)*u(n+1) = u(n), u(0) = 1"), Outcome::Impossible);
    // Both have the solution 1, by a relation among their constants.
    let related = "u(n+2) = (n + log(pi^2))*u(n+1) - (n + 2*log(pi) - 1)*u(n), u(0) = u(1) = 1";
    assert_eq!((outcome(related), solved(related).unwrap().liouvillian), (Outcome::NotFound, None));
    assert_eq!(outcome("u(n+1) = u(n), u(0) = log(pi^2), u(5) = 2*log(pi)"), Outcome::NotFound);
    let partial = solved("u(n+3) - (n+3)*u(n+2) + (n+1)*u(n+1) + u(n) = 0").unwrap();
    assert_eq!((texts(&partial.basis), partial.is_complete(), partial.is_exhaustive), (vec!["1".into()], false, true));
    let Outcome::Found(family) = outcome("(n-3)*u(n+1) = u(n), u(0) = 0") else { panic!() };
    assert_eq!((family.formula.is_zero(), texts(&family.free)), (true, vec!["1/(n - 4)!".into()]));
}

#[test]
fn a_recurrence_without_a_meaning_is_refused() {
    for (text, kind) in [
        ("u(n) = u(n-1) + 1/(n-3), u(0) = 0", ErrorKind::Undefined),
        ("u(n) = u(n-1) + log(n-3), u(2) = 0", ErrorKind::Undefined),
        ("u(n+1) = u(n)/((n + 1)^2 - n^2 - 2*n - 1), u(0) = 1", ErrorKind::Undefined),
        ("u(n+1) = u(n), u(1/2) = 0", ErrorKind::InvalidInput),
        ("u(n+1) - u(n+1) + u(n) - u(n) = 0", ErrorKind::InvalidInput),
        ("u(n+2) = n!*u(n+1) + u(n)", ErrorKind::Unsupported),
    ] {
        assert_eq!(solved(text).map_err(|error| error.kind()).err(), Some(kind), "{text}");
    }
}

#[test]
fn other_fields_give_the_same_formulas() {
    let field = number_field("x^2 - 2");
    let recurrence = Recurrence::of_equation(op(&Shift::new(field.clone()), "S^2 - 2"), "n").unwrap();
    let mut basis = texts(&recurrence.solve(&field, &limits()).unwrap().basis);
    basis.sort();
    assert_eq!(basis, ["(-w)^n", "w^n"]);
}
