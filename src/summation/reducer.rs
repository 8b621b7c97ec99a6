//! The Abramov–Petkovšek reduction. Gosper's algorithm is the case in which nothing remains.
//!
//! Let `H(k+1)/H(k) = u(k)/w(k+1)`, where no factor of `u` is a shift of one of `w`. Then `Δ(w·y·H) = φ(y)·H`
//! with `φ(y) = u·y(k+1) - w·y`, and a term `S·H` is reduced by taking images of φ out of `S`.

use std::cmp::Reverse;

use crate::control::{Limit, Limits, cost};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::matrix;
use crate::ore::Rule;
use crate::ore::orbit::orbits;
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::sorting::sort_by_key;
use crate::tower::RationalFunction;

/// The power of σ that takes an irreducible polynomial to where the poles of its orbit should meet, if that matters.
pub(crate) type Meeting<'a, K> = &'a dyn Fn(&Polynomial<K>) -> Result<Option<i64>>;

pub(crate) struct Reducer<'a, K: Field> {
    rule: Rule<'a, K>,
    u: Polynomial<K>,
    w: Polynomial<K>,
    /// What is left of `S`.
    rest: RationalFunction<K>,
    /// The `y` whose images have been taken out.
    taken: Vec<RationalFunction<K>>,
}

impl<'a, K: IntegerRoots + Factorization> Reducer<'a, K> {
    /// For the term `multiple·H`, where `H` has the `ratio` and the algebra is that of S or Q.
    pub(crate) fn new(rule: Rule<'a, K>, ratio: &RationalFunction<K>, multiple: &RationalFunction<K>) -> Self {
        let u = ratio.numerator().clone();
        let w = rule.sigma_power(ratio.denominator(), -1);
        Self { rule, u, w, rest: multiple.clone(), taken: Vec::new() }
    }

    /// The `g` and the `r` that make the term `Δ(g·H) + r·H`, with `r` as small as it can be.
    pub(crate) fn run(
        mut self,
        meeting: Meeting<'_, K>,
        most_work: f64,
        limits: &Limits,
    ) -> Result<[RationalFunction<K>; 2]> {
        self.gather_poles(meeting, limits)?;
        match self.rule.fixed_point() {
            None => self.reduce_polynomial_part(most_work, limits)?,
            Some(_) => self.reduce_laurent_part(limits)?,
        }
        let y = RationalFunction::sum(self.rule.field(), self.taken);
        Ok([y * RationalFunction::from(self.w), self.rest])
    }

    fn take(&mut self, y: RationalFunction<K>) {
        let [u, w] = [&self.u, &self.w].map(|p| RationalFunction::from(p.clone()));
        self.rest = &self.rest - (u * self.rule.twist(&y, 1) - w * &y);
        self.taken.push(y);
    }

    /// The function with a pole at `place` only, whose product with `multiplier` has the rest's pole there.
    fn matching_pole(&self, place: &Polynomial<K>, multiplier: &Polynomial<K>) -> RationalFunction<K> {
        let (order, cofactor) = self.rest.denominator().remove_factor(place);
        let (extra, unit) = multiplier.remove_factor(place);
        if order == 0 {
            return RationalFunction::zero(place.field());
        }
        let digits = self.rest.numerator().digits_over(&(cofactor * unit), place, order);
        let numerator =
            digits.into_iter().rfold(Polynomial::zero(place.field()), |higher, digit| higher * place + digit);
        RationalFunction::ratio(numerator, place.pow(order + extra))
    }

    /// Moves the poles of each orbit to one place. Passing a factor of `u` to the right, or of `w` to the left,
    /// lowers a pole's order, so that place lies beyond them all.
    fn gather_poles(&mut self, meeting: Meeting<'_, K>, limits: &Limits) -> Result<()> {
        let rule = self.rule;
        for orbit in orbits(rule, [self.rest.denominator(), &self.u, &self.w])? {
            let (Some((first, _)), Some((last, _))) = (orbit.positions(0).next(), orbit.positions(0).next_back())
            else {
                continue;
            };
            let wish = meeting(&orbit.representative)?.unwrap_or(first);
            let [left, right] = match (orbit.positions(1).next_back(), orbit.positions(2).next()) {
                (Some((last_of_u, _)), Some((first_of_w, _))) if last_of_u < first_of_w => [last_of_u, first_of_w],
                (Some((last_of_u, _)), _) => [wish.max(last_of_u); 2],
                (_, Some((first_of_w, _))) => [wish.min(first_of_w); 2],
                _ => [wish; 2],
            };
            let steps =
                limits.check(Limit::Dispersion, (left - first).max(0) + (last - right).max(0), "the dispersion")?;
            let degree = (steps
                * orbit.representative.deg()
                * orbit.positions(0).map(|(_, count)| count).max().unwrap_or(1)) as f64;
            limits.check_size(
                cost::gathered_poles(degree, orbit.representative.height() as f64),
                "the certificate's poles",
            )?;
            (first..left).for_each(|position| self.take(-self.matching_pole(&orbit.at(rule, position), &self.w)));
            (right + 1..=last).rev().for_each(|position| {
                self.take(rule.twist(&self.matching_pole(&orbit.at(rule, position), &self.u), -1))
            });
        }
        Ok(())
    }

