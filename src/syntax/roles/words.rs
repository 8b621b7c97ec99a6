//! Names of several letters: products that were run together, and words.

use super::names;
use super::resolve::Resolver;
use super::term::{Shape, Term};
use crate::error::{Error, Result};
use crate::syntax::statements::vocabulary::is_changing;

impl Resolver<'_> {
    /// The symbols that a name stands for: itself, or the factors that were run together in it.
    pub(super) fn pieces<'e>(&mut self, name: &'e str, is_divisor: bool) -> Vec<&'e str> {
        let pieces = self.plain_pieces(name, is_divisor);
        // The unknown usually ends a product, and `Ta` may be a constant that is named after it.
        let has_other_letters = pieces.len() > 2 || pieces.get(1).is_some_and(|second| *second != self.roles.variable);
        if !(self.is_unknown(pieces[0]) && has_other_letters) {
            return pieces;
        }
        if self.roles.style.is_program {
            return vec![name];
        }
        self.warn(format!("{name} is read as the product {}", pieces.join("*")));
        pieces
    }

    fn plain_pieces<'e>(&mut self, name: &'e str, is_divisor: bool) -> Vec<&'e str> {
        let roles = self.roles;
        let has_role = |piece: &str| self.has_role(piece) || self.index.as_deref() == Some(piece);
        if has_role(name) || names::is_indivisible(name) || roles.symbols.contains(name) {
            return vec![name];
        }
        let is_known = |piece: &str| {
            has_role(piece) || piece == "q" || roles.symbols.contains(piece) || names::is_prefix_function(piece)
        };
        let known = names::split(name, &is_known);
        if let Some(pieces) = known.as_ref().filter(|pieces| {
            !roles.style.writes_products
                || pieces.iter().any(|piece| has_role(piece) || roles.declared.contains(*piece))
        }) {
            return pieces.clone();
        }
        let letters = names::split(name, &|piece| {
            is_known(piece) || (piece.len() == 1 && piece.bytes().all(|c| c.is_ascii_alphabetic()))
        });
        let Some(letters) = letters.filter(|pieces| {
            known.is_some()
                || (roles.style.multiplies_letters(name) && !is_divisor)
                || pieces.iter().any(|piece| has_role(piece))
        }) else {
            let after_variable = name.strip_prefix(&roles.variable).unwrap_or("");
            if !roles.style.writes_products && after_variable.starts_with(|c| ('2'..='9').contains(&c)) {
                self.warn(format!("{name} is read as one parameter; write ^ before an exponent"));
            }
            return vec![name];
        };
        let ends_in_unknown = letters.last().is_some_and(|last| self.is_unknown(last));
        if letters.len() <= 3 + usize::from(ends_in_unknown)
            && (!roles.style.writes_products || (ends_in_unknown && letters.len() == 2))
        {
            if letters.len() > 2 && letters.iter().filter(|letter| !is_known(letter)).count() > 1 {
                self.warn(format!("{name} is read as the product {}", letters.join("*")));
            }
            return letters;
        }
        if letters.len() <= 3 || !roles.style.writes_products {
            self.warn(format!("{name} is read as one parameter; write {} for the product", letters.join("*")));
        }
        vec![name]
    }

    /// A word that no `*` joins to its neighbour may be prose that was pasted along.
    pub(super) fn check_juxtaposed(&mut self, factor: &Term) -> Result<()> {
        let base = if let Shape::Power(base, _) = &factor.shape { base } else { factor };
        let Shape::Parameter(name) = &base.shape else { return Ok(()) };
        if is_changing(name) || names::is_listed("or and not", name) {
            let advice =
                if name == "mod" { "; only a remainder in brackets of its own, as in (n mod 2), is read" } else { "" };
            return Err(
                Error::unsupported(format!("{name} cannot stand in a linear equation{advice}")).at(&factor.span)
            );
        }
        if self.is_unannounced_word(name) {
            self.warn(format!("the word {name} is read as a parameter, and multiplied; write * to say so"));
        }
        Ok(())
    }

    /// So may a word that is a whole term, such as a name after a dash.
    pub(super) fn check_summand(&mut self, summand: &Term) {
        if let Shape::Parameter(name) = &summand.shape
            && name.len() > 3
            && self.is_unannounced_word(name)
        {
            self.warn(format!("the word {name} is read as a parameter"));
        }
    }

    /// In `ar^k` and `C_n^k`, the exponent may be meant for less, or be no exponent.
    pub(super) fn check_base(&mut self, base: &Term, exponent: &Term) {
        let Shape::Parameter(name) = &base.shape else { return };
        if name.len() == 2 && !self.roles.style.writes_products && self.is_unannounced_word(name) {
            self.warn(format!("{name} is read as one parameter; write * in a product"));
        } else if name.starts_with("C_") && !matches!(exponent.shape, Shape::Number(_)) {
            self.warn(format!("{name} with an exponent is read as a power; write binomial(n, k) for that function"));
        }
    }

    fn is_unannounced_word(&self, name: &str) -> bool {
        let is_word = name.chars().count() > 1 && name.chars().all(char::is_alphabetic) && names::greek(name).is_none();
        let is_told = || self.warnings.iter().any(|warning| warning.starts_with(&format!("{name} is read")));
        is_word
            && !names::is_infinity(name)
            && !self.roles.declared.contains(name)
            && !self.roles.style.is_upright(name)
            && !is_told()
    }
}
