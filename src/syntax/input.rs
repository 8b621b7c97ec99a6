//! A whole input: the equation, its initial values and its range, read before any field is chosen.

use std::collections::BTreeSet;

use super::Formula;
use super::roles::{Function, Roles, Shape, Term, print};
use crate::control::Limits;
use crate::error::Result;

/// Which of the built-in algebras an input belongs to.
///
/// # Example: learn which algebra a text needs
///
/// ```
/// use indicial::Limits;
/// use indicial::syntax::{Input, Kind, Notation};
///
/// let read = |text| Input::read(text, &Notation::default(), &Limits::default());
/// assert_eq!(read("y' = y")?.kind(), Some(Kind::Differential));
/// assert_eq!(read("a(n+1) = 2*a(n)")?.kind(), Some(Kind::Shift));
/// assert_eq!(read("f(q*x) = (1 - x)*f(x)")?.kind(), Some(Kind::QShift));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// [`Differential`](crate::Differential).
    Differential,
    /// [`Shift`](crate::Shift).
    Shift,
    /// [`QShift`](crate::QShift).
    QShift,
}

/// Settles what cannot be inferred from the text. The default infers everything.
///
/// # Example: read an operator that a commutative system printed
///
/// ```
/// use indicial::prelude::*;
/// use indicial::syntax::{Input, Notation};
///
/// let (algebra, limits, mut notation) = (Differential::new(Rationals), Limits::default(), Notation::default());
/// assert_eq!(Input::read("D*x", &notation, &limits)?.operator(&algebra)?.to_string(), "x*D + 1");
/// notation.commutative = true;
/// assert_eq!(Input::read("D*x", &notation, &limits)?.operator(&algebra)?.to_string(), "x*D");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Notation {
    /// The name of the variable.
    pub variable: Option<String>,
    /// The name of the unknown function.
    pub unknown: Option<String>,
    /// Whether `D*x` means `x*D`, as commutative systems print it.
    pub commutative: bool,
    /// Names that are constants, whatever they look like.
    pub constants: Vec<String>,
    /// The kind to expect, which bears on which letter is taken for the variable.
    pub kind: Option<Kind>,
    /// The name of the generator of an algebra that is not built in.
    pub generator: Option<String>,
    /// The index of the first term in a list such as `starting with 1, 3`.
    pub start: Option<i64>,
}

impl Notation {
    /// Whether the name is given as a constant or as the variable.
    pub(super) fn declares(&self, name: &str) -> bool {
        self.constants.iter().chain(&self.variable).any(|known| known == name)
    }

    /// Whether the name is a usual one of a generator, or that of the algebra at hand.
    pub(super) fn is_generator(&self, name: &str) -> bool {
        super::roles::names::generator(name).is_some() || self.generator.as_deref() == Some(name)
    }
}

/// What a text asks for besides its equation, as a call such as `RecurrenceTable[…, {n, 1, 20}]` does.
///
/// # Example: see which terms a pasted call asks for
///
/// ```
/// use indicial::Limits;
/// use indicial::syntax::{Input, Notation};
///
/// let text = "RecurrenceTable[{a[n+1] == 2 a[n], a[1] == 1}, a, {n, 3, 20}]";
/// let input = Input::read(text, &Notation::default(), &Limits::default())?;
/// assert_eq!((input.wishes().first, input.wishes().last), (Some(3), Some(20)));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Wishes {
    /// The point of expansion, as a formula.
    pub at: Option<String>,
    /// The number of a series' terms.
    pub terms: Option<usize>,
    /// The index of the first term of a sequence to show.
    pub first: Option<i64>,
    /// The index of the last one.
    pub last: Option<i64>,
}

/// An equation or operator that has been read, but not yet evaluated in an algebra.
///
/// # Example: read a recurrence with subscripts
///
/// ```
/// use indicial::prelude::*;
/// use indicial::syntax::{Input, Kind, Notation};
///
/// let input = Input::read("(n+1)a_n = (4n-2)a_{n-1}, a_0 = 1", &Notation::default(), &Limits::default())?;
/// assert_eq!((input.kind(), input.variable()), (Some(Kind::Shift), "n"));
/// let equation = input.equation(&Shift::new(Rationals))?;
/// assert_eq!(equation.operator().format("n"), "(n + 2)*S - 4*n - 2");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Input {
    pub(super) sides: Vec<Term>,
    /// Pairs of a value of the unknown and what it equals.
    pub(super) values: Vec<[Term; 2]>,
    pub(super) holds_from: Option<i64>,
    pub(super) holds_throughout: bool,
    pub(super) roles: Roles,
    pub(super) kind: Option<Kind>,
    pub(super) has_series: bool,
    pub(super) commutative: bool,
    pub(super) wishes: Wishes,
    pub(super) warnings: Vec<String>,
    pub(super) limits: Limits,
}

impl Input {
    /// Reads an input in any of the notations.
    ///
    /// # Example: find the names in an equation from a paper
    ///
    /// ```
    /// use indicial::Limits;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let input = Input::read(r"\frac{d^2 u}{dt^2} + \omega^2 u = 0", &Notation::default(), &Limits::default())?;
    /// assert_eq!((input.unknown(), input.variable()), (Some("u"), "t"));
    /// assert_eq!(input.parameters(), ["omega"]);
    /// # Ok::<(), indicial::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is malformed or ambiguous, or passes a limit. The error points at the place where there is one.
    pub fn read(text: &str, notation: &Notation, limits: &Limits) -> Result<Self> {
        super::reading::read(text, notation, true, limits)
    }

