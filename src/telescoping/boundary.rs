//! From a telescoper to the recurrence of a definite sum.
//!
//! `L·F = Δ(R·F)` is an identity of rational functions. It holds for the values at all points that are clear of some
//! lines: those where an argument passes to its poles, and those where a denominator of `F` or `R` vanishes. For large
//! `n` these lines and the two bounds fall into strips of fixed width, one for each slope. Between two strips the sum
//! telescopes, and within one its terms are added as they are. What is left are finitely many hypergeometric terms in
//! `n`. A slope that is no integer splits `n` into residue classes.

use num_integer::Integer;
use num_rational::Rational64;
use num_traits::Zero;

use super::Kind;
use super::lines::{End, Line};
use super::plane::Plane;
use super::ray::Rays;
use super::reduction::{OfDifferences, Reduction};
use super::relation::{Module, Motions, Outer};
use super::term::Term;
use crate::calculus::Fraction;
use crate::closed_form::Scalars;
use crate::control::{Limit, announce};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::{Formula, Function};
use crate::ore::Operator;

/// `operator·S = right` for the sum `S`.
#[derive(Clone, Debug)]
pub(crate) struct SumRecurrence<K: Field> {
    pub(crate) operator: Outer<K>,
    pub(crate) right: Formula,
    /// From this index on it is proved, and the sum is defined.
    pub(crate) from: i64,
}

/// For terms whose values lie in the field: their Γ functions have whole arguments, or cancel up to whole steps.
pub(crate) fn recurrence_of_sum<K: Scalars>(
    plane: &Plane<K>,
    terms: &[Term<K>],
    [first, last]: [&Formula; 2],
) -> Result<SumRecurrence<K>> {
    let ends = [End::new(first, &plane.outer)?, End::new(last, &plane.outer)?];
    if ends[0].slope > ends[1].slope {
        return Err(Error::undefined(format!("the range runs backwards for all large {}", plane.outer)));
    }
    let (algebra, zeros) = (&plane.lattice.algebra, vec![Fraction::zero(&plane.field); terms.len()]);
    let (operator, certificates) = if ends[0].slope == ends[1].slope {
        // A range of fixed length is one strip.
        (Operator::one(algebra), zeros)
    } else if terms.iter().all(|term| is_free_of_outer(plane, term)) {
        (Operator::generator(algebra) - Operator::one(algebra), zeros)
    } else {
        common_telescoper(plane, terms)?
    };
    let (mut right, mut from) = (Vec::new(), 0);
    for (term, certificate) in terms.iter().zip(&certificates) {
        let boundary = Boundary {
            plane,
            term,
            certificate,
            operator: &operator,
            ends: &ends,
            lines: lines(plane, term, certificate)?,
        };
        let (formula, first) = boundary.right_side()?;
        right.push(formula);
        from = first.max(from);
    }
    Ok(SumRecurrence { operator, right: Formula::sum(right), from })
}

/// The partial sums of such a term need no reduction to get a recurrence.
fn is_free_of_outer<K: Scalars>(plane: &Plane<K>, term: &Term<K>) -> bool {
    term.has_whole_inner_slopes()
        && term.gammas().all(|(gamma, _)| gamma.n.is_zero())
        && term.rational.map(|p| plane.moved(p, 1, 1)) == term.rational
        && term.quotient(plane, [1, 0]).is_ok_and(|quotient| quotient.is_some_and(|quotient| quotient.is_one()))
}

/// Also the rational functions that take the place of those of the terms in `R·F`.
fn common_telescoper<K: Scalars>(plane: &Plane<K>, terms: &[Term<K>]) -> Result<(Outer<K>, Vec<Fraction<K>>)> {
    let (n, k) = (&plane.outer, &plane.inner);
    let unit = terms.iter().fold(1, |unit, term| unit.lcm(&term.whole_step()));
    let (mut operator, mut modules) = (Operator::one(&plane.lattice.algebra), Vec::new());
    for term in terms {
        let is_whole = term.has_whole_inner_slopes();
        let motions = Motions::of_term(plane, term, unit)?.filter(|motions| is_whole && motions.step == unit);
        let motions = motions
            .ok_or_else(|| Error::unsupported(format!("the term is not read as hypergeometric in {n} and {k}")))?;
        let module = Module::new(plane, &motions, Kind::Sum)?;
        let own = module.telescoper()?.ok_or_else(|| Error::unsupported("the term has no telescoper"))?;
        operator = if operator.ord() == 0 { own } else { operator.lclm(&own, plane.limits())?.primitive() };
        modules.push(module);
    }
    let certificates = modules.iter().map(|module| module.certificate(&operator)).collect::<Result<_>>()?;
    Ok((operator, certificates))
}

