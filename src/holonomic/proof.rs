//! Proving an identity: both sides satisfy one operator, and agree in the values that fix a solution of it.

use super::formulas::{Built, Sequences, functions_at, no_expansion, points};
use super::{HolonomicFunction, LocalSeries};
use crate::calculus::{Element, Scope, Site};
use crate::closed_form::{Scalars, at_sample};
use crate::control::{Limit, Limits};
use crate::error::{Error, Result};
use crate::field::Field;
use crate::formula::{Binder, Formula, Function, Node};
use crate::poly::{Factorization, IntegerRoots};
use crate::tower::Tower;

/// Without an operator, so many terms or coefficients are searched for a counterexample.
const TERMS_TO_TRY: i64 = 40;
const COEFFICIENTS_TO_TRY: i64 = 10;

/// Where an identity is claimed.
///
/// # Example: let the range decide
///
/// ```
/// use indicial::Tower;
/// use indicial::holonomic::{Domain, prove};
/// use indicial::prelude::*;
///
/// let sides = ["sqrt(x^2)".parse()?, "x".parse()?];
/// let holds = |domain| prove(&Tower::new(Rationals), &sides, "x", &domain, &Limits::default()).map(|proof| proof.holds);
/// assert_eq!([holds(Domain::Line)?, holds(Domain::Positive)?], [Some(false), Some(true)]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Domain {
    /// For real values near 0. On the left of 0 it is claimed only if both sides are real there.
    Line,
    /// For positive values near 0.
    Positive,
    /// For the integers from this one on at which both sides are defined.
    Integers(i64),
}

/// The two sides at one place.
///
/// # Example: find where an identity first fails
///
/// ```
/// use indicial::Tower;
/// use indicial::holonomic::{Domain, prove};
/// use indicial::prelude::*;
///
/// let sides = ["2^n".parse()?, "1 + n + binomial(n, 2) + binomial(n, 3) + binomial(n, 4)".parse()?];
/// let proof = prove(&Tower::new(Rationals), &sides, "n", &Domain::Integers(0), &Limits::default())?;
/// let first = proof.counterexample.expect("they differ");
/// assert_eq!((first.place, first.sides), (5.into(), [32.into(), 31.into()]));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Comparison {
    /// The index, or the power of the variable and its logarithm whose coefficients these are.
    pub place: Formula,
    /// The left and the right value.
    pub sides: [Formula; 2],
}

/// The verdict on an identity, and what it rests on.
///
/// # Example: read the proof of Cassini's identity
///
/// ```
/// use indicial::Tower;
/// use indicial::holonomic::{Domain, prove};
/// use indicial::prelude::*;
///
/// let sides = ["fibonacci(n + 1)^2 - fibonacci(n)*fibonacci(n + 2)".parse()?, "(-1)^n".parse()?];
/// let proof = prove(&Tower::new(Rationals), &sides, "n", &Domain::Integers(0), &Limits::default())?;
/// // Both sides satisfy a(n + 1) + a(n) = 0, and are 1 at n = 0.
/// assert_eq!((proof.holds, proof.operator, proof.checked.len()), (Some(true), vec![1.into(), 1.into()], 1));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Proof {
    /// `None` if it is undecided.
    pub holds: Option<bool>,
    /// Why it is undecided, or what else a reader should know.
    pub remarks: Vec<String>,
    /// The coefficients of an operator that annihilates both sides, order 0 first. It is empty if none was needed or found.
    pub operator: Vec<Formula>,
    /// The base, if that is a q-recurrence. Its coefficients are then in `qⁿ`.
    pub q: Option<Formula>,
    /// The index from which on the recurrence holds for both sides.
    pub valid_from: Option<i64>,
    /// Where functions were expanded.
    pub point: Option<Formula>,
    /// Whether the coefficients are those of the sides at the negative of the variable.
    pub is_reflected: bool,
    /// The sides without their denominators, if the operator and the values are theirs.
    pub cleared: Option<[Formula; 2]>,
    /// The values that agree.
    pub checked: Vec<Comparison>,
    /// The first that differ.
    pub counterexample: Option<Comparison>,
    /// The indices that were left out, since a side is undefined there.
    pub undefined_at: Vec<i64>,
}

