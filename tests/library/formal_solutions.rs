//! Formal solutions: planted exponential parts, their conjugates and order, and the expansions of the DLMF.

use indicial::algebras::{Euler, Jackson, StepShift};
use indicial::asymptotics::{Expandable, Expansion};
use indicial::formula::{Formula, Notation};
use indicial::prelude::*;

use crate::common::*;

const INFINITY: End = End::Descending;
const ZERO: End = End::Ascending;

fn expanded<K: IntegerRoots + Factorization>(
    equation: &impl Expandable<Field = K>,
    end: End,
    terms: usize,
) -> Vec<Expansion> {
    let solutions = asymptotics::solutions(equation, end, &limits()).unwrap();
    asymptotics::expansions(&solutions, &Formula::symbol("x"), terms).unwrap().basis
}

fn parsed(text: &str) -> Formula {
    text.parse().unwrap()
}

fn assert_exponential_parts(basis: &[Expansion], planted: &[String]) {
    let mut found: Vec<_> = basis.iter().map(|own| own.exponential_part()).collect();
    let mut planted: Vec<_> = planted.iter().map(|text| parsed(text)).collect();
    found.sort();
    planted.sort();
    assert_eq!(found, planted);
}

#[test]
fn planted_exponential_parts_come_back_from_an_lclm() {
    for seed in seeds(25) {
        let dice = &mut Dice::new(seed);
        let [a, b, c] = [(); 3].map(|()| dice.between(-2, 2));
        let (g, k, alpha) = (dice.pick(&[2, 3, -1, 4]), dice.between(0, 2), dice.between(-3, 3));
        // exp(∫ f ± sqrt(g)·x^(k - 1/2)), and one solution that begins as these do.
        let f = format!("(({a})*x^2 + ({b})*x)");
        let ramified = op(&D, &format!("(D - {f} - ({k} - 1/2)/x)*(D - {f}) - ({g})*x^(2*{k} - 1)"));
        let plain = op(&D, &format!("D - {f} - ({c}) - ({alpha})/(3*x)"));
        let shared = format!("({a})*x^3/3 + ({b})*x^2/2");
        let part = |sign: i64| format!("exp({shared} + ({sign})*sqrt({g})*x^({k} + 1/2)/({k} + 1/2))");
        let basis = expanded(&ramified.lclm(&plain, &limits()).unwrap(), INFINITY, 1);
        assert_exponential_parts(&basis, &[part(1), part(-1), format!("exp({shared} + ({c})*x)")]);
        let unramified = basis.iter().find(|own| own.ramification == 1).unwrap();
        assert_eq!(unramified.head.power, parsed(&format!("({alpha})/3")));
    }
}

#[test]
fn planted_growth_comes_back_from_an_lclm() {
    for seed in seeds(15) {
        let dice = &mut Dice::new(seed);
        let (rho, a, mu, c) = (dice.pick(&[1, 2, -3]), dice.pick(&[1, 2, -1]), dice.between(-1, 1), dice.pick(&[1, 2]));
        // ρ^n times Laguerre's polynomials at -a, whose growth Perron found.
        let laguerre = op(&S, &format!("(x + 2)*S^2 - ({rho})*(2*x + 3 + ({a}))*S + ({rho})^2*(x + 1)"));
        let product = op(&S, &format!("S - {c}*(x + 5)^({mu})"));
        let part = |sign: i64| format!("({rho})^x*exp(({sign})*2*sqrt({a})*sqrt(x))");
        let basis = expanded(&laguerre.lclm(&product, &limits()).unwrap(), INFINITY, 1);
        assert_exponential_parts(&basis, &[part(1), part(-1), format!("(x/E)^(({mu})*x)*{c}^x")]);
        assert!(basis.iter().all(|own| own.ramification == 1 || own.head.power == parsed("-1/4")));
    }
}

#[test]
fn stirling_series_has_the_coefficients_of_dlmf_5_11_4() {
    let gamma = &expanded(&op(&S, "S - x"), INFINITY, 7)[0];
    let published = "1, 1/12, 1/288, -139/51840, -571/2488320, 163879/209018880, 5246819/75246796800";
    assert_eq!(gamma.coefficients, Vec::from_iter(published.split(", ").map(|c| vec![parsed(c)])));
    assert_eq!(gamma.first_term().to_string(), "(x/e)^x*x^(-1/2)");
}

