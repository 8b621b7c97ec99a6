//! What can be expanded at a point, and its coefficients there.

use crate::control::Limits;
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::precise::{Precise, magnitude};
use crate::induction::SeriesEquation;
use crate::ore::{Equation, Operator, OreAlgebra, Standard, StandardForm, zero_operator};
use crate::poly::roots::require_distinct_powers;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::polygon::{Local, too_few_terms};
use crate::series::{End, Series};
use crate::tower::Extension;

/// An operator or an equation that has formal solutions.
///
/// An algebra other than that of D, S or Q goes through its [`StandardForm`], and its solutions are written in that
/// form's [variable](StandardForm::variable).
///
/// # Example: write a function for operators and equations alike
///
/// ```
/// use indicial::asymptotics::Expandable;
/// use indicial::prelude::*;
///
/// fn is_regular_at_zero(equation: &impl Expandable<Field = Rationals>) -> Result<bool, Error> {
///     let exponents = asymptotics::exponents(equation, End::Ascending, &Limits::default())?;
///     Ok(exponents.iter().all(|exponent| exponent.part.polar.is_zero()))
/// }
///
/// let algebra = Differential::new(Rationals);
/// assert!(is_regular_at_zero(&Operator::parse(&algebra, "x*D - 1")?)?);
/// assert!(!is_regular_at_zero(&Equation::parse(&algebra, "x^2*y' = y + 1")?)?);
/// # Ok::<(), Error>(())
/// ```
pub trait Expandable {
    /// The field of the coefficients.
    type Field: Field;

    /// The equation in D, S or Q, with its coefficients as series at `end`.
    ///
    /// # Errors
    /// If the algebra has no standard form, or a limit is passed.
    fn expand(&self, end: End, limits: &Limits) -> Result<SeriesEquation<Standard<Self::Field>>>;
}

impl<A: OreAlgebra> Expandable for Equation<A> {
    type Field = A::Field;

    fn expand(&self, end: End, limits: &Limits) -> Result<SeriesEquation<Standard<A::Field>>> {
        let form = StandardForm::new(self.operator().algebra())?;
        let expanded = |coefficients: &[Polynomial<A::Field>], right: &Polynomial<A::Field>| {
            let series = |p| Series::from_polynomial(p, end);
            let right = (!right.is_zero()).then(|| series(right));
            SeriesEquation::new(form.algebra(), coefficients.iter().map(series).collect(), right)
        };
        if form.is_identity() {
            return Ok(expanded(self.operator().numerators(), self.right()));
        }
        let standard = form.equation(self, limits)?;
        Ok(expanded(standard.operator().numerators(), standard.right()))
    }
}

impl<A: OreAlgebra> Expandable for Operator<A> {
    type Field = A::Field;

    fn expand(&self, end: End, limits: &Limits) -> Result<SeriesEquation<Standard<A::Field>>> {
        Equation::from(self).expand(end, limits)
    }
}

impl<A: OreAlgebra> Expandable for SeriesEquation<A> {
    type Field = A::Field;

    fn expand(&self, end: End, _: &Limits) -> Result<SeriesEquation<Standard<A::Field>>> {
        let form = StandardForm::new(self.ore_algebra())?;
        if !form.is_identity() || matches!(form.algebra(), Standard::Shift(_)) {
            return Err(Error::unsupported("formal solutions with series coefficients need the algebra of D or Q"));
        }
        self.require_end(end)?;
        Ok(SeriesEquation::new(form.algebra(), self.coefficients().to_vec(), self.right().cloned()))
    }
}

/// An equation at a point, from which each depth of the recursion takes the terms that it needs.
#[derive(Clone)]
pub(super) struct Source<K: Field> {
    pub(super) algebra: Standard<K>,
    pub(super) end: End,
    /// `None` stands for 0. The last one, and the first of a shift, begin with a known nonzero term.
    coefficients: Vec<Option<Series<K>>>,
    pub(super) right: Option<Series<K>>,
}

impl<K: Field> Source<K> {
    pub(super) fn q(&self) -> Option<&K::Element> {
        if let Standard::QShift(inner) = &self.algebra { Some(inner.q()) } else { None }
    }

    /// Whether the recurrence for the rows has finitely many diagonals, as long as the coefficients are finite.
    pub(super) fn is_banded(&self) -> bool {
        !matches!(self.algebra, Standard::Shift(_))
    }
}