/// Decides whether two formulas are equal. Symbols other than the variable are the field's generators, or else generic
/// parameters. Functions are compared as series at a point, so the identity holds as far as both sides continue
/// analytically from there.
///
/// # Example: prove an identity with parameters, and refute one at a late term
///
/// ```
/// use indicial::Tower;
/// use indicial::holonomic::{Domain, prove};
/// use indicial::prelude::*;
///
/// let holds = |left: &str, right: &str| {
///     let sides = [left.parse()?, right.parse()?];
///     prove(&Tower::new(Rationals), &sides, "x", &Domain::Line, &Limits::default()).map(|proof| proof.holds)
/// };
/// assert_eq!(holds("hyper([a], [b], x)", "exp(x)*hyper([b - a], [b], -x)")?, Some(true));
/// assert_eq!(holds("sin(2*x)", "2*sin(x)*cos(x) + x^90")?, Some(false));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If a side is undefined throughout. What passes a limit or lies outside the class is undecided, and no error.
pub fn prove<K: IntegerRoots + Factorization>(
    field: &Tower<K>,
    sides: &[Formula; 2],
    variable: &str,
    domain: &Domain,
    limits: &Limits,
) -> Result<Proof> {
    if sides.iter().any(Formula::is_undefined) {
        return Err(Error::division_by_zero());
    }
    if sides.iter().any(|side| side.any(&|part| matches!(part.node(), Node::Bound(Binder::Integral, ..)))) {
        return Ok(Proof::undecided("an indefinite integral has an arbitrary constant; give its bounds"));
    }
    let scope = Scope::new(field, variable, limits).with_symbols_of(sides)?;
    let prover = Prover { field, scope: &scope, variable, domain, limits };
    let proof = prover.on_the_right(sides)?;
    Ok(if proof.holds == Some(true) && !matches!(domain, Domain::Integers(_)) {
        prover.with_branches(proof, sides)?
    } else {
        proof
    })
}

impl Proof {
    fn undecided(reason: impl ToString) -> Self {
        Self { remarks: vec![reason.to_string()], ..Self::default() }
    }
}

struct Prover<'a, K: Field> {
    field: &'a Tower<K>,
    scope: &'a Scope<'a, K>,
    variable: &'a str,
    domain: &'a Domain,
    limits: &'a Limits,
}

/// A refusal leaves the identity undecided.
fn unless_refused(outcome: Result<Proof>) -> Result<Proof> {
    match outcome {
        Err(error) if error.is_refusal() => Ok(Proof::undecided(error)),
        outcome => outcome,
    }
}