#[test]
fn hankel_expansions_have_the_coefficients_of_dlmf_10_17_1() {
    let bessel = op(&Differential::new(RationalFunctions::new(Rationals, "nu")), "x^2*D^2 + x*D + x^2 - nu^2");
    let basis = expanded(&bessel, INFINITY, 8);
    for (hankel, unit) in basis.iter().zip(["I", "-I"].map(parsed)) {
        assert_eq!(hankel.first_term().to_formula(), (&unit * parsed("x")).exp() / parsed("sqrt(x)"));
        let mut published = Formula::from(1);
        for (k, row) in (1..).zip(&hankel.coefficients) {
            assert_eq!(row[0].expand(), published.expand());
            published = published * &unit * (parsed("4*nu^2") - (2 * k - 1) * (2 * k - 1)) / (8 * k);
        }
    }
}

#[test]
fn airy_expansions_have_the_coefficients_of_dlmf_9_7_2() {
    for (airy, sign) in expanded(&op(&D, "D^2 - x"), INFINITY, 60).iter().zip([1, -1]) {
        let mut published = Formula::from(1);
        for (k, rows) in (1..).zip(airy.coefficients.chunks(3)) {
            assert_eq!(rows, [vec![published.clone()], Vec::new(), Vec::new()]);
            // The series is in ζ = 2·x^(3/2)/3.
            published =
                published * ((6 * k - 5) * (6 * k - 3) * (6 * k - 1)) / ((2 * k - 1) * 216 * k) * (3 * sign) / 2;
        }
    }
}

/// The printed conjugates are distinct, and each nearly solves the equation at `point`.
fn check_conjugates<A: OreAlgebra<Field = Rationals>>(algebra: &A, text: &str, end: End, point: &str) {
    let (operator, x) = (op(algebra, text), Formula::symbol("x"));
    let basis = expanded(&operator, end, 14);
    let mut values: Vec<[f64; 2]> = Vec::new();
    for expansion in &basis {
        let mut image = parsed(&expansion.render(Notation::SymPy));
        let value = |formula: &Formula| formula.substitute("x", &parsed(point)).approximate().unwrap();
        let ([a, b], [c, d]) = (value(&image), value(&expansion.to_formula()));
        assert!((a - c).hypot(b - d) < 1e-9 * a.hypot(b), "{expansion}");
        assert!(values.iter().all(|[c, d]| (a - c).hypot(b - d) > 1e-6 * a.hypot(b)), "{expansion}");
        values.push([a, b]);
        let mut terms = Vec::new();
        for coefficient in operator.numerators() {
            terms.push(value(&(Formula::polynomial(coefficient, &x) * &image)));
            image = match algebra.symbol() {
                "D" => image.derivative("x").unwrap(),
                _ => image.substitute("x", &Formula::polynomial(&algebra.sigma(&Polynomial::x(&Rationals)), &x)),
            };
        }
        let [real, imaginary] = [0, 1].map(|part| terms.iter().map(|term| term[part]).sum::<f64>());
        let size: f64 = terms.iter().map(|[a, b]| a.hypot(*b)).sum();
        assert!(real.hypot(imaginary) < 1e-5 * size, "{text}: {expansion}");
    }
    assert_eq!(Some(basis.len()), operator.order());
}

#[test]
fn each_conjugate_is_a_solution() {
    for text in ["D^2 + 3*x", "D^3 - 2*x", "D^5 + x", "(D - 1)^3 - 2 + 1/x", "D^3 - D - 1/x - 1", "D^4 - D^2 - 1 + 1/x"]
    {
        check_conjugates(&D, text, INFINITY, "41");
    }
    check_conjugates(&D, "x*(D^2 - 2)^2 - 3", INFINITY, "151");
    check_conjugates(&D, "(x*D)^2 - 3 + x", ZERO, "1/9");
    check_conjugates(&D, "x^3*D^2 - 2", ZERO, "1/1001");
    for text in ["S^2 + 2*x", "x*S^3 - 2", "(x + 1)*S^5 - x", "S^4 - S^2 - 1", "x*(S + 1)^2 - 3"] {
        check_conjugates(&S, text, INFINITY, "61");
    }
    for (q, text) in
        [("2", "Q^2 - 3*x + x*Q"), ("4", "Q^2 - x + x*Q"), ("2", "Q^4 - 3*x^2 + x*Q^2 + x^2*Q"), ("3", "Q^3 - x + x*Q")]
    {
        check_conjugates(&q_numeric(q), text, ZERO, "1/100003");
    }
    check_conjugates(&q_numeric("2"), "(Q - 1)^2 + 1/x", INFINITY, "1003");
}

