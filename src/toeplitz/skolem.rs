//! Proofs that an integer linear recurrence sequence has no late zero. The general problem, Skolem's, is open.

use std::collections::HashSet;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::{Field, FieldExt, PrimeField};
use crate::ore::{Operator, Shift};
use crate::poly::{Polynomial, newton};
use crate::rationals::Rationals;
use crate::sequence::Sequence;
use crate::tower::Extension;

/// No term after the index `from` vanishes.
pub(super) struct Proof {
    pub(super) reason: String,
    pub(super) from: usize,
}

impl Proof {
    pub(super) fn outright(reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), from: 0 }
    }
}

/// An integer sequence with its minimal recurrence, whose characteristic polynomial is monic and has no root 0.
pub(super) struct Linear {
    characteristic: Polynomial<Rationals>,
    initial: Vec<BigRational>,
    /// The bandwidths, if these are the minors of a band and the recurrence has its full order.
    bandwidths: Option<[usize; 2]>,
}

impl Linear {
    /// From any recurrence and as many terms as its order, by cancelling in the generating function.
    pub(super) fn minimal(characteristic: &Polynomial<Rationals>, mut initial: Vec<BigRational>) -> Self {
        let denominator = characteristic.reversed(characteristic.len());
        let numerator = (&denominator * Polynomial::new(&Rationals, initial.clone())).truncated(characteristic.deg());
        let reduced = denominator.quotient(&denominator.primitive_gcd(&numerator));
        initial.truncate(reduced.deg());
        Self { characteristic: reduced.reversed(reduced.len()).monic(), initial, bandwidths: None }
    }

    /// Records that these are the minors of a band whose recurrence has at most the order `full_order`.
    pub(super) fn of_band(self, bandwidths: [usize; 2], full_order: u64) -> Self {
        Self { bandwidths: (self.order() as u64 == full_order).then_some(bandwidths), ..self }
    }

    /// A lower bound on the multiplicity of a zero at `-before`. The minor of order `n` is a multiple of the
    /// determinant of the symbol's roots to the powers `0..k` and `n + k..n + k + l`, and each power that occurs
    /// twice adds one.
    fn multiplicity(&self, before: usize) -> u32 {
        self.bandwidths.map_or(1, |[l, k]| before.min(l).min(k).min((l + k).saturating_sub(before)).max(1) as u32)
    }

    fn order(&self) -> usize {
        self.characteristic.deg()
    }

    fn terms(&self, count: usize, limits: &Limits) -> Result<Vec<BigRational>> {
        let coefficients =
            self.characteristic.coefficients().iter().map(|c| Polynomial::constant(&Rationals, c.clone()));
        Sequence::new(Operator::new(&Shift::new(Rationals), coefficients.collect()), 0, self.initial.clone(), limits)?
            .into_terms(count)
    }

    /// The polynomial whose roots are the `m`-th powers of the characteristic roots.
    fn characteristic_of_every(&self, m: usize) -> Polynomial<Rationals> {
        let sums: Vec<_> =
            newton::power_sums(&self.characteristic, m * self.order() + 1).into_iter().step_by(m).collect();
        newton::from_power_sums(&Rationals, &sums).expect("the characteristic is 0")
    }

    pub(super) fn prove(&self, limits: &Limits) -> Result<Option<Proof>> {
        if self.order() == 0 {
            return Ok(None);
        }
        if let Some(proof) = self.by_residue_classes(limits)? {
            return Ok(Some(proof));
        }
        if self.order() <= 2 {
            return self.by_low_order();
        }
        // The cheap criteria come first.
        match self.by_dominant_root(64, limits)?.or_else(|| self.by_modulus()).or_else(|| self.by_p_adic_series(limits))
        {
            None => self.by_dominant_root(1024, limits),
            proof => Ok(proof),
        }
    }

