//! What a run is working on, for another thread to show.

use std::sync::{Arc, Mutex, PoisonError};

use super::scope;

/// The latest step of long work, in a few words. Clones share it.
///
/// # Example: see how far a search has come
///
/// ```
/// use indicial::control::{Control, Status};
/// use indicial::holonomic::guess;
/// use indicial::prelude::*;
///
/// let (status, primes) = (Status::new(), [2, 3, 5, 7, 11, 13, 17, 19].map(|p| Rationals.integer(p)));
/// Control::new().with_status(&status).run(|| guess::differential(&Rationals, 0, &primes, &Limits::default()))?;
/// assert_eq!(status.text(), "order 2 on 8 terms");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Status(Arc<Mutex<String>>);

impl Status {
    /// A status that is empty until a run reports to it.
    pub fn new() -> Self {
        Self::default()
    }

    /// The latest report.
    pub fn text(&self) -> String {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// Reports a step. The text is made only if the current run has a status.
pub(crate) fn announce(text: &dyn Fn() -> String) {
    if let Some(status) = scope::current().as_ref().and_then(|run| run.control.status.as_ref()) {
        *status.0.lock().unwrap_or_else(PoisonError::into_inner) = text();
    }
}
