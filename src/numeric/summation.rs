//! Summing the series of one class of exponents at one point, until the bound on their tails is small.

use super::fixed::Fixed;
use super::integers::IntegerRecurrence;
use super::local::{Class, Local, Recurrence};
use super::majorant::{Majorant, derivative_weight};
use super::partial_sum::{PartialSum, Row, Shape, Term, largest};
use super::point::Point;
use super::splitting::Splitting;
use crate::ball::matrix::Column;
use crate::ball::{ComplexBall, Magnitude};
use crate::control::{Limit, Limits, announce};
use crate::error::Result;

/// How the terms are computed. Each is right for all sizes, and the two exact ones need exact coefficients.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Method {
    Balls,
    FixedPoint,
    Splitting,
}

/// What one attempt works with.
#[derive(Clone, Copy)]
pub(super) struct Effort<'a> {
    /// The error of each step, relative to its input, is about 2 to the minus this.
    pub(super) bits: usize,
    /// The fastest is taken unless a test asks for one.
    pub(super) method: Option<Method>,
    pub(super) limits: &'a Limits,
}

impl Effort<'_> {
    /// The bits that a step may lose to the growth of its terms. A longer step would cost more than two short ones.
    pub(super) fn budget(self) -> usize {
        (self.bits / 4).max(64)
    }
}

/// An equation at a point, with the bounds for a disc around it.
pub(super) struct Disc {
    pub(super) local: Local,
    pub(super) majorant: Majorant,
}

/// The series of a class at `u = step`, for some solutions.
pub(super) struct Summation<'a> {
    class: &'a Class,
    majorant: &'a Majorant,
    recurrence: Recurrence,
    effort: Effort<'a>,
    /// The precision while no unit is known.
    bits: usize,
    /// The index from which the majorant is used, and its gain there.
    start: usize,
    gain: Magnitude,
    residuals: Vec<Magnitude>,
    shape: Shape,
    n: usize,
    sums: Vec<PartialSum>,
}

impl<'a> Summation<'a> {
    /// The majorant holds for the step, within the effort's budget.
    pub(super) fn new(
        Disc { local, majorant }: &'a Disc,
        class: &'a Class,
        step: &Point,
        rows: usize,
        mut effort: Effort<'a>,
    ) -> Self {
        let (start, gain) = majorant.start(class, effort.budget()).expect("the step was planned within the budget");
        // The Taylor coefficients are divided by powers of the step afterwards.
        effort.bits += (rows - 1) * (-step.upper().top()).max(0) as usize;
        let bits = effort.bits + 2 * gain.top().max(0) as usize + 8 * rows + start.min(effort.budget()) + 16;
        let (recurrence, residuals) = (local.recurrence(class, step, bits), majorant.residuals(class, start));
        let shape = Shape { logarithms: class.logarithms, rows };
        Self { class, majorant, recurrence, effort, bits, start, gain, residuals, shape, n: 0, sums: Vec::new() }
    }

    /// For each solution, the Taylor coefficients at t = 1 of the cofactors of the logarithms. A solution is given by its
    /// coordinates, followed by the weight of the right side if there is one.
    pub(super) fn run(mut self, solutions: &[Column], step: &Point) -> Result<Vec<Vec<Term>>> {
        self.effort.limits.check(Limit::Gap, self.start / 4, "the distance between two exponents")?;
        self.first_terms(solutions, &step.value(self.bits), 0);
        self.drop_unused_logarithms();
        let is_real = self.is_real();
        self.choose_units();
        let is_exact = self.effort.method != Some(Method::Balls) && self.recurrence.span() > 0;
        let integers = is_exact
            .then(|| IntegerRecurrence::new(&self.recurrence, self.shape.logarithms, is_real, self.bits.max(256)))
            .flatten();
        match integers {
            None => self.in_balls()?,
            Some(integers) if self.fastest(&integers) == Method::Splitting => self.by_splitting(&integers)?,
            Some(integers) => self.in_fixed_point(&integers)?,
        }
        let last_gain = self.majorant.gain(self.class, self.n);
        let enclosed = |sum: &PartialSum| {
            let error = sum.residual * self.gain + sum.truncation(&self.residuals) * last_gain;
            let widened = |(k, term): (usize, &Term)| {
                term.iter().map(|u| u.widened_along(error * derivative_weight(self.n, k), is_real)).collect()
            };
            sum.sums.iter().enumerate().map(widened).collect()
        };
        Ok(self.sums.iter().map(enclosed).collect())
    }

