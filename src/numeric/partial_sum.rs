//! One series while it is being summed, term by term in balls.

use std::collections::VecDeque;

use super::local::{Class, Recurrence, Root};
use crate::ball::{Ball, ComplexBall, Magnitude, polynomial};
use crate::integer::{Int, Integer};

/// One term of a series: a coefficient for each `log(u)ᵐ/m!`.
pub(super) type Term = Vec<ComplexBall>;

pub(super) fn largest(term: &[ComplexBall], size: impl Fn(&ComplexBall) -> Magnitude) -> Magnitude {
    term.iter().map(size).fold(Magnitude::ZERO, Magnitude::max)
}

/// `C(n, k)` for each k below `count`.
pub(super) fn binomials(n: usize, count: usize) -> impl Iterator<Item = Int> {
    (0..count).scan(Int::ONE, move |binomial, k| {
        if k > 0 {
            *binomial = binomial.times(&(n + 1).saturating_sub(k).into()).div_exact(&k.into());
        }
        Some(binomial.clone())
    })
}

/// How many powers of the logarithm a term has, and how many Taylor coefficients of the sum are wanted.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub(super) logarithms: usize,
    pub(super) rows: usize,
}

pub(super) struct PartialSum {
    /// The latest terms, the nearest first.
    pub(super) window: VecDeque<Term>,
    /// `Σ C(n, k)·u(n)` for each k: the Taylor coefficients at t = 1.
    pub(super) sums: Vec<Term>,
    /// The size of the first terms, against which errors count.
    pub(super) scale: Magnitude,
    /// The errors so far that are in no radius, before the gain.
    pub(super) residual: Magnitude,
    /// The place of the last bit that matters.
    pub(super) unit: i64,
}

/// The equation of the recurrence at one index.
pub(super) struct Row<'a> {
    /// The Taylor coefficients in S of each polynomial, those of the first from its first that is not 0.
    values: Vec<Vec<ComplexBall>>,
    root: Option<&'a Root>,
    right: Option<&'a ComplexBall>,
    weights: Vec<ComplexBall>,
    logarithms: usize,
}

impl<'a> Row<'a> {
    pub(super) fn new(
        recurrence: &'a Recurrence,
        class: &'a Class,
        n: usize,
        Shape { logarithms, rows }: Shape,
    ) -> Self {
        let (root, index) = (class.roots.iter().find(|root| root.offset == n), ComplexBall::natural(n));
        let at_index = |p: &Vec<ComplexBall>| match logarithms {
            1 => vec![polynomial::evaluate(p, &index)],
            _ => polynomial::taylor(p, &index, logarithms),
        };
        let mut values = Vec::from_iter(recurrence.polynomials.iter().take(n + 1).map(at_index));
        values[0].drain(..root.map_or(0, |root| root.multiplicity));
        let weights = binomials(n, rows).map(|weight| Ball::dyadic(&weight, 0).into()).collect();
        Self { values, root, right: recurrence.right.get(n), weights, logarithms }
    }

    /// The next term. `free` gives the coefficient at a position of the basis, and `forcing` multiplies the right side.
    pub(super) fn term(
        &self,
        window: &VecDeque<Term>,
        free: impl Fn(usize) -> ComplexBall,
        forcing: &ComplexBall,
        bits: usize,
    ) -> Term {
        let multiplicity = self.root.map_or(0, |root| root.multiplicity);
        let mut term =
            Vec::from_iter(self.root.iter().flat_map(|root| root.position..root.position + multiplicity).map(free));
        term.resize(self.logarithms, ComplexBall::ZERO);
        for m in (0..self.logarithms - multiplicity).rev() {
            let earlier = self.values[1..].iter().zip(window).flat_map(|(values, term)| values.iter().zip(&term[m..]));
            let higher = self.values[0][1..].iter().zip(&term[m + multiplicity + 1..]);
            let nonzero = earlier.chain(higher).filter(|(value, u)| !value.is_zero() && !u.is_zero());
            let known: ComplexBall = nonzero.map(|(value, u)| value.with_bits(bits) * u.with_bits(bits)).sum();
            let right = self.right.filter(|_| m == 0).map_or(ComplexBall::ZERO, |right| right * forcing);
            term[m + multiplicity] = (right - known).with_bits(bits) / self.values[0][0].with_bits(bits);
        }
        term
    }
}

impl PartialSum {
    pub(super) fn new(span: usize, Shape { logarithms, rows }: Shape) -> Self {
        let zero = vec![ComplexBall::ZERO; logarithms];
        Self {
            window: vec![zero.clone(); span].into(),
            sums: vec![zero; rows],
            scale: Magnitude::ZERO,
            residual: Magnitude::ZERO,
            unit: 0,
        }
    }

    pub(super) fn push(&mut self, term: Term, row: &Row<'_>) {
        for (sum, weight) in self.sums.iter_mut().zip(&row.weights).filter(|_| !term.iter().all(ComplexBall::is_zero)) {
            sum.iter_mut().zip(&term).for_each(|(sum, u)| *sum = &*sum + u * weight);
        }
        self.window.push_front(term);
        self.window.pop_back();
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = &Term> {
        self.window.iter().chain(&self.sums)
    }

    pub(super) fn keep_logarithms(&mut self, count: usize) {
        self.window.iter_mut().chain(&mut self.sums).for_each(|term| term.truncate(count));
    }

    /// Moves the window's radii to the residual. Radii that went on through the recurrence would grow exponentially.
    pub(super) fn drop_radii(&mut self, residuals: &[Magnitude]) {
        for (term, residual) in self.window.iter_mut().zip(residuals) {
            let error = largest(term, ComplexBall::error);
            if !error.is_zero() {
                self.residual += error * *residual;
                term.iter_mut().for_each(|u| *u = u.centre());
            }
        }
    }

    /// The residual that would be left by stopping here.
    pub(super) fn truncation(&self, residuals: &[Magnitude]) -> Magnitude {
        self.window.iter().zip(residuals).map(|(term, residual)| largest(term, ComplexBall::upper) * *residual).sum()
    }

    /// The precision that the next terms need, which falls as they do.
    pub(super) fn bits(&self) -> usize {
        let size =
            self.window.iter().map(|term| largest(term, ComplexBall::upper)).fold(Magnitude::ZERO, Magnitude::max);
        (size.top() - self.unit).max(0) as usize + 32
    }
}
