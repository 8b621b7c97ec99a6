//! From a formula to a holonomic function or sequence, by closure from the equations of its parts.

mod catalog;
mod constants;
mod functions;
mod pieces;
mod radicals;
mod rewriting;
mod sequences;
mod sums;
mod support;
mod terms;

pub(crate) use constants::with_few_constants;
pub(super) use functions::{functions_at, points};
pub(crate) use sequences::Sequences;
pub(crate) use support::finite_range;
pub(super) use support::with_finite_sums;

use super::{HolonomicFunction, HolonomicSequence, LocalSeries};
use crate::closed_form::{Constants, Meanings, Scalars};
use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::{Formula, shortest};
use crate::ore::{Operator, OreAlgebra, Standard};
use crate::poly::{Factorization, IntegerRoots};
use crate::tower::{Tower, TowerElement};

/// A holonomic value for a formula. Its field has grown by the constants that the formula and its first values need,
/// such as `sqrt(2)` or `gamma(1/3)`.
///
/// # Example: write the initial value of the error function
///
/// ```
/// use indicial::holonomic::function_of;
/// use indicial::prelude::*;
/// use indicial::Tower;
///
/// let erf = function_of(&Tower::new(Rationals), &"erf(x)".parse()?, "x", &Limits::default())?;
/// assert_eq!(erf.value.operator().to_string(), "D^2 + 2*x*D");
/// assert_eq!(erf.initial_terms("x"), [["x".parse()?, "2/sqrt(pi)".parse()?]]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Built<T, K: Field> {
    /// The function or the sequence.
    pub value: T,
    /// Where a function is expanded: its value is that of the formula at `x + point`. It is 0 unless the formula has no
    /// series there.
    pub point: Formula,
    /// The constants that the field takes for independent without proof.
    pub assumed: Vec<Formula>,
    field: Tower<K>,
    meanings: Meanings,
}

impl<T, K: IntegerRoots + Factorization> Built<T, K> {
    fn new(value: T, point: Formula, constants: &Constants<'_, K>) -> Self {
        let (field, meanings) = (constants.field.clone(), constants.meanings.clone());
        Self { value, point, assumed: constants.assumed(), field, meanings }
    }

    pub(super) fn map<U>(self, change: impl FnOnce(T) -> U) -> Built<U, K> {
        let Self { value, point, assumed, field, meanings } = self;
        Built { value: change(value), point, assumed, field, meanings }
    }

    /// A formula in the generators of the field, with the constants that they stand for.
    pub(crate) fn restore(&self, formula: &Formula) -> Formula {
        self.meanings.restore(formula)
    }

    pub(super) fn field(&self) -> &Tower<K> {
        &self.field
    }

    /// An element of the value's field, with the constants in place of their names.
    pub fn written(&self, a: &TowerElement<K>) -> Formula {
        let forms = [Formula::element(&self.field, a), Formula::factored_element(&self.field, a)];
        shortest(forms.map(|form| self.meanings.restore(&form)))
    }

    /// The coefficients of an operator over that field, in this variable and moved back from the point.
    pub fn coefficients<A: OreAlgebra<Field = Tower<K>>>(
        &self,
        operator: &Operator<A>,
        variable: &str,
    ) -> Vec<Formula> {
        let (k, x) = (&self.field, Formula::symbol(variable));
        let back = self.point.to_number().and_then(|point| k.rational(&-point)).unwrap_or_else(|| k.zero());
        let moved = Operator::new(operator.algebra(), operator.numerators().iter().map(|c| c.shift(&back)).collect());
        let term = |(power, c): (usize, &TowerElement<K>)| {
            self.meanings.restore(&Formula::element(k, c)) * x.pow(power as i64)
        };
        moved.primitive().numerators().iter().map(|c| Formula::sum(c.terms().map(term))).collect()
    }

    /// The function that a [plain entry](LocalSeries::plain_entry) of a series stands before.
    pub(super) fn monomial(&self, series: &LocalSeries<Tower<K>>, [m, j]: [usize; 2], variable: &str) -> Formula {
        let distance = Formula::symbol(variable) - &self.point;
        let exponent = self.field.add(&series.exponent, &self.field.integer(m as i64));
        distance.pow(self.written(&exponent)) * Formula::log(distance).pow(j as i64)
    }
}

