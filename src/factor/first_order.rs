//! All first-order right factors, over the field or over its algebraic closure.

use super::Factorable;
use super::search::{Branching, Search};
use crate::control::{Budget, Limits};
use crate::error::Result;
use crate::field::Field;
use crate::ore::{AlgebraExt, Function, Operator, OreAlgebra, Poly, StandardForm};
use crate::poly::Polynomial;
use crate::tower::{Extension, RationalFunction};
use crate::{matrix, solve};

/// The solutions `h·p`, for the solution `h` of a certificate and the polynomials `p` in the span of a basis.
pub(super) struct Class<K: Field> {
    pub(super) certificate: RationalFunction<K>,
    pub(super) polynomials: Vec<Polynomial<K>>,
}

/// What the generator becomes when it acts on `z` in place of `h·z`, for the solution `h` of a certificate.
pub(super) fn twisted_generator<A: OreAlgebra>(algebra: &A, certificate: &Function<A>) -> Operator<A> {
    let (generator, certificate) = (Operator::generator(algebra), Operator::function(algebra, certificate));
    if algebra.rule().delta_of_x().is_zero() { certificate * generator } else { generator + certificate }
}

/// The operator that `z` satisfies if `h·z` satisfies this one, without its denominator.
pub(crate) fn twisted<A: OreAlgebra>(operator: &Operator<A>, certificate: &Function<A>) -> Operator<A> {
    let algebra = operator.algebra();
    let generator = twisted_generator(algebra, certificate);
    let powers: Vec<_> = std::iter::successors(Some(Operator::one(algebra)), |power| Some(&generator * power))
        .take(operator.ord() + 1)
        .collect();
    let denominator =
        powers.iter().rev().fold(Polynomial::one(operator.field()), |lcm, power| lcm.lcm(power.denominator()));
    let mut sum = vec![Polynomial::zero(operator.field()); powers.len()];
    for (c, power) in operator.numerators().iter().zip(&powers) {
        let weight = c * denominator.quotient(power.denominator());
        sum.iter_mut().zip(power.numerators()).for_each(|(total, p)| *total = &*total + &weight * p);
    }
    Operator::new(algebra, sum)
}

/// The search for one primitive operator of order at least 1.
pub(super) struct Finder<'a, A: OreAlgebra> {
    pub(super) operator: &'a Operator<A>,
    pub(super) origin: Option<&'a [Poly<A>]>,
    pub(super) budget: &'a mut Budget,
}

impl<A: Factorable> Finder<'_, A> {
    /// Hands each class of solutions to `found`, until that returns false.
    pub(super) fn run(
        self,
        found: &mut dyn FnMut(Class<A::Field>) -> Result<bool>,
    ) -> Result<Vec<Branching<A::Field>>> {
        let (algebra, limits) = (self.operator.algebra(), self.budget.limits().clone());
        let mut try_candidate = |certificate: Function<A>| {
            let polynomials =
                solve::polynomial(twisted(self.operator, &certificate).primitive(), &algebra.basis(), &limits)?.basis;
            if polynomials.is_empty() { Ok(true) } else { found(Class { certificate, polynomials }) }
        };
        let (coefficients, try_candidate) = (self.operator.numerators(), &mut try_candidate);
        let mut search = Search {
            coefficients,
            origin: self.origin,
            budget: self.budget,
            try_candidate,
            is_over: false,
            branchings: Vec::new(),
        };
        algebra.search(&mut search)?;
        Ok(search.branchings)
    }
}

impl<K: Field> Class<K> {
    /// The certificates of a basis that does not depend on how the class was found.
    pub(super) fn certificates<A: OreAlgebra<Field = K>>(&self, algebra: &A) -> Vec<RationalFunction<K>> {
        let common = Polynomial::gcd_of(algebra.field(), &self.polynomials);
        let generator = twisted_generator(algebra, &self.certificate);
        let basis = matrix::normal_basis(self.polynomials.iter().map(|p| p.quotient(&common)).collect());
        basis.iter().map(|p| RationalFunction::from(p * &common)).map(|p| generator.apply(&p).over(&p)).collect()
    }
}

/// A shift is invertible, so a power of it on the left changes no solution. Without it, the first coefficient is nonzero.
fn without_left_shifts<A: OreAlgebra>(operator: &Operator<A>) -> Operator<A> {
    let algebra = operator.algebra();
    let lowest = if algebra.rule().delta_of_x().is_zero() { operator.lowest_order() } else { 0 };
    Operator::new(
        algebra,
        operator.numerators()[lowest..].iter().map(|c| algebra.rule().sigma_power(c, -(lowest as i64))).collect(),
    )
    .primitive()
}

