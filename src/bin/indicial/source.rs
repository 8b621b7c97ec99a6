//! Where inputs come from, and how their bytes become text.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use indicial::{Error, Limit, Limits, Result};

use crate::args::Cli;
use crate::failure::invalid;

/// The arguments, then the files; standard input if there are neither.
pub fn gather(cli: &Cli) -> Result<Vec<String>> {
    let (limits, stdin) = (cli.limits.sizes.clone(), Path::new("-"));
    let arguments =
        cli.request.inputs.iter().map(|text| if text == "-" { read(stdin, &limits) } else { Ok(text.clone()) });
    let mut texts = arguments.chain(cli.file.iter().map(|path| read(path, &limits))).collect::<Result<Vec<_>>>()?;
    if texts.is_empty() && *cli.request.command.input_count().start() > 0 {
        if io::stdin().is_terminal() {
            return Err(invalid("the input is empty: give an equation as an argument, with --file, or through a pipe"));
        }
        texts.push(read(stdin, &limits)?);
    }
    Ok(texts)
}

/// The text of `--initial-file`.
pub fn table(cli: &Cli) -> Result<Option<String>> {
    cli.table.as_ref().map(|path| read(path, &cli.limits.sizes)).transpose()
}

pub fn cannot_read(path: &Path, error: &io::Error) -> Error {
    invalid(format!("cannot read {}: {error}", path.display()))
}

pub fn open(path: &Path) -> Result<Box<dyn Read + Send>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).map_err(|error| cannot_read(path, &error))?))
}

fn read(path: &Path, limits: &Limits) -> Result<String> {
    let mut bytes = Vec::new();
    open(path)?
        .take(limits.get(Limit::Input).saturating_add(1))
        .read_to_end(&mut bytes)
        .map_err(|error| cannot_read(path, &error))?;
    limits.check(Limit::Input, bytes.len(), "the length in bytes read so far")?;
    Ok(utf16_encoding(&bytes).map_or_else(|| decode_bytes(&bytes), |encoding| encoding.decode(&bytes).0.into_owned()))
}

/// UTF-16 shows by its byte-order mark, or by the zero half of its ASCII characters.
pub fn utf16_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let marked = Encoding::for_bom(start).map(|(encoding, _)| encoding);
    let unmarked =
        || start.iter().take(64).position(|&byte| byte == 0).map(|at| if at % 2 == 0 { UTF_16BE } else { UTF_16LE });
    marked.or_else(unmarked).filter(|&encoding| encoding == UTF_16LE || encoding == UTF_16BE)
}

/// UTF-8 if the bytes are valid as such, and otherwise Windows-1252.
pub fn decode_bytes(bytes: &[u8]) -> String {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    str::from_utf8(bytes).map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), str::to_owned)
}
