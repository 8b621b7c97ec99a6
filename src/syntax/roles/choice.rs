//! Which statement is the equation, and which others may be set aside.

use super::survey::Survey;
use super::{has_function, names, ranges, values};
use crate::error::{Error, Result};
use crate::syntax::statements::{Asides, Pause, Statement};
use crate::syntax::tree::Expr;

/// How much a statement looks like the one that is meant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Condition,
    Mention,
    Formula,
    Relation,
    Operator,
    /// It has derivatives or shifts of a function.
    Expression,
    OperatorEquation,
    Equation,
}

pub(super) fn exprs(statement: &Statement) -> Vec<&Expr> {
    statement.sides.iter().map(|(_, side)| side).collect()
}

fn rank(statement: &Statement) -> Rank {
    if statement.fault.is_some() || values::is_values(statement) || ranges::is_range(statement) {
        return Rank::Condition;
    }
    let sides = exprs(statement);
    let is_relation = sides.len() > 1;
    // In `D = 3`, the letter is no generator.
    let survey = Survey::of(
        &sides[usize::from(is_relation && sides[0].name().is_some() && !has_function(sides[1]))..],
        is_relation,
    );
    match (survey.relates_a_function(), survey.has_generator(), is_relation) {
        _ if statement.is_small => Rank::Mention,
        (true, _, true) => Rank::Equation,
        (true, _, false) => Rank::Expression,
        (false, true, true) => Rank::OperatorEquation,
        (false, true, false) => Rank::Operator,
        (false, false, true) => Rank::Relation,
        (false, false, false) => Rank::Formula,
    }
}

/// The position of the equation. A solver's call has the last word on that.
pub(crate) fn equation(statements: &[Statement]) -> Result<usize> {
    if let [only] = statements {
        return only.fault.clone().map_or(Ok(0), Err);
    }
    let mut ranks: Vec<_> = statements.iter().map(rank).collect();
    let has_call =
        statements.iter().zip(&ranks).any(|(statement, rank)| statement.is_argument && *rank > Rank::Condition);
    for (statement, rank) in statements.iter().zip(&mut ranks) {
        if has_call && !statement.is_argument {
            *rank = Rank::Condition;
        }
    }
    let best = ranks.iter().copied().max().unwrap_or(Rank::Condition);
    let chosen = ranks.iter().position(|rank| *rank == best).unwrap_or(0);
    let is_needed = |statement: &&Statement| {
        best < Rank::Operator
            || statement.is_argument
            || (!has_call && statement.sentence == statements[chosen].sentence)
    };
    if let Some(fault) = statements.iter().filter(is_needed).find_map(|statement| statement.fault.clone()) {
        return Err(fault);
    }
    if best == Rank::Condition {
        return Err(Error::invalid("there are values or ranges here, but no equation").at(&statements[0].span));
    }
    let is_rival = |at: &usize| ranks[*at] >= Rank::Operator && (ranks[*at] == best || ranks[*at] >= Rank::Expression);
    let Some(second) = (0..statements.len()).filter(|at| *at != chosen).find(is_rival) else { return Ok(chosen) };
    Err(match [chosen, second].map(|at| values::joins_values(&statements[at])) {
        [true, false] => values::joint_condition().at(&statements[chosen].span),
        [false, true] => values::joint_condition().at(&statements[second].span),
        _ => Error::invalid("there is more than one equation here; give one, or several with --batch")
            .at(&statements[second.max(chosen)].span),
    })
}

/// Whether a statement stands apart from the main one: in another sentence, or outside the solver's call.
pub(crate) fn is_remote(statement: &Statement, main: &Statement) -> bool {
    if main.is_argument { !statement.is_argument } else { statement.sentence != main.sentence }
}

/// Sets aside a statement that says nothing that could be used, unless it could be a part of the main one.
pub(crate) fn set_aside(statement: &Statement, main: &Statement, asides: &mut Asides) -> Result<()> {
    let is_before = statement.span.start < main.span.start;
    let is_harmless = match is_remote(statement, main) {
        _ if is_before && is_lone_label(statement) => true,
        true => is_remark(statement, main, is_before),
        false => {
            statement.is_small
                && statement.more.iter().all(|item| item.name().is_some())
                && is_mention(statement, main, is_before)
        }
    };
    if !is_harmless {
        let message = match is_before {
            true => "this is not understood before the equation; put a full stop after a remark",
            false => "this is not understood as an initial value, a range such as n >= 2 or the value of a parameter",
        };
        return Err(statement.fault.clone().unwrap_or_else(|| Error::invalid(message).at(&statement.span)));
    }
    asides.add(statement.span.clone());
    Ok(())
}

/// A session shows an operator's name on one line and its value on the next.
fn is_lone_label(statement: &Statement) -> bool {
    let is_label = |name: &str| statement.prompt.is_some() || names::is_listed("L de deq eqn rec expr op", name);
    statement.more.is_empty() && matches!(&statement.sides[..], [(_, only)] if only.name().is_some_and(is_label))
}

/// Whether a statement of another sentence stands on its own.
fn is_remark(statement: &Statement, main: &Statement, is_before: bool) -> bool {
    let is_condition = !is_before
        && !statement.is_asked
        && statement.lead.last().is_some_and(|word| names::is_listed("if when whenever provided", word));
    let is_broken_value = statement.is_value && statement.fault.is_some();
    if is_condition || is_broken_value {
        return false;
    }
    if main.is_argument || !statement.lead.is_empty() {
        return true;
    }
    // With no words before it, it could be the rest of the main one, which a dot has cut off.
    if statement.sign.is_some() {
        return !statement.is_tail && (is_before || main.sign.is_some());
    }
    let is_number = statement.sides.iter().all(|(_, side)| side.names().is_empty());
    statement.is_small && (is_number || !is_before)
}

/// Whether the words around a name or number show that they only speak of it.
fn is_mention(statement: &Statement, main: &Statement, is_before: bool) -> bool {
    const BEFORE_NAMES: &str = "\
        all and any calculate compute constant constants determine each every find for function in integer integers \
        large natural nonnegative obtain of on parameter parameters positive real sequence solution some to unknown \
        variable where with wrt";
    const BEFORE_NUMBERS: &str = "order degree first page eq on in for";
    let is_number = statement.sides.iter().all(|(_, side)| side.names().iter().all(|name| *name == "infinity"));
    if is_before {
        // In `a(n) is a(n-1) + a(n-2)`, a word stands for the equals sign.
        let is_left_side = main.sides.len() == 1
            && main.is_led_by("is be are as by gives")
            && !is_number
            && !exprs(statement)
                .iter()
                .all(|side| side.name().is_some_and(|name| !main.sides[0].1.names().contains(&name)));
        return !is_left_side && (!statement.lead.is_empty() || !main.lead.is_empty() || main.pause > Pause::Stop);
    }
    let is_entry = exprs(statement).iter().any(|side| side.name().is_some_and(names::is_entry));
    !is_entry
        && statement.follows(if is_number { BEFORE_NUMBERS } else { BEFORE_NAMES })
        && !(statement.follows("and") && main.sides.len() == 1)
}
