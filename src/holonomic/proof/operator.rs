//! The common operator of the two sides, and the comparison of the values that fix a solution of it.

use super::super::formulas::{Built, Sequences, functions_at, no_expansion, points};
use super::super::{HolonomicFunction, LocalSeries};
use super::{Comparison, Domain, Proof, Prover, unless_refused};
use crate::calculus::{Element, Ode};
use crate::closed_form::{Scalars, at_sample};
use crate::error::Result;
use crate::field::Field;
use crate::formula::{Formula, Function, Node};
use crate::poly::IntegerRoots;

impl<K: Scalars> Prover<'_, K> {
    pub(super) fn by_operator(&self, sides: &[Formula; 2]) -> Result<Proof> {
        let attempts: Vec<Box<dyn Fn() -> Result<Option<Proof>>>> = match *self.domain {
            Domain::Integers(start) => {
                // A base that cannot be a q, such as a root of unity, is passed over.
                let with_q = |q: Formula| Box::new(move || Ok(self.sequences(sides, start, Some(&q)).ok())) as _;
                let plain = Box::new(move || self.sequences(sides, start, None).map(Some)) as _;
                let both = Function::Max.unevaluated(sides.clone());
                let bases = both.bases_for_q(&[self.variable]);
                [plain].into_iter().chain(bases.into_iter().map(with_q)).collect()
            }
            _ => points().map(|point| Box::new(move || self.functions(sides, &point)) as _).collect(),
        };
        let mut first: Option<Proof> = None;
        for attempt in attempts {
            let Some(proof) = attempt().transpose().map(unless_refused).transpose()? else { continue };
            // Another point may have simpler constants, but one more try is enough.
            if proof.holds.is_some() {
                return Ok(proof);
            }
            if first.is_some() && !matches!(self.domain, Domain::Integers(_)) {
                break;
            }
            first.get_or_insert(proof);
        }
        Ok(first.unwrap_or_else(|| Proof::undecided(no_expansion(&(&sides[0] - &sides[1])))))
    }

    fn sequences(&self, sides: &[Formula; 2], start: i64, q: Option<&Formula>) -> Result<Proof> {
        let (builder, lifted) = Sequences::new(self.field, sides, self.variable, q, self.limits)?;
        let [left, right] = [0, 1].map(|i| builder.reaching(&lifted[i], builder.build(&lifted[i])?, start));
        let (left, right) = (left?, right?);
        let (first, operator) = (left.start().max(right.start()), left.operator().lclm(right.operator(), self.limits)?);
        let [left, right] = [left.under(&operator)?.starting_at(first)?, right.under(&operator)?.starting_at(first)?];
        let count = left.initial().len().max(right.initial().len());

        let built = builder.built(());
        let mut proof =
            Proof { q: q.cloned(), valid_from: Some(left.valid_from().max(right.valid_from())), ..Proof::default() };
        let point = q.map_or_else(|| Formula::symbol(self.variable), |q| q.pow(Formula::symbol(self.variable)));
        let coefficients = built.coefficients(left.operator(), "_x");
        proof.operator = coefficients.iter().map(|c| c.substitute("_x", &point)).collect();
        let mut values = Self::direct_terms(&builder, &lifted, start..first, &mut proof)?;
        values.extend(
            (first..)
                .map(Formula::from)
                .zip(left.terms(count)?.into_iter().zip(right.terms(count)?).map(<[_; 2]>::from)),
        );
        Ok(self.judged(proof, &built, values))
    }

    pub(super) fn direct_terms(
        builder: &Sequences<'_, K>,
        lifted: &[Formula],
        indices: std::ops::Range<i64>,
        proof: &mut Proof,
    ) -> Result<Vec<(Formula, [Element<K>; 2])>> {
        let mut values = Vec::new();
        for n in indices {
            match builder.term(&lifted[0], n)?.zip(builder.term(&lifted[1], n)?) {
                Some(pair) => values.push((n.into(), pair.into())),
                None => proof.undefined_at.push(n),
            }
        }
        Ok(values)
    }

    fn functions(&self, sides: &[Formula; 2], point: &Formula) -> Result<Option<Proof>> {
        let Some(built) = functions_at(self.field, sides, self.variable, point, self.limits)? else { return Ok(None) };
        let (k, [left, right]): (_, [&HolonomicFunction<_>; 2]) = (built.field(), [&built.value[0], &built.value[1]]);
        let (operator, [left, right]) = left.side_by_side(right)?;
        let mut values = Vec::new();
        for (left, right) in left.iter().zip(&right) {
            for m in 0..left.rows.len() {
                for j in (0..left.rows[m].len().max(right.rows[m].len()).max(1)).rev() {
                    let pair = [left, right].map(|series| series.plain_entry(k, [m, j]));
                    let height = k.specialize(&left.exponent, 0).unwrap_or_default() + num_bigint::BigInt::from(m);
                    values.push((height, built.monomial(left, [m, j], self.variable), pair));
                }
            }
        }
        crate::sorting::sort_by_key(&mut values, |(height, ..)| height.clone());
        let proof = Proof {
            operator: built.coefficients(&operator, self.variable),
            point: Some(point.clone()),
            ..Proof::default()
        };
        let proof = self.judged(proof, &built, values.into_iter().map(|(_, place, pair)| (place, pair)).collect());
        let operators = [&operator, built.value[0].operator(), built.value[1].operator()];
        let is_doubtful = proof.holds == Some(false) && !built.assumed.is_empty();
        Ok(Some(match is_doubtful.then(|| self.hidden_zero(&built, operators, &left)).flatten() {
            Some(constant) => Proof::undecided(format!("it is not known whether {constant} is 0")),
            None => proof,
        }))
    }

    /// A constant that may be 0, although the series were taken as if it were not: the first coefficient of a leading
    /// polynomial, or the distance between two exponents less the nearest integer.
    fn hidden_zero<T>(
        &self,
        built: &Built<T, K>,
        operators: [&Ode<K>; 3],
        classes: &[LocalSeries<crate::tower::Tower<K>>],
    ) -> Option<Formula> {
        let k = built.field();
        let first = |operator: &Ode<K>| operator.leading().terms().next().map(|(_, c)| built.written(c));
        let distance = |(a, b): (&LocalSeries<_>, &LocalSeries<_>)| {
            let distance = built.written(&k.sub(&a.exponent, &b.exponent));
            let sample = at_sample(&distance, &distance.symbols(), &[], 7).approximate();
            distance - sample.map_or(0, |[real, _]| real.round() as i64)
        };
        let pairs = (0..classes.len()).flat_map(|i| classes[..i].iter().map(move |b| (&classes[i], b)));
        let mut constants = operators.into_iter().filter_map(first).chain(pairs.map(distance));
        constants.find(|constant| self.scope.vanishes(constant) != Some(false))
    }

    /// True if all the values agree, and false at the first that is shown to differ.
    pub(super) fn judged<T>(
        &self,
        mut proof: Proof,
        built: &Built<T, K>,
        values: Vec<(Formula, [Element<K>; 2])>,
    ) -> Proof {
        let k = built.field();
        let is_assumed = |c: &Formula| c.any(&|part| built.assumed.contains(part));
        // A relation among the constants could give the operator further singular places. A recurrence has those in its
        // leading coefficient alone.
        let decisive = if proof.valid_from.is_some() { proof.operator.len().saturating_sub(1) } else { 0 };
        let is_rigid = !proof.operator[decisive..].iter().any(is_assumed);
        let mut doubt = None;
        for (place, [left, right]) in values {
            let comparison = Comparison { place, sides: [built.written(&left), built.written(&right)] };
            let difference = built.written(&k.sub(&left, &right));
            let vanishes = match left == right {
                true => Some(true),
                false if built.assumed.is_empty() => Some(false),
                false => self.scope.vanishes(&difference).filter(|vanishes| !vanishes || is_rigid),
            };
            match vanishes {
                Some(true) => proof.checked.push(comparison),
                // The later coefficients of a series may rest on the doubtful one.
                Some(false) if doubt.is_some() && proof.point.is_some() => break,
                Some(false) if !vanishes_at_integers(&difference) => {
                    return Proof { holds: Some(false), counterexample: Some(comparison), ..proof };
                }
                Some(false) => {
                    _ = doubt.get_or_insert(format!(
                        "the sides differ by {difference}, but perhaps not for whole parameters"
                    ))
                }
                None => _ = doubt.get_or_insert(format!("it is not known whether {difference} is 0")),
            }
        }
        Proof { holds: doubt.is_none().then_some(true), remarks: doubt.into_iter().collect(), ..proof }
    }
}

/// Whether a difference with Γ, waves or powers of the parameters may be 0 whenever they are natural numbers.
pub(super) fn vanishes_at_integers(difference: &Formula) -> bool {
    let symbols = difference.symbols();
    let is_transcendental = |part: &Formula| match part.node() {
        Node::Call(..) => !part.symbols().is_empty(),
        Node::Power(_, exponent) => !exponent.symbols().is_empty(),
        _ => false,
    };
    let is_small = |seed: i64| {
        let value = at_sample(difference, &symbols, &symbols, seed);
        let size: Option<f64> =
            value.expand().terms().iter().map(|term| term.approximate().map(|[a, b]| a.hypot(b))).sum();
        value.is_undefined() || value.approximate().zip(size).is_some_and(|([a, b], size)| a.hypot(b) <= 1e-9 * size)
    };
    difference.any(&is_transcendental) && [2, 3].into_iter().all(is_small)
}
