//! The text of a sum: its term alone, or the whole sum as a system or LaTeX writes it.

use super::Formula;
use super::roles::{Function, Resolver, Roles, Shape, Style, Term, choice, definitions, names};
use super::statements::{self, Asides, Statement};
use super::tree::{Expr, Node};
use crate::control::Limits;
use crate::error::{Error, Result};

/// A term to sum, with the index and the bounds as far as its text gives them.
///
/// # Example: read a sum from an exercise in LaTeX
///
/// ```
/// use indicial::Limits;
/// use indicial::syntax::WrittenSum;
///
/// let sum = WrittenSum::read(r"Evaluate \sum_{i=1}^{n} i^2.", None, &Limits::default())?;
/// assert_eq!((sum.term.to_string(), sum.index.as_deref()), ("i^2".to_owned(), Some("i")));
/// assert_eq!(sum.bounds.map(|bounds| bounds.map(|bound| bound.to_string())), Some(["1", "n"].map(String::from)));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WrittenSum {
    /// Its variable is the index. Its warnings are those of the whole text.
    pub term: Formula,
    /// The index that the text names, or else the one that the caller gave.
    pub index: Option<String>,
    /// The lower and the upper bound, both included.
    pub bounds: Option<[Formula; 2]>,
}

impl WrittenSum {
    /// Reads a sum or its term, with any prose, prompts and assignments around it.
    ///
    /// # Example: move a factor into a pasted sum
    ///
    /// ```
    /// use indicial::syntax::WrittenSum;
    /// use indicial::{Limits, Rationals};
    ///
    /// let sum = WrittenSum::read("3*Sum(j^2, (j, 1, n))", None, &Limits::default())?;
    /// assert_eq!(sum.index.as_deref(), Some("j"));
    /// assert_eq!(sum.term.polynomial(&Rationals)?.format("j"), "3*j^2");
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is malformed, is more than one sum, has another index than the given one, or passes a limit.
    pub fn read(text: &str, index: Option<&str>, limits: &Limits) -> Result<Self> {
        names::require_name(index, "variable")?;
        let (statements, mut context) = statements::read(text, &[], false, limits)?;
        let mut others = Vec::from_iter(&statements);
        let main = others.remove(position_of_sum(&statements)?);
        let mut expr = side_with_sum(main, &mut context.asides)?.clone();
        if !has_sum(&expr)
            && let Some(at) = others.iter().position(|other| is_range(other))
        {
            expr = summed(expr, others.remove(at));
        }
        let roles = Roles::of_formula(&expr, index.filter(|_| !has_sum(&expr)).unwrap_or(""), &[], &Style::of(text));
        let mut resolver = Resolver::new(&roles);
        let mut whole = resolver.resolve(&expr)?;
        definitions::apply(&mut others, main, &mut [&mut whole], &mut resolver, limits)?;
        others.iter().try_for_each(|other| choice::set_aside(other, main, &mut context.asides))?;

        let (term, named, bounds) = take_apart(whole)?;
        if let Some((given, named)) = index.zip(named.as_deref()).filter(|(given, named)| given != named) {
            return Err(Error::invalid(format!("the index here is {named}, not {given}")));
        }
        if named.is_some() && bounds.is_none() {
            context
                .asides
                .doubt("the sum has no bounds, so the usual ones are taken; for an antidifference, sum to s - 1");
        }
        let index = named.or(index.map(str::to_owned));
        let formula = |term, variable: &str| {
            let roles = Roles { variable: variable.to_owned(), ..roles.clone() };
            Formula { term, roles, warnings: Vec::new(), limits: limits.clone() }
        };
        let mut term = formula(term, index.as_deref().unwrap_or(""));
        context.check_parameters(&term.parameters())?;
        term.warnings = [context.asides.warnings(text), resolver.warnings].concat();
        Ok(Self { term, index, bounds: bounds.map(|bounds| bounds.map(|bound| formula(bound, ""))) })
    }
}

