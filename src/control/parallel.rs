//! Mapping on the threads of the current run.

use std::sync::{Mutex, PoisonError};

use super::pool::{self, Task};
use super::{checkpoint, scope};

/// Maps in order, on all cores if the work is `heavy` enough to pay for waking them.
pub(crate) fn map<T: Send, U: Send>(heavy: bool, items: Vec<T>, f: impl Fn(T) -> U + Sync) -> Vec<U> {
    map_erased(heavy, items, &f)
}

/// Erasing the types keeps one copy of this for each pair of types, and one of rayon's machinery in all.
fn map_erased<T: Send, U: Send>(heavy: bool, items: Vec<T>, f: &(dyn Fn(T) -> U + Sync)) -> Vec<U> {
    let mut images = Vec::with_capacity(items.len());
    if !heavy || items.len() < 2 {
        for item in items {
            images.push(f(item));
        }
        return images;
    }
    let mut slots = Vec::with_capacity(items.len());
    for item in items {
        slots.push(Mutex::new((Some(item), None)));
    }
    for_each_index(slots.len(), &|index| {
        let mut slot = slots[index].lock().unwrap_or_else(PoisonError::into_inner);
        slot.1 = slot.0.take().map(f);
    });
    for slot in &mut slots {
        images.push(slot.get_mut().unwrap_or_else(PoisonError::into_inner).1.take().expect("every task has run"));
    }
    images
}

fn for_each_index(count: usize, task: Task<'_>) {
    let Some(run) = scope::current() else { return pool::shared_for_each(count, task) };
    // While it waits, this thread may take up tasks of a caller's own pool, and those belong to no run.
    let _waiting = scope::enter(None);
    run.pool().for_each(count, &|index| {
        let _working = scope::enter(Some(run.clone()));
        checkpoint();
        task(index);
    });
}

/// How many items it takes to keep every thread busy.
pub(crate) fn threads() -> usize {
    scope::current().map_or_else(pool::shared_threads, |run| run.pool().threads())
}
