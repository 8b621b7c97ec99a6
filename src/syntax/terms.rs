//! The first terms of a sequence, as people list them and as the OEIS stores them.

use num_bigint::BigInt;

use super::Formula;
use super::roles::{Roles, Shape, Term, names};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};

/// A list of terms, with the index of the first if the text gives it.
///
/// The terms stand between commas, semicolons, line ends or spaces, in any brackets, and may end in dots. The text may
/// also be a line of the OEIS's data file, its internal format with `%S`, `%T`, `%U` and `%O`, or a b-file.
///
/// # Example: read a list and a b-file
///
/// ```
/// use indicial::syntax::WrittenTerms;
/// use indicial::{Limits, Rationals};
///
/// let list = WrittenTerms::read("[1, -1/2, a^2, ...]", &Limits::default())?;
/// assert_eq!(list.terms.iter().map(|term| term.to_string()).collect::<Vec<_>>(), ["1", "-1/2", "a^2"]);
/// let file = WrittenTerms::read("# squares\n3 9\n4 16\n5 25\n", &Limits::default())?;
/// assert_eq!((file.start, file.terms[2].value(&Rationals)?.to_string()), (Some(3), "25".into()));
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WrittenTerms {
    /// Their errors point into their own text.
    pub terms: Vec<Formula>,
    /// The index of the first.
    pub start: Option<i64>,
}

impl WrittenTerms {
    /// Reads the text.
    ///
    /// # Errors
    /// If there is no term, one is malformed or missing, the indices of a b-file skip, or a limit is passed.
    pub fn read(text: &str, limits: &Limits) -> Result<Self> {
        limits.check(Limit::Input, text.len(), "the input's length in bytes")?;
        // Algebra systems break long numbers with a backslash.
        let text = text.replace("\\\r\n", "").replace("\\\n", "");
        let lines = text.trim_start_matches('\u{feff}').split(['\n', '\r']);
        let lines: Vec<_> = lines.map(without_comment).filter(|line| !line.is_empty()).collect();
        let (items, start) = if lines.iter().any(|line| line.starts_with('%')) {
            internal_format(&lines)?
        } else if let Some(rows) = two_columns(&lines) {
            b_file(&rows)?
        } else {
            (list(&lines)?, None)
        };
        if items.is_empty() {
            return Err(Error::invalid("there are no terms"));
        }
        limits.check(Limit::Terms, items.len(), "the number of terms")?;
        let numbered = |(item, position): (&String, usize)| {
            term(item, limits).map_err(|error| error.prefixed(&format!("term {position}")).within(item))
        };
        Ok(Self { terms: items.iter().zip(1..).map(numbered).collect::<Result<_>>()?, start })
    }
}

fn without_comment(line: &str) -> &str {
    let line = line.trim();
    // A spreadsheet's `#N/A` is no comment.
    if line.starts_with("```") || line.starts_with('#') { "" } else { line.split(" #").next().unwrap_or(line).trim() }
}

fn term(text: &str, limits: &Limits) -> Result<Formula> {
    if text.contains('#')
        || names::is_infinity(text)
        || names::is_listed("nan inf null none na n/a", &text.to_lowercase())
    {
        return Err(Error::invalid(format!("{text} is no value, and no term may be missing")));
    }
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    if digits.len() > 1 && digits.starts_with('0') && digits.bytes().all(|c| c.is_ascii_digit()) {
        return Err(Error::invalid(format!(
            "{text} starts with a zero; write numbers without separators between their digits"
        )));
    }
    if digits.bytes().all(|c| c.is_ascii_digit())
        && let Some(integer) = short_integer(text)
    {
        let term = Term { shape: Shape::Number(Box::new(integer.into())), span: 0..text.len() };
        return Ok(Formula { term, roles: Roles::default(), warnings: Vec::new(), limits: limits.clone() });
    }
    let mut formula = Formula::read(text, None, &[], limits)?;
    if text.contains('.') {
        formula
            .warnings
            .push("a decimal is read as an exact fraction, so rounded terms will fit no equation".to_owned());
    }
    Ok(formula)
}

/// The reader is slower on these, and faster on longer ones.
fn short_integer(text: &str) -> Option<BigInt> {
    (text.len() < 2_000).then(|| text.parse().ok())?
}

fn is_index(word: &str) -> bool {
    word.parse::<i64>().is_ok()
}

/// The rows of a text with an integer and one more word on each of several lines. A last line may be cut short.
fn two_columns<'a>(lines: &[&'a str]) -> Option<Vec<Vec<&'a str>>> {
    let rows: Vec<Vec<_>> = lines.iter().map(|line| line.split_whitespace().collect()).collect();
    let is_row = |row: &&Vec<&str>| matches!(row[..], [index, value] if is_index(index) && !value.contains([',', ';']));
    (rows.len() > 1 && 2 * rows.iter().filter(is_row).count() > rows.len()).then_some(rows).or_else(|| table(lines))
}

