//! The bounds of a sum that leave least beside it: `harmonic(n - 3)`, and not `harmonic(n)` less three fractions.

use crate::closed_form::terms::{Monomial, Nested, Piece, Scalars};
use crate::error::Result;
use crate::field::Field;
use crate::tower::{Extension, RationalFunction};

/// The last index moves on until this many steps in a row have gained nothing.
const PATIENCE: usize = 2;

/// A sum from `first` to `n + last`.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) first: i64,
    pub(super) last: i64,
}

pub(super) const PLAIN: Bounds = Bounds { first: 1, last: 0 };

/// Roughly the room that a sequence takes.
fn bulk<K: Scalars>(piece: &Piece<K>) -> usize {
    let room = |f: &RationalFunction<Extension<K>>| {
        let bits = f.numerator().height() + f.denominator().height();
        2 + f.numerator().len() + 2 * f.denominator().len() + bits as usize / 16
    };
    piece.monomials.iter().map(|monomial| room(&monomial.term.rational)).sum()
}

/// A monomial with a sum, in a formula that is wanted from `start` on.
pub(super) struct Placing<'a, K: Field> {
    pub(super) monomial: &'a Monomial<Extension<K>>,
    pub(super) start: i64,
    /// A harmonic number or a nested sum starts at 1.
    pub(super) may_move_first: bool,
}

impl<K: Scalars> Placing<'_, K> {
    /// The `others` once the sum's last index has moved one step, to `n + last`.
    fn with_last(&self, others: &Piece<K>, last: i64) -> Result<Piece<K>> {
        let Monomial { term, word } = self.monomial;
        let lattice = &others.lattice;
        let offset = if last > 0 { last } else { last + 1 };
        let summand =
            Nested::shifted_word(lattice, &word[1..], offset)?.times_term(&word[0].shifted(lattice, offset))?;
        let mut moved = others.clone();
        if last > 0 {
            moved.subtract(&summand.times_term(term)?)
        } else {
            moved.add(summand.times_term(term)?)
        }
        Ok(moved)
    }

    /// The `others` once the sum starts at `first`; `None` if it then meets a pole.
    fn with_first(&self, others: &Piece<K>, first: i64) -> Option<Piece<K>> {
        let Monomial { term, word } = self.monomial;
        let lattice = &others.lattice;
        let left_out = match first {
            0 => lattice.field().neg(&word[0].rational.evaluate(&lattice.point(0))?),
            _ => Nested::of_word(lattice, word).values(first - 1..first).remove(0),
        };
        let mut moved = others.clone();
        moved.push(Monomial { term: term.with_rational(term.rational.scale(&left_out)), word: Vec::new() });
        Some(moved)
    }

    /// The best first index for this last one, unless the sum would be undefined at the start.
    fn best_first(&self, others: &Piece<K>, last: i64) -> Option<(Bounds, Piece<K>)> {
        let empty_at_start = self.start + last + 1;
        let is_allowed = |first: &i64| (0..=empty_at_start).contains(first) && (*first == 1 || self.may_move_first);
        let firsts = [1, 0, 2, empty_at_start].into_iter().filter(is_allowed);
        let placed = firsts.filter_map(|first| Some((Bounds { first, last }, self.with_first(others, first)?)));
        placed.min_by_key(|(_, rest)| bulk(rest))
    }

    /// The bounds, and what the `others` become with them.
    pub(super) fn beside(&self, others: Piece<K>) -> Result<(Bounds, Piece<K>)> {
        if self.monomial.word.is_empty() || others.monomials.is_empty() {
            return Ok((PLAIN, others));
        }
        let mut best = self.best_first(&others, 0).unwrap_or_else(|| (PLAIN, others.clone()));
        for direction in [1, -1] {
            let mut moved = others.clone();
            let mut idle = 0;
            let mut last = 0;
            while idle < PATIENCE && !best.1.monomials.is_empty() {
                last += direction;
                moved = self.with_last(&moved, last)?;
                match self.best_first(&moved, last).filter(|(_, rest)| bulk(rest) < bulk(&best.1)) {
                    Some(better) => (best, idle) = (better, 0),
                    None => idle += 1,
                }
            }
        }
        Ok(best)
    }
}
