//! Closed forms of differential equations, against numerical substitution and numerical integration.

use indicial::PseudoLinear;
use indicial::formula::{Formula, Node};
use indicial::ode::{Answer, Degeneracy, DifferentialEquation, Outcome};
use indicial::prelude::*;
use indicial::syntax::{Input, Notation};
use num_complex::Complex64;

use crate::common::{D, Dice, limits, op, seeds};

type Function = RationalFunction<Rationals>;

fn formula(text: &str) -> Formula {
    text.parse().unwrap()
}

fn solved(text: &str) -> Answer {
    let input = Input::read(text, &Notation::default(), &limits()).unwrap();
    input.differential_equation().unwrap().solve(&Rationals, &limits()).unwrap()
}

fn coefficients(operator: &Operator<Differential<Rationals>>) -> Vec<Formula> {
    operator.primitive().numerators().iter().map(|c| Formula::polynomial(c, &Formula::symbol("x"))).collect()
}

/// An indefinite integral may have any value, so each gets one by its length.
fn with_integrals_fixed(formula: &Formula) -> Formula {
    match formula.node() {
        Node::Bound(indicial::formula::Binder::Integral, ..) => Formula::from(formula.to_string().len() as i64) / 37,
        _ => formula.map(&mut with_integrals_fixed),
    }
}

pub fn value(formula: &Formula, point: &Formula) -> Option<Complex64> {
    let with_parameters =
        ["a", "b", "c"].iter().zip([2, 3, 5]).fold(with_integrals_fixed(formula), |formula, (name, top)| {
            formula.substitute(name, &(Formula::from(top) / 7))
        });
    with_parameters.substitute("x", point).approximate().map(|[real, imaginary]| Complex64::new(real, imaginary))
}

fn derivatives(y: &Formula, count: usize) -> Vec<Formula> {
    std::iter::successors(Some(y.clone()), |y| y.derivative("x").ok()).take(count).collect()
}

/// The absolute determinant, with each column scaled to length 1.
fn volume(mut columns: Vec<Vec<Complex64>>) -> f64 {
    let length = |column: &[Complex64]| column.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt();
    let mut volume = 1.0 / columns.iter().map(|column| length(column)).product::<f64>();
    while let Some(last) = columns.pop() {
        volume *= length(&last);
        for column in &mut columns {
            let weight = column.iter().zip(&last).map(|(a, b)| a * b.conj()).sum::<Complex64>() / length(&last).powi(2);
            column.iter_mut().zip(&last).for_each(|(a, b)| *a -= weight * b);
        }
    }
    volume
}

/// Whether the answer passes at one of some points; `None` if floating point has its values at none. The series of the
/// higher functions serve small arguments only, and a formula holds on one side of its cuts.
fn passes(coefficients: &[Formula], right: &Formula, answer: &Answer) -> Option<bool> {
    let members =
        answer.basis.iter().map(|y| (y, Formula::from(0))).chain(answer.particular.iter().map(|y| (y, right.clone())));
    let members: Vec<_> = members.map(|(y, right)| (derivatives(y, coefficients.len()), right)).collect();
    let at = |point: &str| {
        let all = |formulas: &[Formula]| formulas.iter().map(|f| value(f, &formula(point))).collect::<Option<Vec<_>>>();
        let (weights, mut columns, mut is_solved) = (all(coefficients)?, Vec::new(), true);
        for (derivatives, right) in &members {
            let mut column = all(derivatives)?;
            let terms: Vec<_> =
                weights.iter().zip(&column).map(|(c, y)| c * y).chain([-value(right, &formula(point))?]).collect();
            is_solved &=
                terms.iter().sum::<Complex64>().norm() <= 1e-6 * terms.iter().map(|term| term.norm()).sum::<f64>();
            column.pop();
            columns.push(column);
        }
        columns.truncate(answer.basis.len());
        Some(is_solved && volume(columns) > 1e-9)
    };
    let points =
        ["3/7", "2/7 + I/9", "1/11", "17/7", "-4/13", "2/23", "-1/3", "9/7", "-11/7", "-17/7", "43/7", "-43/7"];
    let mut verdicts = points.into_iter().filter_map(at).peekable();
    verdicts.peek().is_some().then(|| verdicts.any(|passes| passes))
}