/// The certificates over the field, and what the local types need beyond it.
type Found<K> = (Vec<RationalFunction<K>>, Vec<Branching<K>>);

fn certificates<A: Factorable>(operator: &Operator<A>, budget: &mut Budget) -> Result<Found<A::Field>> {
    let (operator, mut all) = (without_left_shifts(operator), Vec::new());
    let branchings = match operator.numerators() {
        [_] => Vec::new(),
        [constant, leading] => return Ok((vec![RationalFunction::ratio(-constant, leading.clone())], Vec::new())),
        _ => Finder { operator: &operator, origin: None, budget }.run(&mut |class| {
            all.extend(class.certificates(operator.algebra()));
            Ok(all.len() < operator.ord())
        })?,
    };
    Ok((all, branchings))
}

/// Monic first-order right factors whose solutions are a basis of the span of all hyperexponential, hypergeometric
/// or q-hypergeometric solutions with a certificate over the field. An empty list proves that there are none.
///
/// The bare shift σ, which annihilates only 0, is not listed. That is `S`, `Q`, or `Delta + 1` among differences.
///
/// # Example: find the hypergeometric solutions of a recurrence
///
/// ```
/// use indicial::factor::{self, Factorable};
/// use indicial::prelude::*;
///
/// let algebra = Shift::new(Rationals);
/// let operator = Operator::parse(&algebra, "(x-1)*S^2 - (x^2+3*x-2)*S + 2*x*(x+1)")?;
/// let factors = factor::right_factors(&operator, &Limits::default())?;
/// let solutions: Vec<_> = factors.iter().map(|f| algebra.closed_form(&-f.coefficient(0), "x").unwrap()).collect();
/// assert_eq!(solutions, ["2^x", "x!"]);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the operator is zero, the algebra has no [`StandardForm`], q is a root of unity, or a limit is passed.
pub fn right_factors<A: Factorable>(operator: &Operator<A>, limits: &Limits) -> Result<Vec<Operator<A>>> {
    operator.require_nonzero()?;
    let Some(form) = StandardForm::unless_standard(operator.algebra())? else { return over_field(operator, limits) };
    let found = over_field(&form.operator(operator, limits)?, limits)?;
    found.iter().map(|factor| Ok(form.restore_operator(factor, limits)?.monic())).collect()
}

fn over_field<A: Factorable>(operator: &Operator<A>, limits: &Limits) -> Result<Vec<Operator<A>>> {
    let (found, _) = certificates(operator, &mut Budget::new(limits))?;
    Ok(found.iter().map(|certificate| Operator::first_order(operator.algebra(), certificate)).collect())
}

/// The certificates of one class of solutions that are analytic outside the roots of a polynomial, for a primitive differential
/// operator. That spares the work at its other singular points.
pub(crate) fn certificates_outside<A: Factorable>(
    operator: &Operator<A>,
    singular: &Poly<A>,
    limits: &Limits,
) -> Result<Vec<Function<A>>> {
    let mut all = Vec::new();
    Finder { operator, origin: Some(std::slice::from_ref(singular)), budget: &mut Budget::new(limits) }.run(
        &mut |class| {
            all.extend(class.certificates(operator.algebra()));
            Ok(false)
        },
    )?;
    Ok(all)
}

/// First-order right factors over the algebraic closure.
///
/// # Example: read the field that a factor needs
///
/// ```
/// use indicial::prelude::*;
///
/// let oscillator = Operator::parse(&Differential::new(Rationals), "D^2 + 1")?;
/// let found = factor::algebraic_right_factors(&oscillator, &Limits::default())?;
/// assert!(found.complete);
/// assert_eq!(found.factors[0].algebra().field().minimal_polynomial().to_string(), "x^2 + 1");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AlgebraicFactors<A: Factorable> {
    /// Each is over the field that its coefficients generate, and stands for all its conjugates.
    pub factors: Vec<Operator<A::Extended>>,
    /// False if further factors could lie in extensions too large for the effort limit.
    pub complete: bool,
}

impl<A: Factorable> AlgebraicFactors<A> {
    /// The number of factors, conjugates included.
    pub fn count(&self) -> usize {
        self.factors.iter().map(|factor| factor.field().degree()).sum()
    }

