//! The command line. The options of each command are defined with it, in [`indicial::job::commands`].

use std::ffi::OsString;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Arg, ArgAction, Args, CommandFactory, FromArgMatches, Parser, value_parser};
use clap_complete::Shell;
use indicial::job::{Command, Format, Request};
use indicial::{Limit, Limits};

const EXIT_CODES: &str = "Exit codes: 0 an answer, 1 output that cannot be written, 2 wrong input, \
    3 past a limit or not supported, 4 an internal fault.";

/// Exact solutions of linear differential, difference and q-difference equations.
#[derive(Clone, Debug, Parser)]
#[command(name = "indicial", version, after_help = EXIT_CODES)]
pub struct Cli {
    /// Its inputs are the arguments as they were given, and may be `-`.
    #[command(flatten)]
    pub request: Request,
    /// Read an input from a file; repeatable
    #[arg(long, global = true, value_name = "PATH", help_heading = "Input")]
    pub file: Vec<PathBuf>,
    /// One input a line (- is standard input); answers as JSON Lines
    #[arg(long, global = true, value_name = "PATH", help_heading = "Input")]
    pub batch: Option<PathBuf>,
    /// How to write the answer
    #[arg(long, global = true, default_value = "text", help_heading = "Output")]
    pub format: Format,
    /// End with a line of timings on standard error
    #[arg(long, global = true, help_heading = "Output")]
    pub timings: bool,
    #[command(flatten)]
    pub limits: LimitFlags,
    /// The paths of `--initial-file` and `--plot`, which belong to subcommands; see [`Cli::grammar`].
    #[arg(skip)]
    pub table: Option<PathBuf>,
    #[arg(skip)]
    pub plot: Option<PathBuf>,
}

#[derive(Clone, Debug, Args)]
pub struct LimitFlags {
    /// Stop after this long, with the partial answer or exit code 3; for each line of a batch
    #[arg(long, global = true, value_name = "S", value_parser = seconds, help_heading = "Limits")]
    pub max_seconds: Option<Duration>,
    /// How many threads compute [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = threads, help_heading = "Limits")]
    pub threads: Option<NonZeroUsize>,
    /// Bytes of memory of the process [default: 9 times --max-size, and at least 3600000000]
    #[arg(long, global = true, value_name = "N", help_heading = "Limits", hide_short_help = true)]
    max_memory: Option<u64>,
    #[command(flatten)]
    pub sizes: Limits,
}

impl LimitFlags {
    pub fn memory(&self) -> u64 {
        let size = self.sizes.get(Limit::Size).max(Limits::default().get(Limit::Size));
        self.max_memory.unwrap_or(size.saturating_mul(9))
    }

    /// Reading recurses once for each level of nesting, so the stack grows with that limit.
    pub fn stack(&self) -> u64 {
        const BYTES_PER_LEVEL: u64 = 16 << 10;
        self.sizes.get(Limit::Nesting).saturating_mul(BYTES_PER_LEVEL).max(16 << 20)
    }

    pub fn thread_count(&self) -> usize {
        self.threads.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from)
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    /// A century is as good as for ever, and any clock can add it.
    const LONGEST: f64 = 3e9;
    let seconds = text.trim().parse::<f64>().ok().filter(|seconds| *seconds >= 0.0);
    seconds
        .map(|seconds| Duration::from_secs_f64(seconds.abs().min(LONGEST)))
        .ok_or("expected seconds, such as 2 or 0.5")
}

fn threads(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().ok().filter(|count: &NonZeroUsize| count.get() <= 1024).ok_or("expected a number from 1 to 1024")
}

impl Cli {
    /// Adds what a request cannot hold: inputs that may be `-`, paths, and `completions`.
    fn grammar() -> clap::Command {
        let texts = Arg::new("texts").value_name("INPUT").action(ArgAction::Append);
        let texts = texts.help("An equation or operator; without any, --file or standard input is read");
        let path = |flag, name| Arg::new(flag).long(flag).value_name(name).value_parser(value_parser!(PathBuf));
        let table =
            path("initial-file", "PATH").help("The data, as a table with a row for each x1 and a column for each x2");
        let plot = |help: &'static str| path("plot", "FILE.svg").help(help);
        let shell = Arg::new("SHELL").help("The shell").required(true).value_parser(value_parser!(Shell));
        let completions = clap::Command::new("completions").about("Print a completion script for a shell").arg(shell);
        Self::command()
            .mut_subcommands(|command| match command.get_name() {
                "cauchy" => command.args([&texts, &table]),
                "darboux" => command.args([&texts, &plot("Draw the phase portrait with the curves on it")]),
                "evaluate" => command.args([&texts, &plot("Draw the solution from the start to the point")]),
                "terms" => command.args([&texts, &plot("Draw the terms")]),
                _ => command.arg(&texts),
            })
            .subcommand(completions.after_help("Example: indicial completions bash"))
    }