fn random_polynomial(dice: &mut Dice, degree: i64) -> Function {
    let lower: Vec<_> = (0..degree).map(|_| dice.between(-2, 2)).collect();
    Polynomial::from_integers(&Rationals, &[lower, vec![dice.pick(&[1, -1, 2])]].concat()).into()
}

/// The equation of `h·(a·w + b·w')`, where `w` solves the base equation in a random rational function.
fn transformed(base: &str, dice: &mut Dice) -> Operator<Differential<Rationals>> {
    let base = op(&D, base).monic();
    let z = loop {
        let [above, below] =
            dice.pick(&[[1, 0], [2, 0], [1, 1], [2, 1], [1, 2]]).map(|degree| random_polynomial(dice, degree));
        let z = above.checked_div(&below).unwrap().scale(&"1/3".parse().unwrap());
        if z.to_constant().is_none() {
            break z;
        }
    };
    let (slope, twist) = (z.derivative(), random_polynomial(dice, 0).checked_div(&random_polynomial(dice, 1)).unwrap());
    let twist = twist.scale(&dice.pick(&["0", "1/3", "1"]).parse().unwrap())
        + Function::constant(&Rationals, Rationals.integer(dice.between(-1, 1)));
    let [q, p] = [0, 1].map(|order| -base.coefficient(order).compose(&z).unwrap() * &slope);
    let derivative = PseudoLinear::new(&D, vec![vec![twist.clone(), slope], vec![q, p + twist]]).unwrap();
    let second = if dice.between(0, 2) == 0 { random_polynomial(dice, 0) } else { Function::zero(&Rationals) };
    derivative.first_relation(&[Function::one(&Rationals), second], &limits()).unwrap()
}

#[test]
fn each_base_equation_is_solved_after_a_random_transformation() {
    let bases = [
        ("x^2*D^2 + x*D + x^2 - 4/25", false),
        ("x^2*D^2 + x*D - x^2 - 1", false),
        ("x*D^2 + 3/7*D - 1", false),
        ("D^2 - x", false),
        ("x*D^2 + (2/5 - x)*D - 1/7", false),
        ("x*D^2 + (2 - x)*D - 1/3", false),
        ("x*(1 - x)*D^2 + (3/7 - 9/5*x)*D - 3/25", false),
        ("x*(1 - x)*D^2 + (1 - 2*x)*D - 1/4", false),
        ("x*D^2 + (1 - x)*D + 2", true),
        ("D^2 + 1", true),
        ("4*x*D^2 + 2*D - 1", true),
        ("(1 - x^2)*D^2 - x*D + 2", true),
        ("x*(1 - x)*D^2 + (2/3 - 7/6*x)*D + 1/48", true),
    ];
    let (mut tried, mut evaluated) = (0, 0);
    for (seed, (base, liouvillian)) in seeds(2).flat_map(|seed| bases.map(|base| (seed, base))) {
        let operator = transformed(base, &mut Dice::new(seed * 1_000 + base.len() as u64));
        let (coefficients, right) = (coefficients(&operator), formula("x"));
        let equation = DifferentialEquation::new("x", coefficients.clone()).with_right_side(right.clone());
        let answer = equation.solve(&Rationals, &limits()).unwrap();
        assert!(answer.is_complete() && answer.particular.is_some(), "{base}: {operator}");
        let verdict = passes(&coefficients, &right, &answer);
        assert_ne!(verdict, Some(false), "{base}: {operator}: {answer:?}");
        (tried, evaluated) = (tried + 1, evaluated + usize::from(verdict.is_some()));
        let homogeneous = DifferentialEquation::new("x", coefficients).solve(&Rationals, &limits()).unwrap();
        assert_eq!(homogeneous.liouvillian, Some(liouvillian), "{base}: {operator}");
    }
    assert!(10 * evaluated >= 9 * tried, "{evaluated} of {tried}");
}

