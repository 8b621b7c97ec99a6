//! The induction map for operators with polynomial coefficients.

use litemap::LiteMap;

use super::{Induced, InducibleOperator, Recurrence};
use crate::basis::CompatibleBasis;
use crate::basis::conversion::Conversion;
use crate::control::{Limits, cost, parallel};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::ore::{Equation, Operator, OreAlgebra};
use crate::poly::Polynomial;
use crate::series::{End, Series};
use crate::tower::nested;

/// The images of `x` and of the generator, which settle the image of every operator.
pub(super) struct Images<K: Field> {
    x: Recurrence<K>,
    generator: Recurrence<K>,
}

impl<K: Field> Images<K> {
    pub(super) fn new<A: OreAlgebra<Field = K>>(algebra: &A, basis: &impl CompatibleBasis<A>) -> Self {
        let ring = basis.index_ring(algebra);
        let [x, generator] = [basis.x_action(algebra), basis.generator_action(algebra)]
            .map(|action| Recurrence::from_action(&ring, action));
        Self { x, generator }
    }

    /// How near to `end` the image of `x^degree·∂^order` comes.
    pub(super) fn reach(&self, end: End, degree: i64, order: usize) -> i64 {
        degree * self.x.reach(end).unwrap_or(0) + order as i64 * self.generator.reach(end).unwrap_or(0)
    }

    /// The images of the generator's powers `0..count`, each to `depth` diagonals from `end`. Those that are not needed
    /// are left as 0, which saves most of the memory for a sparse operator.
    pub(super) fn generator_powers(
        &self,
        count: usize,
        is_needed: &dyn Fn(usize) -> bool,
        end: End,
        depth: i64,
    ) -> Vec<Recurrence<K>> {
        let ring = self.x.index_ring();
        let mut powers = vec![Recurrence::from_action(ring, vec![(0, Polynomial::one(ring.field()))])];
        for j in 1..count {
            let zero = Recurrence::from_action(ring, Vec::new());
            let last =
                if is_needed(j - 1) { powers[j - 1].clone() } else { std::mem::replace(&mut powers[j - 1], zero) };
            powers.push(self.generator.times_owned(last).cut(end, self.reach(end, 0, j) + depth));
        }
        powers
    }

    /// A step that no diagonal of the operator's image passes towards `end`.
    fn operator_reach(&self, coefficients: &[Polynomial<K>], end: End) -> i64 {
        let extremes =
            |(j, c): (usize, &Polynomial<K>)| [c.valuation(), c.degree()].map(|i| Some(self.reach(end, i? as i64, j)));
        coefficients.iter().enumerate().flat_map(extremes).flatten().min().unwrap_or(0)
    }

    /// The image's `depth` diagonals from its reach at `end`, by Horner's rule in `x`.
    fn image(&self, coefficients: &[Polynomial<K>], end: End, depth: i64) -> Recurrence<K> {
        let k = self.x.index_ring().field();
        let cutoff = self.operator_reach(coefficients, end) + depth;
        let powers = self.generator_powers(coefficients.len(), &|j| !coefficients[j].is_zero(), end, depth);
        let mut sum = Recurrence::from_action(self.x.index_ring(), Vec::new());
        // Where x only moves each element up by one, all the degrees can be taken in one step.
        let length = nested::inner_length(coefficients);
        let stride = if self.x.action().eq([(1, &Polynomial::one(k))]) { length.max(1) } else { 1 };
        for lowest in (0..length).step_by(stride).rev() {
            let cutoff = cutoff - self.reach(end, lowest as i64, 0);
            let mut terms: LiteMap<i64, Vec<[&[K::Element]; 2]>> = LiteMap::new();
            for (c, power) in coefficients.iter().zip(&powers) {
                for (moved, c) in
                    (0..).zip(c.coefficients().chunks(1).skip(lowest).take(stride)).filter(|(_, c)| !k.is_zero(&c[0]))
                {
                    let needed = power.action().filter(|(step, _)| (step + moved) * end.direction() < cutoff);
                    needed.for_each(|(step, alpha)| {
                        terms.entry(step + moved).or_default().push([c, alpha.coefficients()])
                    });
                }
            }
            sum = self.x.times_owned(sum).cut(end, cutoff);
            let heavy = terms.values().map(|pairs| pairs.len().pow(2)).sum::<usize>() > 20_000;
            for (step, alpha) in
                parallel::map(heavy, terms.into_iter().collect(), |(step, pairs)| (step, k.poly_dot(&pairs)))
            {
                sum.add_diagonal(step, Polynomial::new(k, alpha));
            }
        }
        sum
    }

