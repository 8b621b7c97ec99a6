//! What surrounds a pasted equation: prompts, captions, comments, signatures and line continuations.

use crate::control::checkpoint;

/// A character and its byte offset in the original text.
pub(super) type Located = (char, usize);

/// Prompts and captions that no colon ends. `#` stands for a number, and case does not matter.
const PREFIXES: [&str; 16] = [
    "in[#]:=",
    "in [#]:",
    "out[#]=",
    "out[#]//inputform=",
    "out[#]:",
    "(%i#)",
    "(%o#)",
    "%f a#",
    ">>>",
    "julia>",
    "gp >",
    "gp>",
    "> ",
    "? ",
    "d-finite with recurrence",
    "... ",
];

/// The characters that belong to the equation itself.
pub(super) fn content(text: &str) -> Vec<Located> {
    let mut content: Vec<Located> = Vec::with_capacity(text.len());
    let mut continued = false;
    let mut offset = 0;
    for whole in text.split_inclusive(['\n', '\r']) {
        checkpoint();
        let start = offset;
        offset += whole.len();
        if whole == "\n" && text[..start].ends_with('\r') {
            continue;
        }
        let line = without_signature(whole.split('#').next().unwrap_or("").trim_end_matches(['\n', '\r']));
        let indented = line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let rest = match indented.strip_prefix("....:") {
            Some(rest) => {
                continued = true;
                rest.strip_prefix(' ').unwrap_or(rest)
            }
            None if continued => line,
            None => without_prefixes(indented),
        };
        let splits_a_number = content.last().is_some_and(|(c, _)| c.is_ascii_digit())
            && rest.trim_start().starts_with(|c: char| c.is_ascii_digit());
        let rest = if continued && splits_a_number { rest.trim_start() } else { rest };
        if !continued {
            content.push(('\n', start));
        }
        let position = start + line.len() - rest.len();
        let before_backslash = rest.trim_end().strip_suffix('\\').filter(|before| !before.ends_with('\\'));
        continued = before_backslash.is_some();
        content.extend(before_backslash.unwrap_or(rest).char_indices().map(|(i, c)| (c, position + i)));
    }
    content
}

fn without_prefixes(mut line: &str) -> &str {
    while let Some(rest) =
        PREFIXES.iter().find_map(|prefix| after_pattern(line, prefix)).or_else(|| after_caption(line))
    {
        line = rest.trim_start().strip_prefix(':').unwrap_or(rest).trim_start();
    }
    line
}

fn after_pattern<'a>(line: &'a str, pattern: &str) -> Option<&'a str> {
    pattern.chars().try_fold(line, |rest, wanted| match wanted {
        '#' => Some(rest.trim_start_matches(|c: char| c.is_ascii_digit())).filter(|after| after.len() < rest.len()),
        _ => rest.strip_prefix(|c: char| c.to_ascii_lowercase() == wanted),
    })
}

/// Words and a colon, such as `sage:` or `Conjecture:`. A colon that closes a Maple statement has nothing after it.
fn after_caption(line: &str) -> Option<&str> {
    let end = line.find(|c: char| !c.is_ascii_alphabetic() && !" -.".contains(c))?;
    let rest = line[end..].strip_prefix(':').filter(|rest| !rest.starts_with('='))?;
    let is_prose = line[..end].split([' ', '-', '.']).any(|word| word.len() >= 3) && !line[..end].contains(" - ");
    is_prose.then_some(rest)
}

/// The OEIS signs a formula as in `. - _A. Author_, Nov 30 2012`, and closes a block with `(End)`.
fn without_signature(line: &str) -> &str {
    let line = line.trim_end().strip_suffix("(End)").unwrap_or(line);
    let dated = |rest: &str| {
        let mut words = rest.trim_end_matches(['.', ' ']).rsplit(' ');
        let mut next_is = |length: usize, wanted: fn(&u8) -> bool| {
            words.next().is_some_and(|w| w.len() == length && w.as_bytes().iter().all(wanted))
        };
        next_is(4, u8::is_ascii_digit) && next_is(2, u8::is_ascii_digit) && next_is(3, u8::is_ascii_alphabetic)
    };
    let signed = line.find(" - _").or_else(|| line.rfind(" - ").filter(|&at| dated(&line[at..])));
    signed.map_or(line, |at| &line[..at])
}
