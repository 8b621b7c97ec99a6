//! The equations of formulas against the formulas themselves, and identities that are true or spoilt.

use indicial::Tower;
use indicial::formula::{Evaluator, Formula};
use indicial::holonomic::{self, Domain, Proof};
use indicial::prelude::*;
use indicial::syntax::Expression;

use crate::common::*;

const FUNCTIONS: &[&str] = &[
    "sin(3*x) = 3*sin(x) - 4*sin(x)^3",
    "asin(x) = atan(x/sqrt(1 - x^2))",
    "asinh(x) = log(x + sqrt(1 + x^2))",
    "sin(x + 1) = sin(x)*cos(1) + cos(x)*sin(1)",
    "exp(I*x) = cos(x) + I*sin(x)",
    "besselj(nu - 1, x) + besselj(nu + 1, x) = 2*nu/x*besselj(nu, x)",
    "besselj(1, x)*bessely(0, x) - besselj(0, x)*bessely(1, x) = 2/(pi*x)",
    "besseli(2, x)*besselk(3, x) + besseli(3, x)*besselk(2, x) = 1/x",
    "airyai(x)*airybiprime(x) - airyaiprime(x)*airybi(x) = 1/pi",
    "Integral(exp(-t^2), (t, 0, x)) = sqrt(pi)/2*erf(x)",
    "hyper([a, a + 1/2], [2*a + 1], x) = (2/(1 + sqrt(1 - x)))^(2*a)",
    "cos(a*asin(x)) = hyper([a/2, -a/2], [1/2], x^2)",
    "Sum(legendre(k, a)*x^k, (k, 0, oo)) = 1/sqrt(1 - 2*a*x + x^2)",
];

const SEQUENCES: &[&str] = &[
    "fibonacci(n) = (((1 + sqrt(5))/2)^n - ((1 - sqrt(5))/2)^n)/sqrt(5)",
    "fibonacci(m + n) = fibonacci(m)*fibonacci(n + 1) + fibonacci(m - 1)*fibonacci(n)",
    "fibonacci(-n) = (-1)^(n + 1)*fibonacci(n)",
    "Sum(catalan(k)*catalan(n - k), (k, 0, n)) = catalan(n + 1)",
    "Sum(binomial(n, k)^2, (k, 0, n)) = binomial(2*n, n)",
    "Sum(Sum(j, (j, 1, k)), (k, 1, n)) = binomial(n + 2, 3)",
    "Sum((-1)^(k + 1)/k, (k, 1, 2*n)) = Sum(1/k, (k, n + 1, 2*n))",
    "Sum(floor(k/2), (k, 0, n)) = floor(n^2/4)",
    "Product(1 + 1/k, (k, 1, n)) = n + 1",
    "gamma(n/2 + 1)*gamma(n/2 + 1/2) = n!*sqrt(pi)/2^n",
    "n!!*(n + 1)!! = (n + 1)!",
    "(-1)^(n*(n - 1)/2) = cos(n*pi/2) + sin(n*pi/2)",
    "polygamma(0, n + 1) = harmonic(n) - EulerGamma",
    "diff(hermite(n, x), x) = 2*n*hermite(n - 1, x)",
    "jacobi(n, 1/2, 1/2, x)*rf(2, n) = chebyshevu(n, x)*rf(3/2, n)",
    "Sum(laguerre(k, x), (k, 0, n)) = assoc_laguerre(n, 1, x)",
    "besselk(n + 1, x) - besselk(n - 1, x) = 2*n/x*besselk(n, x)",
];

fn field() -> Tower<Rationals> {
    Tower::new(Rationals)
}

