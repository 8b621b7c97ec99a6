//! The Frobenius basis of a singular point, evaluated at an ordinary point near it.

use super::local::Class;
use super::partial_sum::Term;
use super::point::Point;
use super::precision::precise;
use super::site::BasisMember;
use super::summation::{Disc, Effort, Summation};
use crate::ball::matrix::Column;
use crate::ball::{Ball, ComplexBall, polynomial};
use crate::control::Limit;
use crate::error::Result;
use crate::integer::Integer;

pub(super) struct Expansion {
    pub(super) disc: Disc,
    pub(super) classes: Vec<Class>,
    pub(super) basis: Vec<BasisMember>,
    /// The value of the local variable at the ordinary point.
    pub(super) step: Point,
    /// Whether the path lies below the singular point, in the local variable. That chooses the logarithm.
    pub(super) is_below: bool,
    pub(super) is_at_infinity: bool,
}

type Series = Vec<ComplexBall>;

fn sum(a: &[ComplexBall], b: &[ComplexBall]) -> Series {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

impl Expansion {
    /// The Taylor coefficients at the ordinary point of the solutions with these coordinates.
    pub(super) fn evaluate(&self, solutions: &[Column], effort: Effort<'_>) -> Result<Vec<Column>> {
        let (order, bits) = (self.basis.len(), effort.bits + 32);
        let mut totals = vec![vec![ComplexBall::ZERO; order]; solutions.len()];
        let mut known_logarithm = None;
        for class in &self.classes {
            let own = Vec::from_iter(class.positions().chain(class.integer.map(|_| order)));
            let has_part = |j: &usize| own.iter().filter_map(|&i| solutions[*j].get(i)).any(|c| !c.is_zero());
            let present = Vec::from_iter((0..solutions.len()).filter(has_part));
            if present.is_empty() {
                continue;
            }
            let chosen = Vec::from_iter(present.iter().map(|&j| solutions[j].clone()));
            let sums = Summation::new(&self.disc, class, &self.step, order, effort).run(&chosen, &self.step)?;
            let mut logarithm = || known_logarithm.get_or_insert_with(|| self.logarithm(bits)).clone();
            let factors = self.factors(class, sums[0][0].len(), &mut logarithm, bits);
            for (j, sums) in present.into_iter().zip(sums) {
                for (m, factor) in factors.iter().enumerate() {
                    let cofactor = Vec::from_iter(sums.iter().map(|term: &Term| term[m].clone()));
                    totals[j] = sum(&totals[j], &polynomial::product(&cofactor, factor, order));
                }
            }
        }
        let change = self.relative_change(order, bits);
        let in_variable = |(total, solution): (Series, &Column)| {
            let horner = |sum: Series, c: &ComplexBall| {
                let mut product = polynomial::product(&sum, &change, order);
                product[0] = c.clone();
                product
            };
            total.iter().rev().fold(Vec::new(), horner).into_iter().chain(solution.get(order).cloned()).collect()
        };
        Ok(totals.into_iter().zip(solutions).map(in_variable).collect())
    }

    /// The logarithm of the step, continued from the path. The step itself may have been rounded across the cut.
    fn logarithm(&self, bits: usize) -> ComplexBall {
        let step = self.step.value(bits);
        if !step.re.has_negative_centre() {
            return step.log();
        }
        let half_turn = ComplexBall::from(Ball::pi(bits)).times_i();
        if self.is_below { (-step).log() - half_turn } else { (-step).log() + half_turn }
    }

    /// Each `u^λ·log(u)ᵐ/m!` as a series in ε, where u is the step times `1 + ε`.
    fn factors(
        &self,
        class: &Class,
        count: usize,
        logarithm: &mut dyn FnMut() -> ComplexBall,
        bits: usize,
    ) -> Vec<Series> {
        let (order, exponent) = (self.basis.len(), class.exponent.value(bits));
        let mut power = vec![match class.integer {
            Some(whole) => self.step.value(bits).powi(whole),
            None => (logarithm() * &exponent).exp(),
        }];
        for k in 1..order {
            power.push(&power[k - 1] * (&exponent - ComplexBall::natural(k - 1)) / ComplexBall::natural(k));
        }
        let mut factors = vec![power];
        for m in 1..count {
            let mut series = polynomial::logarithm(order, bits);
            series[0] = logarithm();
            let product = polynomial::product(&factors[m - 1], &series, order);
            factors.push(product.iter().map(|c| c / ComplexBall::natural(m)).collect());
        }
        factors
    }

    /// ε as a series in the change X of x. It is `X/step`, and `1/(1 + step·X) - 1` at infinity.
    fn relative_change(&self, order: usize, bits: usize) -> Series {
        let step = self.step.value(bits);
        let mut series = if self.is_at_infinity {
            polynomial::powers(&-step, order)
        } else {
            vec![ComplexBall::ZERO, ComplexBall::ONE / step]
        };
        series[0] = ComplexBall::ZERO;
        series
    }

    /// The coefficients of `u^exponent·log(u)ᵐ/m!` in a solution. `None` if the ball may belong to several series.
    pub(super) fn coefficients(
        &self,
        solution: &Column,
        exponent: &ComplexBall,
        effort: Effort<'_>,
    ) -> Result<Option<Term>> {
        let mut places = Vec::new();
        for class in &self.classes {
            let gap = exponent - class.exponent.value(effort.bits);
            precise!((gap.error().top() < -2).then_some(()));
            let nearest = gap.re.nearest_integer();
            if !nearest.is_negative() && gap.overlaps(&Ball::dyadic(&nearest, 0).into()) {
                places.push((class, nearest.to_word().unwrap_or(i64::MAX)));
            }
        }
        let [(class, offset)] = places[..] else { return Ok(places.is_empty().then(Vec::new)) };
        let offset = effort.limits.check(Limit::Gap, offset, "the distance between two exponents")?;
        let mut summation = Summation::new(&self.disc, class, &ComplexBall::ONE.into(), 1, effort);
        Ok(summation.first_terms(std::slice::from_ref(solution), &ComplexBall::ONE, offset + 1).pop())
    }
}
