//! Hypergeometric terms in a normal form, in which similar terms differ only in their rational function.

use std::ops::Range;

use super::{Lattice, Scalars};
use crate::control::{Limit, checkpoint};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::ore::orbit::orbits;
use crate::poly::Polynomial;
use crate::tower::RationalFunction;

/// The sequence `H` with `H(0) = 1` and the ratio `constant·Π pᵉ`, where each `p` is the
/// [chosen](Lattice::steps_to_chosen) member of its orbit. It is finite and nonzero from 0 on.
#[derive(Clone, Debug)]
pub(crate) struct Kernel<K: Field> {
    pub(crate) constant: K::Element,
    pub(crate) factors: Vec<(Polynomial<K>, i64)>,
}

impl<K: Field> PartialEq for Kernel<K> {
    fn eq(&self, other: &Self) -> bool {
        self.constant == other.constant
            && self.factors.len() == other.factors.len()
            && self.factors.iter().all(|factor| other.factors.contains(factor))
    }
}

impl<K: Field> Kernel<K> {
    /// `H(n + 1)/H(n)`.
    pub(crate) fn ratio(&self, k: &K) -> RationalFunction<K> {
        let powers = self.factors.iter().map(|(p, exponent)| RationalFunction::from(p).signed_pow(*exponent));
        RationalFunction::product(k, powers).scale(&self.constant)
    }

    pub(crate) fn multiply(&mut self, p: &Polynomial<K>, exponent: i64) {
        match self.factors.iter_mut().find(|(own, _)| own == p) {
            Some((_, own)) => *own += exponent,
            None => self.factors.push((p.clone(), exponent)),
        }
        self.factors.retain(|(_, exponent)| *exponent != 0);
    }
}

/// A rational function times a kernel.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Term<K: Field> {
    pub(crate) rational: RationalFunction<K>,
    pub(crate) kernel: Kernel<K>,
}

impl<K: Field> From<RationalFunction<K>> for Term<K> {
    fn from(rational: RationalFunction<K>) -> Self {
        Self { kernel: Kernel { constant: rational.field().one(), factors: Vec::new() }, rational }
    }
}

/// The product of the `σⁱ(f)` from `i = 0` to `count - 1`, or the reciprocal of that from `count` to -1.
fn shifted_product<K: Scalars>(lattice: &Lattice<K>, f: &RationalFunction<K>, count: i64) -> RationalFunction<K> {
    let factors = (count.min(0)..count.max(0)).map(|i| lattice.rule().twist(f, i));
    RationalFunction::product(f.field(), factors).signed_pow(if count < 0 { -1 } else { 1 })
}

impl<K: Scalars> Term<K> {
    /// A term with the nonzero `ratio` between its values at `n + 1` and `n`.
    pub(crate) fn with_ratio(lattice: &Lattice<K>, ratio: &RationalFunction<K>) -> Result<Self> {
        let k = lattice.field();
        let rule = lattice.rule();
        let mut term = Self::from(RationalFunction::one(k));
        for orbit in orbits(rule, [ratio.numerator(), ratio.denominator()])? {
            let steps = lattice.steps_to_chosen(&orbit.representative)?;
            let chosen = lattice.normalized(&orbit.at(rule, steps));
            // The member at each position counts for the shell as often as all the factors beyond it.
            let exponents = || orbit.members.iter().map(|(at, [zeros, poles])| (*at, *zeros as i64 - *poles as i64));
            let total: i64 = exponents().map(|(_, exponent)| exponent).sum();
            let positions = || exponents().map(|(at, _)| at).chain((total != 0).then_some(steps));
            let first = positions().min().unwrap_or(0);
            let last = positions().max().unwrap_or(0);
            lattice.limits.check(Limit::Dispersion, last - first, "the dispersion")?;
            let member = |position: i64| {
                let beyond: i64 = exponents().filter(|(at, _)| *at > position).map(|(_, exponent)| exponent).sum();
                RationalFunction::from(orbit.at(rule, position))
                    .signed_pow(beyond - total * i64::from(position < steps))
            };
            term.rational *= RationalFunction::product(k, (first..last).map(member));
            term.kernel.multiply(&chosen, total);
        }
        // What is left is a constant, for Q times a power of x.
        let left = ratio.over(&term.ratio(lattice));
        term.kernel.multiply(&Polynomial::x(k), left.numerator().deg() as i64 - left.denominator().deg() as i64);
        term.kernel.constant =
            k.quotient(&left.numerator().leading_coefficient(), &left.denominator().leading_coefficient());
        term.with_simplest_constant(lattice)
    }