/// The right side brings in the Wronskian of each kind of basis.
#[test]
fn each_method_passes_substitution() {
    let equations: &[(&[&str], &str)] = &[
        (&["1", "0", "0", "0", "1"], "1/x"),
        (&["-1", "-1", "0", "1"], "1/x"),
        (&["0", "1", "0", "2", "0", "1"], "tan(x)"),
        (&["-1", "0", "0", "0", "0", "1"], "x*exp(x)*sin(x)"),
        (&["1", "0", "1", "0", "0", "0", "0", "1"], "0"),
        (&["a", "b", "0", "1"], "0"),
        (&["2", "0", "0", "1", "0", "0", "1"], "cos(x)^2"),
        (&["5", "2*x - 1", "(2*x - 1)^2"], "log(x)"),
        (&["a*x^2 - 6", "0", "x^2"], "1"),
        (&["a*x^2", "-6", "0", "x^2"], "0"),
        (&["1", "0", "(x^2 + x + 1)^2"], "1"),
        (&["x^2 - a^2", "x", "x^2"], "x"),
        (&["a*x + b", "0", "1"], "1"),
        (&["-a", "b - x", "x"], "1/x"),
        (&["a + x", "0", "x"], "x^2"),
        (&["-a*b", "c - (a + b + 1)*x", "x*(1 - x)"], "x^a"),
        (&["a*(a + 1)", "-2*x", "1 - x^2"], "1/x"),
        (&["2", "x + 1", "x^2 + 1"], "1/x"),
        (&["0", "x^2", "1"], "1"),
        (&["x + 3", "3*x^2 + 22*x - 1", "x*(x^2 + 11*x - 1)"], "0"),
        (&["-2", "-4*x", "0", "1"], "1/x"),
        (&["a", "x", "0", "1"], "exp(x)"),
        (&["x", "0", "3", "2*x"], "x^a + 1"),
        (&["-1/5", "1/3 - 2*x", "x*(3 - 4*x)", "x^2*(1 - x)"], "exp(x)"),
        (&["-1/5", "1/3 - x", "3*x", "x^2"], "exp(x)"),
        (&["tan(x + 1)", "1"], "cos(x + 1)"),
        (&["-a^2", "0", "6", "6*x", "x^2"], "0"),
        (&["-2*a*x", "a*x^2 + 6*b", "-2*x*(b + 1)", "x^2"], "0"),
        (&["x^a", "0", "1"], "1"),
        (&["exp(2*x) - a", "0", "1"], "1"),
        (&["2", "cos(x)/sin(x)", "1"], "1"),
        (&["0", "tan(x)", "1"], "cos(x)"),
        (&["1/cos(x)", "1"], "tan(x)"),
    ];
    for (texts, right) in equations {
        let coefficients: Vec<_> = texts.iter().map(|text| formula(text)).collect();
        let equation = DifferentialEquation::new("x", coefficients.clone()).with_right_side(formula(right));
        let answer = equation.solve(&Rationals, &limits()).unwrap();
        assert!(answer.is_complete() && answer.particular.is_some(), "{texts:?}");
        assert_eq!(passes(&coefficients, &formula(right), &answer), Some(true), "{texts:?}: {answer:?}");
    }
}

