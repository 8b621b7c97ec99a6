//! The `indicial` command: arguments, files, progress and the batch loop around [`indicial::job`].

mod args;
mod attempt;
mod batch;
mod failure;
mod memory;
mod progress;
mod single;
mod source;
mod worker;

use std::process::ExitCode;
use std::time::Instant;

use args::Cli;
use failure::Failure;
use indicial::{Limit, Limits};

fn main() -> ExitCode {
    let started = Instant::now();
    #[cfg(feature = "gmp")]
    // SAFETY: no other thread runs yet, and GMP has not been used.
    unsafe {
        indicial::GmpRationals::use_global_allocator()
    };
    let outcome = Cli::from_environment().map_err(Failure::from).and_then(|cli| match cli {
        // On Unix the main thread's stack is enough for the default nesting, and its heap grows faster than another's.
        Some(cli) if cfg!(unix) && cli.limits.sizes.get(Limit::Nesting) <= Limits::default().get(Limit::Nesting) => {
            run(&cli, started)
        }
        Some(cli) => run_on_own_stack(cli, started),
        None => Ok(()),
    });
    outcome.map_or_else(|failure| failure.report().into(), |()| ExitCode::SUCCESS)
}

fn run_on_own_stack(cli: Cli, started: Instant) -> Result<(), Failure> {
    let builder = std::thread::Builder::new().stack_size(usize::try_from(cli.limits.stack()).unwrap_or(usize::MAX));
    let thread = builder.spawn(move || run(&cli, started));
    let thread =
        thread.map_err(|error| failure::invalid(format!("cannot reserve a stack for this --max-nesting: {error}")))?;
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

fn run(cli: &Cli, started: Instant) -> Result<(), Failure> {
    /// The system counts stacks in full, though little of them is ever used.
    const BYTES_PER_THREAD: u64 = 4 << 20;
    if let Some(path) = cli.batch.as_ref().filter(|_| !worker::is_this_process()) {
        return batch::run(cli, path);
    }
    let stacks = cli.limits.stack().saturating_add(BYTES_PER_THREAD * cli.limits.thread_count() as u64);
    memory::cap(cli.limits.memory().saturating_add(stacks));
    if cli.batch.is_some() { worker::serve(cli) } else { single::run(cli, started) }
}
