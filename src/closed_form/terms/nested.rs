//! D'Alembertian sequences over one field: sums of hypergeometric terms times nested sums.

use std::ops::Range;

use super::{Lattice, Scalars, Term};
use crate::control::Limit;
use crate::error::Result;
use crate::field::Field;
use crate::poly::Polynomial;
use crate::summation::reducer::Reducer;
use crate::tower::RationalFunction;

/// A term times the nested sum of a word. The empty word has the sum 1, and the word `f, …` has the sum of
/// `f(k)·W(k)` from `k = 1` to `n`, where `W` is the sum of the rest. The letters have no poles from 1 on.
#[derive(Clone, Debug)]
pub(crate) struct Monomial<K: Field> {
    pub(crate) term: Term<K>,
    pub(crate) word: Vec<Term<K>>,
}

/// A sum of nonzero monomials, no two with the same kernel and word.
#[derive(Clone, Debug)]
pub(crate) struct Nested<K: Field> {
    pub(crate) lattice: Lattice<K>,
    pub(crate) monomials: Vec<Monomial<K>>,
}

impl<K: Scalars> Nested<K> {
    pub(crate) fn zero(lattice: &Lattice<K>) -> Self {
        Self { lattice: lattice.clone(), monomials: Vec::new() }
    }

    pub(crate) fn of(lattice: &Lattice<K>, term: Term<K>, word: &[Term<K>]) -> Self {
        let mut nested = Self::zero(lattice);
        nested.push(Monomial { term, word: word.to_vec() });
        nested
    }

    /// The nested sum of a word.
    pub(crate) fn of_word(lattice: &Lattice<K>, word: &[Term<K>]) -> Self {
        Self::of(lattice, RationalFunction::one(lattice.field()).into(), word)
    }

    pub(crate) fn field(&self) -> &K {
        self.lattice.field()
    }

    pub(crate) fn push(&mut self, new: Monomial<K>) {
        match self.monomials.iter_mut().find(|own| own.term.kernel == new.term.kernel && own.word == new.word) {
            Some(own) => own.term.rational += new.term.rational,
            None => self.monomials.push(new),
        }
        self.monomials.retain(|monomial| !monomial.term.rational.is_zero());
    }

    pub(crate) fn add(&mut self, other: Self) {
        other.monomials.into_iter().for_each(|monomial| self.push(monomial));
    }

    pub(crate) fn subtract(&mut self, other: &Self) {
        self.add(other.scaled(&-RationalFunction::one(self.field())));
    }

    /// Takes out a monomial whose word is longest.
    pub(crate) fn pop_deepest(&mut self) -> Option<Monomial<K>> {
        let deepest = (0..self.monomials.len()).rev().max_by_key(|&i| self.monomials[i].word.len())?;
        Some(self.monomials.remove(deepest))
    }

    pub(crate) fn scaled(&self, factor: &RationalFunction<K>) -> Self {
        let mut product = self.clone();
        product.monomials.iter_mut().for_each(|monomial| monomial.term.rational *= factor);
        product.monomials.retain(|_| !factor.is_zero());
        product
    }

    pub(crate) fn times_term(&self, factor: &Term<K>) -> Result<Self> {
        let mut product = Self::zero(&self.lattice);
        for Monomial { term, word } in &self.monomials {
            product.push(Monomial { term: term.times(factor, &self.lattice)?, word: word.clone() });
        }
        Ok(product)
    }

    /// The sum of a word at `n + steps`.
    pub(crate) fn shifted_word(lattice: &Lattice<K>, word: &[Term<K>], steps: i64) -> Result<Self> {
        let mut sum = Self::of_word(lattice, word);
        let Some((letter, rest)) = word.split_first() else { return Ok(sum) };
        for offset in steps.min(0) + 1..=steps.max(0) {
            let summand = Self::shifted_word(lattice, rest, offset)?.times_term(&letter.shifted(lattice, offset))?;
            if steps > 0 { sum.add(summand) } else { sum.subtract(&summand) }
        }
        Ok(sum)
    }

    /// The sum of `coefficients[i](n)` times this sequence at `n + i`.
    pub(crate) fn image(&self, coefficients: &[RationalFunction<K>]) -> Result<Self> {
        let mut image = Self::zero(&self.lattice);
        for (coefficient, steps) in coefficients.iter().zip(0..).filter(|(c, _)| !c.is_zero()) {
            for Monomial { term, word } in &self.monomials {
                let sum = Self::shifted_word(&self.lattice, word, steps)?;
                image.add(sum.times_term(&term.shifted(&self.lattice, steps))?.scaled(coefficient));
            }
        }
        Ok(image)
    }