#[test]
fn finite_groups_are_told_from_their_neighbours() {
    let gauss = |[a, b, c]: [&str; 3]| {
        let poles =
            format!("((1 - ({a})^2)/x^2 + (1 - ({b})^2)/(x - 1)^2 + (({a})^2 + ({b})^2 - ({c})^2 - 1)/(x*(x - 1)))/4");
        solved(&format!("y'' + {poles}*y = 0")).liouvillian
    };
    // From Schwarz's list.
    for finite in [
        ["1/2", "1/2", "2/7"],
        ["1/2", "1/2", "1/2"],
        ["1/2", "1/3", "1/3"],
        ["2/3", "1/4", "1/4"],
        ["3/5", "2/5", "1/3"],
    ] {
        assert_eq!(gauss(finite), Some(true), "{finite:?}");
    }
    for infinite in [
        ["1/2", "1/3", "1/7"],
        ["1/2", "1/4", "1/5"],
        ["1/5", "1/5", "1/5"],
        ["1/3", "1/4", "1/4"],
        ["0", "1/2", "1/3"],
    ] {
        assert_eq!(gauss(infinite), Some(false), "{infinite:?}");
    }
    // Lamé's equation with the icosahedral group is no pullback that the singular points show.
    let coefficients = ["-11/400*x", "3*x^2/2", "x^3 - 1"].map(formula);
    let answer = DifferentialEquation::new("x", coefficients.clone()).solve(&Rationals, &limits()).unwrap();
    assert_eq!((answer.liouvillian, passes(&coefficients, &0.into(), &answer)), (Some(true), Some(true)));
}

/// The classical Runge–Kutta method, from the values at 1/5 to the point that lies so many hundredths further.
fn integrated(coefficients: &[Formula], right: &Formula, mut state: Vec<Complex64>, hundredths: i64) -> Complex64 {
    let (sign, order) = (hundredths.signum(), state.len());
    let h = sign as f64 / 100.0;
    let slope = |halves: i64, state: &[Complex64]| {
        let at = |f: &Formula| value(f, &(Formula::from(40 + sign * halves) / 200)).unwrap();
        let lower: Complex64 = coefficients.iter().zip(state).map(|(c, y)| at(c) * y).sum();
        [&state[1..], &[(at(right) - lower) / at(&coefficients[order])]].concat()
    };
    for step in 0..hundredths.abs() {
        let moved = |slope: &[Complex64], by: f64| Vec::from_iter(state.iter().zip(slope).map(|(y, k)| y + k * by));
        let a = slope(2 * step, &state);
        let b = slope(2 * step + 1, &moved(&a, h / 2.0));
        let c = slope(2 * step + 1, &moved(&b, h / 2.0));
        let d = slope(2 * step + 2, &moved(&c, h));
        state = moved(&Vec::from_iter((0..order).map(|i| a[i] + 2.0 * (b[i] + c[i]) + d[i])), h / 6.0);
    }
    state[0]
}

#[test]
fn initial_values_agree_with_numerical_integration() {
    let operators: [&[&str]; 10] = [
        &["tan(x)", "1"],
        &["2*x", "x - 1"],
        &["5", "2", "1"],
        &["-1", "-1", "0", "1"],
        &["2", "-2*x", "1 - x^2"],
        &["x^2", "x", "x^2"],
        &["-x", "0", "1"],
        &["1/3", "x", "1"],
        &["-1/4", "1 - 2*x", "x*(1 - x)"],
        &["2", "-x", "1 - x^2"],
    ];
    for (seed, texts) in seeds(2).flat_map(|seed| operators.map(|texts| (seed, texts))) {
        let mut dice = Dice::new(seed * 1_000 + texts.concat().len() as u64);
        let coefficients: Vec<_> = texts.iter().map(|text| formula(text)).collect();
        let right = formula(dice.pick(&["0", "x", "exp(x)", "sin(2*x)", "log(x)"]));
        let values: Vec<_> = texts[1..].iter().map(|_| dice.between(-3, 3)).collect();
        let equation = DifferentialEquation::new("x", coefficients.clone()).with_right_side(right.clone());
        let equation = values
            .iter()
            .enumerate()
            .fold(equation, |equation, (order, value)| equation.with_value(order, formula("1/5"), *value));
        let answer = equation.solve(&Rationals, &limits()).unwrap();
        let got = answer.solution().and_then(|y| value(y, &formula("1/2")));
        let wanted = integrated(&coefficients, &right, values.iter().map(|value| (*value as f64).into()).collect(), 30);
        assert!(got.is_some_and(|got| (got - wanted).norm() < 1e-5), "{equation:?}: {answer:?} is not {wanted}");
    }
}

