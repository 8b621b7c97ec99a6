//! LaTeX for the plain infix text that this crate prints.

use super::statements::{self, Asides};
use super::tree::{Expr, Link, Node};
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::Field;
use crate::letters::latex_name;
use crate::rationals::Rationals;

/// The LaTeX, for math mode, of a printed number, polynomial, operator or equation.
///
/// # Example: typeset a polynomial
///
/// ```
/// assert_eq!(indicial::syntax::latex("x^3 - 3/5*nu*x")?, r"x^{3} - \frac{3}{5} \nu x");
/// # Ok::<(), indicial::Error>(())
/// ```
///
/// # Errors
/// If the text does not follow the input grammar, or a number is far longer than the text.
pub fn latex(text: &str) -> Result<String> {
    // Printed numbers of any length pass, but not a short one such as 1e9999999999.
    let limits = Limits::default().with(Limit::Input, u64::MAX).with(Limit::Bits, 4 * text.len() as u64 + 100_000);
    Ok(statements::formulas(text, &mut Asides::default(), &limits)?.iter().map(render).collect::<Vec<_>>().join(r",\ "))
}

fn render(expr: &Expr) -> String {
    let list = |items: &[Expr]| items.iter().map(render).collect::<Vec<_>>().join(", ");
    match &expr.node {
        Node::Number(value) if value.is_integer() => Rationals.format(value),
        Node::Number(value) => format!("\\frac{{{}}}{{{}}}", value.numer(), value.denom()),
        Node::Name(text) if super::is_infinity(text) => "\\infty".to_owned(),
        Node::Name(text) => latex_name(text),
        Node::Ellipsis => "\\dots".to_owned(),
        Node::Derivative(variable, order) => {
            format!("\\frac{{d^{{{order}}}}}{{d{}^{{{order}}}}}", latex_name(variable))
        }
        Node::Group('{' | '÷', items) => format!("{{{}}}", list(items)),
        Node::Group(_, items) => format!("\\left({}\\right)", list(items)),
        Node::Sum(items) => {
            let sign =
                |i: usize, negative: bool| [["", "-"], [" + ", " - "]][usize::from(i > 0)][usize::from(negative)];
            items
                .iter()
                .enumerate()
                .map(|(i, (negative, item))| sign(i, *negative).to_owned() + &render(item))
                .collect()
        }
        Node::Product(factors) => product(factors),
        Node::Power(base, exponent) if exponent.bracketed_order().is_some() => {
            format!("{}^{{{}}}", script_base(base), render(exponent))
        }
        Node::Power(base, exponent) => format!("{}^{{{}}}", script_base(base), render(exponent.bare())),
        Node::Subscript(base, index) => format!("{}_{{{}}}", script_base(base), render(index.bare())),
        Node::Primes(inner, order) => format!("{}{}", script_base(inner), "'".repeat(*order)),
        Node::Factorial(inner) => format!("{}!", render(inner)),
        Node::Relation(sides) => {
            let sign = |sign: char| match sign {
                '≥' => r" \ge ",
                '≤' => r" \le ",
                '>' => " > ",
                '<' => " < ",
                '≠' => r" \ne ",
                '∈' => r" \in ",
                '‥' => r" \ldots ",
                _ => " = ",
            };
            sides
                .iter()
                .enumerate()
                .map(|(i, (before, side))| if i == 0 { render(side) } else { sign(*before).to_owned() + &render(side) })
                .collect()
        }
    }
}

/// TeX allows one script of each sort on a base.
fn script_base(base: &Expr) -> String {
    let text = render(base);
    if text.ends_with(['}', '\'']) { format!("{{{text}}}") } else { text }
}

fn product(factors: &[(Link, Expr)]) -> String {
    // Each unit is a factor with the arguments that touch it, as LaTeX with and without its outer brackets.
    let mut units: Vec<(Link, String, String)> = Vec::new();
    for (i, (link, factor)) in factors.iter().enumerate() {
        let head = i.checked_sub(1).and_then(|before| factors[before].1.name());
        match (units.last_mut().filter(|_| *link == Link::Touching), head, &factor.node) {
            (Some(unit), Some("binomial"), Node::Group(_, items)) if items.len() == 2 => {
                unit.1 = format!("\\binom{{{}}}{{{}}}", render(&items[0]), render(&items[1]))
            }
            (Some(unit), Some("sqrt"), Node::Group(_, items)) => unit.1 = format!("\\sqrt{{{}}}", render(&items[0])),
            (Some(unit), Some(name @ ("floor" | "ceiling" | "abs")), Node::Group(_, items)) => {
                let [open, close] = match name {
                    "floor" => [r"\lfloor", r"\rfloor"],
                    "ceiling" => [r"\lceil", r"\rceil"],
                    _ => ["|", "|"],
                };
                unit.1 = format!("\\left{open} {}\\right{close}", render(&items[0]));
            }
            (Some(unit), Some("gamma"), _) => unit.1 = format!("\\Gamma{}", render(factor)),
            (Some(unit), ..) => unit.1 += &render(factor),
            (None, ..) => {
                let text = render(factor);
                let bare = if std::ptr::eq(factor.bare(), factor) {
                    text.clone()
                } else {
                    text.strip_prefix("\\left(").and_then(|t| t.strip_suffix("\\right)")).unwrap_or(&text).to_owned()
                };
                units.push((*link, text, bare));
                continue;
            }
        }
        units.last_mut().into_iter().for_each(|unit| unit.2.clone_from(&unit.1));
    }
    let (mut text, mut numerator) = (String::new(), String::new());
    for (link, unit, bare) in units {
        if link == Link::Over {
            text = format!("\\frac{{{numerator}}}{{{bare}}}");
        } else if text.is_empty() {
            (text, numerator) = (unit, bare);
            continue;
        } else {
            text += if unit.starts_with(|c: char| c.is_ascii_digit() || c == '-') { r" \cdot " } else { " " };
            text += &unit;
        }
        numerator.clone_from(&text);
    }
    text
}
