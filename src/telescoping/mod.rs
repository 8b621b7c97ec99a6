//! Creative telescoping: the operator in one variable that makes a term a difference or a derivative in the other.
//!
//! `docs/telescoping.md` says what it takes and how it works.

mod boundary;
mod gamma;
mod integrand;
mod lines;
mod plane;
mod ray;
mod reading;
mod reduction;
mod relation;
mod term;

pub(crate) use boundary::{SumRecurrence, recurrence_of_sum};
pub(crate) use lines::End;
pub(crate) use plane::Plane;
pub(crate) use reading::{Reader, read_growing};
pub(crate) use reduction::{OfDifferences, Reduction};
use relation::{Module, Motions};
pub(crate) use term::Term;

use crate::closed_form::{Constants, Meanings};
use crate::control::Limits;
use crate::error::{Error, ErrorKind, Result};
use crate::field::Field;
use crate::formula::{Formula, Function};
use crate::ore::{Operator, Standard};
use crate::poly::{Factorization, IntegerRoots};
use crate::tower::Tower;

/// What is done in the inner variable, and with which operator in the outer one.
///
/// # Example: take the parameter of an integral for an index, or for a continuous variable
///
/// ```
/// use indicial::prelude::*;
/// use indicial::telescoping::{Kind, telescope};
/// use indicial::Tower;
///
/// let operator = |text: &str, kind| {
///     let found = telescope(&Tower::new(Rationals), &text.parse()?, ["x", "t"], kind, &Limits::default())?;
///     Ok::<_, Error>(found.map(|telescoper| telescoper.operator().to_string()))
/// };
/// assert_eq!(operator("t^x*exp(-t)", Kind::IndexedIntegral)?.as_deref(), Some("S - x - 1"));
/// assert_eq!(operator("exp(-t^2 + x*t)", Kind::Integral)?.as_deref(), Some("2*D - x"));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A sum, with a shift. The term is hypergeometric or q-hypergeometric in both variables.
    Sum,
    /// An integral, with a derivative. The term is hyperexponential in both variables.
    Integral,
    /// An integral, with a shift. The term is hypergeometric in the outer variable.
    IndexedIntegral,
}

/// An operator `L` in the outer variable, such that `L·F` is the difference or the derivative of a rational multiple of
/// `F` in the inner one.
///
/// # Example: prove that the rows of Pascal's triangle double
///
/// ```
/// use indicial::prelude::*;
/// use indicial::telescoping::{Kind, telescope};
/// use indicial::Tower;
///
/// let term = "binomial(n, k)".parse()?;
/// let found = telescope(&Tower::new(Rationals), &term, ["n", "k"], Kind::Sum, &Limits::default())?;
/// let telescoper = found.expect("a proper term has one");
/// assert_eq!(telescoper.coefficients(), [(-2).into(), 1.into()]);
/// assert_eq!(telescoper.certificate()?, "k/(k - n - 1)".parse()?);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Telescoper<K: Field> {
    operator: Operator<Standard<Tower<K>>>,
    plane: Plane<K>,
    motions: Motions<K>,
    kind: Kind,
    meanings: Meanings,
}

impl<K: IntegerRoots + Factorization> Telescoper<K> {
    /// `L` in [primitive](Operator::primitive) form, over the field and the constants that the term needs. Its `x` is the
    /// outer variable, or q to that power.
    pub fn operator(&self) -> &Operator<Standard<Tower<K>>> {
        &self.operator
    }

    /// The base, if the term is q-hypergeometric.
    pub fn q(&self) -> Option<Formula> {
        self.plane.lattice.q().map(|q| self.meanings.restore(&Formula::element(self.plane.ground(), q)))
    }

    /// The coefficients of `L` in the outer variable, order 0 first.
    pub fn coefficients(&self) -> Vec<Formula> {
        let point = self.plane.lattice.written_point(&self.plane.outer);
        self.operator.numerators().iter().map(|c| self.meanings.restore(&Formula::polynomial(c, &point))).collect()
    }

