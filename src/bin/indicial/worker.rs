//! The processes that answer the lines of a batch.
//!
//! A thread can neither be killed nor survive a failed allocation, so only a process keeps one line from harming the
//! others. A worker is this binary with the same arguments. It reads the table of `--initial-file` and then the
//! numbered lines, each as one line of JSON, and writes a record for each. If it cannot, its exit code says why.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::num::NonZeroUsize;
use std::process::{self, Child, ChildStdout, Stdio};
use std::sync::atomic::Ordering;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use indicial::control::Stop;
use indicial::job::{Format, Report};
use indicial::{Error, ErrorKind, Result};
use serde_json::json;
use tempfile::SpooledTempFile;

use crate::args::Cli;
use crate::attempt::{Attempt, Outlet};
use crate::failure::Failure;
use crate::memory;

/// Set in the environment of a worker.
const MARK: &str = "INDICIAL_BATCH_WORKER";
const OUT_OF_TIME: i32 = 10;
pub const OUT_OF_MEMORY: i32 = 11;
/// Comes before the last record of a worker.
const LEAVING: u8 = b'!';
const LONGEST_SENT_AHEAD: usize = 4_096;
/// A longer record waits for its turn in a temporary file.
const RECORD_IN_MEMORY: usize = 4 << 20;

pub fn is_this_process() -> bool {
    std::env::var_os(MARK).is_some()
}

/// The batch's end of a worker. The process is started when it is needed, and again after it has ended.
pub struct Worker {
    /// A table that cannot be read fails each line.
    table: Result<Option<String>>,
    max_seconds: Option<Duration>,
    process: Option<(Child, BufReader<ChildStdout>)>,
    /// How many lines the process has been sent and has not answered.
    unanswered: usize,
}

impl Worker {
    pub fn new(table: Result<Option<String>>, max_seconds: Option<Duration>) -> Self {
        Self { table, max_seconds, process: None, unanswered: 0 }
    }

    /// The record for the first of these numbered lines. The others may be sent ahead, and must be asked for next.
    pub fn ask(&mut self, lines: &[(usize, String)]) -> Result<SpooledTempFile> {
        self.table.as_ref().map_err(Error::clone)?;
        let mut record = SpooledTempFile::new(RECORD_IN_MEMORY);
        let error = match self.exchange(lines, &mut record) {
            Ok(()) => return Ok(record),
            Err(error) => error,
        };
        let has_ended = matches!(error.kind(), io::ErrorKind::UnexpectedEof | io::ErrorKind::BrokenPipe);
        Err(match self.dismiss().filter(|_| has_ended).map(|status| (status.code(), status)) {
            Some((Some(OUT_OF_TIME), _)) => Error::stopped(Stop::Deadline),
            Some((Some(OUT_OF_MEMORY), _)) => Error::stopped(Stop::Memory),
            Some((_, status)) => {
                Error::new(ErrorKind::Internal, format!("the process for this line ended with {status}"))
            }
            None => Error::new(ErrorKind::Internal, format!("this line could not be handed over or kept: {error}")),
        })
    }

    fn exchange(&mut self, lines: &[(usize, String)], record: &mut SpooledTempFile) -> io::Result<()> {
        // If the worker choked on a long line that was sent ahead, the first line would get the blame.
        let short = lines[1..].iter().take_while(|(_, line)| line.len() <= LONGEST_SENT_AHEAD).count();
        let mut message: String =
            lines[self.unanswered..=short].iter().map(|line| format!("{}\n", json!(line))).collect();
        self.unanswered = short;
        let (child, answers) = match &mut self.process {
            Some(process) => process,
            empty => {
                message.insert_str(0, &format!("{}\n", json!(self.table.as_ref().ok())));
                empty.insert(start()?)
            }
        };
        let asked = Instant::now();
        child.stdin.as_mut().ok_or(io::ErrorKind::BrokenPipe)?.write_all(message.as_bytes())?;
        let is_leaving = answers.fill_buf()?.first() == Some(&LEAVING);
        answers.consume(usize::from(is_leaving));
        let mut piece = Vec::new();
        while piece.last() != Some(&b'\n') {
            piece.clear();
            if answers.take(RECORD_IN_MEMORY as u64).read_until(b'\n', &mut piece)? == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            record.write_all(&piece)?;
        }
        // After an overdue line, the watchdog may be about to end the worker.
        if is_leaving || self.max_seconds.is_some_and(|time| asked.elapsed() >= time) {
            self.dismiss();
        }
        Ok(())
    }

    /// Waiting closes the worker's input, and that ends it.
    fn dismiss(&mut self) -> Option<process::ExitStatus> {
        self.unanswered = 0;
        let (mut child, answers) = self.process.take()?;
        drop(answers);
        child.wait().ok()
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.dismiss();
    }
}

fn start() -> io::Result<(Child, BufReader<ChildStdout>)> {
    let mut command = process::Command::new(std::env::current_exe()?);
    command.args(std::env::args_os().skip(1)).env(MARK, "1").stdin(Stdio::piped()).stdout(Stdio::piped());
    // Ctrl-C is for the batch alone. A worker that it killed would seem to have failed.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let mut child = command.spawn()?;
    let answers = child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
    Ok((child, BufReader::with_capacity(1 << 16, answers)))
}

/// The life of a worker.
pub fn serve(cli: &Cli) -> Result<(), Failure> {
    memory::IS_WORKER.store(true, Ordering::Relaxed);
    let (sender, messages) = mpsc::channel();
    // A thread of its own notices the end of the batch in the middle of a computation.
    std::thread::Builder::new().spawn(move || {
        io::stdin().lines().map_while(io::Result::ok).for_each(|message| _ = sender.send(message));
        process::exit(0)
    })?;
    let table: Option<String> = serde_json::from_str(&messages.recv().unwrap_or_default()).map_err(io::Error::from)?;
    let mut flags = cli.limits.clone();
    // The threads that were asked for are the workers.
    flags.threads = flags.threads.and(Some(NonZeroUsize::MIN));
    for message in messages {
        let (number, line): (usize, String) = serde_json::from_str(&message).map_err(io::Error::from)?;
        // A command that takes several inputs finds them on one line, with tabs between them.
        let inputs = if *cli.request.command.input_count().start() > 1 {
            line.split('\t').map(str::to_owned).collect()
        } else {
            vec![line]
        };
        let read = || Ok(cli.request_for(inputs, table.clone()));
        Attempt::run(&flags, Instant::now(), read, Record(number)).unwrap_or_else(|failure| Record::abandon(&failure));
    }
    Ok(())
}

/// The record of the line with this number.
struct Record(usize);

impl Outlet for Record {
    fn deliver(self, outcome: Result<Report>, attempt: &Attempt) -> Result<(), Failure> {
        let was_stopped =
            outcome.as_ref().map_or_else(|error| matches!(error.kind(), ErrorKind::Stopped(_)), Report::is_partial);
        // A stop can leave a busy thread or a grown heap behind.
        if was_stopped {
            io::stdout().write_all(&[LEAVING])?;
        }
        let report = match outcome {
            Err(error) if was_stopped => return Err(error.into()),
            outcome => Report::record(outcome, self.0),
        };
        attempt.write(&report, Format::Json)
    }

    fn abandon(failure: &Failure) -> ! {
        process::exit(match failure {
            Failure::Job(error) if error.kind() == ErrorKind::Stopped(Stop::Deadline) => OUT_OF_TIME,
            Failure::Job(error) if error.kind() == ErrorKind::Stopped(Stop::Memory) => OUT_OF_MEMORY,
            _ => 4,
        })
    }
}
