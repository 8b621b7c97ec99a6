//! Binary splitting: many steps of a recurrence as a balanced product of matrices, over any ring.

use std::ops::Range;

use crate::control::parallel;

/// The arithmetic that binary splitting needs.
pub(crate) trait Ring: Sync {
    type Element: Clone + Send + Sync;

    fn zero(&self) -> Self::Element;
    fn one(&self) -> Self::Element;
    fn is_zero(&self, a: &Self::Element) -> bool;
    fn neg(&self, a: Self::Element) -> Self::Element;
    fn dot<'a>(&self, pairs: impl Iterator<Item = (&'a Self::Element, &'a Self::Element)>) -> Self::Element
    where
        Self::Element: 'a;
    fn scale(&self, a: &mut Self::Element, factor: &Self::Element);
    fn add_product(&self, sum: &mut Self::Element, a: &Self::Element, b: &Self::Element);
    fn evaluate(&self, polynomial: &[Self::Element], n: usize) -> Self::Element;
    /// The product of two matrices, if there is a faster way to it than through `dot`.
    fn matrix_product(&self, _: [&[Vec<Self::Element>]; 2], _is_heavy: bool) -> Option<Vec<Vec<Self::Element>>> {
        None
    }
    /// May divide a matrix and its denominator, which span this many steps, by a common factor.
    fn simplify(&self, entries: &mut [Vec<Self::Element>], denominator: &mut Self::Element, steps: usize);
    /// May divide a column by its denominator, where that is cheap.
    fn cancel(&self, column: &mut [Vec<Self::Element>], denominator: &mut Self::Element);
}

/// The recurrence `Σ coefficients[i](n)·c(n + i) = right(n)`. Its state is a window of terms, and a 1 if
/// there is a right side.
pub(crate) struct Splitting<'a, R: Ring> {
    pub(crate) ring: &'a R,
    pub(crate) coefficients: &'a [Vec<R::Element>],
    pub(crate) right: &'a [R::Element],
}

/// A matrix over a common denominator.
type Transition<E> = (Vec<Vec<E>>, E);

/// So few steps are applied one by one.
const LEAF: usize = 32;
const BLOCKS: usize = 16;
const PARALLEL_STEPS: usize = 4096;

impl<R: Ring> Splitting<'_, R> {
    fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// The term that `steps` steps from `window` arrive at, as a numerator and a denominator. The window is
    /// `numerators / denominator`. `None` if a leading coefficient vanishes.
    pub(crate) fn last_term(
        &self,
        numerators: &[R::Element],
        denominator: &R::Element,
        steps: usize,
    ) -> Option<[R::Element; 2]> {
        let ring = self.ring;
        let mut state = numerators.to_vec();
        state.extend((!self.right.is_empty()).then(|| denominator.clone()));
        let column = (state.into_iter().map(|entry| vec![entry]).collect(), denominator.clone());
        let before_last = steps - 1;
        let blocks = if steps > PARALLEL_STEPS { BLOCKS } else { 2 };
        let ranges = (0..blocks).map(|i| before_last * i / blocks..before_last * (i + 1) / blocks).collect();
        // Applying blocks to the column saves the largest matrix products, and lets the column cancel on the way.
        let (state, denominator) = parallel::map(blocks > 2, ranges, |range| self.product(range))
            .into_iter()
            .try_fold(column, |state, block| {
                let (mut state, mut denominator) = self.multiply(&block?, &state, blocks > 2);
                ring.cancel(&mut state, &mut denominator);
                Some((state, denominator))
            })?;
        let (weights, leading) = self.step(before_last)?;
        Some([
            ring.dot(weights.iter().zip(state.iter().map(|row| &row[0]))),
            ring.dot([(&denominator, &leading)].into_iter()),
        ])
    }

    /// The weights that give the leading coefficient times the next term, and that coefficient.
    fn step(&self, n: usize) -> Option<(Vec<R::Element>, R::Element)> {
        let ring = self.ring;
        let mut weights: Vec<_> =
            self.coefficients[..self.order()].iter().map(|c| ring.neg(ring.evaluate(c, n))).collect();
        weights.extend((!self.right.is_empty()).then(|| ring.evaluate(self.right, n)));
        Some(ring.evaluate(&self.coefficients[self.order()], n))
            .filter(|leading| !ring.is_zero(leading))
            .map(|leading| (weights, leading))
    }

    fn product(&self, range: Range<usize>) -> Option<Transition<R::Element>> {
        let ring = self.ring;
        if range.len() > LEAF {
            let (middle, heavy) = (range.start + range.len() / 2, range.len() > PARALLEL_STEPS);
            let halves = parallel::map(heavy, vec![range.start..middle, middle..range.end], |half| self.product(half));
            let (mut entries, mut denominator) = self.multiply(halves[1].as_ref()?, halves[0].as_ref()?, heavy);
            ring.simplify(&mut entries, &mut denominator, range.len());
            return Some((entries, denominator));
        }
        let size = self.order() + usize::from(!self.right.is_empty());
        let mut rows: Vec<Vec<_>> =
            (0..size).map(|i| (0..size).map(|j| if i == j { ring.one() } else { ring.zero() }).collect()).collect();
        let mut denominator = ring.one();
        for n in range {
            let (weights, leading) = self.step(n)?;
            // The oldest row turns into the newest.
            if let Some((oldest, others)) = rows.split_first_mut().filter(|_| self.order() > 0) {
                for (j, entry) in oldest.iter_mut().enumerate() {
                    ring.scale(entry, &weights[0]);
                    others.iter().zip(&weights[1..]).for_each(|(row, weight)| ring.add_product(entry, &row[j], weight));
                }
                others.iter_mut().flatten().chain([&mut denominator]).for_each(|entry| ring.scale(entry, &leading));
                rows[..self.order()].rotate_left(1);
            }
        }
        Some((rows, denominator))
    }

    fn multiply(
        &self,
        (a, a_den): &Transition<R::Element>,
        (b, b_den): &Transition<R::Element>,
        heavy: bool,
    ) -> Transition<R::Element> {
        let columns = b.first().map_or(0, Vec::len);
        let row = |row: &Vec<R::Element>| {
            (0..columns).map(|j| self.ring.dot(row.iter().zip(b.iter().map(|other| &other[j])))).collect()
        };
        let entries =
            self.ring.matrix_product([a, b], heavy).unwrap_or_else(|| parallel::map(heavy, a.iter().collect(), row));
        (entries, self.ring.dot([(a_den, b_den)].into_iter()))
    }
}
