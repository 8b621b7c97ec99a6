//! Certified values and transition matrices of random equations.

use indicial::ball::{Ball, ComplexBall};
use indicial::control::{Control, Stop};
use indicial::formula::Formula;
use indicial::numeric::{self, Solution};
use indicial::ode::DifferentialEquation;
use indicial::prelude::*;

use crate::common::*;

type Matrix = Vec<Vec<ComplexBall>>;

fn f(text: &str) -> Formula {
    text.parse().unwrap()
}

fn path(list: &str) -> Vec<Formula> {
    list.split(',').map(f).collect()
}

fn equation(coefficients: &[&str]) -> DifferentialEquation {
    DifferentialEquation::new("x", coefficients.iter().map(|c| f(c)))
}

fn random_polynomial(dice: &mut Dice, degree: i64) -> Formula {
    Formula::sum((0..=degree).map(|power| f("x").pow(power) * dice.between(-4, 4)))
}

/// Its leading coefficient is not 0 at 0.
fn random_equation(dice: &mut Dice) -> (DifferentialEquation, usize) {
    let (order, degree) = (dice.between(1, 3) as usize, dice.between(0, 2));
    let mut coefficients = Vec::from_iter((0..order).map(|_| random_polynomial(dice, degree)));
    coefficients.push(random_polynomial(dice, degree) * f("x") + f(dice.pick(&["3", "-2", "2 + I", "sqrt(5)"])));
    (DifferentialEquation::new("x", coefficients), order)
}

fn random_point(dice: &mut Dice) -> Formula {
    let unit = dice.pick(&["1/7", "1/8", "sqrt(2)/9", "pi/23"]);
    (f("I") * dice.between(1, 9) * dice.pick(&[-1, 1]) + dice.between(-9, 9)) * f(unit) + f("1/101 + I/103")
}

fn is_small(ball: &ComplexBall, digits: i32) -> bool {
    (ball / ComplexBall::from(ball.centre().abs() + Ball::from(1))).radius() <= 10_f64.powi(-digits)
}

fn product(later: &Matrix, earlier: &Matrix) -> Matrix {
    let entry = |row: &Vec<ComplexBall>, j: usize| row.iter().zip(earlier).map(|(a, b)| a * &b[j]).sum();
    later.iter().map(|row| (0..row.len()).map(|j| entry(row, j)).collect()).collect()
}

fn is_identity(matrix: &Matrix) -> bool {
    let is_right =
        |i: usize, j: usize| matrix[i][j].overlaps(&i64::from(i == j).into()) && matrix[i][j].radius() < 1e-8;
    (0..matrix.len()).all(|i| (0..matrix.len()).all(|j| is_right(i, j)))
}

#[test]
fn the_ball_at_n_digits_holds_the_centre_at_3n() {
    for seed in seeds(40) {
        let dice = &mut Dice::new(seed);
        let (equation, order) = random_equation(dice);
        let equation = equation.with_right_side(f(dice.pick(&["0", "0", "x^3 - 1", "1/(x - 5)"])));
        let equation = (0..order).fold(equation, |equation, i| equation.with_value(i, 0, dice.between(-3, 3)));
        let (solution, digits) = (Solution::new(&equation, &limits()).unwrap(), dice.pick(&[1, 4, 15, 70]));
        let points = Vec::from_iter((0..dice.between(1, 2)).map(|_| random_point(dice)));
        let [rough, fine] = [digits, 3 * digits + 8].map(|digits| solution.evaluate(&points, digits).unwrap().ball);
        // An exact value may lie on the rim, where rounding decides.
        let is_inside = rough.contains(&fine.centre()) || rough.radius() < 4.0 * fine.radius() && rough.overlaps(&fine);
        assert!(is_inside && is_small(&rough, digits as i32), "seed {seed}: {rough} and {fine}");
    }
}

#[test]
fn a_planted_solution_has_the_value_of_its_formula() {
    for seed in seeds(25) {
        let dice = &mut Dice::new(seed);
        // Each part is exp(b·x²)·(1 - x/a)^c, and no cut lies on a line from 0.
        let mut part = || {
            let [a, b, c] =
                [dice.pick(&["1", "-2/3", "5/4"]), dice.pick(&["0", "1", "-7/2"]), dice.pick(&["1/3", "-5/2", "9"])];
            (op(&D, &format!("(x - ({a}))*(D - 2*({b})*x) - ({c})")), f(&format!("exp(({b})*x^2)*(1 - x/({a}))^({c})")))
        };
        let ((first, y), (second, z)) = (part(), part());
        let operator = first.lclm(&second, &limits()).unwrap();
        let (mut equation, planted) = (DifferentialEquation::of(&Equation::from(&operator), "x"), y * 3 + z);
        let mut derivative = planted.clone();
        // The common multiple may have an apparent singular point at 0, which takes more values.
        for i in 0..5 {
            equation = equation.with_value(i, 0, derivative.at("x", 0));
            derivative = derivative.derivative("x").unwrap();
        }
        let point = random_point(dice) * 3;
        let value =
            Solution::new(&equation, &limits()).unwrap().evaluate(std::slice::from_ref(&point), 25).unwrap().ball;
        let expected = planted.at("x", &point).enclose(500).unwrap();
        assert!(value.overlaps(&expected) && is_small(&value, 25), "seed {seed}: {value} is not {expected}");
    }
}

