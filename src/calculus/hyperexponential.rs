//! Integration of a rational function times a hyperexponential one `h`.
//!
//! Hermite's reduction leaves a remainder that is 0 exactly if the integral is a rational multiple of `h`. The remainder
//! is linear, so it also shows which combination of error functions, exponential integrals and logarithms is needed.

use super::reduction::Reduced;
use super::roots::roots_in_field;
use super::scope::{Element, Fraction, Poly, Scope, root_of};
use crate::closed_form::Scalars;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::formula::{Constant, Formula, Function, shortest};
use crate::matrix;

impl<K: Scalars> Scope<'_, K> {
    /// The integral of `f·h`, as the part that was integrated and the integrand that is left.
    pub(super) fn hyperexponential_integral(
        &self,
        f: &Fraction<K>,
        h: &Formula,
        certificate: &Fraction<K>,
    ) -> Result<[Formula; 2]> {
        let k = self.field();
        let Reduced { mut part, mut remainder } = Reduced::of(f, certificate, self.limits)?;
        let (mut known, mut named) = (Vec::new(), Vec::new());
        for candidate in if remainder.is_zero() { Vec::new() } else { self.candidates(h, &remainder)? } {
            // Each is used by its own derivative, so a wrong guess does no harm.
            let slope = candidate.derivative(self.variable)? / h;
            let as_term = |slope: &Formula| {
                let linear = self.linear(slope).ok()?;
                linear.single().filter(|(constant, _)| !self.moves(constant)).map(|(m, c)| (m.clone(), c.clone()))
            };
            if let Some((constant, slope)) = as_term(&slope).or_else(|| as_term(&slope.as_fraction()?)) {
                known.push((candidate / constant, Reduced::of(&slope, certificate, self.limits)?));
            }
        }
        let columns: Vec<_> =
            known.iter().map(|(_, reduced)| &reduced.remainder).chain([&remainder]).cloned().collect();
        let relations = matrix::relations(k, &Fraction::over_common_denominator(k, &columns).0);
        if let Some(relation) = relations.iter().find(|relation| !k.is_zero(&relation[known.len()])) {
            for ((candidate, reduced), weight) in known.iter().zip(relation) {
                let weight = k.neg(&k.quotient(weight, &relation[known.len()]));
                part -= reduced.part.scale(&weight);
                named.push(self.constant(&weight) * candidate);
            }
            remainder = Fraction::zero(k);
        }
        // A reduction that frees no point of its pole may only lengthen the integral that stays.
        let keeps_poles = f.denominator().squarefree_part().deg() <= remainder.denominator().deg();
        if !remainder.is_zero() && keeps_poles && f.size() <= remainder.size() + part.size() {
            (part, remainder) = (Fraction::zero(k), f.clone());
        }
        let times_h = |f: &Fraction<K>| if f.is_zero() { 0.into() } else { self.written_term(h, f) };
        Ok([times_h(&part) + Formula::sum(named), times_h(&remainder)])
    }

    /// Functions whose derivatives may be rational multiples of `h`.
    fn candidates(&self, h: &Formula, remainder: &Fraction<K>) -> Result<Vec<Formula>> {
        if let Some(square) = self.rational(&h.pow(2)) {
            return self.logarithms(h, &square, remainder.denominator());
        }
        let exponent = h.factors().iter().find_map(Formula::logarithm);
        let Some(exponent) = exponent.and_then(|exponent| self.rational(&exponent)) else { return Ok(Vec::new()) };
        let k = self.field();
        let places =
            [roots_in_field(remainder.denominator())?, roots_in_field(exponent.derivative().numerator())?].concat();
        let [above, below] = [exponent.numerator(), exponent.denominator()];
        let at_infinity = k.quotient(&above.coefficient(below.deg()), &below.leading_coefficient());
        let mut levels = Vec::from_iter((above.deg() <= below.deg()).then_some(at_infinity));
        for level in places.iter().filter_map(|place| exponent.evaluate(place)).chain([k.zero()]) {
            levels.extend((!levels.contains(&level)).then_some(level));
        }
        let mut candidates = Vec::new();
        for level in levels {
            let moved = &exponent - Fraction::constant(k, level.clone());
            let (root, is_negative) = self.real_root(&moved)?;
            let error = if is_negative { Function::Erf } else { Function::Erfi };
            let calls =
                [Function::Ei.of([self.fraction(&moved)]), error.of([root]) * Formula::from(Constant::Pi).sqrt()];
            candidates.extend(calls.map(|call| call * self.constant(&level).exp()));
        }
        Ok(candidates)
    }

    /// The integrals of `1/s` and of simple fractions over `s`, where `s² = q` is of degree 2 and `s/h` is rational.
    fn logarithms(&self, h: &Formula, square: &Fraction<K>, poles: &Poly<K>) -> Result<Vec<Formula>> {
        let k = self.field();
        let (_, factors) = self.oriented_factors(square)?;
        let outside = factors.iter().map(|(p, count)| Fraction::from(p).signed_pow(count.div_euclid(2)));
        let outside = Fraction::product(k, outside);
        let q = square.over(&(&outside * &outside)).to_polynomial().filter(|q| q.deg() == 2);
        let Some(q) = q else { return Ok(Vec::new()) };
        let s = self.written_term(h, &outside.signed_pow(-1));
        // The integral for a line `l` with `l² - 4·c·q` a constant multiple of `divisor²`.
        let integrals = |c: &Element<K>, line: &Poly<K>, divisor: Formula| {
            let (size, is_negative) = self.size_and_sign(c);
            let (root, line) = (root_of(&size, 2), self.polynomial(line) / 2);
            if is_negative {
                return Function::Atan.of([(line / (root * &s)).simplified()]);
            }
            let sum = shortest([&line + &root * &s, (line / root).expand() + &s].map(|sum| sum.without_content()));
            let log = |x: Formula| Formula::log(if self.looks_negative(&x) { -x } else { x });
            log(sum) - log(divisor)
        };
        let mut all = Vec::from_iter(self.inverse_sine(&q));
        all.extend(self.half_angle(&q)?);
        all.push(integrals(&q.leading_coefficient(), &q.derivative(), 1.into()));
        for pole in roots_in_field(poles)?.iter().filter(|pole| !k.is_zero(&q.evaluate(pole))) {
            let (distance, value) = (Poly::with_root(k, pole), q.evaluate(pole));
            let line = distance.scale(&q.derivative().evaluate(pole)) + Poly::constant(k, k.add(&value, &value));
            all.push(integrals(&value, &line, self.oriented(&distance)));
        }
        for (p, _) in poles.factor()?.into_iter().filter(|(p, _)| p.deg() == 2) {
            all.extend(self.over_quadratic(&q, &p, &s)?);
        }
        Ok(all)
    }

    /// Where `q - λ·p` is a square `c·l²`, the derivative of `atanh(sqrt(c)·l/s)` has the denominator `p·s`.
    fn over_quadratic(&self, q: &Poly<K>, p: &Poly<K>, s: &Formula) -> Result<Vec<Formula>> {
        let k = self.field();
        let [c, b, a] = [0, 1, 2].map(|power| Poly::new(k, vec![q.coefficient(power), k.neg(&p.coefficient(power))]));
        let candidate = |weight: &Element<K>| {
            let square = Some(q - p.scale(weight)).filter(|square| !square.is_zero())?;
            let line = if square.is_constant() { Poly::one(k) } else { square.derivative().monic() };
            let (size, is_negative) = self.size_and_sign(&square.leading_coefficient());
            let ratio = root_of(&size, 2) * self.polynomial(&line) / s;
            let is_large = self.looks_negative(&(-ratio.pow(2) + 1));
            Some(if is_negative {
                Function::Atan.of([ratio])
            } else {
                Function::Atanh.of([if is_large { ratio.pow(-1) } else { ratio }])
            })
        };
        Ok(roots_in_field(&(&b * &b - a * c * 4))?.iter().filter_map(candidate).collect())
    }

    /// A multiple of the integral of `1/s`, if `s` is the product of the roots of the two factors of `q`.
    fn half_angle(&self, q: &Poly<K>) -> Result<Option<Formula>> {
        let is_between = self.looks_negative(&self.constant(&q.leading_coefficient()));
        let mut ends = Vec::from_iter(roots_in_field(q)?.iter().filter(|_| is_between).map(|root| self.constant(root)));
        crate::sorting::sort_by_key(&mut ends, |end| Some(end) != self.centre.as_ref());
        let [first, last] = &ends[..] else { return Ok(None) };
        Ok(Some(Function::Asin.of([((self.x() - first) / (last - first)).sqrt()])))
    }

    /// A multiple of the integral of `1/sqrt(q)` by `asin` or `asinh`.
    fn inverse_sine(&self, q: &Poly<K>) -> Option<Formula> {
        let [c, b, a] = [0, 1, 2].map(|power| self.constant(&q.coefficient(power)));
        let discriminant = b.pow(2) - &a * c * 4;
        let (function, size) = match (self.looks_negative(&a), self.looks_negative(&discriminant)) {
            (true, false) => (Function::Asin, discriminant),
            (false, true) => (Function::Asinh, -discriminant),
            _ => return None,
        };
        let argument = self.polynomial(&q.derivative()) / size.to_number().map(|_| size.sqrt())?;
        // An angle that starts at the centre needs no constants for the values there.
        Some(match self.centre.as_ref().and_then(|centre| argument.at(self.variable, centre).to_integer()) {
            Some(sign @ (1 | -1)) if function == Function::Asin => Function::Acos.of([argument * sign]),
            _ => function.of([argument]),
        })
    }
}
