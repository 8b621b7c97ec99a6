//! Sums between bounds.

use super::answer::{Answer, unevaluated};
use super::class::Class;
use super::facts::is_number;
use super::range::Range;
use super::{Hypergeometric, Telescoping};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::{Formula, Notation};
use crate::poly::{Factorization, IntegerRoots, Polynomial};

/// So many terms are added one by one, rather than waiting for a large reduction.
const SHORT_RANGE: i64 = 1_000_000;
/// What "large" is: at the default size limit, some seconds of work.
const WORK_PER_BYTE: f64 = 32.0;

/// The upper end of a sum. It is included.
///
/// # Example: sum up to a number, or up to a name
///
/// ```
/// use indicial::summation::{self, Bound};
/// use indicial::syntax::Formula;
/// use indicial::{Field, Limits, Rationals};
///
/// let (k, limits) = (Rationals, Limits::default());
/// let terms = Formula::read("k", Some("k"), &[], &limits)?.hypergeometric_terms(&k)?;
/// let up_to = |bound| summation::sum(&terms, "k", &k.one(), &bound, &limits);
/// assert_eq!(up_to(Bound::Value(k.integer(100)))?.value, Some(k.integer(5050)));
/// assert_eq!(up_to(Bound::Name("n".into()))?.closed_form, "n*(n + 1)/2");
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bound<K: Field> {
    /// An integer, or an expression in the parameters that stands for one.
    Value(K::Element),
    /// A name that stands for any integer: a new one, or one of the field's [generators](Field::generators).
    Name(String),
}

impl<K: Field> Bound<K> {
    pub(super) fn value(&self) -> Option<&K::Element> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    pub(super) fn name(&self) -> Option<&str> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }
}

/// A sum as a closed part plus the smallest sums that remain.
///
/// The closed form is right for all values of the parameters and all integer bounds at which the range has terms and
/// all of them are defined, apart from what `valid_from`, `divisors` and `bound_divisors` rule out.
///
/// # Example: learn where the formula for a geometric sum fails
///
/// ```
/// use indicial::summation::{self, Bound};
/// use indicial::syntax::Formula;
/// use indicial::{Field, Limits, RationalFunctions, Rationals};
///
/// let (k, limits) = (RationalFunctions::new(Rationals, "x"), Limits::default());
/// let terms = Formula::read("x^k", Some("k"), &[], &limits)?.hypergeometric_terms(&k)?;
/// let sum = summation::sum(&terms, "k", &k.zero(), &Bound::Name("s".into()), &limits)?;
/// assert_eq!(sum.closed_form, "(x^(s + 1) - 1)/(x - 1)");
/// assert_eq!(sum.divisors.iter().map(|divisor| k.format(divisor)).collect::<Vec<_>>(), ["x - 1"]);
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sum<K: Field> {
    /// The reduction of each class of similar terms in the summand. None if the summand is zero on the range.
    pub reductions: Vec<Telescoping<K>>,
    /// False if a reduction is missing, because it was too large and the terms could be added one by one.
    pub is_reduced: bool,
    /// The sum as text. What remains is written `Sum(term, (k, from, to))`. Between two integers nothing remains.
    /// With a [`condition`](Self::condition), it is `Piecewise((formula, inequalities), (Sum(…), True))`.
    pub closed_form: String,
    /// The value, between two integers, if it lies in the field.
    pub value: Option<K::Element>,
    /// The least upper bound for which the closed form is claimed, if it fails for an earlier one. It is given
    /// for an integer lower bound only; for another, the short ranges that fail are among the divisors.
    pub valid_from: Option<i64>,
    /// The upper bounds before `valid_from`, up to 200 of them, each with its sum; `None` where a term is undefined.
    pub early_values: Vec<(i64, Option<String>)>,
    /// The closed form may fail for parameters at which a factor of one of these vanishes.
    pub divisors: Vec<K::Element>,
    /// It may also fail where one of these polynomials in the new name of the upper bound vanishes.
    pub bound_divisors: Vec<Polynomial<K>>,
    /// The parts of a closed form that holds only under inequalities.
    pub condition: Option<Condition>,
    /// Whether a pole of the summand may lie in the range for some values of the symbols. The sum has no value there.
    pub may_be_undefined: bool,
    formula: Formula,
    early_formulas: Vec<(i64, Option<Formula>)>,
}

impl<K: Field> Sum<K> {
    /// The [closed form](Self::closed_form) as a tree. With a [`condition`](Self::condition), it is the formula that
    /// holds under it.
    ///
    /// # Example: typeset a sum, and evaluate it
    ///
    /// ```
    /// use indicial::formula::Notation;
    /// use indicial::prelude::*;
    /// use indicial::summation::{self, Bound, Hypergeometric};
    ///
    /// let k = Rationals;
    /// let term = Hypergeometric::power(k.integer(2), &Polynomial::x(&k))?;
    /// let sum = summation::sum(&[term], "k", &k.zero(), &Bound::Name("s".into()), &Limits::default())?;
    /// assert_eq!(sum.formula().render(Notation::Latex), "2^{s + 1} - 1");
    /// assert_eq!(sum.formula().at("s", 9), 1023.into());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The [early values](Self::early_values) as trees.
    pub fn early_formulas(&self) -> &[(i64, Option<Formula>)] {
        &self.early_formulas
    }
}

