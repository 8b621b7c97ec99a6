//! Sequences over K that need algebraic numbers, as sums over conjugates. No splitting field is ever built.

use std::cell::RefCell;
use std::ops::Range;

use super::{Lattice, Monomial, Nested, Scalars, Term};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::poly::Polynomial;
use crate::tower::{Extension, RationalFunction, nested};

/// A sequence over an extension of K.
pub(crate) type Piece<K> = Nested<Extension<K>>;

/// The sum of all the conjugates of some pieces, no two over the same field.
#[derive(Clone, Debug)]
pub(crate) struct Traces<K: Field> {
    pub(crate) lattice: Lattice<K>,
    pub(crate) pieces: Vec<Piece<K>>,
}

type TermMap<'a, K> = &'a dyn Fn(&Term<K>) -> Result<Term<K>>;
type Pairing<'a, K> = &'a dyn Fn(&Piece<K>, &[Piece<K>]) -> Result<Piece<K>>;

/// A field that holds two others, with the images of their generators.
type Compositum<K> = (Extension<K>, [Polynomial<K>; 2]);

/// The fields whose product is the tensor product of two. A product of two traces is the sum of the traces from these.
fn composita<K: Scalars>(a: &Extension<K>, b: &Extension<K>) -> Result<Vec<Compositum<K>>> {
    if a.degree() == 1 || b.degree() == 1 {
        return Ok(vec![(if b.degree() == 1 { a } else { b }.clone(), [a.generator(), b.generator()])]);
    }
    let compositum = |(factor, _): &(Polynomial<Extension<K>>, usize)| {
        let larger = a.adjoin_irreducible(factor)?;
        Ok((larger.field.clone(), [larger.embed(&a.generator()), larger.root]))
    };
    a.embed_polynomial(b.minimal_polynomial()).factor()?.iter().map(compositum).collect()
}

/// The functions over K that are the coefficients of the powers of the generator.
pub(crate) fn coordinates<K: Scalars>(f: &RationalFunction<Extension<K>>) -> Result<Vec<RationalFunction<K>>> {
    let field = f.field();
    let below = field.restrict(f.denominator().coefficients()).map_or_else(|| field.norm(f.denominator()), Ok)?;
    let above = f.numerator() * field.embed_polynomial(&below).quotient(f.denominator());
    let mut layers = nested::transpose(field.base(), above.coefficients());
    layers.resize(field.degree(), Polynomial::zero(field.base()));
    Ok(layers.into_iter().map(|layer| RationalFunction::ratio(layer, below.clone())).collect())
}

impl<K: Scalars> Monomial<Extension<K>> {
    fn map_terms(&self, image: TermMap<'_, Extension<K>>) -> Result<Self> {
        Ok(Self { term: image(&self.term)?, word: self.word.iter().map(image).collect::<Result<_>>()? })
    }

    /// The same monomial over `field`, where the old generator is `generator`.
    pub(crate) fn embedded(&self, field: &Extension<K>, generator: &Polynomial<K>) -> Result<Self> {
        self.map_terms(&|term| Ok(term.map(field, &|c| field.embed_polynomial(c).evaluate(generator))))
    }

    /// The sum of the conjugates, if those differ only in their rational function.
    fn trace(&self) -> Result<Option<Self>> {
        let field = self.term.rational.field();
        let bare = Self { term: self.term.with_rational(RationalFunction::one(field)), word: self.word.clone() };
        let mut trace = bare.descended()?;
        let ground = trace.term.rational.field().clone();
        if ground.degree() > 1 {
            return Ok(None);
        }
        let traces = field.powers(&field.generator(), field.degree()).into_iter().map(|power| field.trace(&power));
        let parts = coordinates(&self.term.rational)?.into_iter().zip(traces).map(|(part, trace)| part.scale(&trace));
        trace.term.rational = RationalFunction::sum(field.base(), parts).map(|p| ground.embed_polynomial(p));
        Ok(Some(trace))
    }

    /// The monomial over the least field that holds it. The kernel's constant generates that field if it can.
    fn descended(&self) -> Result<Self> {
        let field = self.term.rational.field();
        let scalars = RefCell::new(vec![self.term.kernel.constant.clone()]);
        self.map_terms(&|term| Ok(term.map(field, &|c| scalars.borrow_mut().push_mut(c.clone()).clone())))?;
        let scalars = scalars.into_inner();
        let constants: Vec<_> = scalars.iter().map(|c| Polynomial::constant(field, c.clone())).collect();
        let (smaller, images) = field.descend(&constants);
        let image = |c: &Polynomial<K>| {
            images[scalars.iter().position(|own| own == c).expect("every scalar was noted")].coefficient(0)
        };
        self.map_terms(&|term| Ok(term.map(&smaller, &image)))
    }
}

impl<K: Scalars> Traces<K> {
    pub(crate) fn zero(lattice: &Lattice<K>) -> Self {
        Self { lattice: lattice.clone(), pieces: Vec::new() }
    }

    pub(crate) fn of(lattice: &Lattice<K>, piece: Piece<K>) -> Self {
        let mut traces = Self::zero(lattice);
        traces.push(piece);
        traces
    }

