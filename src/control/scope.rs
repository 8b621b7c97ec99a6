//! The run that a thread is working for, and the unwinding that ends it.
//!
//! The methods of `Field` cannot fail and take no context, so a stop can travel neither as an argument nor as a result.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use super::pool::Pool;
use super::{Control, Stop};

/// How many runs have been told to stop and have not ended yet. While there are none, a checkpoint is one load.
static STOPPING: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static CURRENT: RefCell<Option<Arc<Scope>>> = const { RefCell::new(None) };
}

/// One run under a control.
pub(crate) struct Scope {
    pub(super) control: Control,
    stop: OnceLock<Stop>,
    pool: OnceLock<Pool>,
}

impl Scope {
    pub(super) fn new(control: Control) -> Self {
        Self { control, stop: OnceLock::new(), pool: OnceLock::new() }
    }

    /// The first reason counts.
    pub(super) fn stop(&self, reason: Stop) {
        if self.stop.set(reason).is_ok() {
            STOPPING.fetch_add(1, Ordering::SeqCst);
        }
    }

    pub(crate) fn is_stopped(&self) -> bool {
        self.stop.get().is_some()
    }

    /// The number of threads that was asked for.
    #[cfg(feature = "parallel")]
    pub(crate) fn threads(&self) -> Option<usize> {
        self.control.threads.map(usize::from)
    }

    pub(super) fn pool(&self) -> &Pool {
        self.pool.get_or_init(|| Pool::new(self.control.threads))
    }
}

impl Drop for Scope {
    fn drop(&mut self) {
        if self.is_stopped() {
            STOPPING.fetch_sub(1, Ordering::SeqCst);
        }
    }
}

pub(crate) fn current() -> Option<Arc<Scope>> {
    // A caller's destructor may compute while the thread's locals are being destroyed.
    CURRENT.try_with(|current| current.borrow().clone()).ok().flatten()
}

/// Whether the current run has a deadline, so that rough answers are worth computing first.
#[cfg(feature = "job")]
pub(crate) fn has_deadline() -> bool {
    current().is_some_and(|scope| scope.control.deadline.is_some())
}

/// Brings back the thread's earlier run when it is dropped.
pub(crate) struct Entered(Option<Arc<Scope>>);

/// Makes the thread work for this run, or for none.
pub(crate) fn enter(scope: Option<Arc<Scope>>) -> Entered {
    Entered(CURRENT.try_with(|current| current.replace(scope)).ok().flatten())
}

impl Drop for Entered {
    fn drop(&mut self) {
        _ = CURRENT.try_with(|current| current.replace(self.0.take()));
    }
}

/// Unwinds to [`Control::run`] if the current run has to stop, and otherwise costs one load from memory.
///
/// The kernels of this crate call it, also over your own field. Call it in long loops of your own.
///
/// # Example: make a loop of your own stoppable
///
/// ```
/// use std::time::Duration;
///
/// use indicial::control::{Control, checkpoint};
///
/// let endless = || loop {
///     checkpoint();
/// };
/// assert!(Control::new().with_time_limit(Duration::from_millis(1)).run::<()>(endless).is_err());
/// ```
#[inline]
pub fn checkpoint() {
    if STOPPING.load(Ordering::Relaxed) != 0 {
        unwind_if_stopped();
    }
}

/// `resume_unwind` skips the panic hook, so nothing is printed.
#[cold]
#[inline(never)]
fn unwind_if_stopped() {
    let reason = CURRENT.try_with(|current| current.borrow().as_ref()?.stop.get().copied());
    if let Ok(Some(reason)) = reason
        && !std::thread::panicking()
    {
        resume_unwind(Box::new(reason));
    }
}

/// Runs `work` until it ends or is stopped. A panic passes through.
pub(crate) fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Stop> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast::<Stop>() {
        Ok(reason) => *reason,
        Err(panic) => resume_unwind(panic),
    })
}
