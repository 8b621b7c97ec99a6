//! What a job has found before it ends.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::report::{Json, Report};
use crate::control::Stop;
use crate::error::{Error, Result};

/// The state of one [job](super::run_with). It outlasts an error, and any thread may read it.
///
/// # Example: get the warnings of a job that failed
///
/// ```
/// use indicial::Limits;
/// use indicial::job::{self, Progress, Request, commands};
///
/// let (request, progress) = (Request::new(commands::Induce::default(), ["1/2x*D - exp(x)"]), Progress::new());
/// assert!(job::run_with(&request, &Limits::default(), &progress).is_err());
/// assert_eq!(progress.warnings().len(), 1);
/// ```
#[derive(Debug, Default)]
pub struct Progress(Mutex<State>);

#[derive(Debug, Default)]
struct State {
    warnings: Vec<String>,
    so_far: Option<Report>,
    read_at: Option<Instant>,
    computed_at: Option<Instant>,
}

impl Progress {
    /// The state before a job starts.
    pub fn new() -> Self {
        Self::default()
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The doubts about the input so far.
    pub fn warnings(&self) -> Vec<String> {
        self.state().warnings.clone()
    }

    /// When reading ended and computing began.
    pub fn read_at(&self) -> Option<Instant> {
        self.state().read_at
    }

    /// When the answer stood. Freeing the parsed text comes after that.
    pub fn computed_at(&self) -> Option<Instant> {
        self.state().computed_at
    }

    /// The answer so far, marked as partial for this reason.
    ///
    /// # Errors
    /// [`ErrorKind::Stopped`](crate::ErrorKind::Stopped), if there is nothing useful to give.
    pub fn partial(&self, reason: Stop) -> Result<Report> {
        let error = Error::stopped(reason);
        let Some(mut report) = self.state().so_far.clone() else { return Err(error) };
        let is_list_complete = matches!(report.get("complete"), Some(Json::Bool(true)));
        report.set("partial", true).set("complete", is_list_complete).heading("Not finished");
        report.note(format!("this answer is partial: {}", super::message(&error)));
        report.warnings = self.warnings();
        Ok(report)
    }

    pub(super) fn warn(&self, warnings: &[String]) {
        let known = &mut self.state().warnings;
        for warning in warnings {
            known.extend((!known.contains(warning)).then(|| warning.clone()));
        }
    }

    pub(super) fn done_reading(&self) {
        self.state().read_at.get_or_insert_with(Instant::now);
    }

    pub(super) fn done_computing(&self) {
        self.state().computed_at.get_or_insert_with(Instant::now);
    }

    /// Keeps an answer to fall back on. It must claim nothing about the parts that are missing.
    pub(super) fn offer(&self, report: Report) {
        // Once the run is stopped, there is time only for printing.
        report.settle();
        // The earlier one is freed after the lock is released.
        let _earlier = self.state().so_far.replace(report);
    }

    pub(super) fn finish(&self, report: &mut Report) {
        self.done_computing();
        if self.state().so_far.is_some() {
            report.settle();
        }
        let _offered = self.state().so_far.take();
        report.warnings = self.warnings();
    }
}