impl<K: Scalars> Prover<'_, K> {
    /// By an operator; or else without the denominators, by the first values, or by plain algebra.
    fn on_the_right(&self, sides: &[Formula; 2]) -> Result<Proof> {
        let first = self.by_operator(sides)?;
        if first.holds.is_some() {
            return Ok(first);
        }
        let direct = unless_refused(self.by_first_values(sides))?;
        if direct.holds == Some(false) {
            return Ok(direct);
        }
        if let Some(proof) = self.without_denominators(sides)?.filter(|proof| proof.holds.is_some()) {
            return Ok(proof);
        }
        if (&sides[0] - &sides[1]).simplified().is_zero() {
            let remarks = vec!["the difference simplifies to 0".to_owned()];
            return Ok(Proof { holds: Some(true), remarks, ..Proof::default() });
        }
        Ok(first)
    }

    fn by_operator(&self, sides: &[Formula; 2]) -> Result<Proof> {
        let attempts: Vec<Box<dyn Fn() -> Result<Option<Proof>>>> = match *self.domain {
            Domain::Integers(start) => {
                let bases = [None].into_iter().chain(bases(sides, self.variable).into_iter().map(Some));
                bases.map(|q| Box::new(move || self.sequences(sides, start, q.as_ref()).map(Some)) as _).collect()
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

    fn direct_terms(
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
                    let factorial = (1..=j as i64).fold(k.one(), |product, i| k.mul(&product, &k.integer(i)));
                    let plain =
                        |series: &LocalSeries<_>| k.div(&series.entry(k, m, j), &factorial).unwrap_or_else(|| k.zero());
                    let height = k.specialize(&left.exponent, 0).unwrap_or_default() + num_bigint::BigInt::from(m);
                    values.push((height, built.monomial(left, [m, j], self.variable), [plain(left), plain(right)]));
                }
            }
        }
        crate::sorting::sort_by_key(&mut values, |(height, ..)| height.clone());
        let proof = Proof {
            operator: built.coefficients(&operator, self.variable),
            point: Some(point.clone()),
            ..Proof::default()
        };
        Ok(Some(self.judged(proof, &built, values.into_iter().map(|(_, place, pair)| (place, pair)).collect())))
    }

    /// True if all the values agree, and false at the first that is shown to differ.
    fn judged<T>(&self, mut proof: Proof, built: &Built<T, K>, values: Vec<(Formula, [Element<K>; 2])>) -> Proof {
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

    /// A search for a counterexample alone.
    fn by_first_values(&self, sides: &[Formula; 2]) -> Result<Proof> {
        let mut proof = Proof::default();
        if let Domain::Integers(start) = *self.domain {
            let limits = self.limits.clone().with(Limit::Bits, self.limits.get(Limit::Bits).min(1 << 16));
            let (builder, lifted) = Sequences::new(self.field, sides, self.variable, None, &limits)?;
            let has_symbols = sides.iter().any(|side| side.symbols().len() > 1);
            let mut values = Vec::new();
            for n in start..start + if has_symbols { COEFFICIENTS_TO_TRY } else { TERMS_TO_TRY } {
                let Ok(pair) = Self::direct_terms(&builder, &lifted, n..n + 1, &mut proof) else { break };
                values.extend(pair);
            }
            return Ok(self.judged(proof, &builder.built(()), values));
        }
        let site = Site { scope: self.scope, point: 0.into(), side: 1, depth: COEFFICIENTS_TO_TRY };
        let Some((left, right)) = site.germ(&sides[0]).zip(site.germ(&sides[1])) else { return Ok(proof) };
        let scales: std::collections::BTreeSet<_> = left.terms.keys().chain(right.terms.keys()).collect();
        let is_known = |scale: &&crate::calculus::Scale| left.knows(scale) && right.knows(scale);
        for scale in scales.into_iter().filter(|_| left.has_one_class() && right.has_one_class()).take_while(is_known) {
            let (x, sides) = (self.scope.x(), [left.coefficient(scale), right.coefficient(scale)]);
            let difference = &sides[0] - &sides[1];
            if self.scope.vanishes(&difference) == Some(false) && !vanishes_at_integers(&difference) {
                let place = x.pow(scale.exponent()) * Formula::log(x).pow(scale.logarithms);
                return Ok(Proof {
                    holds: Some(false),
                    point: Some(0.into()),
                    counterexample: Some(Comparison { place, sides }),
                    ..proof
                });
            }
        }
        Ok(proof)
    }

    fn without_denominators(&self, sides: &[Formula; 2]) -> Result<Option<Proof>> {
        let [[a, b], [c, d]] = sides.each_ref().map(|side| fraction(side, self.variable));
        let (denominator, cleared) = (&b * &d, [a * d, c * b]);
        if denominator.is_one() || self.by_operator(&[denominator, 0.into()])?.holds != Some(false) {
            return Ok(None);
        }
        let proof = self.by_operator(&cleared)?;
        if let (Domain::Integers(_), Some(n)) =
            (self.domain, proof.counterexample.as_ref().and_then(|at| at.place.to_integer()))
        {
            // A denominator may vanish just there.
            let from_there = Prover { domain: &Domain::Integers(n), ..*self };
            return Ok(
                Some(unless_refused(from_there.by_first_values(sides))?).filter(|direct| direct.holds == Some(false))
            );
        }
        Ok(Some(Proof { cleared: Some(cleared), ..proof }))
    }

    /// Principal values may part from each other at a branch point. Floating point looks for that along the real line.
    /// Where it happens right beside 0, with both sides real, the identity is proved or refuted there too.
    fn with_branches(&self, mut proof: Proof, sides: &[Formula; 2]) -> Result<Proof> {
        let x = self.variable;
        let parameters: Vec<_> =
            (&sides[0] * Formula::symbol("_") + &sides[1]).symbols().into_iter().filter(|name| name != x).collect();
        let numeric = sides.each_ref().map(|side| at_sample(side, &parameters, &[], 7));
        // Whether both are real, if they differ.
        let mismatch = |at: &Formula| {
            let [[a, b], [c, d]] =
                [numeric[0].substitute(x, at).approximate()?, numeric[1].substitute(x, at).approximate()?];
            let size = 1.0 + a.hypot(b) + c.hypot(d);
            ((a - c).hypot(b - d) > 1e-6 * size).then_some(b.abs() + d.abs() < 1e-9 * size)
        };
        let just_left = Formula::ratio(-1, 61);
        if *self.domain == Domain::Line && mismatch(&just_left) == Some(true) {
            let reflected = sides.each_ref().map(|side| side.substitute(x, &-self.scope.x()));
            let mut left = self.on_the_right(&reflected)?;
            if left.holds != Some(true) {
                left.remarks.push(format!("the sides agree for small positive {x}; to claim only that, add {x} > 0"));
                return Ok(Proof { is_reflected: true, ..left });
            }
        }
        let positive =
            [(1, 61), (3, 7), (6, 7), (10, 7), (17, 7), (31, 7)].map(|(above, below)| Formula::ratio(above, below));
        let negative = positive.iter().map(|at| -at).filter(|_| *self.domain == Domain::Line);
        if let Some(at) = positive.iter().cloned().chain(negative).find(|at| mismatch(at).is_some()) {
            proof.remarks.push(format!("beyond a branch point the principal values differ, as at {x} = {at}"));
        }
        Ok(proof)
    }
}