#[test]
fn the_root_of_q_is_the_principal_one_beyond_machine_floats() {
    let huge = BigRational::from(BigInt::from(10).pow(400));
    for q in [huge.recip(), huge] {
        let basis = expanded(&op(&QShift::new(Rationals, q).unwrap(), "Q^2 - x"), ZERO, 1);
        assert!(basis.iter().all(|own| !own.to_string().contains('I')), "{basis:?}");
    }
}

#[test]
fn solutions_are_ordered_by_growth() {
    let heads = |basis: Vec<Expansion>| texts(&Vec::from_iter(basis.iter().map(Expansion::first_term)));
    let lclm =
        |texts: &[&str]| texts.iter().map(|text| op(&S, text)).reduce(|a, b| a.lclm(&b, &limits()).unwrap()).unwrap();
    let mixed = lclm(&["x*S - 100", "S + 3", "S - 2", "x*S - 2*x - 1", "100*S - x"]);
    let expected = ["(x/e)^x*(1/100)^x*x^(-1/2)", "(-3)^x", "2^x*sqrt(x)", "2^x", "(x/e)^(-x)*100^x*sqrt(x)"];
    assert_eq!(heads(expanded(&mixed, INFINITY, 1)), expected);
    assert_eq!(heads(expanded(&op(&D, "(x*D)^2*(x*D + 1)*(x*D - 2)"), ZERO, 1)), ["1/x", "log(x)", "1", "x^2"]);
    let close = format!("(S^2 - 2*S - 1)*(S^2 - 2*S - 1 - 1/10^{})", 150);
    let basis = expanded(&op(&S, &close), INFINITY, 1);
    assert_eq!(texts(&[&basis[1].head.ratio, &basis[3].head.ratio]), ["1 + sqrt(2)", "1 - sqrt(2)"]);
}

#[test]
fn a_series_ends_only_if_that_is_proved() {
    let is_exact = |basis: Vec<Expansion>| Vec::from_iter(basis.iter().map(|own| own.is_exact));
    assert_eq!(is_exact(expanded(&op(&D, "x^2*D^2 + x*D + x^2 - 25/4"), INFINITY, 3)), [true; 2]);
    assert_eq!(is_exact(expanded(&op(&D, "x^2*D^2 + x*D + x^2 - 25/4"), INFINITY, 2)), [false; 2]);
    assert_eq!(is_exact(expanded(&op(&D, "D - x^70"), ZERO, 8)), [false]);
    assert_eq!(is_exact(expanded(&op(&S, "(x^2 + x)*S - 2*(x + 1)*(x + 2)"), INFINITY, 2)), [true]);
    assert_eq!(is_exact(expanded(&op(&S, "(x^40 + 1)*S - x^40"), INFINITY, 8)), [false]);
}

#[test]
fn rows_do_not_depend_on_how_they_are_asked_for() {
    let equation = eq(&S, "(x*(S - 1))^2 + 1/x = 1");
    let [stepwise, at_once] = [(); 2].map(|()| asymptotics::solutions(&equation, INFINITY, &limits()).unwrap());
    for (slow, fast) in stepwise
        .basis
        .iter()
        .chain(stepwise.particular.found())
        .zip(at_once.basis.iter().chain(at_once.particular.found()))
    {
        let rows = fast.rows(12).unwrap();
        (1..=12).for_each(|count| assert_eq!(slow.rows(count).unwrap(), rows[..count]));
        let beside_logarithm = rows.iter().map(|row| row.get(1).cloned().unwrap_or(fast.exponent.field.zero()));
        assert_eq!(slow.series(1).coefficients(12).unwrap(), Vec::from_iter(beside_logarithm));
    }
}

