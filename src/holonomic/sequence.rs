//! A holonomic sequence: a recurrence, and its terms up to where the recurrence gives all the others.

use num_bigint::BigInt;

use super::grid::Grid;
use super::{annihilator_of_image, first_unit, symmetric_power, symmetric_product};
use crate::control::{Limit, Limits};
use crate::error::{Error, ErrorKind, Result};
use crate::field::{Field, FieldExt};
use crate::ore::{AlgebraExt, Operator, OreAlgebra, PseudoLinear, Scalar};
use crate::poly::roots::to_index;
use crate::poly::{IntegerRoots, Polynomial};
use crate::sequence::position;

/// A sequence with a recurrence in the algebra of a shift, or of a q-shift, where `x` stands for `qⁿ`. It keeps its
/// terms past the last index at which the recurrence fails or its leading coefficient vanishes.
///
/// The operators `+`, `-` and `*` on references work term by term, from the later of the two starts on. They give a
/// [`Result`], since they may pass the limits of the left operand.
///
/// # Example: prove that the squares of the Fibonacci numbers add up to F(n)·F(n + 1)
///
/// ```
/// use indicial::holonomic::HolonomicSequence;
/// use indicial::prelude::*;
///
/// let recurrence = Operator::parse(&Shift::new(Rationals), "S^2 - S - 1")?;
/// let fibonacci = HolonomicSequence::new(&recurrence, 0, &[0, 1].map(|n| Rationals.integer(n)), &Limits::default())?;
/// let sums = fibonacci.pow(2)?.partial_sums()?;
/// assert_eq!(sums.terms(6)?, [0, 1, 2, 6, 15, 40].map(|n| Rationals.integer(n)));
/// assert!(sums.equals(&(&fibonacci * &fibonacci.shift(1)?)?)?);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct HolonomicSequence<A: OreAlgebra> {
    pub(super) operator: Operator<A>,
    pub(super) grid: Grid<A::Field>,
    pub(super) start: i64,
    valid_from: i64,
    pub(super) terms: Vec<Scalar<A>>,
    pub(super) limits: Limits,
}

/// Gives that many first terms.
pub(super) type Source<'a, A> = &'a dyn Fn(usize) -> Result<Vec<Scalar<A>>>;

impl<A: OreAlgebra<Field: IntegerRoots>> HolonomicSequence<A> {
    /// The sequence that has these terms from the index `start` on, and then follows the recurrence. The given terms
    /// need not satisfy it.
    ///
    /// # Errors
    /// If the operator is zero, the algebra is no shift or q-shift, or the terms leave a later one open.
    pub fn new(operator: &Operator<A>, start: i64, terms: &[Scalar<A>], limits: &Limits) -> Result<Self> {
        operator.require_nonzero()?;
        let (grid, cleared) = (Grid::of(operator.algebra().rule())?, operator.numerators());
        let from = to_index(&start.into())? + terms.len() as i64 - operator.ord() as i64;
        let first_open = grid.last_root(operator.leading())?.filter(|root| *root >= from);
        if let Some(n) = first_open.or((from + (operator.lowest_order() as i64) < start).then_some(from)) {
            let index = n + operator.ord() as i64;
            return Err(Error::invalid(format!(
                "too few initial values: the recurrence does not give the term {index}"
            )));
        }
        let source = |count: usize| {
            let mut terms = terms[..count.min(terms.len())].to_vec();
            grid.unroll(cleared, start, &mut terms, count, limits).map(|()| terms)
        };
        Self::of_source(operator, start, from, &source, limits)
    }

