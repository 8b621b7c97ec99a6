//! The Abramov–Petkovšek reduction. Gosper's algorithm is the case in which nothing remains.
//!
//! Let `H(k+1)/H(k) = u(k)/w(k+1)`, where no factor of `u` is a shift of one of `w`. Then `Δ(w·y·H) = φ(y)·H`
//! with `φ(y) = u·y(k+1) - w·y`, and a term `S·H` is reduced by taking images of φ out of `S`.

use super::Hypergeometric;
use crate::control::{Limit, Limits, cost};
use crate::error::{Error, Result};
use crate::field::{Field, FieldExt, generic};
use crate::ore::orbit::{normal_form, orbits};
use crate::ore::{AlgebraExt, Shift};
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

/// A term `F` as `Δ(certificate·F) + remainder·F`, where `remainder·F` is as small as it can be.
///
/// # Example: see what keeps k²·k! from telescoping
///
/// ```
/// use indicial::syntax::Formula;
/// use indicial::{Limits, Rationals};
///
/// let terms = Formula::read("k^2*k!", Some("k"), &[], &Limits::default())?.hypergeometric_terms(&Rationals)?;
/// let parts = terms[0].reduce(&Limits::default())?;
/// // k²·k! = Δ((k - 1)·k!) - k!
/// assert_eq!([parts.certificate.format("k"), parts.remainder.format("k")], ["(k - 1)/k^2", "-1/k^2"]);
/// assert!(!parts.is_summable());
/// # Ok::<(), indicial::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Telescoping<K: Field> {
    /// The term `F`.
    pub term: Hypergeometric<K>,
    /// The rational function whose product with `F` telescopes.
    pub certificate: RationalFunction<K>,
    /// The rational function whose product with `F` remains.
    pub remainder: RationalFunction<K>,
}

impl<K: Field> Telescoping<K> {
    /// Whether nothing remains. Otherwise it is proved that no hypergeometric term has the difference `F`.
    pub fn is_summable(&self) -> bool {
        self.remainder.is_zero()
    }
}

struct Reducer<K: Field> {
    u: Polynomial<K>,
    w: Polynomial<K>,
    /// What is left of `S`.
    rest: RationalFunction<K>,
    /// The `y` whose images have been taken out.
    taken: Vec<RationalFunction<K>>,
}

impl<K: IntegerRoots + Factorization> Hypergeometric<K> {
    /// Splits the term into a difference and the smallest remainder.
    ///
    /// # Example: find the antidifference (k - 2)·2ᵏ of k·2ᵏ
    ///
    /// ```
    /// use indicial::prelude::*;
    /// use indicial::summation::Hypergeometric;
    ///
    /// let k = Polynomial::x(&Rationals);
    /// let term = Hypergeometric::power(Rationals.integer(2), &k)?.times(&RationalFunction::from(k).into());
    /// let parts = term.reduce(&Limits::default())?;
    /// assert!(parts.is_summable());
    /// assert_eq!(term.times(&parts.certificate.into()).to_string(), "(k - 2)*2^k");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the term is zero, or a limit is passed.
    pub fn reduce(&self, limits: &Limits) -> Result<Telescoping<K>> {
        if self.rational.is_zero() {
            return Err(Error::undefined("the term is zero"));
        }
        self.reduce_within(f64::INFINITY, limits)
    }

    /// The reduction, unless its polynomial part takes more bit operations than `most_work`.
    pub(super) fn reduce_within(&self, most_work: f64, limits: &Limits) -> Result<Telescoping<K>> {
        let (ratio, ending) = (self.step(limits)?.quotient(), self.ending_ratio());
        // A term that ends, like C(5, k), is treated as it would be for a symbol in place of 5. Cancelling its last
        // zero against its first would put poles on all its nonzero values.
        let kept_apart = self.reduce_with(&[ratio.over(&ending), ending.clone()], most_work, limits)?;
        if ending.is_one() || kept_apart.is_summable() {
            return Ok(kept_apart);
        }
        Ok(Some(self.reduce_with(&[ratio], most_work, limits)?).filter(Telescoping::is_summable).unwrap_or(kept_apart))
    }

