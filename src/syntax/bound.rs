//! The conditions that may follow an identity: lower bounds, in signs or in words.

use super::roles::names::is_listed;
use super::statements::Statement;
use super::tree::{Expr, Node};
use crate::error::{Error, Result};

/// A condition such as `n >= 2`, `x > 0` or "for positive n".
///
/// # Example: read a range in words
///
/// ```
/// use indicial::Limits;
/// use indicial::syntax::Expression;
///
/// let identity = Expression::read("0^n = 0 for all positive integers n", None, &[], &Limits::default())?;
/// assert_eq!((identity.bounds[0].name.as_str(), identity.bounds[0].first()), ("n", 1));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct LowerBound {
    /// What is bounded.
    pub name: String,
    /// The bound.
    pub value: i64,
    /// Whether the bound itself is excluded.
    pub is_strict: bool,
}

impl LowerBound {
    /// The least integer that it allows.
    pub fn first(&self) -> i64 {
        self.value.saturating_add(self.is_strict.into())
    }

    /// The bounds that a statement sets, if it is such a condition.
    pub(super) fn of(statement: &Statement) -> Option<Vec<Self>> {
        let (first, value, is_strict) = match &statement.sides[..] {
            [(_, name), (sign @ ('≥' | '>'), bound)] if statement.more.is_empty() => {
                (name, whole(bound)?, *sign == '>')
            }
            [(_, name)] if statement.is_led_by("positive nonnegative natural") => {
                (name, 0, statement.is_led_by("positive"))
            }
            _ => return None,
        };
        let bound = |name: &Expr| Some(Self { name: name.name()?.to_owned(), value, is_strict });
        [first].into_iter().chain(&statement.more).map(bound).collect()
    }
}

fn whole(expr: &Expr) -> Option<i64> {
    match &expr.bare().node {
        Node::Number(n) if n.is_integer() => i32::try_from(n.numer()).ok().map(i64::from),
        Node::Sum(items) if let [(true, size)] = &items[..] => Some(-whole(size)?),
        _ => None,
    }
}

/// Refuses the words that restrict a claim, unless they became one of the bounds. To set them aside would change it.
pub(super) fn require_no_other_condition(text: &str, bounds: &[LowerBound]) -> Result<()> {
    let restricts = |word: &String| match word.as_str() {
        "positive" => !bounds.iter().any(|bound| bound.first() >= 1),
        "nonnegative" | "natural" | "integer" | "integers" => bounds.is_empty(),
        _ => is_listed("negative nonpositive even odd prime primes", word),
    };
    match text.split(|c: char| !c.is_alphabetic()).map(str::to_lowercase).find(restricts) {
        Some(word) => Err(Error::unsupported(format!(
            "the condition with \"{word}\" is not understood; a range is a lower bound, such as n >= 1 or x > 0"
        ))),
        None => Ok(()),
    }
}