    /// The sequence of a source, for which the operator is known to hold from the index `from` on.
    pub(super) fn of_source(
        operator: &Operator<A>,
        start: i64,
        from: i64,
        source: Source<'_, A>,
        limits: &Limits,
    ) -> Result<Self> {
        let (k, algebra) = (operator.field(), operator.algebra());
        let (grid, start) = (Grid::of(algebra.rule())?, to_index(&start.into())?);
        let (coefficients, unused) = grid.without_unused_terms(operator.primitive().numerators().to_vec());
        let (operator, from) = (Operator::new(algebra, coefficients).primitive(), start.max(from + unused as i64));
        let singular = grid.last_root(operator.leading())?.map_or(start, |root| start.max(root + 1));
        let length = |regular: i64| limits.check(Limit::Terms, regular - start, "the distance to a singular index");
        // One more term checks the operator.
        let mut terms = source(length(from.max(singular))? + operator.ord() + 1)?;
        let residuals = grid.residuals(operator.numerators(), start, &terms);
        let valid_from = start + residuals.iter().rposition(|r| !k.is_zero(r)).map_or(0, |last| last as i64 + 1);
        if valid_from > from {
            let message = format!("a fault in indicial: a derived recurrence fails at the index {}", valid_from - 1);
            return Err(Error::new(ErrorKind::Internal, message));
        }
        terms.truncate(length(valid_from.max(singular))? + operator.ord());
        Ok(Self { operator, grid, start, valid_from, terms, limits: limits.clone() })
    }

    pub(super) fn field(&self) -> &A::Field {
        self.operator.field()
    }

    /// The recurrence, in [primitive](Operator::primitive) form and with its lowest term at `n`.
    pub fn operator(&self) -> &Operator<A> {
        &self.operator
    }

    /// The index of the first term.
    pub fn start(&self) -> i64 {
        self.start
    }

    /// The first index from which on the recurrence holds.
    pub fn valid_from(&self) -> i64 {
        self.valid_from
    }

    /// The first terms, from which the recurrence gives all the others.
    pub fn initial(&self) -> &[Scalar<A>] {
        &self.terms
    }

    /// From this index on the recurrence holds and can be solved for its last term. So does every identity between
    /// rational functions that is derived from it, since its only denominators are shifts of the leading coefficient.
    pub(super) fn regular_from(&self) -> i64 {
        self.start + (self.terms.len() - self.operator.ord()) as i64
    }

    /// The first `count` terms.
    ///
    /// # Errors
    /// If they would pass a limit.
    pub fn terms(&self, count: usize) -> Result<Vec<Scalar<A>>> {
        let mut terms = self.terms[..count.min(self.terms.len())].to_vec();
        self.grid.unroll(self.operator.numerators(), self.start, &mut terms, count, &self.limits)?;
        Ok(terms)
    }

    pub(super) fn terms_from(&self, index: i64, count: usize) -> Result<Vec<Scalar<A>>> {
        let skipped = position(self.start, index)?;
        Ok(self.terms(skipped.saturating_add(count))?.split_off(skipped))
    }

    /// Whether every term is 0.
    pub fn is_zero(&self) -> bool {
        self.field().all_zero(&self.terms)
    }

    /// Whether the two agree from the later of their starts on. Either answer is a proof.
    ///
    /// # Errors
    /// If they belong to different algebras, or a limit is passed.
    pub fn equals(&self, other: &Self) -> Result<bool> {
        Ok((self - other)?.is_zero())
    }

    /// The same sequence under another operator, which must be a left multiple of its own.
    pub(super) fn under(&self, operator: &Operator<A>) -> Result<Self> {
        Self::of_source(operator, self.start, self.regular_from(), &|count| self.terms(count), &self.limits)
    }

    /// The sequence without its terms before `index`.
    ///
    /// # Errors
    /// If the index lies before the start, or a limit is passed.
    pub fn starting_at(&self, index: i64) -> Result<Self> {
        Self::of_source(&self.operator, index, self.valid_from, &|count| self.terms_from(index, count), &self.limits)
    }

    /// The sequence with these terms before its first.
    pub(super) fn with_earlier(&self, earlier: &[Scalar<A>]) -> Result<Self> {
        let source = |count: usize| Ok([earlier, &self.terms(count.saturating_sub(earlier.len()))?].concat());
        Self::of_source(&self.operator, self.start - earlier.len() as i64, self.valid_from, &source, &self.limits)
    }

