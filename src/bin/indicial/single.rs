//! One problem: its answer on standard output, and all else on standard error.

use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use indicial::Result;
use indicial::control::Status;
use indicial::job::{Format, Report};

use crate::args::Cli;
use crate::attempt::{Attempt, Outlet};
use crate::failure::{self, Failure};
use crate::progress::{self, Progress};
use crate::source;

struct Terminal {
    format: Format,
    plot: Option<PathBuf>,
    timings: bool,
    spinner: Progress,
}

pub fn run(cli: &Cli, started: Instant) -> Result<(), Failure> {
    let terminal =
        Terminal { format: cli.format, plot: cli.plot.clone(), timings: cli.timings, spinner: progress::spinner() };
    let read = || Ok(cli.request_for(source::gather(cli)?, source::table(cli)?));
    Attempt::run(&cli.limits, started, read, terminal)
}

impl Outlet for Terminal {
    fn deliver(self, outcome: Result<Report>, attempt: &Attempt) -> Result<(), Failure> {
        drop(self.spinner);
        attempt.progress.warnings().iter().for_each(|warning| failure::warn(warning));
        let (report, computed) = (outcome?, attempt.progress.computed_at().unwrap_or_else(Instant::now));
        match (&self.plot, report.plot()) {
            (Some(path), Some(picture)) => std::fs::write(path, picture)
                .map_err(|error| failure::invalid(format!("cannot write {}: {error}", path.display())))?,
            (Some(path), None) => failure::warn(&format!("the answer is partial, so {} was not drawn", path.display())),
            (None, _) => {}
        }
        attempt.write(&report, self.format)?;
        if self.timings {
            let read = attempt.progress.read_at().unwrap_or(attempt.started);
            let [read, compute, write] =
                [read - attempt.started, computed - read, computed.elapsed()].map(|time| time.as_secs_f64());
            writeln!(io::stderr(), r#"{{"read": {read:.6}, "compute": {compute:.6}, "write": {write:.6}}}"#)?;
        }
        // Freeing a large answer piece by piece takes longer than leaving it to the system.
        std::mem::forget(report);
        Ok(())
    }

    fn status(&self) -> Option<&Status> {
        self.spinner.status()
    }

    fn abandon(failure: &Failure) -> ! {
        failure.exit()
    }
}
