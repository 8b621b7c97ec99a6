//! The parts of a text that were set aside, and the doubts about others, for the reader to be told.

use crate::syntax::tree::Span;

#[derive(Clone, Debug, Default)]
pub(crate) struct Asides {
    spans: Vec<Span>,
    doubts: Vec<String>,
}

impl Asides {
    pub(crate) fn add(&mut self, span: Span) {
        self.spans.extend(Some(span).filter(|span| !span.is_empty()));
    }

    pub(crate) fn doubt(&mut self, warning: impl Into<String>) {
        const MOST_DOUBTS: usize = 8;
        let warning = warning.into();
        if self.doubts.len() < MOST_DOUBTS && !self.doubts.contains(&warning) {
            self.doubts.push(warning);
        }
    }

    /// Takes back the words that lead up to a place, since they turned out to be used.
    pub(crate) fn withdraw_before(&mut self, text: &str, mut place: usize) {
        let touches = |span: &Span, place| text.get(span.end..place).is_some_and(|gap| gap.trim().is_empty());
        while let Some(position) = self.spans.iter().position(|span| touches(span, place)) {
            place = self.spans.remove(position).start;
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    /// One note that quotes all that was set aside, and the doubts.
    pub(crate) fn warnings(mut self, text: &str) -> Vec<String> {
        const MOST_QUOTES: usize = 8;
        crate::sorting::sort_by_key(&mut self.spans, |span| span.start as i64);
        let mut runs: Vec<Span> = Vec::new();
        for span in self.spans {
            let is_only_marks = |between: &str| between.chars().all(|c| c.is_whitespace() || ".,:;?!()[]$".contains(c));
            match runs.last_mut() {
                Some(last) if text.get(last.end..span.start).is_none_or(is_only_marks) => {
                    last.end = last.end.max(span.end)
                }
                _ => runs.push(span),
            }
        }
        let mut quotes: Vec<_> =
            runs.iter().take(MOST_QUOTES).map(|run| quote(text, &with_brackets(text, run))).collect();
        quotes.extend((runs.len() > MOST_QUOTES).then(|| format!("and {} more", runs.len() - MOST_QUOTES)));
        let note = (!quotes.is_empty()).then(|| format!("set aside: {}", quotes.join(", ")));
        note.into_iter().chain(self.doubts).collect()
    }
}

/// The span with the brackets at its edges whose partners it holds.
fn with_brackets(text: &str, span: &Span) -> Span {
    let part = text.get(span.clone()).unwrap_or_default();
    let first = part.find(['(', '[', ')', ']']).is_some_and(|at| part[at..].starts_with([')', ']']));
    let last = part.rfind(['(', '[', ')', ']']).is_some_and(|at| part[at..].starts_with(['(', '[']));
    let opens = first && text[..span.start].ends_with(['(', '[']);
    let closing = text
        .get(span.end..)
        .filter(|_| last)
        .and_then(|rest| rest.find(|c| c != '.').filter(|&at| rest[at..].starts_with([')', ']'])));
    span.start - usize::from(opens)..span.end + closing.map_or(0, |at| at + 1)
}

/// The text on one line, with the middle of a long one left out.
fn quote(text: &str, span: &Span) -> String {
    const EDGE: usize = 60;
    let part = text.get(span.clone()).unwrap_or_default().split_whitespace().collect::<Vec<_>>().join(" ");
    let part: String = part.chars().filter(|c| !c.is_control()).collect();
    if part.len() <= 3 * EDGE {
        return format!("\"{part}\"");
    }
    format!(
        "\"{} … {}\"",
        &part[..part.floor_char_boundary(EDGE)],
        &part[part.floor_char_boundary(part.len() - EDGE)..]
    )
}