    /// φ raises every degree by the same amount, with at most one exception.
    fn reduce_polynomial_part(&mut self, most_work: f64, limits: &Limits) -> Result<()> {
        let k = self.u.field();
        let difference = &self.u - &self.w;
        let top = self.u.deg().max(self.w.deg());
        let cancels = difference.len() <= top;
        let rise = top as i64 - i64::from(cancels);
        let second = top.checked_sub(1).map_or_else(|| k.zero(), |i| difference.coefficient(i));
        let exception = k
            .to_integer(&k.quotient(&k.neg(&second), &self.u.leading_coefficient()))
            .filter(|n| cancels && *n >= 0.into());
        let exception =
            exception.map(|n| limits.check(Limit::Degree, &n, "the possible degree of the certificate")).transpose()?;
        let polynomial = self.rest.numerator().quotient(self.rest.denominator());
        let degree = polynomial.deg().max(exception.unwrap_or(0)) as f64;
        let ratio_bits = (self.u.height() + self.w.height()) as f64;
        let has_parameter = !k.generators().is_empty();
        limits.check_size(cost::polynomial_certificate(degree, ratio_bits, has_parameter), "the certificate")?;
        if cost::certificate_work(degree, ratio_bits, has_parameter) > most_work {
            return Err(limits.exceeded(Limit::Effort, "the work on the certificate"));
        }
        let image = |degree: usize| {
            let monomial = Polynomial::monomial(k, k.one(), degree);
            &self.u * monomial.shift(&k.one()) - &self.w * monomial
        };
        // Returns y and p - φ(y).
        let reduce = |mut p: Polynomial<K>| {
            let mut y = vec![k.zero(); (p.len() as i64 - rise).max(0) as usize];
            let mut shifted_power = Polynomial::from_integers(k, &[1, 1]).pow(y.len());
            for degree in (0..y.len()).rev() {
                shifted_power = shifted_power.quotient(&Polynomial::from_integers(k, &[1, 1]));
                if Some(degree) != exception {
                    let image = &self.u * &shifted_power - self.w.clone().times_x_power(degree);
                    y[degree] = k.quotient(&p.coefficient(image.deg()), &image.leading_coefficient());
                    p -= image.scale(&y[degree]);
                }
            }
            (Polynomial::new(k, y), p)
        };
        let (mut y, left) = reduce(polynomial);
        if let Some(degree) = exception {
            let (lower, special) = reduce(image(degree));
            let weight =
                k.div(&left.coefficient(special.deg()), &special.leading_coefficient()).unwrap_or_else(|| k.zero());
            y += (Polynomial::monomial(k, k.one(), degree) - lower).scale(&weight);
        }
        self.take(y.into());
        Ok(())
    }

    /// For Q, φ takes `xᵈ` to `xᵈ·(qᵈ·u - w)`. Elimination pushes the Laurent part of the rest between the lowest
    /// and the highest power in `u` and `w`.
    fn reduce_laurent_part(&mut self, limits: &Limits) -> Result<()> {
        let k = self.rule.field();
        let q = self.rule.sigma_of_x().coefficient(1);
        let pole = self.rest.denominator().valuation().unwrap_or(0);
        let x_power = Polynomial::monomial(k, k.one(), pole);
        let others = self.rest.denominator().over_x_power(pole);
        let inverse = x_power.inverse_modulo(&others).filter(|_| !others.is_constant());
        let proper =
            inverse.map_or_else(|| Polynomial::zero(k), |inverse| (self.rest.numerator() * inverse).remainder(&others));
        let laurent = (self.rest.numerator() - proper * x_power).quotient(&others);
        let low = self.u.valuation().min(self.w.valuation()).unwrap_or(0);
        let top = self.u.deg().max(self.w.deg());
        let mut degrees = vec![0, -((pole + low) as i64), laurent.deg() as i64 - (pole + top) as i64];
        for end in [low, top] {
            let cancelling = Polynomial::new(k, vec![k.neg(&self.w.coefficient(end)), self.u.coefficient(end)]);
            degrees.extend(cancelling.power_roots(&q)?);
        }
        let (least, most) = degrees.iter().fold((0, 0), |(least, most), &d| (d.min(least), d.max(most)));
        let count = limits.check(Limit::Order, most - least + 1, "the number of terms in the certificate")?;
        let mut powers: Vec<_> = (least + low as i64..=most + top as i64).collect();
        sort_by_key(&mut powers, |power| Reverse((low as i64 - power).max(power + 1 - top as i64)));
        // A row holds the coefficients of `p·x^offset` at those powers, and then the `y` that gives it.
        let row = |p: &Polynomial<K>, offset: i64, unit: Option<usize>| -> Vec<_> {
            let at = |power: &i64| usize::try_from(power - offset).map_or_else(|_| k.zero(), |i| p.coefficient(i));
            powers.iter().map(at).chain((0..count).map(|i| k.integer((Some(i) == unit).into()))).collect()
        };
        let image = |(i, d): (usize, i64)| row(&(self.u.scale(&k.signed_pow(&q, d)) - &self.w), d, Some(i));
        let mut left = row(&laurent, -(pole as i64), None);
        for image in matrix::reduced_echelon(k, (least..=most).enumerate().map(image).collect(), powers.len() + count) {
            if let Some(pivot) = image[..powers.len()].iter().position(|c| !k.is_zero(c)) {
                let factor = left[pivot].clone();
                k.subtract_multiple(&mut left, &factor, &image);
            }
        }
        let y = RationalFunction::from(-Polynomial::new(k, left.split_off(powers.len())));
        self.take(y * RationalFunction::x(k).signed_pow(least));
        Ok(())
    }
}
