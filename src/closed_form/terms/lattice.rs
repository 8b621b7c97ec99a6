//! What differs between recurrences and q-recurrences: the coefficients are functions of `x = n` or of `x = qⁿ`.

use super::Scalars;
use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::factor::Factorable;
use crate::field::{Field, FieldExt};
use crate::formula::Formula;
use crate::ore::{AlgebraExt, OreAlgebra, QShift, Rule, Shift, Standard};
use crate::poly::Polynomial;
use crate::poly::roots::{require_distinct_powers, to_index};
use crate::rationals::Rationals;
use crate::tower::{Extension, RationalFunction};

/// The points at which a sequence's coefficients are taken, with the limits of the work on it.
#[derive(Clone, Debug)]
pub(crate) struct Lattice<K: Field> {
    pub(crate) algebra: Standard<K>,
    pub(crate) limits: Limits,
}

impl<K: Scalars> Lattice<K> {
    /// The integers, or the powers of a `q` that is neither 0 nor a root of unity.
    pub(crate) fn new(k: &K, q: Option<K::Element>, limits: &Limits) -> Result<Self> {
        let algebra = match q {
            None => Standard::Shift(Shift::new(k.clone())),
            Some(q) => {
                require_distinct_powers(k, &q)?;
                Standard::QShift(QShift::new(k.clone(), q)?)
            }
        };
        Ok(Self { algebra, limits: limits.clone() })
    }

    pub(crate) fn field(&self) -> &K {
        self.algebra.field()
    }

    pub(crate) fn rule(&self) -> Rule<'_, K> {
        self.algebra.rule()
    }

    pub(crate) fn q(&self) -> Option<&K::Element> {
        if let Standard::QShift(algebra) = &self.algebra { Some(algebra.q()) } else { None }
    }

    pub(crate) fn extend(&self, field: &Extension<K>) -> Lattice<Extension<K>> {
        Lattice { algebra: self.algebra.extend(field), limits: self.limits.clone() }
    }

    /// The `x` at the index `n`.
    pub(crate) fn point(&self, n: i64) -> K::Element {
        self.q().map_or_else(|| self.field().integer(n), |q| self.field().signed_pow(q, n))
    }

    /// The `x` at an index with this name.
    pub(crate) fn written_point(&self, name: &str) -> Formula {
        let index = Formula::symbol(name);
        self.q().map_or_else(|| index.clone(), |q| Formula::element(self.field(), q).pow(&index))
    }

    /// The indices at which a nonzero polynomial vanishes, rising.
    pub(crate) fn zeros(&self, p: &Polynomial<K>) -> Result<Vec<i64>> {
        match self.q() {
            _ if p.is_constant() => Ok(Vec::new()),
            Some(q) => p.power_roots(q),
            None => p.integer_roots()?.iter().map(to_index).collect(),
        }
    }

    /// The least index, not below `least`, from which on a nonzero polynomial does not vanish.
    pub(crate) fn past_zeros(&self, p: &Polynomial<K>, least: i64) -> Result<i64> {
        let index = self.zeros(p)?.last().map_or(least, |last| least.max(last + 1));
        self.limits.check(Limit::Gap, index - least, "the distance to the last singular index")?;
        Ok(index)
    }

    /// The lattice of every `period`-th index.
    pub(crate) fn section(&self, period: usize) -> Result<Self> {
        Self::new(self.field(), self.q().map(|q| self.field().pow(q, period as u64)), &self.limits)
    }

    /// A function of the point at `period·k + residue`, as one of the section's point at `k`.
    pub(crate) fn restrict(&self, f: &RationalFunction<K>, period: usize, residue: usize) -> RationalFunction<K> {
        let stretch = self.field().natural(if self.q().is_some() { 1 } else { period });
        f.map(|p| self.rule().sigma_power(p, residue as i64).dilate(&stretch))
    }

    /// The multiple of an irreducible polynomial that is monic, or for Q has the constant term 1.
    pub(crate) fn normalized(&self, p: &Polynomial<K>) -> Polynomial<K> {
        self.q().and_then(|_| self.field().inverse(&p.coefficient(0))).map_or_else(|| p.monic(), |c| p.scale(&c))
    }

    /// The power of σ that takes an irreducible polynomial to the *chosen* member of its orbit. That member vanishes
    /// at no index from 0 on: the integers have `n + 1`, and the powers of q have `1 - q·x`.
    pub(crate) fn steps_to_chosen(&self, p: &Polynomial<K>) -> Result<i64> {
        let k = self.field();
        if let Some(zero) = self.zeros(p)?.pop() {
            return Ok(zero + 1);
        }
        if let Some(q) = self.q() {
            return self.steps_to_simplest(&self.normalized(p).leading_coefficient(), &k.pow(q, p.deg() as u64));
        }
        // The rational part of the roots' mean moves with σ, and is brought between 0 and 1.
        let mean = k.quotient(&p.monic().coefficient(p.deg() - 1), &k.natural(p.deg()));
        let rational_part = k.components(&[mean, k.one()]).iter().find_map(|row| Rationals.div(&row[0], &row[1]));
        to_index(&-rational_part.unwrap_or_default().floor().to_integer())
    }

    /// The `j` for which `c·step^j` is 1, or else shortest.
    pub(crate) fn steps_to_simplest(&self, c: &K::Element, step: &K::Element) -> Result<i64> {
        const LOOKAHEAD: i64 = 2;
        let k = self.field();
        if let Some(exponent) = Polynomial::with_root(k, c).power_roots(step)?.pop() {
            return Ok(-exponent);
        }
        let cost = |j: &i64| {
            let moved = k.mul(c, &k.signed_pow(step, *j));
            (k.nested_size(&moved), k.format(&moved).len(), k.format(&moved))
        };
        let mut best = 0;
        loop {
            match (best - LOOKAHEAD..=best + LOOKAHEAD).min_by_key(cost) {
                Some(better) if better != best => best = better,
                _ => return Ok(best),
            }
        }
    }
}
