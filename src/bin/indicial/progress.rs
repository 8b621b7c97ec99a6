//! Signs of life during long work, on a terminal only.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use indicial::control::Status;

/// Quick answers show no bar at all.
const DELAY: Duration = Duration::from_millis(700);
const TICK: Duration = Duration::from_millis(100);

/// A bar on standard error that goes away when it is dropped.
pub struct Progress {
    bar: ProgressBar,
    status: Status,
    ticker: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    fn start(length: Option<u64>, template: &str) -> Self {
        let bar = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden());
        let status = Status::new();
        let ticker = io::stderr().is_terminal().then(|| {
            bar.set_style(ProgressStyle::with_template(template).expect("the templates are valid"));
            let (bar, status, (stop, stopped)) = (bar.clone(), status.clone(), mpsc::channel());
            let thread = std::thread::spawn(move || {
                if stopped.recv_timeout(DELAY) == Err(RecvTimeoutError::Timeout) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                        bar.set_message(status.text());
                        bar.tick();
                    }
                    bar.finish_and_clear();
                }
            });
            (stop, thread)
        });
        Self { bar, status, ticker }
    }

    /// Its text stands beside the spinner. `None` if there is no terminal to show it.
    pub fn status(&self) -> Option<&Status> {
        self.ticker.as_ref().map(|_| &self.status)
    }

    pub fn advance(&self, bytes: u64) {
        self.bar.inc(bytes);
    }

    /// Hides the bar while something else is printed.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bar.suspend(print)
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.ticker.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}

/// For work of unknown length.
pub fn spinner() -> Progress {
    Progress::start(None, "{spinner} computing, {elapsed}  {msg}")
}

/// For work through a file, whose length may be known.
pub fn bytes(length: Option<u64>) -> Progress {
    Progress::start(
        length,
        if length.is_some() { "{wide_bar} {percent}%, {eta} left" } else { "{spinner} {bytes} done, {elapsed}" },
    )
}
