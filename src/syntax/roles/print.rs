//! Terms back to plain infix text, to show how an input was understood.

use super::Roles;
use super::term::{Function, Generator, Shape, Term};
use crate::field::Field;
use crate::infix;
use crate::rationals::Rationals;

pub(crate) fn plain(term: &Term, roles: &Roles) -> String {
    let text = |term: &Term| plain(term, roles);
    let primes = |order: usize| if order <= 3 { "'".repeat(order) } else { format!("^({order})") };
    match &term.shape {
        Shape::Number(value) => Rationals.format(value),
        Shape::Variable => roles.variable.clone(),
        Shape::Parameter(name) | Shape::Index(name) => name.clone(),
        Shape::Generator(Generator::Derivation) => "D".to_owned(),
        Shape::Generator(generator) => {
            roles.generators.iter().find(|(_, g)| *g == generator).map_or("D", |(name, _)| name).to_owned()
        }
        Shape::Unknown(order, argument) => {
            let argument = argument.as_ref().map_or(String::new(), |argument| format!("({})", text(argument)));
            format!("{}{}{argument}", roles.unknown.as_deref().unwrap_or("y"), primes(*order))
        }
        Shape::Derivative(order, operand) => format!("diff({}, {}, {order})", text(operand), roles.variable),
        Shape::Sum(items) => infix::sum(items.iter().map(|(negative, item)| match negative {
            true => ("-1".to_owned(), infix::factor(&text(item))),
            false => (text(item), String::new()),
        })),
        Shape::Product(items) => {
            let factor = |(i, (divides, item)): (usize, &(bool, Term))| match (i, divides) {
                (0, _) => infix::factor(&text(item)),
                (_, true) => format!("/{}", infix::divisor(&text(item))),
                (_, false) => match text(item) {
                    negative if negative.starts_with('-') => format!("*({negative})"),
                    other => format!("*{}", infix::factor(&other)),
                },
            };
            items.iter().enumerate().map(factor).collect()
        }
        Shape::Power(base, exponent) => format!("{}^{}", infix::atom(&text(base)), infix::atom(&text(exponent))),
        Shape::Arbitrary(name, argument) => format!("{name}({})", text(argument)),
        Shape::Call(Function::Factorial, arguments) => format!("{}!", infix::atom(&text(&arguments[0]))),
        Shape::Call(function, arguments) => {
            format!("{}({})", function.name(), arguments.iter().map(text).collect::<Vec<_>>().join(", "))
        }
    }
}
