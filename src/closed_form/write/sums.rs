//! Nested sums, as harmonic numbers where they are such, and with the bounds that leave least beside them.

use super::{Writer, summed};
use crate::closed_form::terms::{Lattice, Monomial, Nested, Piece, Scalars, Term};
use crate::error::Result;
use crate::field::Field;
use crate::formula::{Formula, Function};
use crate::poly::Polynomial;
use crate::tower::{Extension, RationalFunction};

/// A sum from `first` to `n + last`.
#[derive(Clone, Copy)]
struct Bounds {
    first: i64,
    last: i64,
}

const PLAIN: Bounds = Bounds { first: 1, last: 0 };
/// The last index of a sum is moved by at most this.
const FARTHEST_MOVE: usize = 12;

/// Roughly the room that a sequence takes.
fn bulk<K: Scalars>(piece: &Piece<K>) -> usize {
    let terms = |f: &RationalFunction<Extension<K>>| f.numerator().len() + 2 * f.denominator().len();
    piece.monomials.iter().map(|monomial| 2 + terms(&monomial.term.rational)).sum()
}

/// The sum of the `power`-th powers of a letter from 1 to `n`, where that has a name.
fn named_sum<K: Scalars>(
    lattice: &Lattice<Extension<K>>,
    letter: &Term<Extension<K>>,
    power: i64,
    n: &Formula,
) -> Option<Formula> {
    let (field, below) = (lattice.field(), letter.rational.denominator());
    if !letter.is_rational() || !letter.rational.numerator().is_constant() {
        return None;
    }
    if letter.rational.is_one() {
        return Some(n.clone());
    }
    let order = below.deg() as i64 * power;
    let harmonic = |n: Formula| Function::Harmonic.of([n, order.into()]);
    let pole = Polynomial::with_root(field, &field.inverse(&field.integer(2))?);
    match below.monic() {
        _ if lattice.q().is_some() => None,
        monic if monic.valuation() == monic.degree() => Some(harmonic(n.clone())),
        monic => (monic == pole.pow(below.deg()))
            .then(|| harmonic(n * 2) * Formula::from(2).pow(order) - harmonic(n.clone())),
    }
}

/// The nested sum of one letter repeated is a complete symmetric function, which Newton's identities give.
fn named_word<K: Scalars>(
    lattice: &Lattice<Extension<K>>,
    word: &[Term<Extension<K>>],
    n: &Formula,
) -> Option<Formula> {
    let mut complete = vec![Formula::from(1)];
    for (letter, length) in word.iter().zip(1..) {
        let term = |power: i64| Some(named_sum(lattice, letter, power, n)? * &complete[(length - power) as usize]);
        let sum = Formula::sum((1..=length).map(term).collect::<Option<Vec<_>>>().filter(|_| *letter == word[0])?);
        complete.push(if length == 1 { sum } else { (sum / length).expand() });
    }
    complete.pop()
}

impl Writer<'_> {
    /// The sum of a word within the bounds. The names that are `used` are bound further out.
    fn word<K: Scalars>(
        &self,
        lattice: &Lattice<Extension<K>>,
        word: &[Term<Extension<K>>],
        bounds: Bounds,
        used: &[&str],
    ) -> Formula {
        let last = self.n() + bounds.last;
        if let Some(named) = named_word(lattice, word, &last) {
            return named;
        }
        let index = self.bound_name(&["k", "j", "i", "l", "m"], used);
        let inner = Writer { variable: &index, ..self.clone() };
        let body =
            inner.term(lattice, &word[0]) * inner.word(lattice, &word[1..], PLAIN, &[used, &[self.variable]].concat());
        summed(&body, &index, bounds.first, &last, &[-bounds.last, -bounds.last - 1, 0, -bounds.first])
    }

    /// The bounds to try beside these monomials, for a formula that is wanted from `start` on.
    fn bounds<K: Scalars>(&self, others: &Piece<K>, word: &[Term<Extension<K>>], start: i64) -> Vec<Bounds> {
        let poles = others.monomials.iter().map(|monomial| monomial.term.rational.denominator().deg());
        let reach = (poles.max().unwrap_or(0) + 1).min(FARTHEST_MOVE) as i64;
        let is_free = word.len() == 1 && named_word(&others.lattice, word, &self.n()).is_none();
        let mut all = Vec::new();
        for last in (0..=reach + 1).flat_map(|step| [step, -step - 1]).filter(|_| !word.is_empty()) {
            // The last of these makes the sum empty at the start, and a later one would leave it undefined there.
            let firsts = [1, 0, 2, start + last + 1].into_iter().filter(|first| (0..=start + last + 1).contains(first));
            all.extend(firsts.filter(|first| *first == 1 || is_free).map(|first| Bounds { first, last }));
        }
        all
    }

    /// A piece in the generator of its field.
    pub(crate) fn nested<K: Scalars>(&self, piece: &Piece<K>) -> Result<Formula> {
        let (lattice, mut left, mut terms) = (&piece.lattice, piece.clone(), Vec::new());
        let has_sums = piece.monomials.iter().any(|monomial| !monomial.word.is_empty());
        let start = if has_sums { self.first.max(piece.regular_from()?) } else { self.first };
        while let Some(Monomial { term, word }) = left.pop_deepest() {
            let mut best = (PLAIN, left.clone());
            for bounds in self.bounds(&left, &word, start) {
                if best.1.monomials.is_empty() {
                    break;
                }
                let Some(excess) = excess(lattice, &word, bounds)? else { continue };
                let mut rest = left.clone();
                rest.subtract(&excess.times_term(&term)?);
                if bulk(&rest) < bulk(&best.1) {
                    best = (bounds, rest);
                }
            }
            let (factor, sum) = (self.term(lattice, &term), self.word(lattice, &word, best.0, &[]));
            terms.extend(sum.terms().iter().map(|summand| &factor * summand));
            left = best.1;
        }
        Ok(Formula::sum(terms))
    }
}

/// The sum of a word within the bounds less the plain one; `None` if it meets a pole.
fn excess<K: Scalars>(
    lattice: &Lattice<Extension<K>>,
    word: &[Term<Extension<K>>],
    bounds: Bounds,
) -> Result<Option<Piece<K>>> {
    let (field, plain) = (lattice.field(), Nested::of_word(lattice, word));
    let skipped = match bounds.first {
        0 => word[0].rational.evaluate(&lattice.point(0)),
        first => Some(field.neg(&plain.values(first - 1..first)[0])),
    };
    let Some(skipped) = skipped else { return Ok(None) };
    let mut excess = Nested::shifted_word(lattice, word, bounds.last)?;
    excess.add(Nested::of(lattice, RationalFunction::constant(field, skipped).into(), &[]));
    excess.subtract(&plain);
    Ok(Some(excess))
}