/// Whether a difference with Γ, waves or powers of the parameters may be 0 whenever they are natural numbers.
fn vanishes_at_integers(difference: &Formula) -> bool {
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

/// The constants that are raised to the index or serve as the base of a q-function, of which one may be the `q`.
fn bases(sides: &[Formula; 2], index: &str) -> Vec<Formula> {
    let base = |part: &Formula| {
        let base = match part.node() {
            Node::Call(Function::QPochhammer, arguments) => &arguments[1],
            Node::Call(Function::QBinomial, arguments) => &arguments[2],
            Node::Power(base, exponent) if exponent.to_number().is_none() => base,
            _ => return None,
        };
        Some(base.base_and_exponent().0)
            .filter(|base| !base.contains(index) && !base.is_zero() && base.to_integer() != Some(-1))
    };
    let mut all: Vec<_> = sides.iter().flat_map(|side| side.parts(&|_| true)).filter_map(|part| base(&part)).collect();
    all.sort();
    all.dedup();
    all
}

/// The numerator and the denominator, with a tangent as a quotient.
fn fraction(formula: &Formula, variable: &str) -> [Formula; 2] {
    let parts = formula.operands().into_iter().map(|operand| fraction(operand, variable));
    let whole = || [formula.clone(), 1.into()];
    match formula.node() {
        _ if !formula.contains(variable) => whole(),
        Node::Sum(_) => parts
            .reduce(|[a, b], [c, d]| if b == d { [a + c, b] } else { [a * &d + c * &b, b * d] })
            .unwrap_or_else(whole),
        Node::Product(_) => parts.reduce(|[a, b], [c, d]| [a * c, b * d]).unwrap_or_else(whole),
        // The reciprocal of a factorial may be 0.
        Node::Power(base, _) if base.argument_of(&[Function::Factorial, Function::Gamma]).is_some() => whole(),
        Node::Power(base, exponent) if let Some(count) = exponent.to_integer() => {
            let [above, below] = fraction(base, variable).map(|part| part.pow(count.abs()));
            if count < 0 { [below, above] } else { [above, below] }
        }
        Node::Call(Function::Tan, z) => [Function::Sin, Function::Cos].map(|function| function.of(z.clone())),
        Node::Call(Function::Tanh, z) => [Function::Sinh, Function::Cosh].map(|function| function.of(z.clone())),
        _ => whole(),
    }
}
