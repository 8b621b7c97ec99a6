//! The fast path of induction, for two polynomial actions that always hold. It needs no fractions, and can stop at the
//! diagonals near one end.

use litemap::LiteMap;

use super::{Induced, Recurrence};
use crate::basis::CompatibleBasis;
use crate::control::parallel;
use crate::field::Field;
use crate::ore::OreAlgebra;
use crate::poly::Polynomial;
use crate::series::End;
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
        if depth == 1 && self.x.reach(end) == Some(0) {
            return self.outer_diagonal(coefficients, &powers, end, cutoff);
        }
        let mut sum = Recurrence::from_action(self.x.index_ring(), Vec::new());
        // Where x only moves each element up by one, all the degrees can be taken in one step.
        let length = nested::inner_length(coefficients);
        let stride = if self.x.action().eq([(1, &Polynomial::one(k))]) { length.max(1) } else { 1 };
        for lowest in (0..length).step_by(stride).rev() {
            let cutoff = cutoff - self.reach(end, lowest as i64, 0);
            let mut terms: LiteMap<i64, Vec<[&[K::Element]; 2]>> = LiteMap::new();
            let is_near = |power: &Recurrence<K>| stride > 1 || power.reach(end).is_some_and(|reach| reach < cutoff);
            for (c, power) in coefficients.iter().zip(&powers).filter(|(_, power)| is_near(power)) {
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

    /// Where `x` moves no element towards `end`, its outer diagonal is a function of the index, and that of a
    /// coefficient is one substitution.
    fn outer_diagonal(
        &self,
        coefficients: &[Polynomial<K>],
        powers: &[Recurrence<K>],
        end: End,
        cutoff: i64,
    ) -> Recurrence<K> {
        let ring = self.x.index_ring();
        let (_, multiplier) = self.x.action().find(|(step, _)| *step == 0).expect("that is its reach");
        let mut terms = Vec::new();
        for (c, power) in coefficients.iter().zip(powers) {
            let outer = power.action().filter(|(step, _)| step * end.direction() < cutoff);
            terms.extend(outer.map(|(step, alpha)| (step, c.compose(&ring.shift(multiplier, step)) * alpha)));
        }
        Recurrence::from_action(ring, terms)
    }

    /// A bound on the number of diagonals.
    fn width(&self, coefficients: &[Polynomial<K>]) -> i64 {
        1 - self.operator_reach(coefficients, End::Ascending) - self.operator_reach(coefficients, End::Descending)
    }

    /// The image of `Σ coefficients[j]·∂ʲ`, right on the `depth` diagonals from its first nonzero one at `end`.
    pub(super) fn induce(&self, coefficients: &[Polynomial<K>], end: End, depth: usize) -> Induced<K> {
        let (reach, width) = (self.operator_reach(coefficients, end), self.width(coefficients));
        let wanted = depth.min(width as usize) as i64;
        // The outermost diagonals may cancel, so the first nonzero one can lie deeper.
        let mut depth = wanted;
        while depth < width {
            let image = self.image(coefficients, end, depth);
            depth = match image.reach(end) {
                Some(first) if first - reach + wanted <= depth => return Induced::partial(image),
                Some(first) => first - reach + wanted,
                None => 2 * depth + 1,
            };
        }
        Induced::whole(self.image(coefficients, end, width))
    }
}