    /// The rational function `R` for which `L·F` is the difference or the derivative of `R·F`. It is computed by this
    /// call, and may be far larger than `L`.
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn certificate(&self) -> Result<Formula> {
        let part = Module::new(&self.plane, &self.motions, self.kind)?.certificate(&self.operator)?;
        Ok(self.plane.written(&part.over(&self.motions.multiple), &self.meanings))
    }
}

/// The telescoper of least order of a term in the two `variables`, the outer one first. `None` is a proof that it has
/// none. Other symbols are the field's generators, or else generic parameters.
///
/// # Example: find Apéry's recurrence, and a term without any
///
/// ```
/// use indicial::prelude::*;
/// use indicial::telescoping::{Kind, telescope};
/// use indicial::Tower;
///
/// let of = |text: &str| telescope(&Tower::new(Rationals), &text.parse()?, ["n", "k"], Kind::Sum, &Limits::default());
/// let apery = of("binomial(n, k)^2*binomial(n + k, k)")?.expect("it is proper");
/// assert_eq!(apery.operator().to_string(), "(x^2 + 4*x + 4)*S^2 + (-11*x^2 - 33*x - 25)*S - x^2 - 2*x - 1");
/// assert!(of("1/(n^2 + k^2 + 1)")?.is_none());
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// [`Unsupported`](ErrorKind::Unsupported) for a term outside the class, whose part the message names; or if the
/// term is 0 or undefined, the variables are the same, or a limit is passed.
pub fn telescope<K: IntegerRoots + Factorization>(
    field: &Tower<K>,
    term: &Formula,
    variables: [&str; 2],
    kind: Kind,
    limits: &Limits,
) -> Result<Option<Telescoper<K>>> {
    let [outer, inner] = variables;
    if outer == inner {
        return Err(Error::invalid(format!("{inner} cannot be both variables")));
    }
    if term.is_undefined() {
        return Err(Error::division_by_zero());
    }
    if term.is_zero() {
        return Err(zero_term());
    }
    let mut symbols = Constants::new(field, outer, limits);
    for name in term.symbols().iter().filter(|name| !variables.contains(&name.as_str())) {
        symbols.lift(&Formula::symbol(name))?;
    }
    let read = |q: Option<&Formula>| {
        let mut constants = symbols.clone();
        let (plane, motions) =
            read_growing(&mut constants, variables, q, limits, &|reader| reader.motions(term, kind))?;
        Ok((constants, plane, motions))
    };
    let (constants, plane, motions) =
        if kind == Kind::Sum { with_any_base(term, variables, &read) } else { read(None) }?;
    let found = Module::new(&plane, &motions, kind)?.telescoper()?;
    match (found, &constants.assumed()[..]) {
        (None, [constant, ..]) => Err(Error::unsupported(format!(
            "there is no telescoper unless {constant} is related to the other constants, which is not known"
        ))),
        (found, _) => {
            Ok(found.map(|operator| Telescoper { operator, plane, motions, kind, meanings: constants.meanings }))
        }
    }
}

/// The outcome for a term without a q, or else with the first base that is not refused.
pub(crate) fn with_any_base<T>(
    term: &Formula,
    names: [&str; 2],
    attempt: &dyn Fn(Option<&Formula>) -> Result<T>,
) -> Result<T> {
    let has_q_function = term.any(&|part| part.argument_of(&[Function::QBinomial, Function::QPochhammer]).is_some());
    let mut refusal = match attempt(None) {
        Err(error) if error.kind() == ErrorKind::Unsupported => error,
        outcome => return outcome,
    };
    let mut is_apt = !has_q_function;
    for base in term.bases_for_q(&names) {
        match attempt(Some(&base)) {
            // A root of unity is no base.
            Err(error) if error.kind() == ErrorKind::InvalidInput => {}
            Err(error) if error.kind() == ErrorKind::Unsupported && is_apt => {}
            Err(error) if error.kind() == ErrorKind::Unsupported => (refusal, is_apt) = (error, true),
            outcome => return outcome,
        }
    }
    Err(refusal)
}

fn zero_term() -> Error {
    Error::invalid("the term is zero")
}