/// The same with a comma or semicolon between the two, if the first ones mostly count the lines.
fn table<'a>(lines: &[&'a str]) -> Option<Vec<Vec<&'a str>>> {
    let filled = lines.iter().map(|line| line.trim_end_matches([',', ';', ' '])).filter(|line| !line.is_empty());
    let rows: Vec<Vec<_>> = filled.map(|line| line.split([',', ';']).map(str::trim).collect()).collect();
    let index = |row: &Vec<&str>| row[0].parse::<i32>().ok().filter(|_| row.len() == 2).map(i64::from);
    let counts = |pair: &&[Vec<&str>]| index(&pair[0]).is_some_and(|before| index(&pair[1]) == Some(before + 1));
    (2 * rows.windows(2).filter(counts).count() > rows.len()).then_some(rows)
}

fn b_file(rows: &[Vec<&str>]) -> Result<(Vec<String>, Option<i64>)> {
    let start = rows[0][0].parse::<i64>().ok();
    let value = |(row, offset): (&Vec<&str>, i64)| {
        let expected = start.and_then(|start| start.checked_add(offset));
        match row[..] {
            [index, value] if expected.is_some() && index.parse().ok() == expected => Ok(value.to_owned()),
            _ => {
                let wanted = expected.map_or_else(|| "an index".to_owned(), |index| format!("the index {index}"));
                let shown: String = row.join(" ").chars().take(40).collect();
                Err(Error::invalid(format!("in this b-file, expected {wanted} and its term, but found \"{shown}\"")))
            }
        }
    };
    Ok((rows.iter().zip(0..).map(value).collect::<Result<_>>()?, start))
}

fn internal_format(lines: &[&str]) -> Result<(Vec<String>, Option<i64>)> {
    let tagged = |tags: [&'static str; 3]| {
        let content =
            |line: &&str| tags.iter().find_map(|tag| line.strip_prefix(tag)).map(|rest| without_entry(rest).to_owned());
        lines.iter().filter_map(content).collect::<Vec<_>>()
    };
    if tagged(["%S"; 3]).len() > 1 {
        return Err(Error::invalid("the text holds several entries; give one"));
    }
    // Older entries keep their signs in a second set of lines.
    let signed = tagged(["%V", "%W", "%X"]);
    let data = if signed.is_empty() { tagged(["%S", "%T", "%U"]) } else { signed };
    let offset = tagged(["%O"; 3]).pop().map(|line| line.split(',').next().unwrap_or_default().trim().parse());
    let start = offset.transpose().map_err(|_| Error::invalid("the line %O does not start with an offset"))?;
    Ok((list(&data.iter().map(String::as_str).collect::<Vec<_>>())?, start))
}

/// Without the number of an entry of the OEIS in front.
fn without_entry(line: &str) -> &str {
    match line.trim_start().split_at_checked(7) {
        Some((entry, rest)) if names::is_entry(entry) => rest.trim_start_matches([' ', '\t', ':', ',']),
        _ => line.trim(),
    }
}

fn list(lines: &[&str]) -> Result<Vec<String>> {
    let joined = lines.join("\n");
    let inside = without_brackets(without_entry(&joined));
    let inside = inside.trim_end_matches([',', ';', '.', '…', ' ', '\n', '\t']);
    let inside =
        inside.strip_suffix(r"\ldots").or(inside.strip_suffix(r"\dots")).unwrap_or(inside).trim_end_matches([',', ' ']);
    let has_commas = outside_brackets(inside, &|c| c == ',' || c == ';').len() > 1;
    let is_number = |word: &str| word.trim_start_matches(['-', '+', '−']).starts_with(|c: char| c.is_ascii_digit());
    let mut items = Vec::new();
    for (position, item) in outside_brackets(inside, &|c| c == ',' || c == ';').into_iter().enumerate() {
        if item.trim().is_empty() && has_commas {
            return Err(Error::invalid(format!("nothing stands after the {position} term(s) before this comma")));
        }
        // A line end may stand for a comma, and without commas so may a space between terms that hold none.
        let words = outside_brackets(item, &char::is_whitespace);
        let is_loose =
            |word: &&str| word.ends_with(['+', '-', '−', '*', '/', '^']) || word.starts_with(['+', '*', '/', '^']);
        let words: Vec<_> = words.into_iter().filter(|word| !word.is_empty()).collect();
        let pieces = match (has_commas, words.iter().any(is_loose)) {
            (false, false) => words,
            (false, true) => outside_brackets(item, &|c| c == '\n'),
            (true, false) if words.iter().all(|word| is_number(word)) => outside_brackets(item, &|c| c == '\n'),
            (true, _) => vec![item],
        };
        items.extend(pieces.into_iter().map(|piece| piece.trim().replace('\n', " ")).filter(|piece| !piece.is_empty()));
    }
    Ok(items)
}

/// Without a pair of brackets around all of it.
fn without_brackets(text: &str) -> &str {
    let inside = ["[]", "{}", "()"].iter().find_map(|pair| text.strip_prefix(&pair[..1])?.strip_suffix(&pair[1..]));
    let is_balanced =
        |inside: &&str| inside.chars().try_fold(0_usize, |depth, c| depth.checked_add_signed(nesting(c))).is_some();
    inside.filter(is_balanced).map_or(text, str::trim)
}

fn nesting(c: char) -> isize {
    isize::from("([{".contains(c)) - isize::from(")]}".contains(c))
}

fn outside_brackets<'a>(text: &'a str, is_separator: &dyn Fn(char) -> bool) -> Vec<&'a str> {
    let mut depth = 0;
    let splits = |c: char| {
        depth += nesting(c);
        depth == 0 && is_separator(c)
    };
    text.split(splits).collect()
}