/// A formula for a sum, and the inequalities under which it holds.
///
/// # Example: read the inequalities for a term that is 0 below k = m, and 1 from there on
///
/// ```
/// use indicial::summation::{self, Bound};
/// use indicial::syntax::Formula;
/// use indicial::{Field, Limits, RationalFunctions, Rationals};
///
/// let (k, limits) = (RationalFunctions::new(Rationals, "m"), Limits::default());
/// let terms = Formula::read("binomial(k - m, k - m)", Some("k"), &[], &limits)?.hypergeometric_terms(&k)?;
/// let sum = summation::sum(&terms, "k", &k.zero(), &Bound::Name("s".into()), &limits)?;
/// let condition = sum.condition.expect("the step may lie in the range");
/// assert_eq!(condition.formula, "(s + 1)*binomial(s - m, s - m)");
/// assert_eq!(condition.inequalities, [["m <= 0", "s <= m - 2"]]);
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Condition {
    /// The formula.
    pub formula: String,
    /// One inequality of each list must hold.
    pub inequalities: Vec<Vec<String>>,
}

impl Condition {
    fn or_else(&self, other: &str) -> String {
        let join = |name: &str, items: &[String]| match items {
            [only] => only.clone(),
            _ => format!("{name}({})", items.join(", ")),
        };
        let all: Vec<_> = self.inequalities.iter().map(|any| join("Or", any)).collect();
        format!("Piecewise(({}, {}), ({other}, True))", self.formula, join("And", &all))
    }
}

/// The sum of all the terms over the index `variable`, from `from` to `to`, both included.
///
/// # Example: sum factorials and binomials in closed form
///
/// ```
/// use indicial::summation::{self, Bound};
/// use indicial::syntax::Formula;
/// use indicial::{Field, Limits, RationalFunctions, Rationals};
///
/// let (k, limits) = (RationalFunctions::new(Rationals, "n"), Limits::default());
/// let read = |text| Formula::read(text, Some("k"), &[], &limits)?.hypergeometric_terms(&k);
/// let sum = summation::sum(&read("(k^3 - 1)*k!")?, "k", &k.zero(), &Bound::Name("s".into()), &limits)?;
/// assert_eq!(sum.closed_form, "(s^2 - 2)*(s + 1)! + 1");
///
/// let sum = summation::sum(&read("(-1)^k*k*binomial(n, k)")?, "k", &k.zero(), &Bound::Value(k.generator()), &limits)?;
/// assert_eq!((sum.closed_form.as_str(), sum.valid_from), ("0", Some(2)));
/// assert_eq!(sum.early_values, [(0, Some("0".into())), (1, Some("-1".into()))]);
/// # Ok::<(), indicial::Error>(())
/// ```
///
/// # Errors
/// If there are no terms, a bound is no integer, the summand has a pole in the range, or a limit is passed.
pub fn sum<K: IntegerRoots + Factorization>(
    terms: &[Hypergeometric<K>],
    variable: &str,
    from: &K::Element,
    to: &Bound<K>,
    limits: &Limits,
) -> Result<Sum<K>> {
    let k = terms.first().ok_or_else(|| Error::invalid("the summand is empty"))?.field();
    let range = Range::new(k, from, to, limits)?;
    let terms = terms.iter().map(|term| term.with_products_expanded(limits)).collect::<Result<Vec<_>>>()?;
    for term in terms.iter().filter(|_| range.count != Some(0)) {
        range.check_poles(term)?;
    }
    let nonzero: Vec<_> = terms.iter().filter(|term| !term.is_zero_on(&range)).cloned().collect();
    let mut answer = Answer::zero(&range);
    let (mut reductions, mut is_reduced) = (Vec::new(), true);
    let is_short = range.is_numeric() && range.count.is_some_and(|count| count <= SHORT_RANGE);
    let most_work = if is_short { WORK_PER_BYTE * limits.get(Limit::Size) as f64 } else { f64::INFINITY };
    for class in Class::group(&nonzero, &range)? {
        match (!class.total.rational.is_zero()).then(|| class.total.reduce_within(most_work, limits)).transpose() {
            Ok(reduction) => {
                answer.add(&class, reduction.as_ref())?;
                reductions.extend(reduction);
            }
            Err(error) if error.is_limit() && is_short => {
                answer.add_as_written(&class)?;
                is_reduced = false;
            }
            Err(error) => return Err(error),
        }
    }
    let formula = answer.write(variable);
    let beginning = answer.settle_short_ranges(&terms)?;
    let text = |formula: &Formula| formula.render(Notation::Infix);
    let inequalities = Some(answer.conditions).filter(|all| !all.is_empty());
    let condition = inequalities.map(|inequalities| Condition { formula: text(&formula), inequalities });
    let closed_form = match &condition {
        Some(condition) => condition.or_else(&text(&unevaluated(&nonzero, variable, &range, 0, 0))),
        None => text(&formula),
    };
    let (divisors, bound_divisors) = distinct(answer.exceptions);
    Ok(Sum {
        reductions,
        is_reduced,
        closed_form,
        value: answer.constants.to_element(k).filter(|_| range.is_numeric()),
        valid_from: beginning.valid_from,
        early_values: beginning.values.iter().map(|(at, value)| (*at, value.as_ref().map(text))).collect(),
        divisors,
        bound_divisors,
        condition,
        may_be_undefined: terms.iter().any(|term| range.may_meet_pole(term)),
        formula,
        early_formulas: beginning.values,
    })
}

/// The constants and the other polynomials, each once, without the numbers.
fn distinct<K: IntegerRoots>(exceptions: Vec<Polynomial<K>>) -> (Vec<K::Element>, Vec<Polynomial<K>>) {
    let mut kept = Vec::new();
    for p in exceptions.into_iter().filter(|p| !p.is_constant() || !is_number(p.field(), &p.coefficient(0))) {
        kept.extend((!kept.contains(&p)).then_some(p));
    }
    let (constants, polynomials): (Vec<_>, _) = kept.into_iter().partition(Polynomial::is_constant);
    (constants.iter().map(|p| p.coefficient(0)).collect(), polynomials)
}