    /// The reduction in which shifted factors cancel within each part of the ratio.
    fn reduce_with(&self, parts: &[RationalFunction<K>], most_work: f64, limits: &Limits) -> Result<Telescoping<K>> {
        let k = self.field();
        let (mut ratio, mut shell) = (RationalFunction::one(k), self.rational.clone());
        for part in parts {
            let form = normal_form(Shift::new(k.clone()).rule(), part, limits.get(Limit::Dispersion))?;
            limits.check(Limit::Dispersion, form.uncancelled.unwrap_or(0), "the dispersion")?;
            let powers = form.kernel.into_iter().map(|(p, exponent)| RationalFunction::from(p).signed_pow(exponent));
            (ratio, shell) = (ratio * RationalFunction::product(k, powers).scale(&form.constant), shell * form.shell);
        }
        let mut reducer = Reducer {
            u: ratio.numerator().clone(),
            w: ratio.denominator().shift(&k.integer(-1)),
            rest: shell.clone(),
            taken: Vec::new(),
        };
        reducer.gather_poles(limits)?;
        reducer.reduce_polynomial_part(most_work, limits)?;
        let y = generic::balanced(reducer.taken, |a, b| a + b).unwrap_or_else(|| RationalFunction::zero(k));
        Ok(Telescoping {
            term: self.clone(),
            certificate: (y * RationalFunction::from(reducer.w)).over(&shell),
            remainder: reducer.rest.over(&shell),
        })
    }
}

impl<K: IntegerRoots + Factorization> Reducer<K> {
    fn take(&mut self, y: RationalFunction<K>) {
        let [u, w] = [&self.u, &self.w].map(|p| RationalFunction::from(p.clone()));
        self.rest = &self.rest - (u * y.shift(1) - w * &y);
        self.taken.push(y);
    }

    /// The function with a pole at `place` only, whose product with `multiplier` has the rest's pole there.
    fn matching_pole(&self, place: &Polynomial<K>, multiplier: &Polynomial<K>) -> RationalFunction<K> {
        let ((order, cofactor), (extra, unit)) =
            (self.rest.denominator().remove_factor(place), multiplier.remove_factor(place));
        let modulus = place.pow(order);
        let inverse = (order > 0)
            .then(|| (cofactor * unit).inverse_modulo(&modulus))
            .flatten()
            .unwrap_or_else(|| Polynomial::zero(place.field()));
        RationalFunction::ratio(
            (self.rest.numerator().remainder(&modulus) * inverse).remainder(&modulus),
            place.pow(order + extra),
        )
    }

    /// Moves the poles of each orbit to one place. Passing a factor of `u` to the right, or of `w` to the left,
    /// lowers a pole's order, so that place lies beyond them all.
    fn gather_poles(&mut self, limits: &Limits) -> Result<()> {
        let algebra = Shift::new(self.u.field().clone());
        for orbit in orbits(algebra.rule(), [self.rest.denominator(), &self.u, &self.w])? {
            let (Some((first, _)), Some((last, _))) = (orbit.positions(0).next(), orbit.positions(0).next_back())
            else {
                continue;
            };
            let [left, right] = match (orbit.positions(1).next_back(), orbit.positions(2).next()) {
                (Some((last_of_u, _)), Some((first_of_w, _))) if last_of_u < first_of_w => [last_of_u, first_of_w],
                (Some((last_of_u, _)), _) => [first.max(last_of_u); 2],
                (_, Some((first_of_w, _))) => [first.min(first_of_w); 2],
                _ => [first; 2],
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
            (first..left)
                .for_each(|position| self.take(-self.matching_pole(&orbit.at(algebra.rule(), position), &self.w)));
            (right + 1..=last).rev().for_each(|position| {
                self.take(self.matching_pole(&orbit.at(algebra.rule(), position), &self.u).shift(-1))
            });
        }
        Ok(())
    }

    /// φ raises every degree by the same amount, with at most one exception.
    fn reduce_polynomial_part(&mut self, most_work: f64, limits: &Limits) -> Result<()> {
        let (k, difference) = (self.u.field(), &self.u - &self.w);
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
        let (ratio_bits, has_parameter) = ((self.u.height() + self.w.height()) as f64, !k.generators().is_empty());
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
}