    /// The sequence times a constant.
    #[must_use]
    pub fn scale(&self, factor: &Scalar<A>) -> Self {
        Self { terms: self.field().scaled(&self.terms, factor), ..self.clone() }
    }

    fn termwise(
        &self,
        other: &Self,
        operator: &Operator<A>,
        join: impl Fn(&Scalar<A>, &Scalar<A>) -> Scalar<A>,
    ) -> Result<Self> {
        let start = self.start.max(other.start);
        let source = |count: usize| {
            let (left, right) = (self.terms_from(start, count)?, other.terms_from(start, count)?);
            Ok(left.iter().zip(&right).map(|(a, b)| join(a, b)).collect())
        };
        Self::of_source(operator, start, self.regular_from().max(other.regular_from()), &source, &self.limits)
    }

    pub(super) fn plus(&self, other: &Self) -> Result<Self> {
        self.termwise(other, &self.operator.lclm(&other.operator, &self.limits)?, |a, b| self.field().add(a, b))
    }

    pub(super) fn times(&self, other: &Self) -> Result<Self> {
        let operator = symmetric_product(&self.operator, &other.operator, &self.limits)?;
        self.termwise(other, &operator, |a, b| self.field().mul(a, b))
    }

    /// Each term to a power.
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn pow(&self, exponent: usize) -> Result<Self> {
        let operator = symmetric_power(&self.operator, exponent, &self.limits)?;
        self.termwise(self, &operator, |a, _| self.field().pow(a, exponent as u64))
    }

    /// The image under an operator.
    ///
    /// # Errors
    /// If the operator belongs to another algebra or has a pole at an index, or a limit is passed.
    pub fn apply(&self, operator: &Operator<A>) -> Result<Self> {
        let k = self.field();
        if let Some(pole) = self.grid.last_root(operator.denominator())?.filter(|pole| *pole >= self.start) {
            return Err(Error::undefined(format!("the operator has a pole at the index {pole}")));
        }
        let source = |count: usize| {
            if operator.is_zero() {
                return Ok(vec![k.zero(); count]);
            }
            let sums = self.grid.residuals(operator.numerators(), self.start, &self.terms(count + operator.ord())?);
            let below = operator.denominator().values(&self.grid.points(k, self.start, count));
            Ok(sums.iter().zip(&below).map(|(sum, below)| k.quotient(sum, below)).collect())
        };
        let image = annihilator_of_image(&self.operator, operator, &self.limits)?;
        Self::of_source(&image, self.start, self.regular_from(), &source, &self.limits)
    }

    /// The sequence `a(n + offset)`. Its start moves with it.
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn shift(&self, offset: i64) -> Result<Self> {
        self.subsequence(1, offset)
    }

    /// The sequence `a(step·n + offset)`, from the first `n` for which that is a term.
    ///
    /// # Errors
    /// If the step is 0, or a limit is passed.
    pub fn subsequence(&self, step: usize, offset: i64) -> Result<Self> {
        if step == 0 {
            return Err(Error::invalid("the step of a subsequence must be positive"));
        }
        let stride = self.limits.check(Limit::Order, step, "the step")? as i64;
        if matches!(self.grid, Grid::Powers(_)) {
            self.limits.check(Limit::Degree, offset.unsigned_abs(), "the offset")?;
        }
        let offset = to_index(&offset.into())?;
        let first_reaching = |index: i64| (index - offset + stride - 1).div_euclid(stride);
        let start = first_reaching(self.start);
        let source = |count: usize| {
            let terms =
                self.terms_from(stride * start + offset, (count.saturating_mul(step) + 1).saturating_sub(step))?;
            Ok(terms.into_iter().step_by(step).collect())
        };
        let operator = self.operator_in_steps(step, offset)?;
        Self::of_source(&operator, start, first_reaching(self.regular_from()), &source, &self.limits)
    }