    /// The kind of equation, or `None` if it has order 0 and so fits every kind.
    pub fn kind(&self) -> Option<Kind> {
        self.kind
    }

    /// The name of the variable.
    pub fn variable(&self) -> &str {
        &self.roles.variable
    }

    /// Whether the text shows its variable. If not, the variable is the default one.
    pub fn shows_variable(&self) -> bool {
        self.roles.variable_is_shown
    }

    /// The name of the unknown, or `None` for an operator.
    pub fn unknown(&self) -> Option<&str> {
        self.roles.unknown.as_deref()
    }

    /// The other free names, sorted.
    pub fn parameters(&self) -> Vec<String> {
        let mut names = BTreeSet::new();
        self.sides.iter().chain(self.values.iter().flatten()).for_each(|term| term.collect_parameters(&mut names));
        names.into_iter().collect()
    }

    /// Each initial or boundary value in plain infix text, whether or not a field holds it.
    ///
    /// # Example: list values that are no rational numbers
    ///
    /// ```
    /// use indicial::Limits;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let input = Input::read("a_{n+1} = 2a_n, a_0 = sqrt(2)", &Notation::default(), &Limits::default())?;
    /// assert_eq!(input.written_values(), ["a(0) = sqrt(2)"]);
    /// # Ok::<(), indicial::Error>(())
    /// ```
    pub fn written_values(&self) -> Vec<String> {
        let written = |value: &[Term; 2]| value.each_ref().map(|side| print::plain(side, &self.roles)).join(" = ");
        self.values.iter().map(written).collect()
    }

    /// Whether the text says that its recurrence holds for all indices, as with `for all n`.
    pub fn holds_throughout(&self) -> bool {
        self.holds_throughout
    }

    /// What the text asks for besides its equation.
    ///
    /// # Example: take the point and the length of a series from a pasted call
    ///
    /// ```
    /// use indicial::Limits;
    /// use indicial::syntax::{Input, Notation};
    ///
    /// let text = "AsymptoticDSolveValue[y'[x] == y[x], y[x], {x, 1, 5}]";
    /// let input = Input::read(text, &Notation::default(), &Limits::default())?;
    /// assert_eq!((input.wishes().at.as_deref(), input.wishes().terms), (Some("1"), Some(6)));
    /// # Ok::<(), indicial::Error>(())
    /// ```
    pub fn wishes(&self) -> &Wishes {
        &self.wishes
    }

    /// What was set aside, and the places that were read in one of two plausible ways.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Whether a coefficient or the right side is a series, so that only [`series_equation`](Self::series_equation) applies.
    pub fn has_series(&self) -> bool {
        self.has_series
    }

    pub(super) fn finds_series(&self) -> bool {
        let is_series = |shape: &Shape| match shape {
            Shape::Call(Function::BigO, _) => true,
            Shape::Call(Function::Reciprocal(_) | Function::Higher(_), arguments) => {
                arguments.iter().any(Term::has_variable)
            }
            Shape::Call(Function::Elementary(_) | Function::Quotient(..) | Function::Sqrt, arguments) => {
                arguments[0].has_variable()
            }
            Shape::Power(base, exponent) => {
                base.has_variable() && matches!(exponent.to_integer(&self.limits), Ok(None))
            }
            _ => false,
        };
        self.sides.iter().any(|side| side.contains(&is_series))
    }

    /// The number `c` of least size among the arguments `c·x` of the unknown. It can serve as q.
    pub fn scaling(&self) -> Option<num_rational::BigRational> {
        let mut factors = Vec::new();
        let mut visit = |term: &Term| {
            if let Shape::Unknown(_, Some(argument)) = &term.shape {
                let at_one = argument.at(&Shape::Variable, 1);
                factors.extend(at_one.to_number(&self.limits).ok().flatten().filter(|c| !num_traits::One::is_one(c)));
            }
        };
        self.sides.iter().for_each(|side| side.walk(&mut visit));
        factors.into_iter().min_by_key(|c| (c.numer().magnitude() * c.denom().magnitude(), !c.is_integer()))
    }

    /// Replaces a parameter by a value.
    pub fn substitute(&mut self, parameter: &str, value: &Formula) {
        let target = Shape::Parameter(parameter.to_owned());
        self.sides
            .iter_mut()
            .chain(self.values.iter_mut().flatten())
            .for_each(|term| term.replace(&target, &value.term().shape));
        self.has_series = self.finds_series();
    }
}

/// The equation or operator as it was understood, in plain infix text.
impl std::fmt::Display for Input {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let shown = |side: &Term| {
            let mut side = side.clone();
            if self.kind != Some(Kind::Differential) {
                let variable = Term { shape: Shape::Variable, span: side.span.clone() };
                side.replace(&Shape::Unknown(0, None), &Shape::Unknown(0, Some(variable.into())));
            }
            print::plain(&side, &self.roles)
        };
        let sides: Vec<_> = self.sides.iter().map(shown).collect();
        f.write_str(&sides.join(" = "))
    }
}
