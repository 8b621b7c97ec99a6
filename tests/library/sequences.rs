//! Terms of sequences and their generating functions.

use indicial::laws::{self, AnyElement, AnyOperator, AnyPolynomial, Violation};
use indicial::prelude::*;
use indicial::sequence::Sequence;

use crate::common::*;

fn sequence(text: &str, start: i64, initial: &str) -> Result<Sequence<Rationals>, Error> {
    Sequence::new(eq(&S, text), start, values(&Rationals, initial), &limits())
}

type Recipe = (AnyOperator, AnyPolynomial, [AnyElement; 2], i8);

fn build<K: Field>(
    k: &K,
    (operator, right, initial, start): &Recipe,
    constant: bool,
) -> Result<(Equation<Shift<K>>, Sequence<K>), Error> {
    let algebra = Shift::new(k.clone());
    let mut operator = operator.build(&algebra);
    if constant {
        operator = Operator::new(
            &algebra,
            operator.numerators().iter().map(|c| Polynomial::constant(k, c.leading_coefficient())).collect(),
        );
    }
    let equation = Equation::new(&operator, &right.build(k).into());
    let initial = initial.iter().take(operator.order().unwrap()).map(|c| c.build(k)).collect();
    Ok((equation.clone(), Sequence::new(equation, (start % 4).into(), initial, &limits())?))
}

fn distant_terms_are_the_unrolled_ones<K: Field>(k: K, count: usize) -> Result<(), Violation> {
    laws::check(|(recipe, constant): &(Recipe, bool)| {
        let (equation, mut distant) = build(&k, recipe, *constant)?;
        let unrolled = distant.clone().into_terms(count).map(|mut terms| terms.remove(count - 1));
        ensure!(distant.term(distant.start() + count as i64 - 1) == unrolled, "they differ for {equation}");
        Ok(())
    })
}

#[test]
fn distant_terms_over_each_field() {
    distant_terms_are_the_unrolled_ones(Rationals, 400).unwrap();
    distant_terms_are_the_unrolled_ones(PrimeField::new(211).unwrap(), 150).unwrap();
    distant_terms_are_the_unrolled_ones(RationalFunctions::new(Rationals, "q"), 24).unwrap();
    #[cfg(feature = "gmp")]
    distant_terms_are_the_unrolled_ones(indicial::GmpRationals, 400).unwrap();
}

#[test]
fn a_vanishing_leading_coefficient_names_its_index_unless_the_term_is_given() {
    let message = |result: Result<BigRational, Error>| result.unwrap_err().to_string();
    assert!(message(sequence("(x-3)*S - 1", 0, "1").unwrap().term(8)).contains("index 4"));
    assert!(message(sequence("(x-500)*S - 1", 0, "1").unwrap().term(900)).contains("index 501"));
    let mut given = sequence("(x-1)*S - 1", 0, "1,-1,6").unwrap();
    assert_eq!(given.terms(5).unwrap(), values(&Rationals, "1,-1,6,6,3"));
    assert_eq!(given.restarts(), [1]);
    assert_eq!(
        sequence("(x-3)*S - 1", 0, "1").unwrap().iter().map(|term| term.is_ok()).collect::<Vec<_>>(),
        [true, true, true, true, false]
    );
}

#[test]
fn wrong_and_missing_initial_values() {
    assert!(sequence("S - 2", 0, "1,2,5").unwrap_err().to_string().contains("index 2"));
    assert!(sequence("S^2 - S - 1", 0, "1").unwrap().terms(5).unwrap_err().to_string().contains("too few"));
}

#[test]
fn a_constant_recurrence_reaches_far_modulo_a_prime() {
    let k = PrimeField::new(1_000_000_007).unwrap();
    let mut fibonacci = Sequence::new(eq(&Shift::new(k), "S^2 - S - 1"), 0, vec![0, 1], &limits()).unwrap();
    assert_eq!(fibonacci.term(1_000_000_000_000_000_000).unwrap(), 209_783_453);
}

#[test]
fn generating_functions_satisfy_their_equations() {
    laws::check(|recipe: &Recipe| {
        let (recurrence, mut sequence) = build(&Rationals, recipe, false)?;
        // Where the leading coefficient vanishes, the terms up to there must fit.
        let count = sequence.iter().take(20).take_while(Result::is_ok).count();
        let series = Series::truncated(&Rationals, End::Ascending, sequence.start(), sequence.terms(count)?.to_vec());
        let equation = match sequence.generating_function() {
            Err(error) if error.kind() == ErrorKind::Undefined && sequence.terms(200).is_err() => return Ok(()),
            equation => equation?,
        };
        let defect = equation.operator().apply_to_series(&Power, &series)?
            - Series::from_polynomial(equation.right(), End::Ascending);
        ensure!(defect.coefficients(30)?.iter().all(|c| Rationals.is_zero(c)), "{equation} is wrong for {recurrence}");
        Ok(())
    })
    .unwrap();
}

fn refusal<K: Field>(k: K, text: &str, initial: &str) -> Option<String> {
    let recurrence = eq(&Shift::new(k.clone()), text);
    let error = Sequence::new(recurrence, 0, values(&k, initial), &limits()).unwrap().generating_function().err()?;
    assert_eq!(error.kind(), ErrorKind::Undefined, "{error}");
    Some(error.to_string())
}

