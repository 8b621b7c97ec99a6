//! Two equations `u' = …` and `v' = …`.

use super::Formula;
use super::roles::{Style, choice};
use super::statements::{self, Statement};
use super::tree::{Expr, Link, Node};
use crate::control::Limits;
use crate::error::{Error, Result};

/// The right sides of an autonomous system in two unknowns, which may have any names.
///
/// # Example: read a system in two notations at once
///
/// ```
/// use indicial::syntax::PlanarSystem;
/// use indicial::{Limits, Rationals};
///
/// let system = PlanarSystem::read("du/dt = u(1 - v), v'(t) = v(t)^2", &Limits::default())?;
/// assert_eq!(system.unknowns, ["u", "v"]);
/// assert_eq!(system.right_sides[0].bivariate(&Rationals, ["u", "v"])?.format("u", "v"), "-u*v + u");
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PlanarSystem {
    /// The names in the order of their equations, except that `x` comes before `y`.
    pub unknowns: [String; 2],
    /// The derivative of each. The unknowns are among its parameters.
    pub right_sides: [Formula; 2],
}

/// An unknown, and the variable that it depends on if that is shown.
type Unknown<'a> = (&'a str, Option<&'a str>);

/// The name in `(t)`.
fn argument(expr: &Expr) -> Option<&str> {
    matches!(expr.node, Node::Group(..)).then(|| expr.bare().name())?
}

/// `u` or `u(t)`.
fn unknown(factors: &[(Link, Expr)]) -> Option<Unknown<'_>> {
    match factors {
        [(_, only)] => match &only.bare().node {
            Node::Product(inner) => unknown(inner),
            _ => Some((only.bare().name()?, None)),
        },
        [(_, name), (Link::Touching, time)] => Some((name.name()?, Some(argument(time)?))),
        _ => None,
    }
}

/// `u'`, `u'(t)`, `du/dt` or `diff(u(t), t)`.
fn differentiated(expr: &Expr) -> Option<Unknown<'_>> {
    let primed = |expr| if let &Expr { node: Node::Primes(ref inner, 1), .. } = expr { inner.name() } else { None };
    let Node::Product(factors) = &expr.bare().node else { return Some((primed(expr.bare())?, None)) };
    let ((name, shown), time) = match &factors[..] {
        [(_, Expr { node: Node::Derivative(time, 1), .. }), operand @ ..] if operand.first()?.0 != Link::Over => {
            (unknown(operand)?, time.as_str())
        }
        [(_, head), (Link::Touching, Expr { node: Node::Group(_, items), .. })] => match (head.name(), &items[..]) {
            (Some("diff" | "Derivative" | "D"), [operand, time]) => {
                let Node::Product(operand) = &operand.node else { return Some((operand.name()?, Some(time.name()?))) };
                (unknown(operand)?, time.name()?)
            }
            (None, [time]) => ((primed(head)?, None), time.name()?),
            _ => return None,
        },
        _ => return None,
    };
    shown.is_none_or(|shown| shown == time).then_some((name, Some(time)))
}

/// Turns each `u(t)` into `u`.
fn drop_arguments(expr: &mut Expr, unknowns: &[&str], time: &str) {
    match &mut expr.node {
        Node::Group(_, items) => items.iter_mut().for_each(|item| drop_arguments(item, unknowns, time)),
        Node::Sum(items) => items.iter_mut().for_each(|(_, item)| drop_arguments(item, unknowns, time)),
        Node::Power(base, _) => drop_arguments(base, unknowns, time),
        Node::Product(factors) => {
            for i in (1..factors.len()).rev() {
                let head = factors[i - 1].1.clone();
                let (link, next) = &mut factors[i];
                let core = if let Node::Power(base, _) = &mut next.node { &mut **base } else { next };
                if *link == Link::Touching
                    && head.name().is_some_and(|name| unknowns.contains(&name))
                    && argument(core) == Some(time)
                {
                    *core = head;
                    factors[i - 1].1 = factors.remove(i).1;
                }
            }
            factors.iter_mut().for_each(|(_, item)| drop_arguments(item, unknowns, time));
        }
        _ => {}
    }
}