    fn add(&mut self, algebra: &A, certificate: &RationalFunction<Extension<A::Field>>) {
        let scale = Polynomial::constant(certificate.field(), certificate.denominator().leading_coefficient());
        let (field, parts) = certificate
            .field()
            .descend(&[certificate.numerator().quotient(&scale), certificate.denominator().quotient(&scale)]);
        let factor = Operator::first_order(
            &algebra.extend(&field),
            &RationalFunction::from_coprime(parts[0].clone(), parts[1].clone()),
        );
        if !self.factors.contains(&factor) {
            self.factors.push(factor);
        }
    }
}

/// As [`right_factors`], with certificates over the algebraic closure.
///
/// # Example: find the golden ratio in Fibonacci's recurrence
///
/// ```
/// use indicial::prelude::*;
///
/// let fibonacci = Operator::parse(&Shift::new(Rationals), "S^2 - S - 1")?;
/// let found = factor::algebraic_right_factors(&fibonacci, &Limits::default())?;
/// assert_eq!((found.factors[0].to_string(), found.count()), ("S - alpha".into(), 2));
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// As for [`right_factors`]. A limit that only an extension passes leaves the answer incomplete instead.
pub fn algebraic_right_factors<A: Factorable>(operator: &Operator<A>, limits: &Limits) -> Result<AlgebraicFactors<A>> {
    operator.require_nonzero()?;
    let Some(form) = StandardForm::unless_standard(operator.algebra())? else { return over_closure(operator, limits) };
    let AlgebraicFactors { factors, complete } = over_closure(&form.operator(operator, limits)?, limits)?;
    let restore = |factor: &Operator<_>| {
        let extended = StandardForm::new(&operator.algebra().extend(factor.field()))?;
        Ok(extended.restore_operator(factor, limits)?.monic())
    };
    Ok(AlgebraicFactors { factors: factors.iter().map(restore).collect::<Result<_>>()?, complete })
}

fn over_closure<A: Factorable>(operator: &Operator<A>, limits: &Limits) -> Result<AlgebraicFactors<A>> {
    let (algebra, order, mut budget) = (operator.algebra(), without_left_shifts(operator).ord(), Budget::new(limits));
    let mut result = AlgebraicFactors { factors: Vec::new(), complete: true };
    let mut search_in = |field: &Extension<A::Field>, budget: &mut Budget| -> Result<(bool, Vec<_>)> {
        let (found, branchings) =
            certificates(&operator.map(&algebra.extend(field), |p| field.embed_polynomial(p)), budget)?;
        found.iter().for_each(|certificate| result.add(algebra, certificate));
        Ok((
            result.count() == order,
            roots_to_follow(branchings).into_iter().map(|(p, is_last)| (field.clone(), p, is_last)).collect(),
        ))
    };
    let (mut all_found, mut pending) = search_in(&Extension::trivial(operator.field()), &mut budget)?;
    let mut complete = true;
    while let Some(smallest) =
        (0..pending.len()).min_by_key(|&i| pending[i].0.degree() * pending[i].1.deg()).filter(|_| !all_found)
    {
        let (field, p, is_last) = pending.swap_remove(smallest);
        let larger = budget.spend_on_extension(field.degree(), p.deg()).and_then(|()| field.adjoin_irreducible(&p));
        match larger.and_then(|larger| search_in(&larger.field, &mut budget)) {
            Ok((done, further)) => {
                all_found = done;
                pending.extend(further.into_iter().filter(|_| !is_last));
            }
            Err(error) if error.is_limit() => complete = false,
            Err(error) => return Err(error),
        }
    }
    Ok(AlgebraicFactors { complete: complete || all_found, ..result })
}

/// A solution that is not over the field has, at some place, a type that is not. If the types over the field are all
/// simple at one place, it has such a type at that very place, and the others can be ignored.
fn roots_to_follow<K: Field>(branchings: Vec<Branching<K>>) -> Vec<(Polynomial<K>, bool)> {
    let cost = |branching: &Branching<K>| {
        branching.roots.iter().map(|(p, simple)| p.deg().pow(if *simple { 2 } else { 4 })).sum::<usize>()
    };
    let (open, decisive): (Vec<_>, Vec<_>) = branchings.into_iter().partition(|branching| branching.has_multiple);
    decisive
        .into_iter()
        .min_by_key(cost)
        .map_or_else(|| open.into_iter().flat_map(|branching| branching.roots).collect(), |best| best.roots)
}