impl<K: IntegerRoots + Factorization> Source<K> {
    pub(super) fn new(equation: &SeriesEquation<Standard<K>>, end: End) -> Result<Self> {
        let algebra = equation.ore_algebra().clone();
        match &algebra {
            Standard::Shift(_) if end == End::Ascending => {
                return Err(Error::undefined("the solutions of a recurrence have expansions only at infinity"));
            }
            Standard::QShift(inner) => require_distinct_powers(inner.field(), inner.q())?,
            _ => {}
        }
        let mut coefficients: Vec<_> =
            equation.coefficients().iter().map(|c| (c.finite_length() != Some(0)).then(|| c.clone())).collect();
        sharpen_first(&mut coefficients.iter_mut().rev())?;
        while coefficients.pop_if(|c| c.is_none()).is_some() {}
        if coefficients.is_empty() {
            return Err(zero_operator());
        }
        if !matches!(algebra, Standard::Differential(_)) {
            sharpen_first(&mut coefficients.iter_mut())?;
        }
        let right = equation.right().map_or(Ok(None), Series::without_leading_zeros)?;
        Ok(Self { algebra, end, coefficients, right })
    }

    pub(super) fn field(&self) -> &K {
        self.algebra.field()
    }

    /// The number of independent solutions.
    pub(super) fn dimension(&self) -> usize {
        let is_shift = !matches!(self.algebra, Standard::Differential(_));
        self.coefficients.len() - 1 - self.coefficients.iter().take_while(|c| is_shift && c.is_none()).count()
    }

    /// The operator over `field`, with enough of its coefficients for the polygons and for `count` rows.
    pub(super) fn local(&self, field: &Extension<K>, count: usize) -> Result<Local<Extension<K>>> {
        let starts: Vec<_> = self.coefficients.iter().flatten().map(Series::start).collect();
        let offset = starts.iter().copied().min().unwrap_or(0);
        // No polygon is higher than this, and no substitution lowers a term by more than twice that.
        let height = (starts[0].max(starts[starts.len() - 1]) - offset) as usize + self.coefficients.len();
        let depth = 2 * height + count + 2;
        let (mut polynomials, mut known) = (Vec::new(), Vec::new());
        for series in &self.coefficients {
            let (start, length) =
                series.as_ref().map_or((0, Some(0)), |c| ((c.start() - offset) as usize, c.finite_length()));
            let terms = series.as_ref().map_or(Ok(Vec::new()), |c| c.coefficients(length.unwrap_or(depth)))?;
            known.push(length.is_none().then_some(start + terms.len()));
            polynomials
                .push(Polynomial::new(field, terms.into_iter().map(|c| field.embed(c)).collect()).times_x_power(start));
        }
        Ok(match &self.algebra {
            Standard::Differential(_) => Local::of_derivatives(&polynomials, offset, &known, self.end),
            Standard::Shift(_) => Local::of_shifts(polynomials, offset),
            Standard::QShift(inner) => {
                let q = field.embed(inner.q().clone());
                Local::of_q_shifts(polynomials, offset, &known, &q, self.end)
            }
        })
    }

    /// For the q-shift, the minimal polynomial of `q^(1/degree)`.
    pub(super) fn root_of_q(&self, degree: usize) -> Result<Option<Polynomial<K>>> {
        self.q().map(|q| principal_root(self.field(), q, degree)).transpose()
    }
}

/// Moves the start of the first series that is not 0 to its first nonzero term.
fn sharpen_first<K: Field>(coefficients: &mut dyn Iterator<Item = &mut Option<Series<K>>>) -> Result<()> {
    for slot in coefficients {
        *slot = slot.as_ref().map_or(Ok(None), Series::without_leading_zeros)?;
        if let Some(series) = slot {
            return if series.coefficients(1)?.is_empty() { Err(too_few_terms()) } else { Ok(()) };
        }
    }
    Ok(())
}

/// The irreducible factor of `X^degree - a` that has the principal root. Where the field's elements have no numerical
/// values, the roots cannot be told apart, and any factor serves.
fn principal_root<K: IntegerRoots + Factorization>(k: &K, a: &K::Element, degree: usize) -> Result<Polynomial<K>> {
    let power = Polynomial::monomial(k, k.one(), degree) - Polynomial::constant(k, a.clone());
    let mut factors: Vec<_> = power.factor()?.into_iter().map(|(factor, _)| factor.monic()).collect();
    if factors.len() == 1 {
        return Ok(factors.remove(0));
    }
    let precise = Precise::new(256);
    let value = |c: &K::Element| Some(precise.rational(&k.specialize(c, 0)?));
    let root = value(a).and_then(|a| precise.exp(&(precise.log(&a)? / precise.integer(degree as i64))));
    let vanishes = |factor: &Polynomial<K>| {
        let term = |(i, c): (usize, _)| Some(value(c)? * precise.integer_power(root.as_ref()?, i as i64)?);
        let terms = factor.terms().map(term).collect::<Option<Vec<_>>>()?;
        let sum = terms.iter().fold(precise.integer(0), |sum, term| sum + term);
        Some(magnitude(&sum) < magnitude(&terms[0]) - 128.0)
    };
    let principal = factors.iter().position(|factor| vanishes(factor) == Some(true));
    Ok(factors.swap_remove(principal.unwrap_or(0)))
}
