//! Algebraic numbers in formulas: radicals for degree 2, and sums over roots beyond.

use super::Writer;
use super::term::scalar;
use crate::closed_form::terms::{Monomial, Nested, Piece, Scalars};
use crate::error::Result;
use crate::field::FieldExt;
use crate::formula::shortest;
use crate::formula::{Formula, split_square};
use crate::poly::Polynomial;
use crate::poly::roots::RationalElements;
use crate::tower::RationalFunction;

/// An exponent is moved by at most about this.
const FARTHEST_STEP: i64 = 5;

/// The `[middle, width, radicand]` that make the roots of an irreducible quadratic `middle ± width·sqrt(radicand)`.
fn completed_square<K: Scalars>(p: &Polynomial<K>) -> [K::Element; 3] {
    let k = p.field();
    let monic = p.monic();
    let middle = k.quotient(&monic.coefficient(1), &k.integer(-2));
    let [width, radicand] = split_square(k, &k.sub(&k.mul(&middle, &middle), &monic.coefficient(0)));
    [middle, width, radicand]
}

pub(super) fn of_quadratic<K: Scalars>(p: &Polynomial<K>) -> [Formula; 2] {
    let [middle, width, radicand] = completed_square(p).map(|a| Formula::factored_element(p.field(), &a));
    [1, -1].map(|sign| &middle + &width * radicand.sqrt() * sign)
}

impl Writer<'_> {
    /// A single term in which a power of the base makes the weight rational or a pure root, as in Binet's formula.
    fn with_moved_exponent<K: Scalars>(&self, piece: &Piece<K>) -> Option<Formula> {
        let ([Monomial { term, word }], field) = (&piece.monomials[..], piece.field()) else { return None };
        let base = Some(&term.kernel.constant).filter(|_| word.is_empty())?;
        let moved = |step: i64| term.rational.scale(&field.signed_pow(base, -step));
        let is_pure = |step: &i64| moved(*step).numerator().iter().all(|weight| weight.terms().count() <= 1);
        let step = (0..=FARTHEST_STEP).flat_map(|step| [step, -step - 1]).find(is_pure)?;
        let base = scalar(field, base);
        let root = field.generator();
        let n = self.n();
        let written = |f| self.term(&piece.lattice, &term.with_rational(f)) / base.pow(&n) * base.pow(&n + step);
        let over_root = written(moved(step).scale(&root)) / Formula::symbol(field.name());
        Some(shortest([written(moved(step)), over_root]))
    }

    /// The two conjugates of a piece over a quadratic field.
    fn with_radicals<K: Scalars>(&self, piece: &Piece<K>) -> Result<[Formula; 2]> {
        let old = piece.field();
        let k = piece.field().base();
        let [middle, width, radicand] = completed_square(old.minimal_polynomial());
        let field = old.sibling(&Polynomial::new(k, vec![k.neg(&radicand), k.zero(), k.one()]));
        let generator = Polynomial::new(k, vec![middle, width]);
        let q = piece.lattice.q().cloned();
        let mut moved = Nested::zero(&crate::closed_form::terms::Lattice::new(&field, q, &piece.lattice.limits)?);
        for monomial in &piece.monomials {
            moved.push(monomial.embedded(&field, &generator)?);
        }
        let body = self.with_moved_exponent(&moved).map_or_else(|| self.nested(&moved), Ok)?;
        let root = Formula::element(k, &radicand).sqrt();
        Ok([1, -1].map(|sign| body.substitute(field.name(), &(&root * sign))))
    }

    /// The minimal polynomial without fractions, and the name of its variable.
    fn minimal<K: Scalars>(&self, piece: &Piece<K>) -> (Formula, String) {
        let t = self.bound_name(&["t", "r", "z"], &[]);
        (Formula::polynomial(&piece.field().minimal_polynomial().clone().primitive(), &Formula::symbol(&t)), t)
    }

    /// The sum over the roots. The weights of a sequence with constant coefficients are often shorter over the
    /// derivative of the minimal polynomial.
    pub(super) fn root_sum<K: Scalars>(&self, piece: &Piece<K>) -> Result<Formula> {
        let field = piece.field();
        let (minimal, t) = self.minimal(piece);
        let slope = field.minimal_polynomial().clone().primitive().derivative();
        let over_slope =
            self.nested(&piece.scaled(&RationalFunction::constant(field, slope.clone())))? / scalar(field, &slope);
        let body = shortest([self.nested(piece)?, over_slope]).substitute(field.name(), &Formula::symbol(&t));
        Ok(body.summed_over_roots(&t, &minimal))
    }

    /// The sum of the conjugates of a piece over its least field.
    pub(super) fn trace<K: Scalars>(&self, piece: &Piece<K>) -> Result<Formula> {
        if piece.field().degree() == 1 {
            return self.nested(piece);
        }
        let mut terms = Vec::new();
        let mut rest = Nested::zero(&piece.lattice);
        for monomial in &piece.monomials {
            let alone = Nested::of(&piece.lattice, monomial.term.clone(), &monomial.word);
            match self.polar_trace(&alone)? {
                Some(real) => terms.push(real),
                None => rest.add(alone),
            }
        }
        match rest.monomials[..] {
            [] => {}
            _ if piece.field().degree() > 2 => terms.push(self.root_sum(&rest)?),
            [Monomial { .. }] => {
                let [a, b] = self.with_radicals(&rest)?;
                terms.push((a + b).with_common_factors());
            }
            _ => terms.extend(self.with_radicals(&rest)?),
        }
        Ok(Formula::sum(terms))
    }

    /// A basis of the span of a piece's conjugates.
    pub(super) fn conjugates<K: Scalars>(&self, piece: &Piece<K>) -> Result<Vec<Formula>> {
        let field = piece.field();
        if field.degree() == 1 {
            return Ok(vec![self.nested(piece)?]);
        }
        if let Some(real) = self.polar_basis(piece)? {
            return Ok(real);
        }
        if field.degree() == 2 {
            return Ok(self.with_radicals(piece)?.into());
        }
        let body = self.nested(piece)?;
        let (minimal, t) = self.minimal(piece);
        let is_numeric = field.minimal_polynomial().iter().all(|c| field.base().to_rational(c).is_some());
        let member = |i: usize| match is_numeric {
            true => body.substitute(field.name(), &minimal.root(&t, i)),
            // Roots with symbols cannot be told apart, so their weighted sums stand in.
            false => (&body * Formula::symbol(field.name()).pow(i as i64))
                .substitute(field.name(), &Formula::symbol(&t))
                .summed_over_roots(&t, &minimal),
        };
        Ok((0..field.degree()).map(member).collect())
    }
}