    /// Parses the arguments, and answers `completions`. One like `-2*x*D + 1` is an input or a value, so it gets a
    /// leading space that keeps it from being taken for a flag.
    pub fn from_environment() -> io::Result<Option<Self>> {
        let given: Vec<OsString> = std::env::args_os().collect();
        let options = &given[..given.iter().position(|argument| argument == "--").unwrap_or(given.len())];
        let shielded = options.iter().map(|argument| match argument.to_str() {
            Some(text) if text.starts_with('-') && !is_flag(text) => format!(" {text}").into(),
            _ => argument.clone(),
        });
        let matches = Self::grammar().get_matches_from(shielded.chain(given[options.len()..].iter().cloned()));
        let (_, own) = matches.subcommand().expect("the grammar requires a command");
        if let Ok(Some(shell)) = own.try_get_one::<Shell>("SHELL") {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Self::grammar(), "indicial", &mut script);
            return io::stdout().write_all(&script).map(|()| None);
        }
        let mut cli = Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        cli.request.inputs = own.get_many("texts").into_iter().flatten().cloned().collect();
        [cli.table, cli.plot] = ["initial-file", "plot"].map(|id| own.try_get_one(id).ok().flatten().cloned());
        let is_unknown = |text: &&str| options.iter().any(|given| given == text) && cli.is_unknown_flag(text);
        if let Some(flag) = cli.request.inputs.iter().filter_map(|text| text.strip_prefix(' ')).find(is_unknown) {
            let message = format!("unexpected argument '{flag}' found; if it is an input, write it as '({flag})'\n");
            clap::Error::raw(clap::error::ErrorKind::UnknownArgument, message).exit();
        }
        Ok(Some(cli))
    }

    /// Whether an input is a dash and one word, such as `-v`, and nothing suggests that the word is a name.
    fn is_unknown_flag(&self, text: &str) -> bool {
        let (word, Request { command, inputs, var, extension, .. }) = (&text[1..], &self.request);
        let (given, least) = (inputs.len() + self.file.len(), *command.input_count().start());
        let is_needed = given == least && (least > 1 || matches!(command, Command::Sum(_)));
        let is_customary =
            word.starts_with(['D', 'S', 'Q']) || word.chars().all(|c| "xy".contains(c)) || word == "theta";
        let mut others = inputs.iter().filter(|other| other.trim() != text).chain(var).chain(extension);
        let is_shared = others.any(|other| other.split(|c: char| !c.is_alphanumeric()).any(|name| name == word));
        is_word(word, "") && !(is_needed || is_customary || is_shared)
    }

    /// The request for these inputs, with the text of `--initial-file`.
    pub fn request_for(&self, inputs: Vec<String>, table: Option<String>) -> Request {
        let mut request = self.request.clone();
        request.inputs = inputs;
        match &mut request.command {
            Command::Cauchy(cauchy) => cauchy.table = table,
            Command::Darboux(darboux) => darboux.plot = self.plot.is_some(),
            Command::Evaluate(evaluate) => evaluate.plot = self.plot.is_some(),
            Command::Terms(terms) => terms.plot = self.plot.is_some(),
            _ => {}
        }
        request
    }
}

/// Whether the argument is for the parser to judge: a known short flag, or anything shaped like a long one.
fn is_flag(text: &str) -> bool {
    let name = text.strip_prefix("--").map(|rest| rest.split('=').next().unwrap_or(rest));
    matches!(text, "-" | "-h" | "-V") || name.is_some_and(|name| is_word(name, "-_"))
}

fn is_word(text: &str, signs: &str) -> bool {
    let mut characters = text.chars();
    characters.next().is_some_and(|c| c.is_ascii_alphabetic())
        && characters.all(|c| c.is_ascii_alphanumeric() || signs.contains(c))
}
