//! Nested sums, as harmonic numbers where they are such, and as products of single sums where they are those.

use std::collections::BTreeMap;

use super::bounds::{Bounds, PLAIN, Placing};
use super::{Writer, summed};
use crate::closed_form::terms::{Lattice, Monomial, Nested, Piece, Scalars, Term};
use crate::error::Result;
use crate::field::Field;
use crate::formula::{Formula, Function};
use crate::poly::Polynomial;
use crate::poly::roots::RationalElements;
use crate::tower::Extension;

/// A weight, the product of sums that it multiplies, and the monomials that are then left.
type Product<K> = (Term<Extension<K>>, Formula, Piece<K>);

/// The sum of the `power`-th powers of a letter from 1 to `n`, where that has a name.
fn named_sum<K: Scalars>(
    lattice: &Lattice<Extension<K>>,
    letter: &Term<Extension<K>>,
    power: i64,
    n: &Formula,
) -> Option<Formula> {
    let field = lattice.field();
    let below = letter.rational.denominator();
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

    /// Whether a word is a single sum without a name.
    fn is_unnamed<K: Scalars>(&self, lattice: &Lattice<Extension<K>>, word: &[Term<Extension<K>>]) -> bool {
        word.len() == 1 && named_word(lattice, word, &self.n()).is_none()
    }

    /// Takes into such a sum those of the `others` whose terms are similar, and whose weights are proportional.
    fn join_similar<K: Scalars>(&self, own: &mut Monomial<Extension<K>>, others: &mut Piece<K>) {
        let lattice = others.lattice.clone();
        others.monomials.retain(|other| {
            let is_similar = self.is_unnamed(&lattice, &other.word)
                && other.term.kernel == own.term.kernel
                && other.word[0].kernel == own.word[0].kernel;
            let Some(factor) = is_similar.then(|| other.term.rational.over(&own.term.rational).to_constant()).flatten()
            else {
                return true;
            };
            own.word[0].rational += other.word[0].rational.scale(&factor);
            false
        });
    }

    /// A product of single sums is the sum of all the orders of their letters, and of shorter words. If those orders
    /// stand together, this is their product.
    fn as_product<K: Scalars>(
        &self,
        others: &Piece<K>,
        term: &Term<Extension<K>>,
        word: &[Term<Extension<K>>],
    ) -> Result<Option<Product<K>>> {
        let lattice = &others.lattice;
        let letters = word.chunks(1);
        if word.len() < 2 {
            return Ok(None);
        }
        let one = Nested::of_word(lattice, &[]);
        let product =
            letters.clone().try_fold(one, |product, letter| product.times(&Nested::of_word(lattice, letter)))?;
        let Some(own) = product.monomials.iter().find(|own| own.word == word && own.term.is_rational()) else {
            return Ok(None);
        };
        let weight = term.with_rational(term.rational.over(&own.term.rational));
        let mut rest = others.clone();
        rest.push(Monomial { term: term.clone(), word: word.to_vec() });
        rest.subtract(&product.times_term(&weight)?);
        let is_deep = |monomial: &&Monomial<_>| monomial.word.len() >= word.len();
        let count = |piece: &Piece<K>| piece.monomials.iter().filter(is_deep).count();
        let sums = letters.map(|letter| self.word(lattice, letter, PLAIN, &[]));
        let times =
            |a: Formula, b: Formula| Formula::sum(a.terms().iter().flat_map(|a| b.terms().iter().map(move |b| a * b)));
        let product_of_sums = sums.fold(1.into(), times);
        let is_whole = count(&rest) + count(&product) == count(others) + 1;
        Ok(is_whole.then_some((weight, product_of_sums, rest)))
    }

    /// A piece in the generator of its field.
    pub(crate) fn nested<K: Scalars>(&self, piece: &Piece<K>) -> Result<Formula> {
        let lattice = &piece.lattice;
        let mut left = piece.clone();
        let mut collected = BTreeMap::new();
        let has_sums = piece.monomials.iter().any(|monomial| !monomial.word.is_empty());
        let start = if has_sums { self.first.max(piece.regular_from()?) } else { self.first };
        while let Some(mut monomial) = left.pop_deepest() {
            if let Some((weight, product, rest)) = self.as_product(&left, &monomial.term, &monomial.word)? {
                collect(&mut collected, lattice, &weight, &product);
                left = rest;
                continue;
            }
            let may_move_first = self.is_unnamed(lattice, &monomial.word);
            if may_move_first {
                self.join_similar(&mut monomial, &mut left);
            }
            let (bounds, rest) = Placing { monomial: &monomial, start, may_move_first }.beside(left)?;
            collect(&mut collected, lattice, &monomial.term, &self.word(lattice, &monomial.word, bounds, &[]));
            left = rest;
        }
        let weighted =
            collected.iter().flat_map(|(sums, weights)| weights.monomials.iter().map(move |own| (sums, own)));
        Ok(Formula::sum(weighted.map(|(sums, weight)| self.term(lattice, &weight.term) * sums)))
    }
}

/// Adds `weight·sums` to the weights of each product of written sums. One harmonic number can come from several words.
fn collect<K: Scalars>(
    collected: &mut BTreeMap<Formula, Piece<K>>,
    lattice: &Lattice<Extension<K>>,
    weight: &Term<Extension<K>>,
    sums: &Formula,
) {
    for (number, product) in sums.terms().iter().map(Formula::split_number) {
        let term = weight.with_rational(weight.rational.scale(&lattice.field().embed_rational(&number)));
        collected.entry(product).or_insert_with(|| Nested::zero(lattice)).push(Monomial { term, word: Vec::new() });
    }
}
