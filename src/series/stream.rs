//! The terms of a lazy series, which threads share without ever waiting for each other.
//!
//! A reader that needs more terms takes the furthest run out of its slot, extends it with no lock held, and puts it
//! back. One that finds the slot empty starts a run of its own from the seed. So a worker that steals a task on the
//! series that it is extending only repeats some work, and a run that is cut short by a panic is simply dropped.

use std::panic::RefUnwindSafe;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::error::Result;

/// What follows the terms that have been computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tail {
    Pending,
    Zero,
    Unknown,
}

/// A way to continue a series. Every copy must give the same terms.
pub(super) trait Producer<E>: Send + Sync {
    /// Extends the terms to at least `count`, unless the tail that it returns is not `Pending`.
    fn extend(&mut self, terms: &mut Vec<E>, count: usize) -> Result<Tail>;

    fn fork(&self) -> Box<dyn Producer<E>>;
}

impl<E, F: FnMut(&mut Vec<E>, usize) -> Result<Tail> + Clone + Send + Sync + 'static> Producer<E> for F {
    fn extend(&mut self, terms: &mut Vec<E>, count: usize) -> Result<Tail> {
        self(terms, count)
    }

    fn fork(&self) -> Box<dyn Producer<E>> {
        Box::new(self.clone())
    }
}

/// The terms so far, with the producer in the state that belongs to them.
pub(super) struct Run<E> {
    pub(super) terms: Vec<E>,
    pub(super) tail: Tail,
    pub(super) producer: Box<dyn Producer<E>>,
}

impl<E: Clone> Run<E> {
    fn reaches(&self, count: usize) -> bool {
        self.tail != Tail::Pending || self.terms.len() >= count
    }

    fn is_further_than(&self, other: &Self) -> bool {
        other.tail == Tail::Pending && self.reaches(other.terms.len())
    }

    fn fork(&self) -> Self {
        Self { terms: self.terms.clone(), tail: self.tail, producer: self.producer.fork() }
    }

    fn window(&self, start: usize, count: usize) -> (Vec<E>, Tail) {
        (self.terms.get(start..count.min(self.terms.len())).unwrap_or_default().to_vec(), self.tail)
    }

    fn finite_length(&self) -> Option<usize> {
        (self.tail == Tail::Zero).then_some(self.terms.len())
    }
}

pub(crate) struct Stream<E> {
    seed: Run<E>,
    furthest: Mutex<Option<Run<E>>>,
}

// The seed never changes, and a run that panics is dropped.
impl<E> RefUnwindSafe for Stream<E> {}

impl<E: Clone> Stream<E> {
    pub(super) fn new(seed: Run<E>) -> Self {
        Self { seed, furthest: Mutex::new(None) }
    }

    /// The stream that `producer` continues from `terms`, to the count that it is given.
    pub(crate) fn lazy(
        terms: Vec<E>,
        producer: impl FnMut(&mut Vec<E>, usize) -> Result<Tail> + Clone + Send + Sync + 'static,
    ) -> Self {
        Self::new(Run { terms, tail: Tail::Pending, producer: Box::new(producer) })
    }

    fn slot(&self) -> MutexGuard<'_, Option<Run<E>>> {
        self.furthest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The computed terms at the positions `start..count`, and what follows if they are fewer.
    pub(crate) fn window(&self, start: usize, count: usize) -> Result<(Vec<E>, Tail)> {
        if self.seed.reaches(count) {
            return Ok(self.seed.window(start, count));
        }
        let taken = match &mut *self.slot() {
            Some(run) if run.reaches(count) => return Ok(run.window(start, count)),
            slot => slot.take(),
        };
        let mut run = taken.unwrap_or_else(|| self.seed.fork());
        let window = run.producer.extend(&mut run.terms, count).map(|tail| {
            run.tail = tail;
            run.window(start, count)
        });
        drop(self.keep(run));
        window
    }

    /// Leaves the further of two runs in the slot, and returns the other to be dropped outside the lock.
    fn keep(&self, run: Run<E>) -> Option<Run<E>> {
        let mut slot = self.slot();
        if slot.as_ref().is_none_or(|other| run.is_further_than(other)) { slot.replace(run) } else { Some(run) }
    }

    /// Whether the first `count` terms need no further work.
    pub(super) fn reaches(&self, count: usize) -> bool {
        self.seed.reaches(count) || self.slot().as_ref().is_some_and(|run| run.reaches(count))
    }

    /// A run that has ended never leaves the slot, so an answer stays as it is.
    pub(super) fn finite_length(&self) -> Option<usize> {
        self.seed.finite_length().or_else(|| self.slot().as_ref()?.finite_length())
    }

    pub(super) fn into_furthest(self) -> Run<E> {
        self.furthest.into_inner().unwrap_or_else(PoisonError::into_inner).unwrap_or(self.seed)
    }
}
