//! The formula type: its normal form, its notations and its values.

use indicial::formula::{Evaluator, Formula, Notation};
use indicial::prelude::*;

use crate::common::{Dice, limits, seeds};

fn read(text: &str) -> Formula {
    text.parse().unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn assert_printed(notation: Notation, pairs: &[(&str, &str)]) {
    let wrong: Vec<_> = pairs
        .iter()
        .map(|(text, wanted)| (text, read(text).render(notation), wanted))
        .filter(|(_, a, b)| a != **b)
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn text_reads_as_a_person_writes() {
    assert_printed(
        Notation::Text,
        &[
            ("-1 + 2^n", "2^n - 1"),
            ("a*a^s", "a^(s + 1)"),
            ("(1/2)*x", "x/2"),
            ("2*2^n", "2^(n + 1)"),
            ("(n/2 + 1)*2^n", "(n + 2)*2^(n - 1)"),
            ("3*2^(n + 1) - 2^n", "5*2^n"),
            ("3*(1/2)^n", "3/2^n"),
            ("(-1)^(n + 1)*n", "-(-1)^n*n"),
            ("2^(2*n)*3^(-n)", "(4/3)^n"),
            ("n*(n/2 + 1/2)", "n*(n + 1)/2"),
            ("(2*n + 1)*(n + 1)*(n - 1)*n/6", "n*(n - 1)*(n + 1)*(2*n + 1)/6"),
            ("-q^n + 1", "1 - q^n"),
            ("(1 - q^n)/(1 - q)", "(q^n - 1)/(q - 1)"),
            ("(n - m + 1)/m", "(n - m + 1)/m"),
            ("-1/((n - 1)*(n - 2))", "-1/((n - 1)*(n - 2))"),
            ("1 + E", "exp(1) + 1"),
            ("b + n*a", "a*n + b"),
            ("1/2 + sqrt(20)/4", "(1 + sqrt(5))/2"),
            ("sqrt(5)/5*(1/2 + sqrt(5)/2)^n", "((1 + sqrt(5))/2)^n/sqrt(5)"),
            ("sqrt(2)*sqrt(6)*sqrt(-1)*I", "-2*sqrt(3)"),
            ("sqrt(4*a^2 + 16*b)", "2*sqrt(a^2 + 4*b)"),
            ("sqrt(2)^n*8^(1/3)", "2^(n/2 + 1)"),
            ("factorial(2*n)/factorial(n)^2", "(2*n)!/n!^2"),
            ("exp(-x)*exp(2*log(x) + x^2)", "x^2*exp(x^2 - x)"),
            ("sin(-pi*n/3) + cos(2*pi/3)", "-sin(pi*n/3) - 1/2"),
            ("3^n*C2 + n + C1*2^n", "C1*2^n + C2*3^n + n"),
            ("(x - 3) + 3", "x"),
            ("besselj(nu, x)*qpochhammer(a, n)", "(a; q)_n*J_nu(x)"),
            ("Piecewise((1, Eq(Mod(n, 2), 0)), (n, True))", "{1 if n is even; n if n is odd}"),
        ],
    );
}

#[test]
fn latex_comes_from_the_tree() {
    assert_printed(
        Notation::Latex,
        &[
            ("3*2^n/(n + 1)", r"\frac{3 \cdot 2^{n}}{n + 1}"),
            ("harmonic(n)^2 - harmonic(n, 2)", r"\left(H_{n}\right)^{2} - H_{n}^{(2)}"),
            ("n!*Sum((-1)^k/k!, (k, 0, n))", r"n! \sum_{k = 0}^{n} \frac{\left(-1\right)^{k}}{k!}"),
            ("C1*sqrt(alpha)*exp(-x)", r"C_{1} \sqrt{\alpha} e^{-x}"),
            ("hyper([a, b], [c], x)", r"{}_{2}F_{1}\left(a, b; c; x\right)"),
        ],
    );
}

#[test]
fn infix_text_writes_roots_as_powers() {
    assert_printed(
        Notation::Infix,
        &[("sqrt(x)*n!", "x^(1/2)*n!"), ("2*I", "2*(-1)^(1/2)"), ("Sum(k!, (k, 0, n))", "Sum(k!, (k, 0, n))")],
    );
}

#[test]
fn sympy_notation_reads_back() {
    for text in [
        "RootSum(t^3 - t - 1, Lambda(t, t^n))",
        "RootSum(Poly(t^3 - a*t - 1, t), Lambda(t, t^n))",
        "CRootOf(t^3 - t - 1, 2)^n",
        "Piecewise((n, Eq(Mod(n, 3), 0)), (0, Eq(Mod(n, 3), 1)), (f(n), True))",
        "Integral(exp(x^2), x)",
        "Integral(exp(x^2), (x, 2*y))",
        "Product(k^2 + 1, (k, 0, n - 1))",
        "hyper([], [1/2], x)",
        "qpochhammer(q, n)",
        "E*I*pi",
    ] {
        assert_eq!(read(text).render(Notation::SymPy), text);
    }
    for text in ["", "1 +", "(1, 2)", "sin(1, 2)", "2 3", "Sum(k, k)", "Piecewise((1, x))", &"(".repeat(9_999)] {
        assert!(text.parse::<Formula>().is_err(), "{text}");
    }
}

#[test]
fn poles_are_values_and_no_panics() {
    assert_printed(
        Notation::SymPy,
        &[("1/0", "zoo"), ("0/0", "nan"), ("1/(-2)!", "0"), ("0*(-1)!", "nan"), ("0^0", "1")],
    );
    assert_eq!(read("9^9^9^9").symbols().len(), 0);
    let error = Evaluator::new(&Rationals, &limits()).at(&read("1/(n - 2)"), "n", 2).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Undefined);
}

#[test]
fn substitution_captures_no_index() {
    let sum = read("Sum(k*n, (k, 0, n))").substitute("n", &read("k"));
    assert_eq!(sum.at("k", 3), Formula::from(18));
    assert_eq!(read("Integral(x^2, x)").shift("x", 1).derivative("x").unwrap(), read("(x + 1)^2"));
}

/// A random expression in `n` as text, and its value at `n` by plain floating-point arithmetic.
fn random_expression(dice: &mut Dice, depth: usize, n: f64) -> (String, f64) {
    if depth == 0 {
        let c = dice.between(1, 6) as f64;
        return dice.pick(&[
            (format!("{c}"), c),
            (format!("(-1/{c})"), -1.0 / c),
            ("n".to_owned(), n),
            (format!("sqrt({c})"), c.sqrt()),
            (format!("{c}^(n - 1)"), c.powf(n - 1.0)),
            (format!("(-{c})^n"), (-c).powf(n)),
            (format!("(1/{c})^(n/2)"), c.powf(-n / 2.0)),
            (format!("sin(pi*n/{c})"), (std::f64::consts::PI * n / c).sin()),
        ]);
    }
    let ((a, x), (b, y)) = (random_expression(dice, depth - 1, n), random_expression(dice, depth - 1, n));
    match dice.between(0, 5) {
        0 => (format!("({a} + {b})"), x + y),
        1 => (format!("({a} - {b})"), x - y),
        2 if y.abs() > 1e-3 => (format!("({a}/({b}))"), x / y),
        3 if x > 1e-3 => (format!("(sqrt({a})*{b})"), x.sqrt() * y),
        4 => (format!("(({a})^2)"), x * x),
        _ => (format!("({a}*{b})"), x * y),
    }
}

#[test]
fn the_normal_form_and_the_printer_keep_the_value() {
    for seed in seeds(400) {
        let (text, value) = random_expression(&mut Dice::new(seed), 3, 3.0);
        let formula = read(&text);
        let printed = read(&formula.render(Notation::SymPy));
        for form in [formula.substitute("n", &3.into()), printed.at("n", 3), formula.expand().shift("n", 2).at("n", 1)]
        {
            let [real, imaginary] = form.approximate().unwrap_or_else(|| panic!("{text} gave {form}"));
            assert!((real - value).hypot(imaginary) < 1e-6 * (1.0 + value.abs()), "{text} is {value}, not {form}");
        }
    }
}

#[test]
fn derivatives_agree_with_difference_quotients() {
    for text in [
        "x^x*log(x)/sqrt(1 + x^2)",
        "sin(x^2)*cos(x) + tan(x) + sinh(x)*cosh(2*x) - tanh(x)",
        "asin(x)*acos(x/2) + atan(x) + asinh(x) + acosh(x + 2) + atanh(x)",
        "Sum(x^k/k!, (k, 0, 5)) + RootSum(t^3 - t - 1, Lambda(t, exp(t*x)))",
    ] {
        let at = |formula: &Formula, point: &str| formula.substitute("x", &read(point)).approximate().unwrap()[0];
        let formula = read(text);
        let quotient = (at(&formula, "1/3 + 1/10^5") - at(&formula, "1/3 - 1/10^5")) / 2e-5;
        assert!((at(&formula.derivative("x").unwrap(), "1/3") - quotient).abs() < 1e-6, "{text}");
    }
    let second = |text: &str| read(text).derivative("x").unwrap().derivative("x").unwrap();
    assert_eq!(second("airyai(x)"), read("x*airyai(x)"));
    assert_eq!(second("hyper([], [1], x)"), read("hyper([], [3], x)/2"));
    assert_eq!(read("besselj(x, 1)").derivative("x").unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn exact_values_of_the_sequence_functions() {
    let evaluator = Evaluator::new(&Rationals, &limits());
    for (text, n, value) in [
        ("binomial(4, n)", 6, "0"),
        ("binomial(-1/2, n)", 2, "3/8"),
        ("RisingFactorial(5, n)", -2, "1/12"),
        ("harmonic(n, 2)", 3, "49/36"),
        ("fibonacci(n) + lucas(n)", -4, "4"),
        ("chebyshevt(n, 2) + chebyshevu(n - 4, 2)", 3, "26"),
        ("qpochhammer(2, 2, n) + qbinomial(n, 1, 2)", 3, "-14"),
        ("Sum(Sum(j*k, (j, 1, k)), (k, 1, n))", 3, "25"),
        ("floor(n/2) + Mod(n, 4)", 7, "6"),
    ] {
        assert_eq!(Rationals.format(&evaluator.at(&read(text), "n", n).unwrap()), value, "{text}");
    }
}

#[test]
fn scalars_are_written_in_factors() {
    let k = indicial::Tower::new(Rationals).with_symbol("a").with_symbol("b");
    let value = Evaluator::new(&k, &limits()).value(&read("(a^2*b - b)/(2*a*b + 2*a + 2*b^2 + 2*b)")).unwrap();
    assert_eq!(Formula::factored_element(&k, &value).to_string(), "b*(a - 1)*(a + 1)/(2*(a + b)*(b + 1))");
}