    /// The memory that the whole image of such an operator takes.
    fn estimate(&self, operator: cost::Extent) -> f64 {
        let [x, generator] = [&self.x, &self.generator].map(|image| cost::Action {
            width: -(image.reach(End::Ascending).unwrap_or(0) + image.reach(End::Descending).unwrap_or(0)) as f64,
            degree: image.action().map(|(_, alpha)| alpha.deg()).max().unwrap_or(0) as f64,
        });
        let ring = self.x.index_ring();
        cost::recurrence(operator, x, generator, ring.base().map(|q| ring.field().measure(q)))
    }

    /// A bound on the number of diagonals.
    fn width(&self, coefficients: &[Polynomial<K>]) -> i64 {
        1 - self.operator_reach(coefficients, End::Ascending) - self.operator_reach(coefficients, End::Descending)
    }
}

impl<A: OreAlgebra> Operator<A> {
    /// The recurrence by which the operator acts on the coefficients of a series in `basis`.
    ///
    /// # Errors
    /// If a coefficient is not a polynomial. [`Equation`] clears denominators.
    pub fn induce(&self, basis: &impl CompatibleBasis<A>) -> Result<Recurrence<A::Field>> {
        Ok(self.induce_from(basis, End::Ascending, usize::MAX)?.known)
    }

    /// As [`induce`](Self::induce), with the size checked first.
    ///
    /// ```
    /// use indicial::prelude::*;
    ///
    /// let operator = Operator::parse(&Shift::new(Rationals), "x^20000*S - 1")?;
    /// let refusal = operator.checked_induce(&Falling, &Limits::default()).unwrap_err();
    /// assert_eq!(refusal.kind(), ErrorKind::LimitReached(Limit::Size));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Also if the recurrence would pass the size limit.
    pub fn checked_induce(&self, basis: &impl CompatibleBasis<A>, limits: &Limits) -> Result<Recurrence<A::Field>> {
        limits.check_size(Images::new(self.algebra(), basis).estimate(self.extent()), "the recurrence")?;
        self.induce(basis)
    }
}

impl<A: OreAlgebra, B: CompatibleBasis<A>> InducibleOperator<B> for Operator<A> {
    type Algebra = A;

    fn algebra(&self) -> &A {
        Operator::algebra(self)
    }

    fn order_bound(&self) -> usize {
        self.ord()
    }

    fn induce_from(&self, basis: &B, end: End, depth: usize) -> Result<Induced<A::Field>> {
        if !self.denominator().is_one() {
            return Err(Error::undefined(
                "only polynomial coefficients induce a finite recurrence; clear the denominators",
            ));
        }
        let (images, coefficients) = (Images::new(self.algebra(), basis), self.numerators());
        let (reach, width) = (images.operator_reach(coefficients, end), images.width(coefficients));
        let wanted = depth.min(width as usize) as i64;
        // The outermost diagonals may cancel, so the first nonzero one can lie deeper.
        let mut depth = wanted;
        while depth < width {
            let image = images.image(coefficients, end, depth);
            depth = match image.reach(end) {
                Some(first) if first - reach + wanted <= depth => return Ok(Induced::partial(image)),
                Some(first) => first - reach + wanted,
                None => 2 * depth + 1,
            };
        }
        Ok(Induced::whole(images.image(coefficients, end, width)))
    }
}

impl<A: OreAlgebra, B: CompatibleBasis<A>> InducibleOperator<B> for Equation<A> {
    type Algebra = A;

    fn algebra(&self) -> &A {
        self.operator().algebra()
    }

    fn order_bound(&self) -> usize {
        self.operator().ord()
    }

    fn induce_from(&self, basis: &B, end: End, depth: usize) -> Result<Induced<A::Field>> {
        self.operator().induce_from(basis, end, depth)
    }

    fn right_side(&self, basis: &B, end: End) -> Result<Option<Series<A::Field>>> {
        if self.right().is_zero() {
            return Ok(None);
        }
        let coordinates = Conversion::new(self.operator().algebra(), basis)?.coordinates(self.right());
        Ok(Some(Series::from_polynomial(&Polynomial::new(self.right().field(), coordinates), end)))
    }
}