#[test]
fn a_loop_around_no_singular_point_gives_the_identity() {
    for seed in seeds(20) {
        let dice = &mut Dice::new(seed);
        let (equation, _) = random_equation(dice);
        // No root of such a leading coefficient is below 1/3 in size, and none of these points is above.
        let [a, b, c] = [0; 3].map(|_| random_point(dice) / 8);
        let matrix = numeric::transition(&equation, &[a.clone(), b, c, a], 30, &limits()).unwrap().matrix;
        assert!(is_identity(&matrix), "seed {seed}: {matrix:?}");
    }
}

#[test]
fn the_loops_around_all_the_singular_points_multiply_to_the_identity() {
    for seed in seeds(6) {
        let dice = &mut Dice::new(seed);
        let (order, points) = (dice.between(2, 3), [dice.between(-4, -2), 0, dice.between(2, 4)]);
        let leading = Formula::product(points.map(|point| f("x") - point));
        let coefficients = (0..order).map(|i| random_polynomial(dice, 2 * (order - i)) / 4 * leading.pow(i));
        let equation =
            DifferentialEquation::new("x", Vec::from_iter(coefficients).into_iter().chain([leading.pow(order)]));
        let along = |list: String| numeric::transition(&equation, &path(&list), 40, &limits()).unwrap().matrix;
        // From below, anticlockwise around each point from the right one on, and then anticlockwise around infinity.
        let around = |p: i64| along(format!("-3*I, {p} - I, {p} + 1, {p} + I, {p} - 1, {p} - I, -3*I"));
        let finite = points.into_iter().rev().map(around).reduce(|earlier, later| product(&later, &earlier)).unwrap();
        let all = product(&along("-3*I, -9, 9*I, 9, -3*I".into()), &finite);
        assert!(is_identity(&all), "seed {seed}: {all:?}");
    }
}

#[test]
fn gausss_equation_has_its_connection_coefficients() {
    for seed in seeds(12) {
        let dice = &mut Dice::new(seed);
        let [a, b, c] = [(7, "0"), (11, dice.pick(&["0", "I", "sqrt(2)"])), (13, "0")]
            .map(|(d, rest)| format!("({}/{d} + {rest})", dice.pick(&[-9, -2, 3, 5, 17])));
        let gauss = equation(&[&format!("-{a}*{b}"), &format!("{c} - ({a} + {b} + 1)*x"), "x*(1 - x)"]);
        let is_entry = |end: &str, exponent: &str, formula: String| {
            let found = numeric::transition(&gauss, &path(&format!("0, {end}")), 25, &limits()).unwrap();
            let place = |basis: &[numeric::BasisMember], exponent: &str| {
                basis.iter().position(|member| member.exponent.overlaps(&f(exponent).enclose(99).unwrap())).unwrap()
            };
            found.matrix[place(&found.to, exponent)][place(&found.from, "0")]
                .overlaps(&f(&formula).enclose(200).unwrap())
        };
        let s = format!("({c} - {a} - {b})");
        assert!(
            is_entry("1", "0", format!("gamma({c})*gamma({s})/(gamma({c} - {a})*gamma({c} - {b}))")),
            "seed {seed}"
        );
        assert!(
            is_entry("1", &s, format!("exp(-I*pi*{s})*gamma({c})*gamma(-{s})/(gamma({a})*gamma({b}))")),
            "seed {seed}"
        );
        assert!(
            is_entry("-oo", &a, format!("exp(-I*pi*{a})*gamma({c})*gamma({b} - {a})/(gamma({b})*gamma({c} - {a}))")),
            "seed {seed}"
        );
    }
}

#[test]
fn long_points_and_many_digits_agree_with_the_elementary_functions() {
    let arctangent = equation(&["0", "1 + x^2"]).with_right_side(1).with_value(0, f("sqrt(3)"), f("pi/3"));
    for point in ["1", "exp(1)/3", "1/3 + I/5", "1234567891011121314151617/10^24"] {
        let value = Solution::new(&arctangent, &limits()).unwrap().evaluate(&[f(point)], 1_500).unwrap().ball;
        let expected = f(&format!("atan({point})")).enclose(5_200).unwrap();
        assert!(value.overlaps(&expected) && value.to_decimal(1_500).unwrap().real.len() > 1_500, "{point}");
    }
}

#[test]
fn a_long_evaluation_can_be_stopped() {
    let solution =
        Solution::new(&equation(&["x", "1", "3 + x^3"]).with_value(0, 0, 1).with_value(1, 0, 0), &limits()).unwrap();
    let control = Control::new().with_time_limit(std::time::Duration::from_millis(50));
    let outcome = control.run(|| solution.evaluate(&[5.into()], 3_000_000));
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Stopped(Stop::Deadline));
}
