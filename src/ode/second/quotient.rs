//! Changes of variable from Gauss's equation of which only the poles are all singular points, by the quotient method of
//! Imamoglu and van Hoeij.
//!
//! The quotient of two local solutions is the same for both equations, up to a constant. That gives the series of `z`
//! at a pole, and the constant is the one for which the series times the denominator ends.

use super::fibres::{self, Fibre};
use super::model::{Base, Model};
use super::places::{Difference, Normal, Place, unit_power};
use crate::calculus::{Element, Fraction, Poly, roots_in_field};
use crate::closed_form::{Scalars, at_sample};
use crate::control::{Budget, checkpoint};
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::ode::space::Space;
use crate::ode::symmetric;
use crate::poly::IntegerRoots;
use crate::poly::roots::RationalElements;
use crate::sorting::sort_by_key;
use crate::tower::Tower;

/// The greatest degree of `z`.
const LARGEST_DEGREE: usize = 24;
/// The differences at 0 and 1 are the reciprocals of integers up to this one.
const LARGEST_DENOMINATOR: usize = 7;
const MOST_PLACES: usize = 8;
/// The terms beyond the degree that have to vanish.
const SPARE_TERMS: usize = 4;

/// The `u/t` for which a power of `u` is the quotient of the two local solutions, from the series of `t²·r`.
fn quotient<K: Scalars>(r: &Poly<K>, square: &Element<K>, count: usize) -> Poly<K> {
    let k = r.field();
    let sum = |terms: &mut dyn Iterator<Item = Element<K>>| terms.fold(k.zero(), |sum, term| k.add(&sum, &term));
    // The product of the two solutions is `t·p`, and `u'/u = 1/(t·p)`.
    let (mut p, mut u) = (vec![k.one()], vec![k.one()]);
    for n in 1..count {
        checkpoint();
        let above = sum(&mut (1..=n).map(|j| k.mul(&k.mul(&r.coefficient(j), &p[n - j]), &k.natural(4 * n - 2 * j))));
        p.push(k.quotient(&above, &k.mul(&k.natural(n), &k.sub(&k.natural(n * n), square))));
        let above = sum(&mut (1..=n).map(|j| k.mul(&k.mul(&p[j], &u[n - j]), &k.natural(n - j + 1))));
        u.push(k.quotient(&above, &k.integer(-(n as i64))));
    }
    Poly::new(k, u)
}

/// The coefficients of `u·z` as a series in `u`, where `u` is that quotient for Gauss's equation at infinity.
fn inverse_series<K: Scalars>(k: &Tower<K>, differences: &[Difference<K>; 3], count: usize) -> Vec<Element<K>> {
    let [zero, one, infinity] = differences.clone();
    let square = infinity.square.clone();
    let potential = Base::Gauss([infinity, one, zero]).potential(&Fraction::x(k)) * Fraction::x(k).signed_pow(2);
    let scale = k.reciprocal(&potential.denominator().coefficient(0));
    let r =
        potential.numerator().scale(&scale) * unit_power(&potential.denominator().scale(&scale), &k.integer(-1), count);
    let u = quotient(&r, &square, count);
    // By Lagrange's inversion.
    let later = |n: i64| {
        k.quotient(&unit_power(&u, &k.integer(-n), n as usize + 2).coefficient(n as usize + 1), &k.integer(-n))
    };
    [k.one(), u.coefficient(1)].into_iter().chain((1..count as i64 - 1).map(later)).collect()
}