#[test]
fn values_that_no_sequence_has_get_no_generating_function() {
    let names = |refusal: Option<String>, index: &str| refusal.is_some_and(|text| text.contains(index));
    assert!(names(refusal(Rationals, "(x-2)*S - 1", "1"), "index 3 "));
    assert!(names(refusal(Rationals, "(x-700)*S - 1", "1"), "index 701 "));
    assert!(names(refusal(PrimeField::new(7).unwrap(), "(x+1)*S - 1", "1"), "index 7,"));
    assert_eq!(refusal(PrimeField::new(7).unwrap(), "(x^2+1)*S - 1", "1"), None);
    // The zero sequence gets through, and so does one that starts afresh.
    assert_eq!(refusal(Rationals, "(x-2)*S - 1", "0"), None);
    assert_eq!(refusal(Rationals, "(x-1)*S - 1", "1,-1,6"), None);
}

#[test]
fn a_distant_gap_is_undecided_unless_the_sequence_has_ended() {
    let k = RationalFunctions::new(Rationals, "t");
    let sequence =
        |text, initial| Sequence::new(eq(&Shift::new(k.clone()), text), 0, values(&k, initial), &limits()).unwrap();
    let undecided = |error: Error, index: &str| {
        assert_eq!(error.kind(), ErrorKind::LimitReached(Limit::Gap));
        assert!(error.to_string().contains(index), "{error}");
    };
    let far = sequence("(x-10^30)*(x-t)*S - 1", "1").check_continuation().unwrap_err();
    undecided(far, "index 1000000000000000000000000000001,");
    undecided(sequence("(x-10^12)*(x+t)*S - 1", "1").generating_function().unwrap_err(), "1000000000001,");
    undecided(sequence("(x-20000)*S^2 - S - (x-5)", "1,2").check_continuation().unwrap_err(), "20002,");
    undecided(sequence("(x-20000)*a(x+1) = a(x) + 1", "0").check_continuation().unwrap_err(), "20001,");
    for (text, initial) in
        [("(x-20000)*S - (x-5)", "1"), ("(x-10^30)*S - t", "0"), ("(x-20000)*(x-7)*S^2 - (x-4)", "1,0")]
    {
        assert!(sequence(text, initial).check_continuation().is_ok(), "{text}");
        assert!(sequence(text, initial).generating_function().is_ok(), "{text}");
    }
}

/// The oracle solves for all the terms at once, by dense linear algebra.
#[test]
fn a_generating_function_is_refused_exactly_if_no_sequence_exists() {
    const COUNT: usize = 10;
    let (k, mut outcomes) = (Rationals, [0, 0]);
    for mut dice in seeds(300).map(Dice::new) {
        let mut linear = || poly(&k, &format!("x - ({})", dice.between(-2, 6)));
        let (order, leading) = (1 + outcomes[0] % 2, linear() * linear());
        let lower: Vec<_> = (0..order).map(|_| linear()).collect();
        let coefficients = [lower, vec![leading]].concat();
        let right = Polynomial::from_integers(&k, &[dice.between(0, 3) / 3]);
        let initial: Vec<_> = (0..order).map(|_| k.integer(dice.between(-1, 1))).collect();
        let row = |first: usize, entries: Vec<BigRational>, side: &BigRational| {
            let mut row = [vec![k.zero(); first], entries].concat();
            row.resize(COUNT, k.zero());
            [row, vec![-side]].concat()
        };
        let step = |n: usize| coefficients.iter().map(|c| c.evaluate(&k.integer(n as i64))).collect();
        let mut rows: Vec<_> = (0..COUNT - order).map(|n| row(n, step(n), &right.coefficient(0))).collect();
        rows.extend(initial.iter().enumerate().map(|(i, value)| row(i, vec![k.one()], value)));
        let exists = k.kernel(&rows, COUNT + 1).last().is_some_and(|solution| k.is_one(&solution[COUNT]));
        let recurrence = Equation::new(&Operator::new(&S, coefficients), &right.into());
        let mut sequence = Sequence::new(&recurrence, 0, initial.clone(), &limits()).unwrap();
        let answers = [sequence.check_continuation().is_ok(), sequence.generating_function().is_ok()];
        assert_eq!(answers, [exists; 2], "{recurrence} from {initial:?}");
        outcomes[usize::from(exists)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 30), "{outcomes:?}");
}

#[test]
fn a_planted_rational_generating_function_is_found() {
    // A polynomial times a power has a recurrence of order 1, whose left multiple hides it among other solutions.
    for (p, ratio, start) in [("n^2 + 1", 2, -2), ("2*n - 7", -1, 0), ("n^3 + 2", 3, 3)] {
        let (k, p) = (Rationals, Polynomial::parse(&Rationals, &p.replace('n', "x")).unwrap());
        let first_order = Operator::new(&S, vec![p.shift(&k.one()).scale(&k.integer(-ratio)), p.clone()]);
        let operator = Operator::parse(&S, "S - x^2 - 1").unwrap() * first_order;
        let term = |n: i64| p.evaluate(&k.integer(n)) * k.integer(ratio).pow(n as i32);
        let function = |second| {
            let mut sequence = Sequence::new(&operator, start, vec![term(start), second], &limits()).unwrap();
            sequence.rational_generating_function().unwrap()
        };
        assert_eq!(function(term(start + 1) + k.one()), None);
        let f = function(term(start + 1)).unwrap() * RationalFunction::x(&k).pow(-start).unwrap();
        let series = Polynomial::new(&k, (start..start + 30).map(term).collect());
        assert_eq!(&(series * f.denominator()).truncated(30), f.numerator());
    }
}