/// Each with whether it belongs to the term, which is taken at `n + i` too, or to the certificate alone.
fn lines<K: Scalars>(plane: &Plane<K>, term: &Term<K>, certificate: &Fraction<K>) -> Result<Vec<(Line, bool)>> {
    let mut lines = Vec::new();
    for (gamma, _) in term.gammas() {
        lines.extend(Line::of_gamma(plane, gamma)?.map(|line| (line, true)));
    }
    let (orbits, _) = OfDifferences::new(plane.inner_shift(), &Fraction::one(&plane.field), plane.limits())?;
    for (f, is_of_term) in [(&term.rational, true), (certificate, false)] {
        for (place, _) in f.denominator().factor()? {
            if !orbits.is_recurrent(plane, &place)? {
                return Err(Error::unsupported("it is not known at which integers a denominator of the term vanishes"));
            }
            lines.extend(Line::of_place(plane, &place)?.map(|line| (line, is_of_term)));
        }
    }
    Ok(lines)
}

struct Boundary<'a, K: Field> {
    plane: &'a Plane<K>,
    term: &'a Term<K>,
    certificate: &'a Fraction<K>,
    operator: &'a Outer<K>,
    ends: &'a [End; 2],
    lines: Vec<(Line, bool)>,
}

/// The `k` from `rise·t + low` to `rise·t + high`, where `n = period·t + residue`.
struct Strip {
    rise: i64,
    low: i64,
    high: i64,
    /// At `t = 0`, the first and the last `k` of the sum for each `n + i`, if the bound runs in this strip.
    bounds: [Option<Vec<i64>>; 2],
}

