//! One request under `--max-seconds`, `--max-memory` and `--threads`.
//!
//! The library stops at its next checkpoint. But one product of huge integers, freeing gigabytes, or a silent pipe can
//! take seconds, so a watchdog answers in its place.

use std::io::{self, BufWriter, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicial::control::{Control, Status, Stop};
use indicial::job::{self, Format, Progress, Report, Request};
use indicial::{Error, ErrorKind, Result};

use crate::args::LimitFlags;
use crate::failure::Failure;
use crate::memory;

/// How long after the deadline the watchdog takes over, printing is stopped, and the process ends regardless.
const TAKEOVER: Duration = Duration::from_millis(60);
const PRINTING: Duration = Duration::from_millis(250);
const LAST_RESORT: Duration = Duration::from_millis(300);

/// What becomes of the outcome of an attempt.
pub trait Outlet: Send + 'static {
    fn deliver(self, outcome: Result<Report>, attempt: &Attempt) -> Result<(), Failure>;

    /// Where the steps of the work are shown, if anywhere.
    fn status(&self) -> Option<&Status> {
        None
    }

    /// Ends the process, without waiting for anything.
    fn abandon(failure: &Failure) -> !;
}

pub struct Attempt {
    pub started: Instant,
    pub progress: Progress,
    flags: LimitFlags,
}

impl Attempt {
    /// Answers the request that `read` gives, and delivers the outcome once.
    pub fn run<O: Outlet>(
        flags: &LimitFlags,
        started: Instant,
        read: impl FnOnce() -> Result<Request>,
        outlet: O,
    ) -> Result<(), Failure> {
        let attempt = Arc::new(Self { started, progress: Progress::new(), flags: flags.clone() });
        let control = attempt.control(Duration::ZERO, true);
        let control = outlet.status().into_iter().fold(control, Control::with_status);
        let outlet = Arc::new(Mutex::new(Some(outlet)));
        let _watchdog = flags.max_seconds.map(|time| attempt.watch(started + time, &outlet)).transpose()?;
        let outcome =
            read().and_then(|request| control.run(|| job::run_with(&request, &flags.sizes, &attempt.progress)));
        match claim(&outlet) {
            Some(outlet) => outlet.deliver(outcome, &attempt),
            // The watchdog is answering, and will end the process.
            None => loop {
                std::thread::park();
            },
        }
    }

    fn control(&self, grace: Duration, watches_memory: bool) -> Control {
        let mut control = self.flags.threads.map_or_else(Control::new, |count| Control::new().with_threads(count));
        if let Some(time) = self.flags.max_seconds {
            control = control.with_deadline(self.started + time + grace);
        }
        // Stopping ahead of the cap saves a partial answer. But the thread that watches slows down `malloc`.
        if watches_memory && (self.flags.max_seconds.is_some() || !memory::HAS_CAP) {
            control = control.with_memory_limit(self.flags.memory() / 8 * 7);
        }
        control
    }

    /// Writes to standard output. If that is stopped, what is still in the buffer is dropped.
    pub fn write(&self, report: &Report, format: Format) -> Result<(), Failure> {
        // After a stop for memory, the allocator may still hold what was freed.
        let control = self.control(PRINTING, !report.is_partial());
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        let written = catch_unwind(AssertUnwindSafe(|| control.run(|| Ok(report.write(format, &mut out)))));
        let written =
            written.unwrap_or_else(|_| Err(Error::new(ErrorKind::Internal, "a fault in indicial while it printed")));
        let flushed = written.map(|written| written.and_then(|()| out.flush()));
        drop(out.into_parts());
        Ok(flushed??)
    }

    /// The watchdog ends when the sender is dropped.
    fn watch<O: Outlet>(self: &Arc<Self>, deadline: Instant, outlet: &Arc<Mutex<Option<O>>>) -> io::Result<Sender<()>> {
        let (attempt, outlet, (sender, ended)) = (self.clone(), outlet.clone(), mpsc::channel());
        let passes = move |delay: Duration| {
            ended.recv_timeout((deadline + delay).saturating_duration_since(Instant::now()))
                == Err(RecvTimeoutError::Timeout)
        };
        std::thread::Builder::new().spawn(move || {
            if passes(TAKEOVER)
                && let Some(outlet) = claim(&outlet)
            {
                // Printing can be stuck in one huge number too, so it is left to yet another thread.
                _ = std::thread::Builder::new().spawn(move || {
                    let delivered = outlet.deliver(attempt.progress.partial(Stop::Deadline), &attempt);
                    delivered.map_or_else(|failure| O::abandon(&failure), |()| std::process::exit(0))
                });
            }
            if passes(LAST_RESORT) {
                O::abandon(&Error::stopped(Stop::Deadline).into());
            }
        })?;
        Ok(sender)
    }
}

fn claim<O>(outlet: &Mutex<Option<O>>) -> Option<O> {
    outlet.lock().unwrap_or_else(PoisonError::into_inner).take()
}
