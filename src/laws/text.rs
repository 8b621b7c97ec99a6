//! What a field prints must mean the element that it printed.

use super::field::compound;
use super::{AnyElement, Violation, check, require};
use crate::control::Limits;
use crate::field::Field;
use crate::rationals::Rationals;
use crate::syntax::Formula;

/// The generators have distinct names, distinct elements print differently, and the text reads back.
pub(super) fn reads_back<K: Field>(k: &K) -> Result<(), Violation> {
    let generators = k.generators();
    let mut names: Vec<&str> = Vec::new();
    for (name, _) in &generators {
        require!(
            !name.is_empty() && !names.contains(&name.as_str()),
            "the generator name {name:?} is empty or repeated"
        );
        names.push(name);
    }
    let read = |text: &str| Formula::read(text, None, &names, &Limits::default());
    // The reader keeps a few names, such as those of functions, for itself.
    let is_readable = |(name, value): &&(String, K::Element)| {
        read(name).and_then(|formula| formula.value(k)).is_ok_and(|read| read == *value)
    };
    let readable: Vec<_> = generators.iter().filter(is_readable).map(|(name, _)| name.as_str()).collect();
    let minus_one = k.format(&k.integer(-1));
    let as_rational = read(&minus_one).and_then(|formula| formula.value(&Rationals));
    require!(
        k.characteristic() != 0 || as_rational.ok().is_none_or(|value| value == Rationals.integer(-1)),
        "format prints -1 as {minus_one}, but the characteristic is said to be 0"
    );
    check(|recipes: &[[AnyElement; 4]; 2]| {
        let [a, b] = recipes.each_ref().map(|recipe| compound(k, recipe));
        let nearby = generators.iter().map(|(_, generator)| k.add(&a, generator));
        for element in nearby.chain([b, k.neg(&a)]) {
            let text = k.format(&element);
            require!(element == a || text != k.format(&a), "format prints both {a:?} and {element:?} as {text}");
            if uses_only(&text, &readable) {
                let value = read(&text).and_then(|formula| formula.value(k));
                let value = value.map_err(|error| format!("format prints {text}, which cannot be read: {error}"))?;
                require!(value == element, "format prints {element:?} as {text}, which reads back as {value:?}");
            }
        }
        Ok(())
    })
}

/// Text with other names or signs, such as `sqrt(5)`, may be right, but the reader cannot tell its value.
fn uses_only(text: &str, names: &[&str]) -> bool {
    let words = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && c != '_');
    let mut words = words.map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()));
    words.all(|word| word.is_empty() || names.contains(&word))
}