    /// If a ratio of two roots is a root of unity, each residue class of the index has a simpler recurrence.
    fn by_residue_classes(&self, limits: &Limits) -> Result<Option<Proof>> {
        let distinct = self.characteristic.squarefree_part().deg();
        let powers = [2, 3, 5].into_iter().chain(if distinct <= 6 { vec![4, 6, 8, 10, 12] } else { Vec::new() });
        let Some((m, characteristic)) =
            powers.map(|m| (m, self.characteristic_of_every(m))).find(|(_, p)| p.squarefree_part().deg() < distinct)
        else {
            return Ok(None);
        };
        let (terms, mut reasons, mut from) = (self.terms(m * self.order(), limits)?, Vec::new(), 0);
        for class in 0..m {
            let Some(proof) =
                Self::minimal(&characteristic, terms[class..].iter().step_by(m).cloned().collect()).prove(limits)?
            else {
                return Ok(None);
            };
            from = from.max(proof.from.saturating_mul(m).saturating_add(class));
            reasons.push(format!("class {class}: {}", proof.reason));
        }
        Ok(Some(Proof {
            reason: format!("the sequence is degenerate, and splits into {m} residue classes ({})", reasons.join("; ")),
            from,
        }))
    }

    /// A sequence of order at most 2 that is not degenerate has at most one zero, whose index can be solved for.
    fn by_low_order(&self) -> Result<Option<Proof>> {
        let factors = self.characteristic.factor()?;
        let field = Extension::trivial(&Rationals).sibling(&factors[0].0);
        let alpha = field.generator();
        let beta = -&alpha - field.embed(self.characteristic.coefficient(1));
        // (S - root)·u is a geometric sequence in the other root, with this first term.
        let part = |root: &Polynomial<Rationals>| field.embed(self.initial[1].clone()) - root.scale(&self.initial[0]);
        let zeros: Vec<_> = match self.order() {
            1 => Vec::new(),
            _ if alpha == beta => {
                Polynomial::new(&field, vec![alpha.scale(&self.initial[0]), part(&alpha)]).integer_roots()?
            }
            _ => match Polynomial::new(&field, vec![-part(&alpha), part(&beta)])
                .power_roots(&field.quotient(&alpha, &beta))
            {
                Ok(zeros) => zeros.into_iter().map(Into::into).collect(),
                Err(_) => return Ok(None),
            },
        };
        let from = zeros
            .iter()
            .filter(|zero| !zero.is_negative())
            .map(|zero| zero.to_usize().unwrap_or(usize::MAX))
            .max()
            .unwrap_or(0);
        Ok(Some(Proof {
            reason: format!("the recurrence has order {}, and its closed form has no further zero", self.order()),
            from,
        }))
    }

    /// In steps of `m`, a dominant root makes one coefficient outweigh the others. Then growth by half that
    /// coefficient, once it has lasted for as many steps as the order, lasts for ever.
    fn by_dominant_root(&self, largest_step: usize, limits: &Limits) -> Result<Option<Proof>> {
        const MOST_BITS: u64 = 400_000;
        let (k, order) = (Rationals, self.order());
        let (mut characteristic, mut m) = (self.characteristic.clone(), 1);
        while m <= largest_step && characteristic.height() < MOST_BITS {
            let magnitudes = characteristic.map(&k, Signed::abs);
            let ratio = k.quotient(&magnitudes.coefficient(order - 1), &k.integer(2));
            if !ratio.is_zero()
                && !k.sub(&k.pow(&ratio, order as u64), &magnitudes.truncated(order - 1).evaluate(&ratio)).is_negative()
            {
                let terms = self.terms(m * (order + 4), limits)?;
                let grows = |n: usize| {
                    !terms[n].is_zero() && !k.sub(&terms[n + m].abs(), &k.mul(&terms[n].abs(), &ratio)).is_negative()
                };
                if (4 * m..terms.len() - m).all(grows) {
                    let reason = format!(
                        "a root of the recurrence dominates: by induction, each term from index {} on is exceeded by the one {m} later",
                        4 * m
                    );
                    return Ok(Some(Proof { reason, from: terms.len() }));
                }
            }
            // Graeffe's step squares the roots.
            let even =
                (&characteristic * characteristic.dilate(&k.integer(-1))).into_coefficients().into_iter().step_by(2);
            (characteristic, m) = (Polynomial::new(&k, even.collect()).monic(), 2 * m);
        }
        Ok(None)
    }