#[test]
fn a_solution_goes_on_where_a_wave_turns_round() {
    // Each is regular from -4/5 to 6/5 at least; the last three are so everywhere.
    for (texts, right, reach) in [
        (&["5", "-2*tan(x)", "1"][..], "0", 100),
        (&["3", "-2*tan(x)", "1"], "sin(x)", 100),
        (&["1", "tan(x)", "1"], "0", 100),
        (&["-2", "0", "cos(x)^2"], "0", 100),
        (&["sin(x)", "0", "2 + sin(x)"], "0", 400),
        (&["0", "1"], "1/(sin(x)^4 + cos(x)^4)", 400),
        (&["0", "1"], "1/(a + b + c + cos(x))", 400),
    ] {
        let (coefficients, right) = (Vec::from_iter(texts.iter().map(|text| formula(text))), formula(right));
        let equation = DifferentialEquation::new("x", coefficients.clone()).with_right_side(right.clone());
        let equation =
            (0..texts.len() - 1).fold(equation, |equation, order| equation.with_value(order, formula("1/5"), 1));
        let answer = equation.solve(&Rationals, &limits()).unwrap();
        for hundredths in [reach, -reach] {
            let got = value(answer.solution().unwrap(), &(Formula::from(20 + hundredths) / 100)).unwrap();
            let wanted = integrated(&coefficients, &right, vec![1.0.into(); texts.len() - 1], hundredths);
            assert!((got - wanted).norm() < 1e-5, "{equation:?}: {answer:?} is not {wanted}");
        }
    }
    for (problem, wanted) in [
        ("y'' - 2*tan(x)*y' + y = 0, y(-1) = 1, y(1) = 1", "cos(1)*cos(sqrt(2)*x)/(cos(sqrt(2))*cos(x))"),
        ("y'' - 2*tan(x)*y' + 3*y = 0, y(-1) = -1, y(1) = 1", "sin(x)/sin(1)"),
        ("sin(x)^2*y'' = 2*y, y(pi/2) = 1, y'(pi/2) = 0", "1 + (pi/2 - x)/tan(x)"),
        ("y' = abs(x), y(-1) = 0", "Integral(Abs(t), (t, -1, x))"),
    ] {
        let answer = solved(problem);
        assert!((answer.solution().unwrap() - formula(wanted)).simplified().is_zero(), "{problem}: {answer:?}");
        assert_eq!(answer.breaks, [], "{problem}");
    }
}

#[test]
fn a_break_at_an_ordinary_point_is_named() {
    for (problem, places) in [
        ("y' = sqrt(x^2 - 2*x + 1), y(0) = 0", &["x - 1"][..]),
        ("y' = sqrt(cos(x)^2), y(0) = 0", &["cos(x)"]),
        ("y' = 1/(sin(x)^4 + 3), y(0) = 0", &["cos(x/2)"]),
        ("y'' + x^2*y = 0", &["x"]),
        ("x*y'' + y' + x*y = 0", &[]),
        ("y' = sqrt(x)", &[]),
        ("y' = sin(x)/x", &[]),
        ("y' = log(x^2)", &[]),
        ("y'' + abs(x)*y = 0", &[]),
    ] {
        assert_eq!(solved(problem).breaks, Vec::from_iter(places.iter().map(|text| formula(text))), "{problem}");
    }
    for right in ["sqrt(sin(x)^2)", "bessely(2, x)", "besselk(1, x^2)"] {
        assert_eq!(solved(&format!("y'' = {right}, y(-1) = 0, y(1) = 0")).outcome, Outcome::NotFound, "{right}");
    }
}

#[test]
fn an_integral_keeps_the_sign_of_a_root() {
    for right in ["cos(x)*sqrt(cos(x)^2)", "sqrt(cos(x)^2)/cos(x)", "cos(x)*sqrt(1 - sin(x)^2)", "sqrt(x^4 + x^2)"] {
        let slope = solved(&format!("y' = {right}")).particular.unwrap().derivative("x").unwrap();
        for point in [-4, -2, -1, 1, 2, 5] {
            let defect = value(&(&slope - formula(right)), &point.into()).unwrap();
            assert!(defect.norm() < 1e-9, "{right} at {point}");
        }
    }
}

