//! Fits a sequence at ever more distant indices, until its leading constants settle.

use super::digits::{Digits, ENOUGH_BITS};
use super::expansion::Expansions;
use super::fit::{Classes, Fit, Settled, Verdict};
use super::growth::{Growth, LeadingTerm, leading_term};
use crate::control::Budget;
use crate::error::Result;
use crate::formula::Formula;
use crate::poly::roots::RationalElements;
use crate::poly::{IntegerRoots, Polynomial};
use crate::rationals::Rationals;
use crate::sequence::Sequence;

/// The first fit lies this far into the range where the expansions hold. Each further one doubles the distance.
const FIRST_DISTANCE: i64 = 64;
const MOST_FITS: u32 = 32;
/// The expansions of the first fit have this many powers of the index, and each further fit has more.
const FIRST_POWERS: usize = 16;
const MORE_POWERS: usize = 4;
/// Where a constant may yet prove to be 0, the powers grow faster, up to this many.
const MOST_POWERS: usize = 120;
/// A step of the recurrence takes one unit of effort for so many bits in its coefficients.
const BITS_PER_EFFORT: f64 = 32.0;

pub(super) struct Extrapolation<'a> {
    heads: &'a Expansions,
    /// The first index of the sequence.
    start: i64,
    /// Beyond this index no term is given, and the outer coefficients have no zeros.
    last_special: i64,
    /// The expansions hold only beyond the modulus of the complex zeros of those coefficients.
    radius: i64,
    /// The degree of the recurrence, and the bits of the longest number in it and among the given terms.
    degree: usize,
    heights: [u64; 2],
    budget: Budget,
}

/// The largest modulus of a root is at most twice this.
fn root_radius(p: &Polynomial<Rationals>) -> f64 {
    let bits = |c: &num_rational::BigRational| c.numer().bits() as f64 - c.denom().bits() as f64 + 1.0;
    let monic = p.monic();
    monic.terms().rev().skip(1).map(|(i, c)| (bits(c) / (p.deg() - i) as f64).exp2()).fold(0.0, f64::max)
}

impl<'a> Extrapolation<'a> {
    /// `None` unless the recurrence and the given terms are rational.
    pub(super) fn new<K: IntegerRoots>(sequence: &Sequence<K>, heads: &'a Expansions) -> Result<Option<Self>> {
        let polynomials: Option<Vec<_>> = sequence.polynomials().map(Polynomial::to_rational).collect();
        let given: Option<Vec<_>> = sequence.given_terms().map(|term| sequence.field().to_rational(term)).collect();
        let Some((polynomials, given)) = polynomials.zip(given) else { return Ok(None) };
        let outer = sequence.outer_coefficients().filter_map(Polynomial::to_rational);
        let given = Polynomial::new(&Rationals, given);
        Ok(Some(Self {
            heads,
            start: sequence.start(),
            last_special: sequence.last_special_index()?.max(0),
            radius: outer.map(|c| root_radius(&c)).fold(0.0, f64::max).min(f64::from(i32::MAX)) as i64,
            degree: polynomials.iter().map(Polynomial::deg).max().unwrap_or(0),
            heights: [polynomials.iter().map(Polynomial::height).max().unwrap_or(0), given.height()],
            budget: Budget::new(sequence.limits()),
        }))
    }

    /// Whether the budget pays for the terms up to `index`, and for expansions of `length` terms.
    fn affords(&mut self, index: i64, length: usize) -> bool {
        let bits_per_step = self.heights[0] as f64 + self.degree as f64 * (index as f64).log2();
        let of_terms = (index - self.start) as f64 * (bits_per_step / BITS_PER_EFFORT).max(1.0);
        self.budget.spend((of_terms as u64).saturating_add((self.heads.basis.len() * length) as u64)).is_ok()
    }

    pub(super) fn run(
        mut self,
        expand: &dyn Fn(usize) -> Result<Expansions>,
        term: &mut dyn FnMut(i64) -> Result<Formula>,
    ) -> Result<Growth> {
        let Some(classes) = Classes::of(self.heads) else { return Ok(Growth::Unsettled) };
        let ramification = self.heads.basis.iter().map(|own| own.ramification).max().unwrap_or(1);
        // Numbers that are written with so many bits can come about that close to a recessive solution.
        let hidden = 64.0 + 2.0 * self.heights[0].max(self.heights[1]) as f64;
        let mut last_fit: Option<Fit> = None;
        // The successive verdicts that name the same leading solutions.
        let mut agreeing: Vec<Verdict> = Vec::new();
        let mut powers = FIRST_POWERS;
        for round in 0..MOST_FITS {
            let index = self.last_special.max(self.radius) + (FIRST_DISTANCE << round);
            if !self.affords(index, ramification * powers) {
                break;
            }
            let terms = (index..).take(self.heads.basis.len()).map(&mut *term).collect::<Result<Vec<_>>>()?;
            if self.heads.particular.is_none() && terms.iter().all(Formula::is_zero) {
                return Ok(Growth::Zero);
            }
            let expansions = expand(ramification * powers)?;
            let Some(fit) = Fit::new(&expansions, index, &terms, (ENOUGH_BITS + hidden) as usize) else { break };
            let verdict = last_fit.as_ref().and_then(|earlier| classes.judge(earlier, &fit));
            last_fit = Some(fit);
            powers += MORE_POWERS;
            match verdict {
                None => agreeing.clear(),
                Some(doubtful) if doubtful.hidden < hidden => {
                    agreeing.clear();
                    powers = powers.max((3 * powers / 2).min(MOST_POWERS));
                }
                Some(verdict) => {
                    agreeing.retain(|earlier| earlier.members() == verdict.members());
                    // A faster solution can surface late, so its absence has to be seen three times if that is affordable.
                    let is_done = verdict.bits() >= ENOUGH_BITS && (!verdict.is_recessive || agreeing.len() >= 2);
                    agreeing.push(verdict);
                    if is_done {
                        break;
                    }
                }
            }
        }
        let confirmed = agreeing.last().filter(|verdict| !verdict.is_recessive || agreeing.len() >= 2);
        let found = confirmed.zip(last_fit).and_then(|(verdict, fit)| self.outcome(verdict, fit.index));
        Ok(found.unwrap_or(Growth::Unsettled))
    }

    fn outcome(&self, verdict: &Verdict, index: i64) -> Option<Growth> {
        let with_digits = |settled: &Settled| {
            let term = leading_term(self.heads, settled.member);
            if term.exact.is_some() {
                return Some(term);
            }
            Some(LeadingTerm { estimate: Some(Digits::new(&settled.value, settled.error)?), ..term })
        };
        let terms = verdict.leading.iter().map(with_digits).collect::<Option<_>>()?;
        Some(Growth::Leading { terms, recessive_up_to: verdict.is_recessive.then_some(index), omits_unproved: false })
    }
}
