//! Mednykh's theory and hypergeometric sums.

use indicial::laws::{self, AnyElement, AnyPolynomial};
use indicial::prelude::*;
use indicial::summation::{self, Bound, DifferenceOperator, Sum};
use indicial::syntax::{Formula, Input, Notation};
use num_traits::{Signed, ToPrimitive};

use crate::calculator;
use crate::common::*;

const K: Rationals = Rationals;

#[test]
fn the_solution_and_the_tables_give_the_right_side_plus_its_conditions() {
    laws::check(|(terms, f): &([(AnyElement, AnyPolynomial); 3], [AnyPolynomial; 3])| {
        let Ok(operator) =
            DifferenceOperator::new(&K, terms.iter().map(|(shift, a)| (shift.build(&K), a.build(&K))).collect())
        else {
            return Ok(());
        };
        let f = f.iter().fold(poly(&K, "x + 1"), |product, part| product * part.build_nonzero(&K));
        let (answer, mut tables, count) =
            (operator.solve(&f, &limits())?, operator.tables(&limits()), f.coefficients().len());
        let image = &f + Polynomial::new(&K, answer.conditions.clone());
        ensure!(operator.apply(&answer.solution) == image && image == answer.nearest_right_side, "{operator:?} on {f}");
        let by_table = tables
            .polynomials(count)?
            .iter()
            .zip(f.coefficients())
            .fold(Polynomial::zero(&K), |sum, (p, c)| sum + p.scale(c));
        let conditions: Vec<_> =
            tables.moments(count)?.iter().map(|row| K.dot(row.iter().zip(f.coefficients()))).collect();
        ensure!(by_table == answer.solution && conditions == answer.conditions, "the tables of {operator:?}");
        Ok(())
    })
    .unwrap();
}

fn entire(text: &str) -> Result<(f64, Vec<f64>), Error> {
    let (operator, f) = Input::read(text, &Notation::default(), &limits())?.difference_equation(&K)?;
    let answer = operator.solve_entire(&f.series(), f.exponential_type().as_ref(), 40, &limits())?;
    Ok((operator.convergence_bound().unwrap(), answer.conditions.iter().map(|c| c.to_f64().unwrap()).collect()))
}

