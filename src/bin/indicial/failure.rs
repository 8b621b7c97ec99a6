//! Errors as the user sees them.

use std::io::{self, IsTerminal, Write};
use std::ops::Range;
use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use indicial::{Error, ErrorKind};

#[derive(Debug)]
pub enum Failure {
    /// An error, with the text that its span refers to.
    Library(Error, Option<String>),
    Output(io::Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Library(error, None)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Attaches the text in which an error has its place.
pub trait Locate<T> {
    fn within(self, text: &str) -> Result<T, Failure>;
}

impl<T> Locate<T> for indicial::Result<T> {
    fn within(self, text: &str) -> Result<T, Failure> {
        self.map_err(|error| Failure::Library(error, Some(text.to_owned())))
    }
}

impl Failure {
    pub fn invalid(message: impl Into<String>) -> Self {
        Error::new(ErrorKind::InvalidInput, message).into()
    }

    pub fn unsupported(message: impl Into<String>) -> Self {
        Error::new(ErrorKind::Unsupported, message).into()
    }

    pub fn is_unsupported(&self) -> bool {
        matches!(self, Self::Library(error, _) if error.kind() == ErrorKind::Unsupported)
    }

    pub fn exit_code(&self) -> u8 {
        match self {
            Self::Library(error, _) if matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Undefined) => 2,
            Self::Library(..) => 3,
            Self::Output(error) => u8::from(error.kind() != io::ErrorKind::BrokenPipe),
        }
    }

    pub fn message(&self) -> String {
        match self {
            Self::Library(error, _) => match error.kind() {
                ErrorKind::LimitReached(limit) => format!("{error}; raise it with --max-{limit}"),
                _ => error.to_string(),
            },
            Self::Output(error) => format!("cannot write the answer: {error}"),
        }
    }

    /// Prints the failure, unless it is a closed pipe.
    pub fn report(&self) -> ExitCode {
        let title = Level::ERROR.primary_title(self.message());
        let place = if let Self::Library(error, Some(text)) = self {
            error.span().map(|span| excerpt(text, span))
        } else {
            None
        };
        let snippet = place.map(|(line, text, span)| {
            Snippet::source(text).line_start(line).annotation(AnnotationKind::Primary.span(span))
        });
        let renderer = if io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none() {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        if self.exit_code() != 0 {
            // With standard error closed there is nowhere left to complain.
            let _ = writeln!(io::stderr(), "{}", renderer.render(&[title.elements(snippet)]));
        }
        ExitCode::from(self.exit_code())
    }
}

/// The number of the line on which the span starts, a short stretch of that line, and the span within the stretch.
fn excerpt(text: &str, span: Range<usize>) -> (usize, String, Range<usize>) {
    const CONTEXT: usize = 50;
    let (before, rest) = text.split_at(text.floor_char_boundary(span.start));
    let line = before.matches('\n').count() + 1;
    let before = before.rsplit(['\n', '\r']).next().unwrap_or(before);
    let rest = rest.split(['\n', '\r']).next().unwrap_or(rest);
    let (start, end) =
        (before.floor_char_boundary(before.len().saturating_sub(CONTEXT)), rest.floor_char_boundary(CONTEXT));
    let shown = format!("{}{}", if start > 0 { "..." } else { "" }, &before[start..]);
    let marked = shown.len()..shown.len() + rest.floor_char_boundary(span.len().min(end));
    (line, format!("{shown}{}{}", &rest[..end], if end < rest.len() { "..." } else { " " }), marked)
}

pub fn warn(message: &str) {
    let _ = writeln!(io::stderr(), "warning: {message}");
}
