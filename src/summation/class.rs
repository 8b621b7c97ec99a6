//! Adding up terms that are rational multiples of each other on the range.
//!
//! That their quotient of Γ functions is rational is not enough: `binomial(k - 8, k - 10)` is a polynomial from
//! `k = 8` on, and 0 before.

use super::Hypergeometric;
use super::contiguous::Alignment;
use super::range::{Place, Range};
use super::value::Evaluator;
use crate::control::Limit;
use crate::error::Result;
use crate::ore::orbit::normal_form;
use crate::ore::{AlgebraExt, Shift};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::tower::RationalFunction;

/// Terms whose sum is the one term `total`, after the first `head` points and away from the zeros of the `hazards`.
pub(super) struct Class<K: IntegerRoots> {
    pub(super) members: Vec<Hypergeometric<K>>,
    pub(super) total: Hypergeometric<K>,
    pub(super) head: i64,
    pub(super) hazards: Vec<Polynomial<K>>,
}

/// One product of factors as `multiplier` times another, in the same sense.
struct Multiple<K: IntegerRoots> {
    multiplier: RationalFunction<K>,
    head: i64,
    hazards: Vec<Polynomial<K>>,
}

impl<K: IntegerRoots + Factorization> Class<K> {
    pub(super) fn group(terms: &[Hypergeometric<K>], range: &Range<'_, K>) -> Result<Vec<Self>> {
        let mut classes: Vec<Self> = Vec::new();
        'terms: for term in terms {
            for class in &mut classes {
                if class.admit(term, range)? {
                    continue 'terms;
                }
            }
            classes.push(Self { members: vec![term.clone()], total: term.clone(), head: 0, hazards: Vec::new() });
        }
        Ok(classes)
    }

    fn admit(&mut self, term: &Hypergeometric<K>, range: &Range<'_, K>) -> Result<bool> {
        let Alignment { common, multipliers, rests } = Alignment::new(&self.total, term, range.limits)?;
        let Some(rest) = by_induction(&rests[0], &rests[1], range)? else { return Ok(false) };
        let own = &self.total.rational * multipliers[0].quotient();
        let other = &term.rational * multipliers[1].quotient() * rest.multiplier;
        self.total = common.times(&rests[0]).with_rational(own + other);
        self.members.push(term.clone());
        self.head = self.head.max(rest.head);
        self.hazards.extend(multipliers.map(|multiplier| multiplier.below).into_iter().chain(rest.hazards));
        Ok(true)
    }
}

/// `other` as a multiple of `base`. Both satisfy the same recurrence, up to the multiplier, so they stay proportional
/// from one point on as long as no step divides by zero.
fn by_induction<K: IntegerRoots + Factorization>(
    base: &Hypergeometric<K>,
    other: &Hypergeometric<K>,
    range: &Range<'_, K>,
) -> Result<Option<Multiple<K>>> {
    let k = range.field();
    if base.factors == other.factors {
        return Ok(Some(Multiple { multiplier: RationalFunction::one(k), head: 0, hazards: Vec::new() }));
    }
    let steps = [base.step(range.limits)?, other.step(range.limits)?];
    let ratio = steps[1].quotient().over(&steps[0].quotient());
    let form = normal_form(Shift::new(k.clone()).rule(), &ratio, range.limits.get(Limit::Dispersion))?;
    if !form.kernel.is_empty() || !k.is_one(&form.constant) {
        return Ok(None);
    }
    let mut hazards: Vec<_> = steps.map(|step| step.below).into();
    hazards.push(form.shell.denominator().clone());
    let mut head = 0;
    for hazard in &hazards {
        for root in hazard.roots()? {
            match range.place(&root)? {
                Place::Outside => {}
                Place::AfterStart(steps) => head = head.max(steps + 1),
                Place::BeforeEnd(_) | Place::Unknown => return Ok(None),
            }
        }
    }
    if range.count.is_some_and(|count| count <= head) || head as u64 > range.limits.get(Limit::Gap) {
        return Ok(None);
    }
    let start = range.after_start(head);
    let evaluator = Evaluator::strict(range.containing(&start), range.limits);
    let scaled_base = base.with_rational(form.shell.clone());
    let (Some(own), Some(theirs)) = (evaluator.value(&scaled_base, &start)?, evaluator.value(other, &start)?) else {
        return Ok(None);
    };
    let alignment = Alignment::new(&own, &theirs, range.limits)?;
    if !alignment.is_whole() || own.rational.is_zero() || theirs.rational.is_zero() {
        return Ok(None);
    }
    let scale = (&theirs.rational * alignment.multipliers[1].quotient())
        .over(&(&own.rational * alignment.multipliers[0].quotient()));
    let multiplier = form.shell * scale;
    // The zeros that depend on the index are behind the head or outside the range; the others remain.
    hazards.push(multiplier.denominator().clone());
    hazards.extend(alignment.multipliers.map(|multiplier| multiplier.below));
    let hazards = hazards.iter().map(|hazard| Polynomial::constant(k, hazard.content())).collect();
    Ok(Some(Multiple { multiplier, head, hazards }))
}