impl<K: Scalars> Normal<'_, K> {
    pub(super) fn by_quotients(&self) -> Result<Option<Space>> {
        let (k, visible) = (self.scope.field(), Vec::from_iter(self.visible()));
        let mut shapes = Vec::new();
        for chosen in (1..1u32 << visible.len().min(MOST_PLACES)).filter(|_| visible.len() <= MOST_PLACES) {
            let poles: Vec<_> =
                visible.iter().enumerate().filter(|(i, _)| chosen >> i & 1 == 1).map(|(_, place)| *place).collect();
            for (a, b) in (2..=LARGEST_DENOMINATOR).flat_map(|a| (a.max(3)..=LARGEST_DENOMINATOR).map(move |b| (a, b)))
            {
                shapes.extend(self.degree_for(&poles, [a, b]).map(|degree| (degree, poles.clone(), [a, b])));
            }
        }
        sort_by_key(&mut shapes, |(degree, ..)| *degree);
        if shapes.is_empty() || self.fails_at_a_sample()? {
            return Ok(None);
        }
        let mut budget = Budget::new(self.scope.limits);
        for (degree, poles, denominators) in shapes {
            let [zero, one] = denominators.map(|denominator| Difference::ratio(k, 1, denominator));
            let mut models = Vec::new();
            for fibre in
                self.fibres(&poles, 1, degree, &mut budget)?.iter().filter(|fibre| fibres::degree(fibre) == degree)
            {
                budget.spend((degree * degree / 4) as u64)?;
                let differences = [zero.clone(), one.clone(), self.differences(fibre).remove(0)];
                let arguments = self.arguments(fibre, &differences)?.into_iter();
                models.extend(arguments.map(|argument| Model { base: Base::Gauss(differences.clone()), argument }));
            }
            sort_by_key(&mut models, |model| model.argument.size());
            if let Some(space) = self.solved_by(&models, false)? {
                return Ok(Some(space));
            }
        }
        Ok(None)
    }

    /// The series are costly with parameters, so numbers are tried in their place first.
    fn fails_at_a_sample(&self) -> Result<bool> {
        let scope = self.scope;
        let r = scope.fraction(&self.r);
        let parameters: Vec<_> = r.symbols().into_iter().filter(|name| name != scope.variable).collect();
        if parameters.is_empty() || !scope.field().is_purely_transcendental() {
            return Ok(false);
        }
        let Some(r) = scope.rational(&at_sample(&r, &parameters, &[], 7)) else { return Ok(false) };
        Ok(Normal::of(scope, &symmetric::power(scope, &r, 1))?.by_quotients()?.is_none())
    }

    /// The degree that the formula of Riemann and Hurwitz gives, if the other singular points can lie over 0 and 1.
    fn degree_for(&self, poles: &[&Place<K>], [a, b]: [usize; 2]) -> Option<usize> {
        let k = self.scope.field();
        let mut area = k.integer(-2);
        for place in &self.places {
            let difference = place.difference.as_ref()?;
            let fits = difference
                .denominator(k)
                .is_some_and(|own| (own > 1 || place.is_apparent) && (a % own == 0 || b % own == 0));
            let share = match poles.iter().any(|pole| pole.factor == place.factor) {
                true => k.one(),
                false => k.sub(&k.one(), difference.root.as_ref().filter(|_| fits)?),
            };
            area = k.add(&area, &k.mul(&share, &k.natural(place.degree())));
        }
        let degree = k.quotient(&k.mul(&area, &k.natural(a * b)), &k.natural(a * b - a - b));
        usize::try_from(k.to_integer(&degree)?).ok().filter(|degree| (b.max(2)..=LARGEST_DEGREE).contains(degree))
    }

    fn arguments(&self, poles: &Fibre<K>, differences: &[Difference<K>; 3]) -> Result<Vec<Fraction<K>>> {
        let (k, degree) = (self.scope.field(), fibres::degree(poles));
        let is_usable = |(place, count): &&(Place<K>, usize)| {
            let expected = k.mul(&differences[2].square, &k.natural(count * count));
            let is_whole = differences[2].denominator(k) == Some(1) && !k.is_zero(&expected);
            place.degree() == 1 && !is_whole && place.difference.as_ref().is_some_and(|own| own.square == expected)
        };
        let Some((place, order)) = poles.iter().filter(is_usable).max_by_key(|(_, count)| *count) else {
            return Ok(Vec::new());
        };
        let count = degree + SPARE_TERMS + order;
        let plain = |local: super::places::Local<K>| local.map(k, |c| c.coefficient(0));
        let square = k.mul(&differences[2].square, &k.natural(order * order));
        let (first, unit) = place.expand(&self.r, count);
        let u = quotient(&plain(unit.scale(&first)), &square, count);
        let denominator = plain(place.local(&self.polynomial(poles), degree, count));
        let step = unit_power(&u, &k.natural(*order), count).times_x_power(*order);
        // The series of the numerator times the constant, as one series for each power of the constant.
        let mut power =
            (denominator.over_x_power(*order) * unit_power(&u, &k.integer(-(*order as i64)), count)).truncated(count);
        let mut by_powers = Vec::new();
        for weight in inverse_series(k, differences, count / order + 1) {
            by_powers.push(power.scale(&weight));
            power = (power * &step).truncated(count);
        }
        let term = |n: usize| Poly::new(k, by_powers.iter().map(|series| series.coefficient(n)).collect());
        let common = Poly::gcd_of(k, &Vec::from_iter((degree + 1..count).map(term)));
        let local = place.factor.as_ref().map_or_else(|| Fraction::x(k).signed_pow(-1), Fraction::from);
        let constants = if common.is_zero() { Vec::new() } else { roots_in_field(&common)? };
        let argument = |constant: Element<K>| {
            let numerator = Poly::new(k, (0..=degree).map(|n| term(n).evaluate(&constant)).collect());
            Fraction::new(numerator, denominator.scale(&constant)).ok()?.compose(&local)
        };
        Ok(constants.into_iter().filter_map(argument).collect())
    }
}