    /// A `Y` with `Y(n) - Y(n - 1)` equal to this sequence, in which only sums are left that do not telescope.
    ///
    /// Each term is reduced to `Δg` and a remainder. By parts, `Δg·W` sums to `g(n + 1)·W` less the sum of `g` times
    /// the difference of `W`, whose word is shorter.
    pub(crate) fn sum(&self) -> Result<Self> {
        let lattice = &self.lattice;
        let mut left = self.clone();
        let mut sum = Self::zero(lattice);
        // Poles meet one step before the chosen member, so that the harmonic numbers come out as they are.
        let meeting = |p: &Polynomial<K>| Ok(Some(lattice.steps_to_chosen(p)? - 1));
        while let Some(Monomial { term, word }) = left.pop_deepest() {
            let reducer = Reducer::new(lattice.rule(), &term.kernel.ratio(self.field()), &term.rational);
            let [g, remainder] = reducer.run(&meeting, f64::INFINITY, &lattice.limits)?.map(|f| term.with_rational(f));
            if let Some((letter, rest)) = word.split_first() {
                left.subtract(&Self::of(lattice, g.times(letter, lattice)?, rest));
            }
            for (weight, fraction) in simple_fractions(lattice, &remainder.rational)? {
                let word = [&[term.with_rational(fraction)], &word[..]].concat();
                sum.push(Monomial { term: RationalFunction::constant(self.field(), weight).into(), word });
            }
            sum.push(Monomial { term: g.shifted(lattice, 1), word });
        }
        Ok(sum)
    }

    pub(crate) fn times(&self, other: &Self) -> Result<Self> {
        let mut product = Self::zero(&self.lattice);
        for (a, b) in self.monomials.iter().flat_map(|a| other.monomials.iter().map(move |b| (a, b))) {
            let of_sums = Self::product_of_words(&self.lattice, &a.word, &b.word)?;
            product.add(of_sums.times_term(&a.term.times(&b.term, &self.lattice)?)?);
            self.lattice.limits.check(Limit::Order, product.monomials.len(), "the number of terms")?;
        }
        Ok(product)
    }

    /// The product of two nested sums, as the sum of its differences.
    fn product_of_words(lattice: &Lattice<K>, a: &[Term<K>], b: &[Term<K>]) -> Result<Self> {
        let (Some((f, a_rest)), Some((g, b_rest))) = (a.split_first(), b.split_first()) else {
            return Ok(Self::of_word(lattice, &[a, b].concat()));
        };
        let mut difference = Self::product_of_words(lattice, a_rest, b)?.times_term(f)?;
        difference.add(Self::product_of_words(lattice, a, b_rest)?.times_term(g)?);
        difference.subtract(&Self::product_of_words(lattice, a_rest, b_rest)?.times_term(&f.times(g, lattice)?)?);
        let k = lattice.field();
        let mut product = difference.sum()?;
        let n = product.regular_from()?;
        let [a, b, found] = [&Self::of_word(lattice, a), &Self::of_word(lattice, b), &product].map(|s| s.value(n));
        product.add(Self::of(lattice, RationalFunction::constant(k, k.sub(&k.mul(&a, &b), &found)).into(), &[]));
        Ok(product)
    }

    /// The least index, from 0 on, after which there is no pole.
    pub(crate) fn regular_from(&self) -> Result<i64> {
        self.monomials
            .iter()
            .try_fold(0, |n, monomial| self.lattice.past_zeros(monomial.term.rational.denominator(), n))
    }

    fn value(&self, n: i64) -> K::Element {
        self.values(n..n + 1).remove(0)
    }

    /// The values at [regular](Self::regular_from) indices.
    pub(crate) fn values(&self, indices: Range<i64>) -> Vec<K::Element> {
        let k = self.field();
        let mut values = vec![k.zero(); indices.clone().count()];
        for Monomial { term, word } in self.monomials.iter().filter(|_| !indices.is_empty()) {
            let mut sums = vec![k.one(); indices.end as usize];
            for letter in word.iter().rev() {
                sums[0] = k.zero();
                for (summand, n) in letter.values(&self.lattice, 1..indices.end).iter().zip(1..) {
                    sums[n] = k.add(&sums[n - 1], &k.mul(summand, &sums[n]));
                }
            }
            let parts = term.values(&self.lattice, indices.clone()).into_iter().zip(&sums[indices.start as usize..]);
            values.iter_mut().zip(parts).for_each(|(value, (a, b))| *value = k.add(value, &k.mul(&a, b)));
        }
        values
    }
}

/// A function as a combination of the fractions `xⁱ/pᵉ`, so that equal sums get equal letters.
fn simple_fractions<K: Scalars>(
    lattice: &Lattice<K>,
    f: &RationalFunction<K>,
) -> Result<Vec<(K::Element, RationalFunction<K>)>> {
    let (polynomial, proper) = f.numerator().divide(f.denominator());
    let k = f.field();
    let mut numerators = vec![(polynomial, Polynomial::one(k))];
    for (p, count) in f.denominator().factor()? {
        let p = lattice.normalized(&p);
        let power = p.pow(count);
        let inverse = f.denominator().quotient(&power).inverse_modulo(&power).expect("the factors are coprime");
        let mut rest = (&proper * inverse).remainder(&power);
        for exponent in (1..=count).rev() {
            let (higher, digit) = rest.divide(&p);
            numerators.push((digit, p.pow(exponent)));
            rest = higher;
        }
    }
    let fractions = numerators.iter().flat_map(|(above, below)| {
        let fraction = |i: usize| RationalFunction::ratio(Polynomial::monomial(k, k.one(), i), below.clone());
        above.terms().map(move |(i, weight)| (weight.clone(), fraction(i)))
    });
    Ok(fractions.collect())
}
