//! Errors as the user sees them.

use std::io::{self, IsTerminal, Write};

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use indicial::{Error, ErrorKind, job};

#[derive(Debug)]
pub enum Failure {
    Job(Error),
    Output(io::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Job(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

pub fn invalid(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::InvalidInput, message)
}

impl Failure {
    /// Prints the failure, unless it is a closed pipe, and returns the exit code.
    pub fn report(&self) -> u8 {
        let (code, message, place) = match self {
            Self::Job(error) => (job::exit_code(error), job::message(error), error.excerpt()),
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return 0,
            Self::Output(error) => (1, format!("cannot write the answer: {error}"), None),
        };
        let title = Level::ERROR.primary_title(message);
        let snippet = place.map(|(line, text, span)| {
            Snippet::source(text).line_start(line).annotation(AnnotationKind::Primary.span(span))
        });
        let renderer = if io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none() {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        // With standard error closed there is nowhere left to complain.
        let _ = writeln!(io::stderr(), "{}", renderer.render(&[title.elements(snippet)]));
        code
    }

    /// Reports the failure, and ends the process whatever its other threads are doing.
    pub fn exit(&self) -> ! {
        std::process::exit(self.report().into())
    }
}

pub fn warn(message: &str) {
    let _ = writeln!(io::stderr(), "warning: {message}");
}