    /// For Q, moves a power of q from the constant to the rational function.
    fn with_simplest_constant(mut self, lattice: &Lattice<K>) -> Result<Self> {
        let k = lattice.field();
        if let Some(q) = lattice.q().filter(|_| !k.is_one(&self.kernel.constant)) {
            let steps = lattice.steps_to_simplest(&self.kernel.constant, q)?;
            self.kernel.constant = k.mul(&self.kernel.constant, &k.signed_pow(q, steps));
            self.rational *= RationalFunction::x(k).signed_pow(-steps);
        }
        Ok(self)
    }

    pub(crate) fn is_rational(&self) -> bool {
        self.kernel.factors.is_empty() && self.rational.field().is_one(&self.kernel.constant)
    }

    pub(crate) fn with_rational(&self, rational: RationalFunction<K>) -> Self {
        Self { rational, kernel: self.kernel.clone() }
    }

    /// The ratio of a nonzero term.
    pub(crate) fn ratio(&self, lattice: &Lattice<K>) -> RationalFunction<K> {
        self.shifted(lattice, 1).rational.over(&self.rational)
    }

    /// The term at `n + steps`.
    pub(crate) fn shifted(&self, lattice: &Lattice<K>, steps: i64) -> Self {
        let of_kernel = shifted_product(lattice, &self.kernel.ratio(lattice.field()), steps);
        self.with_rational(lattice.rule().twist(&self.rational, steps) * of_kernel)
    }

    pub(crate) fn times(&self, other: &Self, lattice: &Lattice<K>) -> Result<Self> {
        let mut product = self.with_rational(&self.rational * &other.rational);
        if other.is_rational() {
            return Ok(product);
        }
        product.kernel.constant = lattice.field().mul(&self.kernel.constant, &other.kernel.constant);
        other.kernel.factors.iter().for_each(|(p, exponent)| product.kernel.multiply(p, *exponent));
        product.with_simplest_constant(lattice)
    }

    /// The reciprocal of a nonzero term.
    pub(crate) fn inverse(&self, lattice: &Lattice<K>) -> Result<Self> {
        let factors = self.kernel.factors.iter().map(|(p, exponent)| (p.clone(), -exponent)).collect();
        let kernel = Kernel { constant: lattice.field().reciprocal(&self.kernel.constant), factors };
        Self { rational: self.rational.signed_pow(-1), kernel }.with_simplest_constant(lattice)
    }

    /// The same sequence in normal form, after its coefficients have gone to another field.
    pub(crate) fn renormalized(&self, lattice: &Lattice<K>) -> Result<Self> {
        let k = lattice.field();
        let new = Self::with_ratio(lattice, &self.kernel.ratio(k))?;
        let at_zero =
            new.rational.evaluate(&lattice.point(0)).expect("a kernel's factors vanish at no index from 0 on");
        Ok(new.with_rational((&new.rational * &self.rational).scale(&k.reciprocal(&at_zero))))
    }

    /// The image of all coefficients under an embedding of fields.
    pub(crate) fn map<F: Field>(&self, field: &F, image: &dyn Fn(&K::Element) -> F::Element) -> Term<F> {
        let factors = self.kernel.factors.iter().map(|(p, exponent)| (p.map(field, image), *exponent)).collect();
        let kernel = Kernel { constant: image(&self.kernel.constant), factors };
        Term { rational: self.rational.map(|p| p.map(field, image)), kernel }
    }

    /// The values at indices from 0 on, at none of which the rational function has a pole.
    pub(crate) fn values(&self, lattice: &Lattice<K>, indices: Range<i64>) -> Vec<K::Element> {
        let k = lattice.field();
        let ratio = self.kernel.ratio(lattice.field());
        let at = |f: &RationalFunction<K>, n: i64| f.evaluate(&lattice.point(n)).expect("the index is regular");
        let mut kernel = k.one();
        let mut values = Vec::new();
        for n in 0..indices.end {
            checkpoint();
            values.extend((n >= indices.start).then(|| k.mul(&kernel, &at(&self.rational, n))));
            kernel = k.mul(&kernel, &at(&ratio, n));
        }
        values
    }
}