fn not_equation() -> Error {
    Error::invalid("expected an equation such as u' = …")
}

fn equation(statement: &Statement) -> Result<(Unknown<'_>, &Expr)> {
    let [(_, left), ('=', right)] = &statement.sides[..] else {
        return Err(not_equation().at(&statement.span));
    };
    let not_derivative =
        || Error::invalid("expected the first derivative of an unknown here, such as u'").at(&left.span);
    Ok((differentiated(left).ok_or_else(not_derivative)?, right))
}

impl PlanarSystem {
    /// Reads two equations with a comma, a semicolon or a new line between them.
    ///
    /// # Example: go from text to a vector field
    ///
    /// ```
    /// use indicial::darboux::VectorField;
    /// use indicial::syntax::PlanarSystem;
    /// use indicial::{Limits, Rationals};
    ///
    /// let system = PlanarSystem::read("y' = -x; x' = y", &Limits::default())?;
    /// let [p, q] = system.right_sides.map(|side| side.bivariate(&Rationals, ["x", "y"]));
    /// assert_eq!(VectorField::new(p?, q?)?.components().map(ToString::to_string), ["y", "-x"]);
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is malformed, is no such system, or has a right side that depends on the time.
    pub fn read(text: &str, limits: &Limits) -> Result<Self> {
        let (statements, mut context) = statements::read(text, &[], true, limits)?;
        let (mentions, statements): (Vec<_>, Vec<_>) =
            statements.iter().partition(|statement| statement.is_small && !statement.lead.is_empty());
        statements.iter().find_map(|statement| statement.fault.clone()).map_or(Ok(()), Err)?;
        if let Some(item) = statements.iter().find_map(|statement| statement.more.first()) {
            return Err(not_equation().at(&item.span));
        }
        let [first, second] = statements[..] else {
            return Err(Error::invalid(format!("expected two equations, but there are {}", statements.len())));
        };
        mentions.iter().try_for_each(|mention| choice::set_aside(mention, first, &mut context.asides))?;
        let mut equations = [equation(first)?, equation(second)?];
        if equations.map(|((name, _), _)| name) == ["y", "x"] {
            equations.reverse();
        }
        let unknowns = equations.map(|((name, _), _)| name);
        if unknowns[0] == unknowns[1] {
            return Err(Error::invalid(format!("both equations are for {}", unknowns[0])).at(&second.span));
        }
        let time = match equations.map(|((_, time), _)| time) {
            [Some(a), Some(b)] if a != b => {
                return Err(Error::invalid(format!("one derivative is by {a} and the other by {b}")).at(&second.span));
            }
            [Some(time), _] | [_, Some(time)] if unknowns.contains(&time) => {
                return Err(Error::invalid(format!("{time} is both an unknown and the variable of a derivative")));
            }
            [Some(time), _] | [_, Some(time)] => time,
            [None, None] if unknowns.contains(&"t") => "",
            [None, None] => "t",
        };
        let [p, q] = equations.map(|(_, right)| {
            let mut right = right.clone();
            drop_arguments(&mut right, &unknowns, time);
            let formula = Formula::of(&right, None, &unknowns, &Style::of(text), limits)?;
            if formula.parameters().iter().any(|name| name == time) {
                let message =
                    format!("the system must not depend on the time {time}; if that is a parameter, rename it");
                return Err(Error::unsupported(message).at(&right.span));
            }
            Ok(formula)
        });
        let mut right_sides = [p?, q?];
        for formula in &right_sides {
            context.check_parameters(&formula.parameters())?;
        }
        right_sides[0].warnings.splice(..0, context.asides.warnings(text));
        Ok(Self { unknowns: unknowns.map(str::to_owned), right_sides })
    }
}
