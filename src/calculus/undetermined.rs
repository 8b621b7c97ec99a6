//! Undetermined coefficients: solutions that are rational multiples of the monomials of the right side.

use std::collections::BTreeMap;

use super::linear::{Linear, is_wave};
use super::scope::{Fraction, Ode, Poly, Scope};
use crate::closed_form::Scalars;
use crate::control::Limits;
use crate::error::Result;
use crate::field::Field;
use crate::formula::{Formula, Function};
use crate::ore::{Differential, Equation, Operator};
use crate::poly::Polynomial;
use crate::solve;
use crate::tower::{Extension, RationalFunction, Tower};

/// A rational `u` with `operator(u·h) = f·h`, where `h` has this certificate.
fn multiple<F: Scalars>(
    operator: &Operator<Differential<F>>,
    certificate: &RationalFunction<F>,
    f: &RationalFunction<F>,
    limits: &Limits,
) -> Result<Option<RationalFunction<F>>> {
    let algebra = operator.algebra();
    let generator = Operator::first_order(algebra, &-certificate);
    let step = |sum: Operator<_>, c: &RationalFunction<F>| sum * &generator + Operator::function(algebra, c);
    let twisted = operator.coefficients().iter().rev().fold(Operator::zero(algebra), step);
    let found = solve::rational(Equation::new(&twisted, f), limits)?.particular;
    Ok(found.found().filter(|u| twisted.apply(u) == *f).cloned())
}

impl<K: Scalars> Scope<'_, K> {
    /// The logarithmic derivative of a product, if it is rational.
    pub(crate) fn certificate(&self, monomial: &Formula) -> Option<Fraction<K>> {
        let of_factor = |factor: &Formula| self.rational(&(factor.derivative(self.variable).ok()? / factor));
        monomial.factors().iter().try_fold(Fraction::zero(self.field()), |sum, factor| Some(sum + of_factor(factor)?))
    }

    /// The coordinates of a function over an extension, in the powers of its generator.
    pub(crate) fn coordinates(&self, f: &RationalFunction<Extension<Tower<K>>>) -> Result<Vec<Fraction<K>>> {
        let field = f.field();
        let below = f.denominator().monic();
        let norm = field.restrict(below.coefficients()).map_or_else(|| field.norm(&below), Ok)?;
        let above = f.numerator() * field.embed_polynomial(&norm).quotient(f.denominator());
        let coordinate = |j| Fraction::ratio(above.map(self.field(), |c| c.coefficient(j)), norm.clone());
        Ok((0..field.degree()).map(coordinate).collect())
    }

    /// A solution for some terms of the right side, and the other terms. It takes hyperexponential terms, and those
    /// times a wave whose angle has a rational derivative.
    pub(crate) fn undetermined(&self, operator: &Ode<K>, right: &Linear<K>) -> Result<[Linear<K>; 2]> {
        let mut classes = BTreeMap::<_, Linear<K>>::new();
        for (monomial, c) in &right.0 {
            let wave = monomial.factors().iter().find(|factor| is_wave(factor) && self.moves(factor));
            let angle = wave.and_then(|wave| wave.argument_of(&[Function::Cos, Function::Sin])).cloned();
            let h = wave.map_or_else(|| monomial.clone(), |wave| monomial / wave);
            classes.entry((h, angle)).or_insert_with(Linear::zero).add(Linear::term(monomial.clone(), c.clone()));
        }
        let [mut solution, mut rest] = [Linear::zero(), Linear::zero()];
        for ((h, angle), terms) in classes {
            let found = match (self.certificate(&h), &angle) {
                (None, _) => None,
                (Some(certificate), None) => {
                    multiple(operator, &certificate, &terms.0[&h], self.limits)?.map(|u| Linear::term(h, u))
                }
                (Some(certificate), Some(angle)) => self.with_wave(operator, &h, &certificate, angle, &terms)?,
            };
            match found {
                Some(found) => solution.add(found),
                None => rest.add(terms),
            }
        }
        Ok([solution, rest])
    }

    /// `(p·cos + q·sin)·h` is the real part of `(p - i·q)·exp(i·angle)·h`.
    fn with_wave(
        &self,
        operator: &Ode<K>,
        h: &Formula,
        certificate: &Fraction<K>,
        angle: &Formula,
        terms: &Linear<K>,
    ) -> Result<Option<Linear<K>>> {
        let k = self.field();
        let Some(speed) = angle.derivative(self.variable).ok().and_then(|speed| self.rational(&speed)) else {
            return Ok(None);
        };
        let monomials = angle.waves().map(|wave| wave * h);
        let [p, q] = monomials.each_ref().map(|m| terms.0.get(m).cloned().unwrap_or_else(|| Fraction::zero(k)));
        let parts = match &Poly::from_integers(k, &[1, 0, 1]).factor()?[..] {
            [(minimal, _)] => {
                let field = Extension::trivial(k).sibling(minimal);
                let embed = |p: &Poly<K>| -> Polynomial<Extension<_>> { field.embed_polynomial(p) };
                let complex = |a: &Fraction<K>, b: &Fraction<K>| a.map(embed) + b.map(embed).scale(&field.generator());
                let operator = operator.map(&Differential::new(field.clone()), embed);
                let found = multiple(&operator, &complex(certificate, &speed), &complex(&p, &-q), self.limits)?;
                found.map(|u| self.coordinates(&u)).transpose()?.map(|parts| [parts[0].clone(), -&parts[1]])
            }
            // The field holds `i`, so the two exponentials are solved for apart.
            roots => {
                let i = roots[0].0.coefficient(0);
                let with = |i: &_| multiple(operator, &(certificate + speed.scale(i)), &(&p - q.scale(i)), self.limits);
                let half = k.inverse(&k.integer(2)).unwrap_or_else(|| k.zero());
                let both = with(&i)?.zip(with(&k.neg(&i))?);
                both.map(|(u, v)| [(&u + &v).scale(&half), (u - v).scale(&k.mul(&i, &half))])
            }
        };
        let terms = |parts: [Fraction<K>; 2]| monomials.into_iter().zip(parts).filter(|(_, c)| !c.is_zero()).collect();
        Ok(parts.map(terms).map(Linear))
    }
}
