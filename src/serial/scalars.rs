//! Elements of a field from the text that it prints.
//!
//! ```text
//! sum     = "-"? product (("+" | "-") product)*
//! product = factor (("*" | "/")? factor)*
//! factor  = digits | generator ("^" digits)? | "(" sum ")"
//! ```
//!
//! The reader in `syntax` does not serve here. It keeps names for itself, limits the size of numbers, and makes
//! huge ones from a few bytes such as `9^9^8`.

use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt};
use crate::integer::{Int, Integer};

/// Reads the scalars of one value, and keeps count of their memory.
pub(super) struct Reader<'a, K: Field> {
    field: &'a K,
    generators: Vec<(String, K::Element)>,
    limits: &'a Limits,
    /// The bits in use, less those that the length of the texts accounts for.
    excess: f64,
}

impl<'a, K: Field> Reader<'a, K> {
    pub(super) fn new(field: &'a K, limits: &'a Limits) -> Result<Self> {
        let generators = field.generators();
        for (i, (name, _)) in generators.iter().enumerate() {
            if name.is_empty() || generators[..i].iter().any(|(other, _)| other == name) {
                return Err(Error::invalid(format!("the generator name {name:?} is empty or repeated")));
            }
        }
        Ok(Self { field, generators, limits, excess: 0.0 })
    }

    pub(super) fn field(&self) -> &'a K {
        self.field
    }

    pub(super) fn scalar(&mut self, text: &str) -> Result<K::Element> {
        // No byte of a text needs more than a new element does, unless it is in an exponent.
        self.excess -= text.len() as f64 * self.memory(&self.field.one());
        let mut rest = text;
        let value = self.sum(&mut rest, 0).and_then(|value| match rest.trim_start() {
            "" => Ok(value),
            _ => Err(malformed()),
        });
        value.inspect(|value| self.excess += self.memory(value)).map_err(|error| {
            let (start, more) = text.split_at(text.floor_char_boundary(40));
            error.prefixed(&format!("in the coefficient {start:?}{}", if more.is_empty() { "" } else { "..." }))
        })
    }

    fn memory(&self, value: &K::Element) -> f64 {
        self.field.measure(value).memory()
    }

    fn require_room(&self, bits: f64) -> Result<()> {
        self.limits.check_size(self.excess + bits, "the coefficients")
    }

    fn sum(&self, rest: &mut &str, depth: usize) -> Result<K::Element> {
        self.limits.check(Limit::Nesting, depth, "the depth of nesting")?;
        let (k, mut sign, mut sum) = (self.field, take(rest, "-"), None);
        loop {
            let term = self.product(rest, depth)?;
            let term = if sign == Some('-') { k.neg(&term) } else { term };
            let total = if let Some(sum) = &sum { k.add(sum, &term) } else { term };
            self.require_room(self.memory(&total))?;
            sign = take(rest, "+-");
            if sign.is_none() {
                return Ok(total);
            }
            sum = Some(total);
        }
    }

    fn product(&self, rest: &mut &str, depth: usize) -> Result<K::Element> {
        let mut product = self.factor(rest, depth)?;
        loop {
            product = match take(rest, "*/") {
                Some('/') => {
                    self.field.div(&product, &self.factor(rest, depth)?).ok_or_else(Error::division_by_zero)?
                }
                // A field may print 2i.
                None if self.generator(rest).is_none() => return Ok(product),
                _ => self.field.mul(&product, &self.factor(rest, depth)?),
            };
            self.require_room(self.memory(&product))?;
        }
    }

    fn factor(&self, rest: &mut &str, depth: usize) -> Result<K::Element> {
        if take(rest, "(").is_some() {
            let inner = self.sum(rest, depth + 1)?;
            return take(rest, ")").map(|_| inner).ok_or_else(malformed);
        }
        let Some((name, generator)) = self.generator(rest) else {
            return Ok(self.field.big_integer(&number::<Int>(rest)?.to_big()));
        };
        *rest = &rest[name.len()..];
        let exponent: u64 = if take(rest, "^").is_some() { number(rest)? } else { 1 };
        self.require_room(self.memory(generator) * exponent as f64)?;
        Ok(self.field.pow(generator, exponent))
    }

    /// The one with the longest name among those that the text starts with.
    fn generator(&self, text: &str) -> Option<&(String, K::Element)> {
        self.generators.iter().filter(|(name, _)| text.starts_with(name.as_str())).max_by_key(|(name, _)| name.len())
    }
}

fn malformed() -> Error {
    Error::invalid("expected integers and powers of the field's generators, joined by + - * / and brackets")
}

/// Passes spaces, and then one of the signs if it stands there.
fn take(rest: &mut &str, signs: &str) -> Option<char> {
    *rest = rest.trim_start();
    let sign = rest.chars().next().filter(|&c| signs.contains(c))?;
    *rest = &rest[1..];
    Some(sign)
}

fn number<T: std::str::FromStr>(rest: &mut &str) -> Result<T> {
    let digits;
    (digits, *rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    digits.parse().map_err(|_| malformed())
}
