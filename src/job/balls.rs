//! Balls in a report.

use super::report::{Json, Later, Report};
use crate::ball::{Ball, ComplexBall, Decimal};
use crate::formula::{Formula, Notation};

pub(super) const DEFAULT_DIGITS: usize = 15;

/// The digits are only found when they are written.
fn decimal(ball: &ComplexBall, digits: usize) -> Later<Decimal> {
    let ball = ball.clone();
    Later::new(move || ball.to_decimal(digits).expect("a result has a finite radius"))
}

pub(super) fn keys(decimal: &Decimal) -> [(&'static str, Json); 3] {
    [("real", &decimal.real), ("imaginary", &decimal.imaginary), ("radius", &decimal.radius)]
        .map(|(key, text)| (key, text.as_str().into()))
}

fn as_json(decimal: Later<Decimal>) -> Json {
    Json::Later(Later::new(move || Json::object(keys(decimal.get()))))
}

pub(super) fn json(ball: &ComplexBall, digits: usize) -> Json {
    as_json(decimal(ball, digits))
}

fn in_latex(decimal: &Decimal) -> String {
    let word = |word: &str| {
        let (number, unit) = word.strip_suffix("*I").map_or((word, ""), |number| (number, r"\,i"));
        let number = &number.replace('I', "i");
        match number.split_once('e') {
            Some((mantissa, exponent)) => format!(r"{mantissa} \cdot 10^{{{exponent}}}{unit}"),
            None => format!("{}{unit}", number.replace("+/-", r"\pm")),
        }
    };
    Vec::from_iter(decimal.to_string().split(' ').map(word)).join(" ")
}

/// Adds a line with the ball, and returns its JSON.
pub(super) fn line(report: &mut Report, label: String, ball: &ComplexBall, digits: usize) -> Json {
    let decimal = decimal(ball, digits);
    let shown = decimal.clone();
    let render =
        move |notation| if notation == Notation::Latex { in_latex(shown.get()) } else { shown.get().to_string() };
    report.typeset_by(label, render, "");
    as_json(decimal)
}

/// A line and a key.
pub(super) fn show(report: &mut Report, key: &'static str, label: String, ball: &ComplexBall, digits: usize) {
    let json = line(report, label, ball, digits);
    report.set(key, json);
}

/// A bound on the absolute value, in two digits.
pub(super) fn size(ball: &ComplexBall) -> String {
    decimal(&Ball::ZERO.widened(ball.upper()).into(), 0).get().radius.clone()
}

pub(super) fn path(vertices: &[Formula]) -> String {
    Vec::from_iter(vertices.iter().map(|vertex| format!("${vertex}$"))).join(", ")
}