#[test]
fn a_change_of_variable_keeps_the_sign_of_a_root() {
    let mut checked = 0;
    for [lowest, middle] in
        [["sqrt(x^2)", "0"], ["x*sqrt(x^2)", "-1/x"], ["1", "sqrt(x^2)/x"], ["sqrt(x^6)", "0"], ["sqrt(x^4)", "0"]]
    {
        let coefficients = [lowest, middle, "1"].map(formula);
        for y in DifferentialEquation::new("x", coefficients.clone()).solve(&Rationals, &limits()).unwrap().basis {
            let defect = Formula::sum(coefficients.iter().zip(derivatives(&y, 3)).map(|(c, slope)| c * slope));
            for point in ["-6/5", "6/5"] {
                assert!(value(&defect, &formula(point)).unwrap().norm() < 1e-9, "{y} for {lowest} at {point}");
            }
            checked += 1;
        }
    }
    assert!(checked > 0);
}

#[test]
fn a_hopeless_integral_or_a_long_constant_ends_the_search() {
    let texts = ["sin(x) + cos(x)", "0", "sin(x) + cos(x) + 2"].map(formula);
    let equation = DifferentialEquation::new("x", texts.clone()).with_right_side(formula("cos(x)"));
    let answer = equation.solve(&Rationals, &limits()).unwrap();
    assert_eq!(passes(&texts, &formula("cos(x)"), &answer), Some(true));
    let slope = "sinh(x)*cosh(x)/(cosh(x)^2 + 1) - cosh(x)/sinh(x)";
    let answer = solved(&format!("y'' + ({slope})*y' + sinh(x)^2/(cosh(x)^2 + 1)*y = 0, y(1) = 1, y(2) = 2"));
    assert!((value(answer.solution().unwrap(), &2.into()).unwrap() - 2.0).norm() < 1e-9);
}

#[test]
fn limits_at_singular_points_and_at_infinity() {
    for (problem, wanted) in [
        ("x^2*y'' + x*y' + (x^2 - 1)*y = 0, y(0) = 0, y'(0) = 1", "2*besselj(1, x)"),
        ("(1 - x^2)*y'' - 2*x*y' + a*(a + 1)*y = 0, y(1) = 1", "hyper([-a, a + 1], [1], (1 - x)/2)"),
        ("x*(1 - x)*y'' + (c - (a + b + 1)*x)*y' = a*b*y, y(0) = 1", "hyper([a, b], [c], x)"),
        ("x*y'' + (1 - x)*y' + a*y = 0, y(0) = 1", "hyper([-a], [1], x)"),
        ("x*y' + y = sin(x)/x, y(0) = 1", "Integral(sin(t)/t, (t, 0, x))/x"),
        ("x^2*y'' + x*y' = 2*y, y(0) = 0, y(1) = 1", "x^sqrt(2)"),
        ("x^2*y' = -y, y(0) = 0", "0"),
        ("y'' = x^2*y, y(0) = 1, y'(0) = 0", "hyper([], [3/4], x^4/16)"),
        ("y'' + 2*x*y' = 0, y(-oo) = 0, y(oo) = 2", "erf(x) + 1"),
        ("x*y'' + y' = x*y, y(1) = 1, y(oo) = 0", "besselk(0, x)/besselk(0, 1)"),
        ("y^(3) + (4 + 1/x^2)*y' = y/x^3, y(oo) = 1", "pi*x*(besselj(0, x)^2 + bessely(0, x)^2)/2"),
        ("y'' + x^2*y = 0, y(-1) = 1, y(1) = 1", "hyper([], [3/4], -x^4/16)/hyper([], [3/4], -1/16)"),
        ("y'' = x*y + 1, y(0) = 0, y'(0) = 0", "x^2*hyper([1], [4/3, 5/3], x^3/9)/2"),
        ("x^2*y'' + x*y' + pi^2*y = 0, y(E) = 0, y'(1) = pi", "sin(pi*log(x))"),
        ("y' = 1/(1 + x^2), y(0) = 0, y(sqrt(3)) = pi/3", "atan(x)"),
        ("y'' = a^2*y, y(0) = 1, y'(0) = 0", "cosh(a*x)"),
        ("(x - 1)*y' = a*y, y(0) = 1", "(1 - x)^a"),
        ("y' - 2*log(2)*y = 4^x, y(0) = 0", "x*4^x"),
    ] {
        assert_eq!(solved(problem).solution(), Some(&formula(wanted)), "{problem}");
    }
    let decaying = solved("y' = 1/(x^2 + a*x + b), y(oo) = 0");
    assert!(value(decaying.solution().unwrap(), &1_000_000.into()).unwrap().norm() < 1e-5);
}