#[test]
fn entire_right_sides() {
    let (sigma, conditions) = entire("(x+1)*u(x+1) - u(x) = exp(x/2)").unwrap();
    assert!(sigma.is_infinite() && (conditions[0] + (0.5 - (-0.5_f64).exp()).exp()).abs() < 1e-13);
    assert!((entire("(6-x)*u(x) - x*u(x-1) = x*exp(3*x)").unwrap().0 - std::f64::consts::PI).abs() < 1e-12);
    assert!((entire("u(x+1/2) - 2*u(x) = exp(x)").unwrap().0 - 2.0 * std::f64::consts::LN_2).abs() < 1e-12);
    assert_eq!(entire("(6-x)*u(x) - x*u(x-1) = exp(-22*x/7)").unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn the_moments_solve_the_borel_transform() {
    let operator = DifferenceOperator::new(&K, vec![(K.one(), poly(&K, "x + 1")), (K.zero(), poly(&K, "-1"))]).unwrap();
    let solution = solve::laurent(&operator.borel_transform().unwrap(), &Power, End::Ascending, &limits())
        .unwrap()
        .basis
        .remove(0);
    assert_eq!(solution.coefficients(6).unwrap(), values(&K, "1,0,-1/2!,1/3!,2/4!,-9/5!"));
}

fn sum_of<F: IntegerRoots + Factorization>(k: &F, text: &str, from: i64, to: Option<i64>) -> Result<Sum<F>, Error> {
    let terms = Formula::read(text, Some("k"), &[], &limits())?.hypergeometric_terms(k)?;
    summation::sum(
        &terms,
        "k",
        &k.integer(from),
        &to.map_or(Bound::Name("s".into()), |to| Bound::Value(k.integer(to))),
        &limits(),
    )
}

fn value(text: &str, name: &str, at: i64) -> BigRational {
    Formula::read(text, None, &[], &limits()).unwrap().at(&[(name, at)]).value(&K).unwrap()
}

fn direct(text: &str, from: i64, to: i64) -> BigRational {
    (from..=to).map(|k| value(text, "k", k)).sum()
}

fn printed(closed_form: &str, s: i64) -> BigRational {
    calculator::evaluate(closed_form, &[("s", s)]).unwrap()
}

const FACTORS: [&str; 9] = [
    "1",
    "k!",
    "1/k!",
    "(-2/3)^k",
    "binomial(2*k, k)",
    "4^k/binomial(2*k, k)",
    "binomial(5, k)",
    "rf(1/2, k)/(k + 2)!",
    "k!/(k + 3)!",
];

#[test]
fn closed_forms_agree_with_direct_sums() {
    laws::check(|(numerator, poles, choice, from): &(AnyPolynomial, [u8; 2], u8, u8)| {
        let denominator = ["1", "(k + 1)", "(k + 1)*(k + 4)", "(2*k + 1)*(2*k + 5)"][usize::from(poles[0] % 4)];
        let text = format!(
            "({})/({denominator})*{}",
            numerator.build_nonzero(&K).format("k"),
            FACTORS[usize::from(*choice) % FACTORS.len()]
        );
        let (from, sum) = (i64::from(from % 3), sum_of(&K, &text, (from % 3).into(), None)?);
        for s in [from, from + 1, 6, 9] {
            ensure!(
                sum.valid_from > Some(s) || printed(&sum.closed_form, s) == direct(&text, from, s),
                "{text} from {from} to {s} is not {}",
                sum.closed_form
            );
            ensure!(
                sum_of(&K, &text, from, Some(s))?.value == Some(direct(&text, from, s)),
                "the value of {text} from {from} to {s}"
            );
        }
        let reduction = &sum.reductions[0];
        let at = |f: &RationalFunction<Rationals>, k: i64| f.evaluate(&K.integer(k)).unwrap() * value(&text, "k", k);
        ensure!(
            at(&reduction.certificate, 31) - at(&reduction.certificate, 30) + at(&reduction.remainder, 30)
                == value(&text, "k", 30),
            "{text} does not telescope"
        );
        Ok(())
    })
    .unwrap();
}

#[test]
fn planted_differences_are_summable() {
    laws::check(|(numerator, pole, choice): &(AnyPolynomial, u8, u8)| {
        let text = format!(
            "({})/(2*k + {})^2*{}",
            numerator.build_nonzero(&K).format("k"),
            pole % 5 + 1,
            FACTORS[usize::from(*choice) % FACTORS.len()]
        );
        let sum = sum_of(&K, &format!("{} - {text}", text.replace('k', "(k + 1)")), 0, None)?;
        ensure!(
            sum.reductions.len() <= 1 && sum.reductions.iter().all(|r| r.is_summable()),
            "the difference of {text} gives {}",
            sum.closed_form
        );
        Ok(())
    })
    .unwrap();
}

#[test]
fn the_reduction_agrees_with_the_papers_two_families_and_their_bounds() {
    laws::check(|(parts, n): &([AnyPolynomial; 2], u8)| {
        let (f, n) = (parts[0].build_nonzero(&K) * parts[1].build_nonzero(&K), i64::from(n % 8) + 1);
        let (factorial, binomial) =
            (summation::factorial_sum(&f, &limits())?, summation::binomial_sum(&f, &K.integer(n), &limits())?);
        for (family, weight) in [("k!".to_owned(), &factorial.weight), (format!("binomial({n}, k)"), &binomial.weight)]
        {
            let reduction = sum_of(&K, &format!("({})*{family}", f.format("k")), 0, None)?.reductions.remove(0);
            ensure!(
                reduction.remainder * RationalFunction::from(f.clone())
                    == Polynomial::constant(&K, weight.clone()).into(),
                "{f} with {family}"
            );
        }
        let s = n / 2;
        let closed = binomial.u.evaluate(&K.integer(s)) * value(&format!("binomial({n}, s)"), "s", s);
        let row = summation::partial_row_sum(&K, n as usize, s as usize, &limits())?;
        ensure!(
            closed + &binomial.weight * row == direct(&format!("({})*binomial({n}, k)", f.format("k")), 0, s),
            "the binomial sum of {f}"
        );
        let largest = |p: &Polynomial<Rationals>| (0..=n).map(|x| p.evaluate(&K.integer(x)).abs()).max().unwrap();
        ensure!(
            binomial.weight.abs() <= largest(&f) && largest(&binomial.u) <= largest(&f) * BigInt::from(n),
            "the bounds for {f} and n = {n}"
        );
        Ok(())
    })
    .unwrap();
}

#[test]
fn closed_forms_as_they_are_printed() {
    let closed = |text| sum_of(&K, text, 0, None).unwrap().closed_form;
    assert_eq!(closed("k*k!"), "(s + 1)! - 1");
    assert_eq!(closed("k^2"), "s*(s + 1)*(2*s + 1)/6");
    assert_eq!(closed("k^2*k!"), "s*(s + 1)! - Sum(k!, (k, 0, s)) + 1");
    assert_eq!(closed("2^k + k"), "2^(s + 1) + s*(s + 1)/2 - 1");
    assert_eq!(closed("(k+1)! - k! - k*k!"), "0");
}

#[test]
fn poles_and_special_parameters() {
    for (text, to) in [("1/(k - 3)", None), ("1/(k - 3)", Some(5)), ("(2 - k)!", None), ("1/binomial(3, k)", Some(4))] {
        assert!(sum_of(&K, text, 0, to).unwrap_err().to_string().contains("pole"), "{text}");
    }
    assert_eq!(sum_of(&K, "1/((k - 9)*(k + 1))", 0, Some(5)).unwrap().value, Some(direct("1/((k - 9)*(k + 1))", 0, 5)));
    assert_eq!(sum_of(&K, "k", 1, Some(1_000_000_000)).unwrap().closed_form, "500000000500000000");
    let k = RationalFunctions::new(K, "z");
    assert!(sum_of(&k, "z^k", 0, None).unwrap().divisors.iter().any(|divisor| k.format(divisor) == "z - 1"));
}