/// The series beside a first logarithm never take the fast path, and their top row is the series that does.
#[test]
fn the_fast_path_agrees_with_the_rows() {
    let solutions = asymptotics::solutions(&op(&D, "x*D^2 + D + x + x^2"), ZERO, &limits()).unwrap().basis;
    assert_eq!(solutions[0].series(0).coefficients(200).unwrap(), solutions[1].series(1).coefficients(200).unwrap());
}

#[test]
fn series_coefficients_give_the_terms_that_they_determine() {
    let k = Rationals;
    let exact = op(&D, "x^3*D^2 + 1 + x + 2*x^2 - x^3 + x^4");
    let with = |first: Series<Rationals>| {
        let others = [Vec::new(), vec![k.one()]].map(|terms| Series::finite(&k, ZERO, 3, terms));
        SeriesEquation::new(&D, [first].into_iter().chain(others).collect(), None)
    };
    let whole = expanded(&exact, ZERO, 30);
    let truncated = expanded(&with(Series::truncated(&k, ZERO, 0, values(&k, "1, 1, 2"))), ZERO, 30);
    assert_eq!(truncated[0].coefficients, whole[0].coefficients[..5]);
    let terms = values(&k, "1, 1, 2, -1, 1");
    let lazy = Series::from_fn(&k, ZERO, 0, move |i| terms.get(i).cloned().unwrap_or_default());
    assert_eq!(expanded(&with(lazy), ZERO, 30)[0].coefficients, whole[0].coefficients);
    let unknown = asymptotics::exponents(&with(Series::truncated(&k, ZERO, 0, Vec::new())), ZERO, &limits());
    assert!(unknown.unwrap_err().to_string().contains("give more terms"));
}

#[test]
fn other_algebras_go_through_their_standard_forms() {
    let (k, two) = (Rationals, Rationals.integer(2));
    let first = |basis: Vec<Expansion>| basis[0].first_term().to_string();
    let euler = Euler::new(k);
    assert_eq!(first(expanded(&(Operator::generator(&euler) - Operator::x(&euler)), INFINITY, 1)), "exp(x)");
    let step = StepShift::new(k, two.clone()).unwrap();
    assert_eq!(
        first(expanded(&(Operator::generator(&step) - Operator::x(&step)), INFINITY, 1)),
        "(x/e)^x*2^x*x^(-1/2)"
    );
    let jackson = Jackson::new(k, two).unwrap();
    let series = &expanded(&(Operator::generator(&jackson) - 1), ZERO, 3)[0];
    assert_eq!(series.to_string(), "1 + x + x^2/3 + …");
}

#[test]
fn exponents_lie_in_the_smallest_field() {
    let degrees = |text: &str| {
        let exponents = asymptotics::exponents(&op(&D, text), INFINITY, &limits()).unwrap();
        Vec::from_iter(exponents.iter().map(|exponent| (exponent.field.degree(), exponent.conjugates)))
    };
    assert_eq!(degrees("D^7 - 3*x"), [(1, 7)]);
    assert_eq!(degrees("D^4 - 2*x"), [(1, 4)]);
    assert_eq!(degrees("x*(D^2 + 1)^2 - 3"), [(2, 4)]);
}

#[test]
fn what_has_no_formal_solutions_is_refused() {
    let kind = |error: Error| error.kind();
    assert_eq!(asymptotics::exponents(&op(&S, "S - 2"), ZERO, &limits()).map_err(kind), Err(ErrorKind::Undefined));
    assert_eq!(asymptotics::exponents(&op(&D, "0"), ZERO, &limits()).map_err(kind), Err(ErrorKind::Undefined));
    assert!(asymptotics::exponents(&op(&q_numeric("-1"), "Q - x"), ZERO, &limits()).is_err());
    let solutions = asymptotics::solutions(&op(&S, "S - x"), INFINITY, &limits()).unwrap();
    assert_eq!(solutions.basis[0].rows(usize::MAX).map_err(kind), Err(ErrorKind::LimitReached(Limit::Terms)));
}
