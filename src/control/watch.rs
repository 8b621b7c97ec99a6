//! The list of runs, and the clock that tells them when to stop.
//!
//! Reading the time at every checkpoint would cost more than the arithmetic between two of them. So one thread reads it
//! for all runs, and ends at its first tick without any.

use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::scope::Scope;
use super::{Control, Stop};

/// The longest sleep of the clock. Waking more often takes measurable time from the cores that compute.
const TICK: Duration = Duration::from_millis(50);

/// Wakes the clock for a deadline before its next tick.
static EARLY_DEADLINE: Condvar = Condvar::new();

struct Runs {
    scopes: Vec<Arc<Scope>>,
    /// The process in which the clock is running. A forked child inherits the list, but not the thread.
    clock: Option<u32>,
}

static RUNS: Mutex<Runs> = Mutex::new(Runs { scopes: Vec::new(), clock: None });

fn runs() -> MutexGuard<'static, Runs> {
    RUNS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Runs {
    fn stop_those_due(&self, resident: u64) {
        for scope in &self.scopes {
            if let Some(reason) = scope.control.due(resident) {
                scope.stop(reason);
            }
        }
    }

    /// Until the next deadline, or the next tick.
    fn time_to_sleep(&self) -> Duration {
        let deadlines =
            self.scopes.iter().filter(|scope| !scope.is_stopped()).filter_map(|scope| scope.control.deadline);
        deadlines.map(|deadline| deadline.saturating_duration_since(Instant::now())).fold(TICK, Duration::min)
    }

    /// False if the system has no thread to give.
    fn start_clock(&mut self) -> bool {
        let process = Some(std::process::id());
        if self.clock != process && std::thread::Builder::new().name("indicial-clock".into()).spawn(tick).is_ok() {
            self.clock = process;
        }
        self.clock == process
    }
}

/// Looks at the tokens and deadlines at once, without waiting for the clock.
pub(super) fn look() {
    runs().stop_those_due(0);
}

fn tick() {
    let mut runs = runs();
    loop {
        let time = runs.time_to_sleep();
        runs = EARLY_DEADLINE.wait_timeout(runs, time).unwrap_or_else(PoisonError::into_inner).0;
        if !runs.scopes.iter().any(|scope| scope.control.needs_clock()) {
            runs.clock = None;
            return;
        }
        let is_bounded = runs.scopes.iter().any(|scope| scope.control.memory.is_some());
        let usage = is_bounded.then(memory_stats::memory_stats).flatten();
        runs.stop_those_due(usage.map_or(0, |usage| usage.physical_mem as u64));
    }
}

/// A run that is on the list while this lives.
pub(super) struct Watched(Arc<Scope>);

impl Watched {
    pub(super) fn new(control: Control) -> Self {
        let scope = Arc::new(Scope::new(control));
        let mut runs = runs();
        runs.scopes.push(scope.clone());
        runs.stop_those_due(0);
        if scope.control.needs_clock() && !runs.start_clock() && scope.control.deadline.is_some() {
            // Without room for a clock, the deadline could not be kept.
            scope.stop(Stop::Memory);
        }
        if runs.time_to_sleep() < TICK {
            EARLY_DEADLINE.notify_one();
        }
        Self(scope)
    }

    pub(super) fn scope(&self) -> &Arc<Scope> {
        &self.0
    }
}

impl Drop for Watched {
    fn drop(&mut self) {
        runs().scopes.retain(|scope| !Arc::ptr_eq(scope, &self.0));
    }
}