#[test]
fn none_a_family_and_not_found_are_kept_apart() {
    for impossible in [
        "x*y' = 2*y, y(0) = 1",
        "y' = 1/(1 + cos(x)^2), y(0) = 0, y(pi) = 0",
        "y' = exp(1/x), y(0) = 0",
        "y' = exp(x)/x^3, y(oo) = 0",
        "y'' + y = 1, y(0) = 0, y(pi) = 0",
        "x*y'' + y' + x*y = 0, y(0) = 1, y'(0) = 1",
    ] {
        assert_eq!(solved(impossible).outcome, Outcome::Impossible, "{impossible}");
    }
    for (problem, free) in [
        ("y'' + y = 0, y(0) = 0, y(pi) = 0", "sin(x)"),
        ("x^2*y' = y, y(0) = 0", "exp(-1/x)"),
        ("y'' + (3 - x^2)*y = 0, y(-oo) = 0, y(oo) = 0", "x*exp(-x^2/2)"),
    ] {
        assert!(
            matches!(solved(problem).outcome, Outcome::Found(family) if family.free == [formula(free)]),
            "{problem}"
        );
    }
    assert_eq!(solved("y'' = (x^3 + 1)*y, y(0) = 1, y'(0) = 0").outcome, Outcome::NotFound);
    // These formulas change their branch between the points.
    for problem in ["y'' = x^2*y, y(-oo) = 0, y(oo) = 0", "x*y' = y/2, y(-1) = 1, y(1) = 1"] {
        assert_eq!(solved(problem).outcome, Outcome::NotFound, "{problem}");
    }
    assert_eq!(solved("y'' + y = 0, y(0) = a, y(pi) = b").impossible_unless, [formula("a + b")]);
    assert!(!solved("y'' + 2*sin(1)*y' + (1 - cos(1)^2)*y = 0").is_complete());
    let Outcome::Found(string) = solved("y'' + a^2*y = 0, y(0) = 0, y(1) = 0").outcome else {
        panic!("0 is a solution")
    };
    assert!(string.degenerate.contains(&Degeneracy::Zero(formula("sin(a)"))));
}

#[test]
fn a_search_that_is_cut_short_proves_nothing() {
    let equation = DifferentialEquation::new("x", ["x^2 - 101^2/4", "x", "x^2"].map(formula));
    let answer = equation.solve(&Rationals, &limits().with(indicial::Limit::Degree, 20)).unwrap();
    assert_ne!(answer.liouvillian, Some(false));
    let forced = DifferentialEquation::new("x", ["x^3 + x + 1", "0", "1"].map(formula))
        .with_right_side(formula("(x^3 + x + 1)/x^6 + 42/x^8"));
    let answer = forced.solve(&Rationals, &limits().with(indicial::Limit::Terms, 3)).unwrap();
    assert_eq!((answer.liouvillian, answer.is_cut_short), (None, true));
    assert_eq!(solved("y' + gamma(x)*y = 0").liouvillian, None);
}