impl<K: IntegerRoots + Factorization> Built<HolonomicFunction<Tower<K>>, K> {
    /// The terms that fix the function, each as a power of the variable and its logarithm, and a coefficient.
    pub fn initial_terms(&self, variable: &str) -> Vec<[Formula; 2]> {
        let mut terms = Vec::new();
        for series in self.value.initial() {
            for (m, row) in series.rows.iter().enumerate() {
                let places = (0..row.len().max(1)).rev().map(|j| [m, j]);
                terms.extend(places.map(|place| {
                    [self.monomial(series, place, variable), self.written(&series.plain_entry(&self.field, place))]
                }));
            }
        }
        terms
    }
}

/// The function that a formula is to the right of 0, or of another [point](Built::point), with an operator of the least
/// order that is found. Other symbols are the field's generators, or else parameters. An indefinite integral gets an
/// arbitrary constant.
///
/// # Example: find the equation of a product, and see a formula refused
///
/// ```
/// use indicial::holonomic::function_of;
/// use indicial::prelude::*;
/// use indicial::Tower;
///
/// let build = |text: &str| function_of(&Tower::new(Rationals), &text.parse()?, "x", &Limits::default());
/// assert_eq!(build("exp(x)*sin(x)")?.value.operator().to_string(), "D^2 - 2*D + 2");
/// assert_eq!(build("1 + tan(x)").unwrap_err().kind(), ErrorKind::Unsupported);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// [`Unsupported`](crate::ErrorKind::Unsupported) for a part outside the class, which the message names; or if the formula
/// divides by zero, or a limit is passed.
pub fn function_of<K: IntegerRoots + Factorization>(
    field: &Tower<K>,
    formula: &Formula,
    variable: &str,
    limits: &Limits,
) -> Result<Built<HolonomicFunction<Tower<K>>, K>> {
    let mut failure = None;
    for point in points() {
        match functions_at(field, std::slice::from_ref(formula), variable, &point, limits) {
            Ok(Some(built)) => return Ok(built.map(|mut all| all.remove(0))),
            Ok(None) => {}
            Err(error) if error.is_limit() && failure.is_none() => failure = Some(error),
            Err(error) => return Err(failure.unwrap_or(error)),
        }
    }
    Err(failure.unwrap_or_else(|| no_expansion(formula)))
}

pub(super) fn no_expansion(formula: &Formula) -> Error {
    Error::unsupported(format!("no point was found at which {formula} has a series to give its initial values"))
}

/// The sequence that a formula is from the index `start` on, or from after the last index at which it is undefined, with
/// a recurrence of the least order that is found. With a `q`, the recurrence is in `x = qⁿ`.
///
/// # Example: find the recurrence of the squares of the Fibonacci numbers
///
/// ```
/// use indicial::holonomic::sequence_of;
/// use indicial::prelude::*;
/// use indicial::Tower;
///
/// let squares = sequence_of(&Tower::new(Rationals), &"fibonacci(n)^2".parse()?, "n", 0, None, &Limits::default())?;
/// assert_eq!(squares.value.operator().to_string(), "S^3 - 2*S^2 - 2*S + 1");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// As for [`function_of`].
pub fn sequence_of<K: IntegerRoots + Factorization>(
    field: &Tower<K>,
    formula: &Formula,
    index: &str,
    start: i64,
    q: Option<&Formula>,
    limits: &Limits,
) -> Result<Built<HolonomicSequence<Standard<Tower<K>>>, K>> {
    let (sequences, lifted) = Sequences::new(field, &[with_finite_sums(formula, index, start)], index, q, limits)?;
    let sequence = sequences.reaching(&lifted[0], sequences.build(&lifted[0])?, start)?;
    Ok(sequences.built(sequence))
}

/// The refusal for a part that no rule of closure reaches.
fn outside<K: Scalars>(constants: &Constants<'_, K>, part: &Formula, variable: &str) -> Error {
    let part = constants.meanings.restore(part);
    Error::unsupported(format!(
        "{part} is outside the class: no rule shows that it is holonomic (D-finite) in {variable}"
    ))
}