    /// The new shift is `step` of the old ones on the window of terms that starts at `step·n + offset`.
    fn operator_in_steps(&self, step: usize, offset: i64) -> Result<Operator<A>> {
        let (k, algebra, order) = (self.field(), self.operator.algebra(), self.operator.ord());
        let inner = self.grid.moved(k, step, offset);
        let moved = |p: &Polynomial<A::Field>| p.compose(&inner);
        if step == 1 || order == 0 {
            return Ok(self.operator.map(algebra, moved));
        }
        let first = first_unit(k, order);
        let (shift, mut vector, mut images) = (PseudoLinear::modulo(&self.operator)?, first.clone(), Vec::new());
        for done in 1..step + order {
            vector = shift.apply(&vector)?;
            if done >= step {
                images.push(vector.iter().map(|c| c.map(moved)).collect());
            }
        }
        PseudoLinear::new(algebra, images)?.first_relation(&first, &self.limits)
    }

    /// The sequence whose term `m·n + i` is the term `n` of the part `i`, for `m` parts. It starts where all of them have.
    ///
    /// # Example: interlace the powers of 2 and of 3
    ///
    /// ```
    /// use indicial::holonomic::HolonomicSequence;
    /// use indicial::prelude::*;
    ///
    /// let powers = |text| {
    ///     HolonomicSequence::new(&Operator::parse(&Shift::new(Rationals), text)?, 0, &[Rationals.one()], &Limits::default())
    /// };
    /// let both = HolonomicSequence::interlace(&[powers("S - 2")?, powers("S - 3")?])?;
    /// assert_eq!(both.terms(6)?, [1, 1, 2, 3, 4, 9].map(|n| Rationals.integer(n)));
    /// assert_eq!(both.operator().to_string(), "S^4 - 5*S^2 + 6");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are no parts, or they belong to different algebras or that of a q-shift, or a limit is passed.
    pub fn interlace(parts: &[Self]) -> Result<Self> {
        let start =
            parts.iter().map(Self::start).max().ok_or_else(|| Error::invalid("there is nothing to interlace"))?;
        let spread = |residue: usize| parts[residue].starting_at(start)?.spread(parts.len(), residue);
        (1..parts.len()).try_fold(spread(0)?, |sum, residue| sum.plus(&spread(residue)?))
    }

    /// The sequence with the term `n` at `period·n + residue`, and zeros between.
    pub(super) fn spread(&self, period: usize, residue: usize) -> Result<Self> {
        let k = self.field();
        if matches!(self.grid, Grid::Powers(_)) {
            return Err(Error::unsupported("interlacing q-recurrences would need roots of q^n"));
        }
        let order = self.limits.check(Limit::Order, period.saturating_mul(self.operator.ord()), "the order")?;
        self.limits.check(Limit::Terms, period, "the period")?;
        let inner = self.grid.moved(k, 1, -(residue as i64)).scale(&k.reciprocal(&k.natural(period)));
        let mut coefficients = vec![Polynomial::zero(k); order + 1];
        coefficients
            .iter_mut()
            .step_by(period)
            .zip(self.operator.numerators())
            .for_each(|(new, c)| *new = c.compose(&inner));
        let source = |count: usize| {
            let terms = self.terms(count.div_ceil(period))?;
            Ok((0..count).map(|n| if n % period == residue { terms[n / period].clone() } else { k.zero() }).collect())
        };
        let [start, from] = [self.start, self.valid_from].map(|index| to_index(&(BigInt::from(index) * period)));
        Self::of_source(&Operator::new(self.operator.algebra(), coefficients), start?, from?, &source, &self.limits)
    }

    /// The sums of the terms from the start up to and including each index.
    ///
    /// # Errors
    /// If a limit is passed.
    pub fn partial_sums(&self) -> Result<Self> {
        let k = self.field();
        let operator = self.operator_in_steps(1, 1)? * (Operator::generator(self.operator.algebra()) - 1);
        let add = |sum: &mut Scalar<A>, term: &Scalar<A>| {
            *sum = k.add(sum, term);
            Some(sum.clone())
        };
        let source = |count: usize| Ok(self.terms(count)?.iter().scan(k.zero(), add).collect());
        Self::of_source(&operator, self.start, self.regular_from(), &source, &self.limits)
    }
}
