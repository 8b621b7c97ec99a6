//! What bounds a computation: [`Limits`] on sizes, and a [`Control`] for time, memory, cancellation and threads.
//!
//! # Example: give up a factorization after a time limit
//!
//! ```
//! use std::time::Duration;
//!
//! use indicial::control::{Control, Stop};
//! use indicial::prelude::*;
//!
//! let operator = Operator::parse(&Differential::new(Rationals), "D^1000 - x")?;
//! let control = Control::new().with_time_limit(Duration::from_millis(50));
//! let outcome = control.run(|| factor::irreducibles(&operator, &Limits::default()));
//! assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Stopped(Stop::Deadline));
//! # Ok::<(), Error>(())
//! ```

mod budget;
pub(crate) mod cost;
mod limits;
pub(crate) mod parallel;
mod pool;
pub(crate) mod scope;
mod status;
mod watch;

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub(crate) use budget::Budget;
#[cfg(feature = "serde")]
pub(crate) use limits::LIMIT_FLAGS;
pub use limits::Limits;
pub use scope::checkpoint;
pub use status::Status;
pub(crate) use status::announce;

use crate::error::{Error, Result};
pub use crate::error::{Limit, Stop};

/// When a computation has to stop, and how many threads it may use. The default sets no bound.
///
/// A stop unwinds from the next [`checkpoint`] to [`run`](Self::run). No solver sees it on the way, so none can take
/// it for a search that found nothing. Series, sequences and tables that were being extended stay usable.
///
/// # Example: solve on one thread, within a minute
///
/// ```
/// use std::num::NonZeroUsize;
/// use std::time::Duration;
///
/// use indicial::control::Control;
/// use indicial::prelude::*;
///
/// let hermite = Equation::parse(&Differential::new(Rationals), "y'' - 2*x*y' + 4*y = 0")?;
/// let control = Control::new().with_threads(NonZeroUsize::MIN).with_time_limit(Duration::from_secs(60));
/// let solutions = control.run(|| solve::polynomial(&hermite, &Power, &Limits::default()))?;
/// assert_eq!(solutions.basis[0].to_string(), "x^2 - 1/2");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Control {
    deadline: Option<Instant>,
    tokens: Vec<Token>,
    memory: Option<u64>,
    threads: Option<NonZeroUsize>,
    status: Option<Status>,
}

impl Control {
    /// A control that sets no bound yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops at this moment.
    #[must_use]
    pub fn with_deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// Stops this long from now.
    #[must_use]
    pub fn with_time_limit(self, time: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(time), ..self }
    }

    /// Stops when this token is cancelled, or any other that was added.
    #[must_use]
    pub fn with_token(mut self, token: &Token) -> Self {
        self.tokens.push(token.clone());
        self
    }

    /// Stops when the resident memory of the whole process passes this many bytes. It is looked at every 50 ms, on
    /// Linux, macOS, FreeBSD and Windows.
    #[must_use]
    pub fn with_memory_limit(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Computes on this many threads, and not on all cores. Without the feature `parallel` there is only one.
    #[must_use]
    pub fn with_threads(self, count: NonZeroUsize) -> Self {
        Self { threads: Some(count), ..self }
    }

    /// Long searches report their steps to this status.
    #[must_use]
    pub fn with_status(self, status: &Status) -> Self {
        Self { status: Some(status.clone()), ..self }
    }

    /// Runs `work` on this thread under the control. The threads that help it have ended when this returns.
    ///
    /// Inside another run, the bounds of both hold. Threads that `work` starts itself need a `run` of their own.
    ///
    /// # Example: limit one step, and go on after it is stopped
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use indicial::control::Control;
    /// use indicial::prelude::*;
    ///
    /// let (algebra, limits) = (Differential::new(Rationals), Limits::default());
    /// let (hard, easy) = (Operator::parse(&algebra, "D^1000 - x")?, Operator::parse(&algebra, "D^2 - 1")?);
    /// let hurried = Control::new().with_time_limit(Duration::from_millis(10));
    /// assert!(hurried.run(|| factor::irreducibles(&hard, &limits)).is_err());
    /// assert_eq!(Control::new().run(|| factor::split(&easy, &limits))?.len(), 2);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of `work`, and [`ErrorKind::Stopped`](crate::ErrorKind::Stopped). A build with `panic = "abort"` cannot
    /// unwind, so there a control that could stop is refused as unsupported.
    pub fn run<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        if cfg!(panic = "abort") && (self.needs_clock() || !self.tokens.is_empty()) {
            return Err(Error::unsupported("a run cannot be stopped in a build with panic = \"abort\""));
        }
        let watched = watch::Watched::new(self.inside_current_run());
        let _entered = scope::enter(Some(watched.scope().clone()));
        scope::catch(|| {
            checkpoint();
            work()
        })
        .map_err(Error::stopped)?
    }

    fn inside_current_run(&self) -> Self {
        let Some(scope) = scope::current() else { return self.clone() };
        let outer = &scope.control;
        Self {
            deadline: self.deadline.into_iter().chain(outer.deadline).min(),
            tokens: [&self.tokens[..], &outer.tokens].concat(),
            memory: self.memory.into_iter().chain(outer.memory).min(),
            threads: self.threads.into_iter().chain(outer.threads).min(),
            status: self.status.clone().or_else(|| outer.status.clone()),
        }
    }

    fn needs_clock(&self) -> bool {
        self.deadline.is_some() || self.memory.is_some()
    }

    /// Why to stop now, if at all. `resident` is the memory of the process, or 0 if it was not measured.
    fn due(&self, resident: u64) -> Option<Stop> {
        if self.tokens.iter().any(Token::is_cancelled) {
            Some(Stop::Cancelled)
        } else if self.deadline.is_some_and(|deadline| deadline <= Instant::now()) {
            Some(Stop::Deadline)
        } else {
            self.memory.is_some_and(|most| resident > most).then_some(Stop::Memory)
        }
    }
}

/// Lets any thread stop the runs that it was given to. Clones are the same token.
///
/// # Example: cancel a computation from another thread
///
/// ```
/// use indicial::control::{Control, Stop, Token};
/// use indicial::prelude::*;
///
/// let operator = Operator::parse(&Differential::new(Rationals), "D^1000 - x")?;
/// let token = Token::new();
/// let control = Control::new().with_token(&token);
/// let worker = std::thread::spawn(move || control.run(|| factor::irreducibles(&operator, &Limits::default())));
/// token.cancel();
/// assert_eq!(worker.join().unwrap().unwrap_err().kind(), ErrorKind::Stopped(Stop::Cancelled));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Token(Arc<AtomicBool>);

impl Token {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the runs with this token, and those that start later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::SeqCst);
        watch::look();
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::SeqCst)
    }
}