fn has_sum(expr: &Expr) -> bool {
    let mut found = false;
    expr.walk(&mut |inner| {
        if let Node::Product(factors) = &inner.node {
            found |= factors.windows(2).any(|pair| pair[1].0.is_implicit() && is_sum_name(&pair[0].1));
        }
    });
    found
}

fn is_sum_name(head: &Expr) -> bool {
    head.postfix_chain().0.name().and_then(names::big_operator) == Some(Function::Sum)
}

/// The statement with a sum, or else the first that is no relation.
fn position_of_sum(statements: &[Statement]) -> Result<usize> {
    let first = |fits: &dyn Fn(&Statement) -> bool| statements.iter().position(fits);
    let with_sum = first(&|statement| statement.sides.iter().any(|(_, side)| has_sum(side)));
    let position = with_sum
        .or_else(|| first(&|statement| statement.sign.is_none() && !statement.is_small))
        .or_else(|| first(&|statement| statement.sign.is_none()));
    let is_needed = |statement: &&Statement| with_sum.is_none_or(|at| statements[at].sentence == statement.sentence);
    statements
        .iter()
        .filter(is_needed)
        .find_map(|statement| statement.fault.clone())
        .map_or(Ok(position.unwrap_or(0)), Err)
}

/// In `S(n) = \sum … = 2^n`, the other sides name the sum or claim its value.
fn side_with_sum<'a>(statement: &'a Statement, asides: &mut Asides) -> Result<&'a Expr> {
    let sides = &statement.sides;
    let with_sum: Vec<_> =
        sides.iter().map(|(_, side)| side).filter(|side| sides.len() == 1 || has_sum(side)).collect();
    let ([side], true, true) =
        (&with_sum[..], statement.more.is_empty(), sides.iter().all(|(sign, _)| "=≔".contains(*sign)))
    else {
        return Err(Error::invalid("expected one sum, or its term").at(&statement.span));
    };
    sides.iter().filter(|(_, other)| other.span != side.span).for_each(|(_, other)| asides.add(other.span.clone()));
    Ok(side)
}

/// `k = 1..n` or `1 <= k <= n`.
fn is_range(statement: &Statement) -> bool {
    statement.sides.len() == 3 && statement.more.is_empty() && statement.sides[2].0 != '='
}

fn summed(term: Expr, range: &Statement) -> Expr {
    let span = term.span.clone();
    Expr::call("Sum", vec![term, Expr { node: Node::Relation(range.sides.clone()), span: range.span.clone() }], &span)
}

/// The term, the index and the bounds. Factors around the sum move into its term.
fn take_apart(mut whole: Term) -> Result<(Term, Option<String>, Option<[Term; 2]>)> {
    fn find(term: &mut Term) -> Option<&mut Term> {
        if matches!(term.shape, Shape::Call(Function::Sum, _)) {
            return Some(term);
        }
        match &mut term.shape {
            Shape::Product(items) => items.iter_mut().filter(|(divides, _)| !divides).find_map(|(_, item)| find(item)),
            Shape::Sum(items) if items.len() == 1 => find(&mut items[0].1),
            _ => None,
        }
    }
    let is_sum = |shape: &Shape| matches!(shape, Shape::Call(Function::Sum, _));
    if !whole.contains(&is_sum) {
        return Ok((whole, None, None));
    }
    let message = "expected one sum and nothing added to it; put a term with several parts in brackets";
    let not_one = Error::unsupported(message).at(&whole.span);
    let sum = find(&mut whole).ok_or_else(|| not_one.clone())?;
    let Shape::Call(_, arguments) = sum.shape.clone() else { return Err(not_one) };
    let [body, Term { shape: Shape::Index(index), .. }, bounds @ ..] = &arguments[..] else { return Err(not_one) };
    *sum = body.clone();
    if whole.contains(&|shape| is_sum(shape) || *shape == Shape::Parameter(index.clone())) {
        return Err(not_one);
    }
    whole.replace(&Shape::Index(index.clone()), &Shape::Variable);
    Ok((whole, Some(index.clone()), bounds.to_vec().try_into().ok()))
}
