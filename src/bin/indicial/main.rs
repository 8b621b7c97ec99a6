//! The `indicial` command: a thin layer that chooses types at run time and lays out the answers.

mod algebra;
mod args;
mod batch;
mod commands;
mod failure;
mod fields;
mod generic;
mod notation;
mod output;
mod portrait;
mod progress;
mod report;
mod session;
mod source;
mod table;
mod threads;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;
use std::time::Instant;

use args::{Cli, Command};
use clap::CommandFactory;
use failure::Failure;
use indicial::{Limit, Limits};
use session::Session;

fn main() -> ExitCode {
    let cli = Cli::from_environment();
    // On Unix the main thread's stack is enough for the default nesting, and its heap grows faster than another's.
    let is_shallow = cfg!(unix) && cli.limits.value().get(Limit::Nesting) <= Limits::default().get(Limit::Nesting);
    if is_shallow { run(&cli) } else { run_on_own_stack(cli) }
        .map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}

fn run_on_own_stack(cli: Cli) -> Result<(), Failure> {
    let worker = std::thread::Builder::new().stack_size(stack_size(&cli)).spawn(move || run(&cli));
    let worker =
        worker.map_err(|error| Failure::invalid(format!("cannot reserve a stack for this --max-nesting: {error}")))?;
    worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// Reading recurses once for each level of nesting, so the stack grows with that limit.
fn stack_size(cli: &Cli) -> usize {
    const BYTES_PER_LEVEL: u64 = 16 << 10;
    usize::try_from(cli.limits.value().get(Limit::Nesting).saturating_mul(BYTES_PER_LEVEL))
        .unwrap_or(usize::MAX)
        .max(16 << 20)
}

fn run(cli: &Cli) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    if let Command::Completions { shell } = cli.command {
        let mut script = Vec::new();
        clap_complete::generate(shell, &mut Cli::command(), "indicial", &mut script);
        return Ok(out.write_all(&script).and_then(|()| out.flush())?);
    }
    if let Some(path) = &cli.batch {
        return batch::run(cli, path, &mut out);
    }
    let started = Instant::now();
    let sources = source::gather(cli)?;
    let spinner = progress::spinner();
    let session = Session::new(cli, &sources)?;
    let report = commands::run(&session);
    drop(spinner);
    for warning in session.warnings() {
        failure::warn(&warning);
    }
    let (report, computed) = (report?, session.done_computing());
    output::write(&report, cli.format, &mut out)?;
    out.flush()?;
    if cli.timings {
        let read = session.read_at().unwrap_or(started);
        let [read, compute, write] =
            [read - started, computed - read, computed.elapsed()].map(|time| time.as_secs_f64());
        writeln!(io::stderr(), r#"{{"read": {read:.6}, "compute": {compute:.6}, "write": {write:.6}}}"#)?;
    }
    // Freeing a large answer piece by piece takes longer than leaving it to the system.
    std::mem::forget(report);
    Ok(())
}