    /// The windows of the sequence modulo any number below 2⁵⁸.
    fn windows_modulo(&self, modulus: u64) -> impl Iterator<Item = Vec<u64>> {
        let reduce =
            |c: &BigRational| num_integer::Integer::mod_floor(c.numer(), &modulus.into()).to_u64().unwrap_or(0);
        let weights: Vec<_> = self.characteristic.coefficients().iter().map(|c| reduce(&-c)).collect();
        std::iter::successors(Some(self.initial.iter().map(reduce).collect()), move |window: &Vec<u64>| {
            let sum: u128 = window.iter().zip(&weights).map(|(a, b)| u128::from(*a) * u128::from(*b)).sum();
            Some(window[1..].iter().copied().chain([(sum % u128::from(modulus)) as u64]).collect())
        })
    }

    fn by_modulus(&self) -> Option<Proof> {
        const LARGEST_MODULUS: u64 = 64;
        const LONGEST_PERIOD: usize = 2_000;
        let never_zero = |modulus: &u64| {
            let mut seen = HashSet::new();
            self.windows_modulo(*modulus)
                .take(LONGEST_PERIOD)
                .take_while(|window| window[0] != 0)
                .any(|window| !seen.insert(window))
        };
        (2..=LARGEST_MODULUS)
            .find(never_zero)
            .map(|modulus| Proof::outright(format!("modulo {modulus}, the sequence is periodic and never 0")))
    }

    /// The `n > 0` near 0 for which the sequence, continued backward, vanishes at `-n`. Minors always have some.
    fn zeros_before_the_start(&self) -> Vec<usize> {
        let (k, c) = (Rationals, self.characteristic.coefficients());
        let reversed: Vec<_> = self.initial.iter().rev().cloned().collect();
        let earlier =
            k.unroll(&reversed, &mut std::iter::repeat_n(c.iter().rev().cloned().collect(), 2 * self.order() + 40));
        (1..).zip(earlier).filter(|(_, term)| term.is_zero()).map(|(n, _)| n).collect()
    }

    /// Skolem's method, for the zeros that no modulus can exclude because they are real, at negative indices.
    /// If `S^(p-1)` is 1 modulo `p`, then along a class through a zero of multiplicity μ the `j`-th term is `j^μ` times
    /// the first one, modulo `j^μ·p^(μ+1)`. So the class has no other zero unless `p^(μ+1)` divides that term.
    fn by_p_adic_series(&self, limits: &Limits) -> Option<Proof> {
        let known = self.zeros_before_the_start();
        let precision = known.iter().map(|&before| self.multiplicity(before)).max().unwrap_or(1) + 1;
        let largest_prime = limits.get(Limit::Effort).min(1 << 30) / (self.order() as u64).div_ceil(20).pow(2);
        let primes = PrimeField::at_least(known.last().map_or(3, |&last| last as u64 + 3))
            .take_while(|prime| prime.characteristic() <= largest_prime.min(1 << (58 / precision)));
        let splitting = primes.filter(|prime| {
            let characteristic = self.characteristic.map(prime, |c| prime.big_integer(c.numer()));
            Polynomial::x(prime).pow_modulo(&(prime.characteristic() - 1).into(), &characteristic).is_one()
        });
        let p = splitting.take(40).map(|prime| prime.characteristic()).find(|&p| {
            let terms = self.windows_modulo(p.pow(precision)).map(|window| window[0]);
            (1..p as usize).rev().zip(terms).all(|(before, term)| {
                term % p != 0 || (known.contains(&before) && term % p.pow(self.multiplicity(before) + 1) != 0)
            })
        })?;
        let period = p - 1;
        Some(Proof::outright(format!(
            "modulo {p}, the sequence has the period {period} and vanishes only in the classes of its zeros at negative indices; modulo {p}^{precision}, Skolem's p-adic argument shows that those classes have no other zero"
        )))
    }
}