    /// The lattice for pieces that need no algebraic number.
    pub(crate) fn ground(lattice: &Lattice<K>) -> Lattice<Extension<K>> {
        lattice.extend(&Extension::trivial(lattice.field()))
    }

    pub(crate) fn rational(lattice: &Lattice<K>, f: &RationalFunction<K>) -> Self {
        let ground = Self::ground(lattice);
        Self::of(lattice, Nested::of(&ground, f.map(|p| ground.field().embed_polynomial(p)).into(), &[]))
    }

    pub(crate) fn constant(lattice: &Lattice<K>, value: K::Element) -> Self {
        Self::rational(lattice, &RationalFunction::constant(lattice.field(), value))
    }

    /// The term over K that this is, if it is a single one.
    pub(crate) fn to_term(&self) -> Option<&Term<Extension<K>>> {
        let [piece] = &self.pieces[..] else { return None };
        let [Monomial { term, word }] = &piece.monomials[..] else { return None };
        (word.is_empty() && piece.field().degree() == 1).then_some(term)
    }

    pub(crate) fn push(&mut self, new: Piece<K>) {
        match self.pieces.iter_mut().find(|own| own.field() == new.field()) {
            Some(own) => own.add(new),
            None => self.pieces.push(new),
        }
        self.pieces.retain(|piece| !piece.monomials.is_empty());
    }

    pub(crate) fn add(&mut self, other: Self) {
        other.pieces.into_iter().for_each(|piece| self.push(piece));
    }

    pub(crate) fn try_map(&self, image: &dyn Fn(&Piece<K>) -> Result<Piece<K>>) -> Result<Self> {
        let mut images = Self::zero(&self.lattice);
        for piece in &self.pieces {
            images.push(image(piece)?);
        }
        Ok(images)
    }

    pub(crate) fn scaled(&self, factor: &RationalFunction<K>) -> Self {
        let scale = |piece: &Piece<K>| piece.scaled(&factor.map(|p| piece.field().embed_polynomial(p)));
        Self {
            pieces: self.pieces.iter().filter(|_| !factor.is_zero()).map(scale).collect(),
            lattice: self.lattice.clone(),
        }
    }

    /// A piece over a field that holds its own.
    fn embedded(&self, piece: &Piece<K>, field: &Extension<K>, generator: &Polynomial<K>) -> Result<Piece<K>> {
        if piece.field() == field && *generator == field.generator() {
            return Ok(piece.clone());
        }
        let mut image = Nested::zero(&self.lattice.extend(field));
        for monomial in &piece.monomials {
            image.push(monomial.embedded(field, generator)?.map_terms(&|term| term.renormalized(&image.lattice))?);
        }
        Ok(image)
    }

    /// The sum of `operation(own, others)` over all pairs of a conjugate of a piece and a conjugate of the `others`,
    /// which lie over one field. The operation must commute with conjugation.
    pub(crate) fn paired(&self, others: &[Piece<K>], operation: Pairing<'_, K>) -> Result<Self> {
        let mut result = Self::zero(&self.lattice);
        for own in &self.pieces {
            for (field, [own_generator, generator]) in composita(own.field(), others[0].field())? {
                let others = others.iter().map(|other| self.embedded(other, &field, &generator));
                result.push(operation(
                    &self.embedded(own, &field, &own_generator)?,
                    &others.collect::<Result<Vec<_>>>()?,
                )?);
            }
        }
        Ok(result)
    }

    pub(crate) fn times(&self, other: &Self) -> Result<Self> {
        let mut product = Self::zero(&self.lattice);
        for piece in &other.pieces {
            product.add(self.paired(std::slice::from_ref(piece), &|a, b| a.times(&b[0]))?);
        }
        Ok(product)
    }

    /// The same sequence with each monomial over its least field, so that conjugate monomials meet.
    pub(crate) fn descended(&self) -> Result<Self> {
        let mut result = Self::zero(&self.lattice);
        for piece in &self.pieces {
            let degree = piece.field().degree();
            for monomial in &piece.monomials {
                if degree > 1
                    && let Some(trace) = monomial.trace()?
                {
                    result.push(Nested::of(&Self::ground(&self.lattice), trace.term, &trace.word));
                    continue;
                }
                let Monomial { term, word } = if degree == 1 { monomial.clone() } else { monomial.descended()? };
                let field = term.rational.field().clone();
                let copies = term.with_rational(&term.rational * (degree / field.degree()) as i64);
                result.push(Nested::of(&self.lattice.extend(&field), copies, &word));
            }
        }
        Ok(result)
    }

    pub(crate) fn regular_from(&self) -> Result<i64> {
        self.pieces.iter().try_fold(0, |n, piece| Ok(n.max(piece.regular_from()?)))
    }

    /// The values at regular indices.
    pub(crate) fn values(&self, indices: Range<i64>) -> Vec<K::Element> {
        let k = self.lattice.field();
        let mut values = vec![k.zero(); indices.clone().count()];
        for piece in &self.pieces {
            for (value, own) in values.iter_mut().zip(piece.values(indices.clone())) {
                *value = k.add(value, &piece.field().trace(&own));
            }
        }
        values
    }
}
