//! `--batch`: one input a line, on several [workers](crate::worker), with the answers in input order.

use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use encoding_rs_io::DecodeReaderBytesBuilder;
use indicial::job::{Format, Report};
use indicial::{Limit, Limits, Result};
use tempfile::SpooledTempFile;

use crate::args::Cli;
use crate::failure::{Failure, invalid};
use crate::worker::Worker;
use crate::{progress, source};

/// How many lines may be under way for each worker.
const LINES_PER_WORKER: usize = 32;
/// Lines that take less than this are sent several at a time, since each exchange costs about a tenth of it.
const QUICK: Duration = Duration::from_millis(1);
const LINES_AT_A_TIME: usize = 12;
/// The shell's code for an end by Ctrl-C.
const INTERRUPTED_CODE: i32 = 130;

/// Held while a record is written.
static WRITING: Mutex<()> = Mutex::new(());
static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// A numbered line, and where its record goes.
type Task = ((usize, String), SyncSender<Result<SpooledTempFile>>);

pub fn run(cli: &Cli, path: &Path) -> Result<(), Failure> {
    if !cli.request.inputs.is_empty() || !cli.file.is_empty() {
        return Err(invalid("--batch takes its inputs from its own file; give no others").into());
    }
    if cli.format == Format::Latex || cli.plot.is_some() {
        return Err(invalid("--batch writes JSON Lines, not LaTeX or a --plot").into());
    }
    let started = Instant::now();
    let (table, lines) = (source::table(cli), open_lines(path)?);
    let workers = cli.limits.thread_count();
    let (tasks, queue) = mpsc::channel();
    let (answers, in_order) = mpsc::sync_channel(workers * LINES_PER_WORKER);
    let (limits, queue) = (cli.limits.sizes.clone(), Arc::new(Mutex::new(queue)));
    let progress = progress::bytes(path.metadata().ok().map(|metadata| metadata.len()).filter(|&length| length > 0));
    // Without a handler, Ctrl-C still ends the batch.
    _ = ctrlc::set_handler(interrupt);
    // No thread is joined on failure: one may be waiting on a pipe that never closes. Workers end with this process.
    let reader = std::thread::Builder::new().spawn(move || distribute(lines, &limits, &tasks, &answers))?;
    let mut feeders = Vec::new();
    for _ in 0..workers {
        let (queue, worker) = (queue.clone(), Worker::new(table.clone(), cli.limits.max_seconds));
        feeders.push(std::thread::Builder::new().spawn(move || feed(worker, &queue))?);
    }
    for Pending { number, length, answer } in in_order {
        let Ok(answer) = answer.recv() else { break };
        progress.suspend(|| write_record(answer, number))?;
        progress.advance(length);
    }
    feeders.into_iter().for_each(|feeder| _ = feeder.join());
    let outcome = reader.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    outcome.map_err(|error| source::cannot_read(path, &error))?;
    if cli.timings {
        writeln!(io::stderr(), r#"{{"read": 0, "compute": {:.6}, "write": 0}}"#, started.elapsed().as_secs_f64())?;
    }
    Ok(())
}

/// The first Ctrl-C lets the record that is being written end. A second one does not wait for a stalled reader.
fn interrupt() {
    if INTERRUPTED.swap(true, Ordering::SeqCst) {
        std::process::exit(INTERRUPTED_CODE);
    }
    std::thread::spawn(|| {
        let _between_records = WRITING.lock();
        std::process::exit(INTERRUPTED_CODE)
    });
}

fn write_record(answer: Result<SpooledTempFile>, number: usize) -> io::Result<()> {
    let (_writing, mut out) = (WRITING.lock(), io::stdout().lock());
    if INTERRUPTED.load(Ordering::SeqCst) {
        std::process::exit(INTERRUPTED_CODE);
    }
    match answer {
        Ok(mut record) => _ = record.rewind().and_then(|()| io::copy(&mut record, &mut out))?,
        Err(error) => Report::record(Err(error), number).write(Format::Json, &mut out)?,
    }
    out.flush()
}

/// The bytes of the file, with UTF-16 turned into UTF-8.
fn open_lines(path: &Path) -> Result<impl BufRead + Send + use<>> {
    let mut raw = BufReader::new(source::open(path)?);
    let encoding = source::utf16_encoding(raw.fill_buf().map_err(|error| source::cannot_read(path, &error))?);
    let bytes: Box<dyn Read + Send> = match encoding {
        Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).strip_bom(true).build(raw)),
        None => Box::new(raw),
    };
    Ok(BufReader::new(bytes))
}

struct Pending {
    number: usize,
    /// The bytes of the line, for the progress bar.
    length: u64,
    answer: Receiver<Result<SpooledTempFile>>,
}

fn distribute(
    lines: impl BufRead,
    limits: &Limits,
    tasks: &mpsc::Sender<Task>,
    answers: &SyncSender<Pending>,
) -> io::Result<()> {
    let (mut line, mut length, mut number, mut previous) = (Vec::new(), 0_u64, 0, 0);
    for byte in lines.bytes().chain([Ok(b'\n')]) {
        let byte = byte?;
        if std::mem::replace(&mut previous, byte) == b'\r' && byte == b'\n' {
            continue;
        }
        if !b"\r\n".contains(&byte) {
            length += 1;
            line.extend((length <= limits.get(Limit::Input)).then_some(byte));
            continue;
        }
        number += 1;
        let (text, length) = (source::decode_bytes(&std::mem::take(&mut line)), std::mem::take(&mut length));
        if text.split('#').next().is_some_and(|content| !content.trim().is_empty()) {
            let (answer, receiver) = mpsc::sync_channel(1);
            if answers.send(Pending { number, length: length + 1, answer: receiver }).is_err() {
                break;
            }
            match limits.check(Limit::Input, length, "the line's length in bytes") {
                Ok(_) => _ = tasks.send(((number, text), answer)),
                Err(error) => _ = answer.send(Err(error)),
            }
        }
    }
    Ok(())
}

fn feed(mut worker: Worker, queue: &Mutex<Receiver<Task>>) {
    let mut most = 1;
    loop {
        let (lines, answers): (Vec<_>, Vec<_>) = {
            let queue = queue.lock().unwrap_or_else(PoisonError::into_inner);
            let Ok(first) = queue.recv() else { return };
            [first].into_iter().chain(queue.try_iter()).take(most).unzip()
        };
        let started = Instant::now();
        // The writer hangs up only when it has failed itself.
        answers.iter().enumerate().for_each(|(i, answer)| _ = answer.send(worker.ask(&lines[i..])));
        most = if started.elapsed() < QUICK * lines.len() as u32 { LINES_AT_A_TIME.min(2 * most) } else { 1 };
    }
}