impl<K: Scalars> Boundary<'_, K> {
    /// The right side, and the `n` from which on it is proved.
    fn right_side(&self) -> Result<(Formula, i64)> {
        let [first, last] = self.ends;
        let inside = self
            .lines
            .iter()
            .filter_map(|(line, _)| line.slope())
            .filter(|slope| (first.slope..=last.slope).contains(slope));
        let mut slopes: Vec<_> = inside.chain([first.slope, last.slope]).collect();
        slopes.sort();
        slopes.dedup();
        let mut period = 1;
        for own in slopes.iter().map(|slope| *slope.denom()).chain([first.period, last.period, self.term.whole_step()])
        {
            period = self.plane.limits().check(Limit::Order, period.lcm(&own), "the period")? as i64;
        }
        let (n, mut from) = (Formula::symbol(&self.plane.outer), 0);
        let mut cases = vec![n.clone()];
        for residue in 0..period {
            announce(&|| format!("the boundary terms, class {} of {period}", residue + 1));
            let (formula, t) = self.on_class(&slopes, period, residue)?;
            cases.push(formula.substitute(&self.plane.outer, &((&n - residue) / period)));
            from = from.max(period * (t - 1) + residue + 1);
        }
        Ok((Function::Cases.of(cases), from))
    }

    fn strip(&self, slope: Rational64, period: i64, residue: i64) -> Result<Strip> {
        let order = self.operator.ord() as i64;
        let (mut low, mut high) = (i64::MAX, i64::MIN);
        for (line, is_of_term) in self.lines.iter().filter(|(line, _)| line.slope() == Some(slope)) {
            let (own, shifted) = (line.crossing(residue), line.crossing(residue + if *is_of_term { order } else { 0 }));
            // The difference in k looks one step ahead.
            low = low.min((own.ceil() - 1).min(shifted.ceil()).to_integer());
            high = high.max(own.max(shifted).floor().to_integer());
        }
        let values = |end: &End| {
            (end.slope == slope).then(|| (0..=order).map(|i| end.at(residue + i)).collect::<Result<Vec<_>>>())
        };
        let bounds = [values(&self.ends[0]).transpose()?, values(&self.ends[1]).transpose()?];
        let [first, last] = bounds.each_ref().map(|values| values.iter().flatten().copied());
        high = first.clone().map(|k| k - 1).fold(high, i64::max);
        low = last.clone().map(|k| k + 1).fold(low, i64::min);
        let strip = Strip {
            rise: (slope * period).to_integer(),
            low: first.min().unwrap_or(low),
            high: last.max().unwrap_or(high),
            bounds,
        };
        self.plane.limits().check(
            Limit::Gap,
            (strip.high - strip.low).max(0),
            "the distance between two parallel lines",
        )?;
        Ok(strip)
    }

    /// The first `t` from which on the strips lie in the order of their slopes, and no other line meets one.
    fn apart_from(&self, strips: &[Strip], period: i64, residue: i64) -> i64 {
        let ordered =
            |pair: &[Strip]| Integer::div_ceil(&(pair[0].high + 1 - pair[1].low), &(pair[1].rise - pair[0].rise));
        let mut from = strips.windows(2).map(ordered).fold(0, i64::max);
        for strip in strips {
            for (line, is_of_term) in &self.lines {
                let reach = if *is_of_term { self.operator.ord() as i64 } else { 0 };
                let corners =
                    [residue, residue + reach].into_iter().flat_map(|n| [[n, strip.low], [n, strip.high + 1]]);
                from = corners.filter_map(|corner| line.left_behind(corner, [period, strip.rise])).fold(from, i64::max);
            }
        }
        from
    }

    /// The right side in `t`, and the `t` from which on it is proved.
    fn on_class(&self, slopes: &[Rational64], period: i64, residue: i64) -> Result<(Formula, i64)> {
        let (plane, k) = (self.plane, &self.plane.field);
        let strips = slopes.iter().map(|slope| self.strip(*slope, period, residue)).collect::<Result<Vec<_>>>()?;
        // Nothing is cancelled in this move, so each denominator keeps its zeros.
        let moved = |f: &Fraction<K>, i: i64| f.map(|p| plane.moved(p, period, residue + i));
        let certificate = moved(self.certificate, 0);
        let mut shifts = Vec::new();
        for (i, c) in (0..).zip(self.operator.numerators()).filter(|(_, c)| !c.is_zero()) {
            let weight = Fraction::from(c).compose(&plane.point(period, residue)).expect("a polynomial has no pole");
            shifts.push((i, plane.element(&weight), moved(&self.term.rational, i)));
        }
        let (mut terms, mut from) = (Vec::new(), self.apart_from(&strips, period, residue));
        // A pole in n alone lies on no line, and may lie in no strip.
        for (_, _, multiple) in &shifts {
            from = plane.lattice.past_zeros(plane.function(&multiple.denominator().content()).numerator(), from)?;
        }
        for strip in &strips {
            let mut rays = Rays::new(plane, self.term, [residue, strip.low], [period, strip.rise]);
            let mut total = k.zero();
            for (i, weight, multiple) in &shifts {
                let [first, last] =
                    strip.bounds.each_ref().map(|values| values.as_ref().map(|values| values[*i as usize]));
                let mut sum = k.zero();
                for j in first.unwrap_or(strip.low)..=last.unwrap_or(strip.high) {
                    sum = k.add(&sum, &rays.value(multiple, [residue + i, j])?);
                }
                total = k.add(&total, &k.mul(weight, &sum));
            }
            if strip.bounds[0].is_none() {
                total = k.add(&total, &rays.value(&certificate, [residue, strip.low])?);
            }
            if strip.bounds[1].is_none() {
                total = k.sub(&total, &rays.value(&certificate, [residue, strip.high + 1])?);
            }
            from = from.max(rays.from);
            let multiple = Formula::factored(&plane.function(&total), &plane.lattice.written_point(&plane.outer));
            terms.extend(rays.product.map(|product| product * multiple));
        }
        Ok((Formula::sum(terms), from))
    }
}