    /// The terms up to the last that is free or forced, and at least `count`. It returns the last of each solution.
    pub(super) fn first_terms(&mut self, solutions: &[Column], step: &ComplexBall, count: usize) -> Vec<Term> {
        let order = self.class.gaps.len();
        let past_roots = self.class.roots.iter().map(|root| root.offset + 1).max().unwrap_or(0);
        self.n = past_roots.max(self.recurrence.right.len()).max(count);
        self.sums = solutions.iter().map(|_| PartialSum::new(self.recurrence.span(), self.shape)).collect();
        let mut wanted = Vec::new();
        for n in 0..self.n {
            let row = Row::new(&self.recurrence, self.class, n, self.shape);
            for (sum, solution) in self.sums.iter_mut().zip(solutions) {
                let free = |position: usize| solution[position].with_bits(self.bits) * step.powi(n as i64);
                let term = row.term(&sum.window, free, solution.get(order).unwrap_or(&ComplexBall::ZERO), self.bits);
                sum.scale = sum.scale.max(largest(&term, ComplexBall::upper));
                wanted.extend((n + 1 == count).then(|| term.clone()));
                sum.push(term, &row);
            }
        }
        wanted
    }

    fn drop_unused_logarithms(&mut self) {
        let used = |term: &Term| term.iter().rposition(|u| !u.is_zero());
        self.shape.logarithms = self.sums.iter().flat_map(PartialSum::terms).filter_map(used).max().unwrap_or(0) + 1;
        self.sums.iter_mut().for_each(|sum| sum.keep_logarithms(self.shape.logarithms));
    }

    fn is_real(&self) -> bool {
        let terms = self.sums.iter().flat_map(PartialSum::terms);
        terms.chain(&self.recurrence.polynomials).flatten().all(ComplexBall::is_real)
    }

    /// The unit lies so low that the noise of rounding can neither spoil the sum nor keep the tail from looking small.
    fn choose_units(&mut self) {
        let residual = self.residuals.iter().fold(Magnitude::ONE, |all, own| all + *own);
        let terms = 8 * self.effort.bits;
        let noise = self.gain * self.majorant.last_gain() * residual * derivative_weight(terms, self.shape.rows);
        for sum in &mut self.sums {
            let scale = if sum.scale.is_zero() || !sum.scale.is_finite() { 0 } else { sum.scale.top() };
            sum.unit = scale - self.effort.bits as i64 - noise.top() - 4;
        }
    }

    /// Splitting multiplies matrices, so it costs more for each term, but no more when the precision rises.
    fn fastest(&self, integers: &IntegerRecurrence) -> Method {
        /// Fitted to the precisions at which the two take the same time, for spans of 1 to 4.
        const BITS_PER_PRODUCT: usize = 13;
        const LEAST_BITS: usize = 1_500;
        let pays = || {
            // Coefficients of more than a word cost both methods alike.
            let (span, growth) = (integers.thinned().0.span, integers.growth(self.effort.bits).min(64));
            self.effort.bits * self.sums.len() > BITS_PER_PRODUCT * growth * span * span * (span + self.shape.rows)
        };
        self.effort.method.unwrap_or_else(|| {
            if self.effort.bits > LEAST_BITS && pays() { Method::Splitting } else { Method::FixedPoint }
        })
    }

