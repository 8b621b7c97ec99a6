//! Every command of the binary, without generics: a [`Request`] goes in, and a [`Report`] comes out.
//!
//! A job reads the inputs, chooses the field and the algebra, and lays out the answer. Needs the feature `job`.
//!
//! # Example: find polynomial solutions, from text to JSON
//!
//! ```
//! use indicial::Limits;
//! use indicial::job::{self, Format, Request, commands};
//!
//! let request = Request::new(commands::Polynomial::default(), ["y'' - 2*x*y' + 8*y = 0"]);
//! let report = job::run(&request, &Limits::default())?;
//! assert_eq!(report.render(Format::Json), "{\"solutions\": [\"x^4 - 3*x^2 + 3/4\"]}\n");
//! # Ok::<(), indicial::Error>(())
//! ```

mod answer;
mod balls;
mod basis;
pub mod commands;
mod continuation;
mod elements;
mod equations;
mod expression;
mod fields;
#[cfg(feature = "cli")]
mod flags;
mod formula_operator;
mod generic;
mod in_basis;
#[cfg(feature = "cli")]
mod limits;
mod notation;
mod point;
mod problem;
mod progress;
mod report;
mod request;
mod session;
mod solutions;
mod table;

use std::panic::{AssertUnwindSafe, catch_unwind};

pub use basis::Basis;
pub use commands::Command;
pub use progress::Progress;
pub use report::{Format, Report};
pub use request::Request;
use session::Session;

use crate::control::{Limits, Stop, scope};
use crate::error::{Error, ErrorKind, Result};

/// Answers a request.
///
/// If a [`Control`](crate::control::Control) ends the run for time or memory, `solve`, `generating-function`,
/// `factor`, `minors` and `darboux` give what they have, as a [partial](Report::is_partial) report.
///
/// # Example: take the partial answer when time runs out
///
/// ```
/// use std::time::Duration;
///
/// use indicial::control::Control;
/// use indicial::{Limits, job};
///
/// let request = serde_json::from_str(r#"{"command": "factor", "inputs": ["D^1000 - x"]}"#).unwrap();
/// let control = Control::new().with_time_limit(Duration::from_secs(1));
/// assert!(control.run(|| job::run(&request, &Limits::default()))?.is_partial());
/// # Ok::<(), indicial::Error>(())
/// ```
///
/// # Errors
/// Those of the binary, with [`Error::input`] for a place in a text. A panic becomes [`ErrorKind::Internal`].
pub fn run(request: &Request, limits: &Limits) -> Result<Report> {
    run_with(request, limits, &Progress::new())
}

/// As [`run`], and notes in a fresh `progress` what the job finds on its way. Other threads may read that meanwhile.
///
/// # Example: time the computation apart from the reading
///
/// ```
/// use indicial::Limits;
/// use indicial::job::{self, Format, Progress, Request, commands};
///
/// let (request, progress) = (Request::new(commands::Lclm::default(), ["D - 1", "D + 1"]), Progress::new());
/// let report = job::run_with(&request, &Limits::default(), &progress)?;
/// assert_eq!(report.render(Format::Json), "{\"operator\": \"D^2 - 1\"}\n");
/// assert!(progress.read_at().zip(progress.computed_at()).is_some_and(|(start, end)| start <= end));
/// # Ok::<(), indicial::Error>(())
/// ```
///
/// # Errors
/// As for [`run`].
pub fn run_with(request: &Request, limits: &Limits, progress: &Progress) -> Result<Report> {
    let answer = || {
        let mut report = request.command.task().run(&Session::new(request, limits, progress)?)?;
        progress.finish(&mut report);
        Ok(report)
    };
    without_panics(|| match scope::catch(answer) {
        Ok(outcome) => outcome,
        Err(Stop::Cancelled) => Err(Error::stopped(Stop::Cancelled)),
        Err(reason) => progress.partial(reason),
    })
}

/// Turns a panic into an error of the kind [`ErrorKind::Internal`].
fn without_panics<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Error::new(ErrorKind::Internal, format!("a fault in indicial: {}", text.unwrap_or("a panic"))))
    })
}

/// The binary's exit code for an error: 2 for wrong input, 3 for a limit or a missing method, 4 for an internal fault.
pub fn exit_code(error: &Error) -> u8 {
    match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::Undefined => 2,
        ErrorKind::Unsupported | ErrorKind::LimitReached(_) | ErrorKind::Stopped(_) => 3,
        ErrorKind::Internal => 4,
    }
}

/// The binary's message for an error, which names the flag that raises a limit.
pub fn message(error: &Error) -> String {
    match error.kind() {
        ErrorKind::LimitReached(limit) => format!("{error}; raise it with --max-{limit}"),
        ErrorKind::Stopped(Stop::Deadline) => format!("{error}; raise it with --max-seconds"),
        ErrorKind::Stopped(Stop::Memory) => format!("{error}; raise it with --max-memory"),
        _ => error.to_string(),
    }
}

/// Attaches the text in which an error has its place.
trait Locate {
    fn within(self, text: &str) -> Self;
}

impl<T> Locate for Result<T> {
    fn within(self, text: &str) -> Self {
        self.map_err(|error| error.within(text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_of_its_own_kind() {
        let error = without_panics::<()>(|| panic!("index {} is out of range", 7)).unwrap_err();
        assert_eq!((error.kind(), exit_code(&error)), (ErrorKind::Internal, 4));
        assert_eq!(message(&error), "a fault in indicial: index 7 is out of range");
    }
}