fn sides(text: &str, index: Option<&str>) -> Vec<Formula> {
    Expression::read(text, None, &[], &limits())
        .and_then(|read| read.formulas(index))
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn proof(text: &str, variable: &str) -> Proof {
    let domain = if variable == "n" { Domain::Integers(0) } else { Domain::Line };
    let sides = sides(text, Some(variable).filter(|name| *name == "n")).try_into().unwrap();
    holonomic::prove(&field(), &sides, variable, &domain, &limits()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn true_identities_are_proved_and_spoilt_ones_refuted_at_their_place() {
    let all = FUNCTIONS.iter().map(|text| (text, "x")).chain(SEQUENCES.iter().map(|text| (text, "n")));
    for (position, (text, variable)) in all.enumerate() {
        assert_eq!(proof(text, variable).holds, Some(true), "{text}");
        let has_parameters = sides(text, None).iter().any(|side| side.symbols().len() > 1);
        for seed in seeds(1) {
            let late = Dice::new(100 * seed + position as u64)
                .between(if has_parameters { 9 } else { 40 }, if has_parameters { 12 } else { 70 });
            let (fault, place) = match variable {
                "x" => (format!("x^{late}*exp(x)"), Formula::symbol("x").pow(late)),
                _ => (format!("binomial(n, {late})"), late.into()),
            };
            let spoilt = proof(&format!("{text} + {fault}"), variable);
            assert_eq!(
                (spoilt.holds, spoilt.counterexample.map(|at| at.place)),
                (Some(false), Some(place)),
                "{text} + {fault}"
            );
        }
    }
}

#[test]
fn verdicts_at_the_edge_of_the_class() {
    for (text, variable, holds) in [
        ("sin(2*x) = 2*tan(x)/(1 + tan(x)^2)", "x", Some(true)),
        ("tan(x) = x", "x", Some(false)),
        ("exp(exp(x)) = exp(exp(x)) + x^20*exp(exp(x))", "x", None),
        ("atan(x) + atan(1/x) = pi/2", "x", Some(false)),
        ("besselj(1/2, x) = sqrt(2/(pi*x))*sin(x)", "x", Some(true)),
        ("exp(2/x) = cosh(2/x) + sinh(2/x)", "x", Some(true)),
        ("sin(x + 1)^2 + cos(x + 1)^2 = 1", "x", Some(true)),
        ("n^n = n!", "n", Some(false)),
        ("fibonacci(2*n)/fibonacci(n) = lucas(n)", "n", Some(true)),
        ("abs(n - 30) = 30 - n", "n", Some(false)),
        ("0^n = 0", "n", Some(false)),
        ("1/(n - 5000)! = 0", "n", Some(false)),
        ("qbinomial(-1, n) = (-1)^n/q^(n*(n + 1)/2)", "n", Some(true)),
        ("Sum(binomial(n, k)/(k - n - 5), (k, 0, oo)) = Sum(binomial(n, k)/(k - n - 5), (k, 0, n))", "n", None),
        ("Sum(k*sin(n - k), (k, 0, n)) = Sum((n - k)*sin(k), (k, 0, n))", "n", Some(true)),
        ("Sum(binomial(2*n, k), (k, 0, n)) = (4^n + binomial(2*n, n))/2", "n", Some(true)),
        ("Sum(binomial(n - k, k), (k, 0, floor(n/2))) = fibonacci(n + 1)", "n", Some(true)),
        ("Sum(binomial(n, k)*binomial(n + k, k)*((x - 1)/2)^k, (k, 0, oo)) = legendre(n, x)", "n", Some(true)),
        ("Sum(binomial(n, k), (k, 0, 40)) = 2^n", "n", Some(false)),
        ("binomial(n + 1, k + 1) = binomial(n, k) + binomial(n, k + 1)", "n", Some(true)),
        ("Sum(binomial(k, m), (k, 0, n)) = binomial(n + 1, m + 1)", "n", None),
        ("Sum(q^k/qpochhammer(q, k), (k, 0, n)) = 1/qpochhammer(q, n)", "n", Some(true)),
        ("Sum(Sum(n, (n, 0, k)), (k, 0, n)) = binomial(n + 2, 3)", "n", Some(true)),
        ("Sum(1/(k - 50), (k, 0, n)) = 0", "n", Some(false)),
        ("floor(n/20) = 0", "n", Some(false)),
        ("(10^6*n)! = 1", "n", None),
        ("((-1)^n)^(1/2) = I^n", "n", None),
        ("gamma(x + 1) = x*gamma(x)", "x", Some(true)),
        ("binomial(x, 2) = x*(x - 1)/2", "x", Some(true)),
    ] {
        assert_eq!(proof(text, variable).holds, holds, "{text}");
    }
    assert_eq!(proof("1/(n - 5) - 1/(n - 4) = 1/((n - 5)*(n - 4))", "n").undefined_at, [4, 5]);
}

#[test]
fn branches_integrals_and_hidden_zeros_give_no_wrong_verdict() {
    for (text, holds) in [
        ("acosh(x + 1) = 0", Some(false)),
        ("acosh(x) = I*acos(x)", Some(true)),
        ("sqrt(-1 - I*x) = I*sqrt(1 + I*x)", Some(false)),
        ("sqrt(-1 - I*x) = -I*sqrt(1 + I*x)", Some(true)),
        ("x^30*sqrt(x^2) = x^31", Some(false)),
        ("exp(x + pi*I) = -exp(x)", Some(true)),
        ("Integral(x*sin(t), (t, 0, x)) = x - x*cos(x)", Some(true)),
        ("Integral(exp(x - t), (t, 0, x)) = exp(x) - 1", None),
        ("Integral(1/t, (t, x, 2*x)) = 0", Some(false)),
        ("Integral(1/sqrt(t), (t, 0, 1)) = 2", None),
        ("Integral(1/sqrt(1 - t^2), (t, x, 1)) = acos(x)", Some(true)),
        ("x^(4*atan(1/5) - atan(1/239)) = x^(pi/4)", None),
        ("x^pi = x^E", Some(false)),
        ("sqrt(x^4 + 4*atan(1/5) - atan(1/239) - pi/4) = x^2", None),
    ] {
        assert_eq!(proof(text, "x").holds, holds, "{text}");
    }
    assert_eq!(proof("besseli(2, x)*besselk(3, x) + besseli(3, x)*besselk(2, x) = 1/x", "x").remarks, [""; 0]);
    assert_eq!(proof("hermite(n - 1, 0) = 0", "n").undefined_at, [0]);
    let divergent = holonomic::function_of(&field(), &sides("Integral(1/t, (t, 0, x))", None)[0], "x", &limits());
    assert_eq!(divergent.unwrap_err().kind(), ErrorKind::Undefined);
}

#[test]
fn an_image_is_zero_only_if_it_is_so_everywhere() {
    let difference = Operator::parse(&Shift::new(field()), "S - 1").unwrap();
    let image = |text: &str| holonomic::apply(&difference, &sides(text, Some("n"))[0], "n", &limits()).unwrap();
    for text in ["abs(n) - n", "sqrt(n^2) - n", "max(n, 0) - n"] {
        assert_eq!(image(text).substitute("n", &(-3).into()).to_integer().map(i64::signum), Some(-1), "{text}");
    }
    assert_eq!(image("harmonic(n)").to_string(), "1/(n + 1)");
}

fn random_formula(dice: &mut Dice, atoms: &[&str]) -> String {
    let [a, b, c] = [(); 3].map(|()| dice.pick(atoms));
    dice.pick(&[format!("({a})*({b})"), format!("{a} - 3*({b})"), format!("({a})^2"), format!("({a})*({b}) + {c}")])
}

#[test]
fn recurrences_give_the_values_of_their_formulas() {
    let atoms = [
        "n - 3",
        "1/(n - 2)",
        "(-2)^n",
        "(n - 2)!",
        "1/(4 - n)!",
        "binomial(2*n, n - 3)",
        "binomial(7, n)",
        "binomial(-n, n)",
        "rf(-3, n)",
        "harmonic(n)",
        "fibonacci(2*n - 3)",
        "floor(n/3)",
        "Mod(n^2, 3)",
        "max(n, 4)",
        "legendre(n, 3)",
        "Sum(1/k!, (k, 2, n))",
        "Sum(k*2^(n - k), (k, 0, n - 1))",
        "binomial(n, floor(n/2))",
        "Product(k - 4, (k, 1, n))",
        "(2*n - 5)!!",
        "assoc_laguerre(n - 2, 1/2, 3)",
    ];
    for seed in seeds(40) {
        let text = random_formula(&mut Dice::new(seed), &atoms);
        let (formula, k) = (sides(&text, Some("n")).remove(0), field());
        let sequence = holonomic::sequence_of(&k, &formula, "n", 0, None, &limits())
            .unwrap_or_else(|error| panic!("{text}: {error}"))
            .value;
        let (evaluator, start) = (Evaluator::new(&k, &limits()), sequence.start());
        let expected: Vec<_> = (start..start + 45).map(|n| evaluator.at(&formula, "n", n).unwrap()).collect();
        assert_eq!(sequence.terms(45).unwrap(), expected, "{text}");
        assert!(start == 0 || evaluator.at(&formula, "n", start - 1).is_err(), "{text}");
    }
}

#[test]
fn expansions_give_the_values_of_their_formulas() {
    let atoms = [
        "1/(1 - 2*x)",
        "sqrt(x)",
        "(1 + x)^(1/3)",
        "exp(x/(1 + x))",
        "cos(sqrt(x))",
        "sinh(x^2)",
        "log(x)",
        "atan(2*x)",
        "acos(x)",
        "erf(x)",
        "Ei(x)",
        "airybi(x)",
        "besselj(1/3, x)",
        "bessely(1, x)",
        "besselk(2, 2*x)",
        "hyper([1/2, 1/3], [2], -x)",
        "exp(asin(x))",
        "sqrt(1 + sqrt(1 - x))",
        "acosh(1 + x)",
    ];
    let at = Formula::from(BigRational::new(1.into(), 20.into()));
    for seed in seeds(24) {
        let text = random_formula(&mut Dice::new(seed), &atoms);
        let formula = sides(&text, None).remove(0);
        let built = holonomic::function_of(&field(), &formula, "x", &limits())
            .unwrap_or_else(|error| panic!("{text}: {error}"));
        let log: Formula = "log(1/20)".parse().unwrap();
        let mut sum = 0.0;
        for series in built.value.expansion(14).unwrap() {
            for (m, row) in (0..).zip(&series.rows) {
                for (j, c) in (0..).zip(row) {
                    let term = built.written(c) * at.pow(built.written(&series.exponent) + m) * log.pow(j)
                        / (1..=j).product::<i64>();
                    sum += term.approximate().unwrap()[0];
                }
            }
        }
        let expected = formula.substitute("x", &at).approximate().unwrap()[0];
        assert!((sum - expected).abs() < 1e-7 * (1.0 + expected.abs()), "{text}: {sum} for {expected}");
    }
}

#[test]
fn the_order_is_reduced_and_what_is_outside_is_named() {
    let function = |text: &str| holonomic::function_of(&field(), &sides(text, None)[0], "x", &limits());
    let sequence = |text: &str| holonomic::sequence_of(&field(), &sides(text, Some("n"))[0], "n", 0, None, &limits());
    for (text, order) in [
        ("(sin(x)^2 + cos(x)^2)*log(x)", 2),
        ("cosh(x) + sinh(x)", 1),
        ("legendre(4, x)", 1),
        ("besselj(a, x)*bessely(a, x)", 3),
    ] {
        assert_eq!(function(text).unwrap().value.operator().order(), Some(order), "{text}");
    }
    for (text, order) in
        [("Sum(k*k!, (k, 0, n)) + 1", 1), ("fibonacci(n)*lucas(n)", 2), ("Sum(binomial(n, k)^3, (k, 0, n))", 2)]
    {
        assert_eq!(sequence(text).unwrap().value.operator().order(), Some(order), "{text}");
    }
    for (error, part) in
        [(function("x + exp(exp(x))").map(drop), "exp(exp(x))"), (sequence("2^n + n^n").map(drop), "n^n")]
    {
        let error = error.unwrap_err();
        assert!(error.kind() == ErrorKind::Unsupported && error.to_string().starts_with(part), "{error}");
    }
    assert_eq!(function("hyper([1, 2], [-1], x)").unwrap_err().kind(), ErrorKind::Undefined);
}