    /// By how many bits the worst tail is still too large, given each residual of truncation.
    fn excess(&self, truncations: impl Iterator<Item = Magnitude>) -> Result<f64> {
        self.effort.limits.check(Limit::Terms, self.n, "the number of terms of a series")?;
        let weight = self.majorant.gain(self.class, self.n) * derivative_weight(self.n, self.shape.rows - 1);
        let excess =
            |(truncation, sum): (Magnitude, &PartialSum)| match truncation.is_zero() || !sum.residual.is_finite() {
                true => 0.0,
                false => (truncation * weight).log2() - sum.scale.log2() + self.effort.bits as f64,
            };
        Ok(truncations.zip(&self.sums).map(excess).fold(0.0, f64::max))
    }

    fn own_excess(&mut self) -> Result<f64> {
        self.sums.iter_mut().for_each(|sum| sum.drop_radii(&self.residuals));
        self.excess(self.sums.iter().map(|sum| sum.truncation(&self.residuals)))
    }

    fn next_in_balls(&mut self) {
        let row = Row::new(&self.recurrence, self.class, self.n, self.shape);
        for sum in &mut self.sums {
            let bits = if self.n < self.start { self.bits } else { sum.bits() };
            sum.push(row.term(&sum.window, |_| ComplexBall::ZERO, &ComplexBall::ZERO, bits), &row);
        }
        self.n += 1;
    }

    fn reach_start_in_balls(&mut self) {
        while self.n < self.start {
            self.next_in_balls();
        }
    }

    fn in_balls(&mut self) -> Result<()> {
        self.reach_start_in_balls();
        while let excess @ 0.5.. = self.own_excess()? {
            self.announce(excess);
            self.next_in_balls();
        }
        Ok(())
    }

    fn in_fixed_point(&mut self, integers: &IntegerRecurrence) -> Result<()> {
        const LONGEST_BATCH: usize = 200;
        self.reach_start_in_balls();
        self.own_excess()?;
        let mut all = Vec::from_iter(self.sums.iter_mut().map(|sum| Fixed::new(sum, integers, &self.residuals)));
        while let excess @ 0.5.. = self.excess(all.iter().map(|sum| sum.truncation(&self.residuals)))? {
            self.announce(excess);
            let end = self.n + 8 + (excess as usize / 6).min(4 * self.n).min(LONGEST_BATCH);
            Fixed::advance(&mut all, integers, self.n..end, self.effort.method.is_none());
            self.n = end;
        }
        all.into_iter().zip(&mut self.sums).for_each(|(fixed, sum)| fixed.finish(sum, integers));
        Ok(())
    }

    /// The blocks are a few times as long as the precision that is left, since longer ones would only be rounded.
    fn by_splitting(&mut self, integers: &IntegerRecurrence) -> Result<()> {
        const BLOCK_PER_PRECISION: usize = 4;
        let splitting = Splitting::new(integers, self.shape.rows);
        let (mut earlier, mut length) = (0.0, 0);
        loop {
            let precision = self.sums.iter().map(PartialSum::bits).max().unwrap_or(0);
            let longest = splitting.length_for(BLOCK_PER_PRECISION * precision, self.n).max(16);
            length = if self.n < self.start {
                longest.min(self.start - self.n)
            } else {
                let excess @ 0.5.. = self.own_excess()? else { return Ok(()) };
                self.announce(excess);
                let fall = std::mem::replace(&mut earlier, excess) - excess;
                let left = if fall > 0.0 { (excess / fall * length as f64) as usize } else { usize::MAX };
                longest.min(left.saturating_add(2)).min(4 * self.n)
            };
            let (is_early, bits) = (self.n < self.start, self.bits);
            length = splitting.advance(&mut self.sums, self.n, length, &|sum| if is_early { bits } else { sum.bits() });
            self.n += length;
        }
    }

    fn announce(&self, excess: f64) {
        /// Shorter series end before anyone could read of them.
        const LONG_BITS: usize = 30_000;
        if self.effort.bits > LONG_BITS {
            let share = (100.0 * (1.0 - excess / self.effort.bits as f64)).max(0.0);
            announce(&|| format!("{share:.0}% of a series at {} bits, after {} terms", self.effort.bits, self.n));
        }
    }
}
