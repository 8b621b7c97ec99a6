//! Where the rational solutions of an equation can have poles. This is what differs between the algebras.

use num_traits::ToPrimitive;

use crate::basis::{CompatibleBasis, Falling, Power, StandardBasis};
use crate::control::{Limit, Limits, cost};
use crate::error::Result;
use crate::families::Newton;
use crate::field::{Field, FieldExt};
use crate::induction::InducibleOperator;
use crate::ore::orbit::orbits;
use crate::ore::{
    AlgebraExt, Differential, Equation, Operator, OreAlgebra, QShift, Reducible, Rule, Shift, Standard, StandardForm,
    on_standard,
};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::series::End;
use crate::tower::Extension;

/// An algebra in which the poles of rational solutions can be bounded, as [`rational`](fn@super::rational) needs.
///
/// Every [`Reducible`] algebra has it. Implement it yourself, in place of that marker, to choose the basis or the bound.
///
/// # Example: solve for polynomials in any algebra, in a basis that it names
///
/// ```
/// use indicial::algebras::{Euler, ForwardDifference};
/// use indicial::prelude::*;
/// use indicial::solve::PoleBound;
///
/// fn lowest<A: PoleBound>(operator: &Operator<A>) -> Result<String, Error> {
///     Ok(solve::polynomial(operator, &operator.algebra().basis(), &Limits::default())?.basis[0].to_string())
/// }
///
/// assert_eq!(lowest(&Operator::parse(&Euler::new(Rationals), "theta - 3")?)?, "x^3");
/// assert_eq!(lowest(&Operator::parse(&ForwardDifference::new(Rationals), "x*Delta - 2")?)?, "x^2 + x");
/// # Ok::<(), Error>(())
/// ```
pub trait PoleBound: OreAlgebra<Field: IntegerRoots + Factorization> {
    /// A basis in which to find polynomial solutions.
    type Basis: CompatibleBasis<Self>;

    /// A basis in which to find polynomial solutions.
    fn basis(&self) -> Self::Basis;

    /// A multiple of the denominator of every rational solution of `Σ coefficients[i]·∂ⁱ y = right`.
    /// The last coefficient is nonzero. The default takes the bound of the algebra's [`StandardForm`].
    ///
    /// # Errors
    /// If a limit is passed, or the algebra has no standard form.
    fn denominator_bound(
        &self,
        coefficients: &[Polynomial<Self::Field>],
        right: &Polynomial<Self::Field>,
        limits: &Limits,
    ) -> Result<Polynomial<Self::Field>> {
        let form = StandardForm::new(self)?;
        let equation = Equation::new(&Operator::new(self, coefficients.to_vec()), &right.clone().into());
        let standard = form.equation(&equation, limits)?;
        let bound = form.algebra().denominator_bound(standard.operator().numerators(), standard.right(), limits)?;
        Ok(bound.compose(form.variable()).primitive())
    }
}

impl<A: Reducible<Field: IntegerRoots + Factorization>> PoleBound for A {
    type Basis = Newton<A>;

    fn basis(&self) -> Newton<A> {
        Newton::natural(self)
    }
}

impl<K: IntegerRoots + Factorization> PoleBound for Standard<K> {
    type Basis = StandardBasis;

    fn basis(&self) -> StandardBasis {
        StandardBasis
    }

    fn denominator_bound(
        &self,
        coefficients: &[Polynomial<K>],
        right: &Polynomial<K>,
        limits: &Limits,
    ) -> Result<Polynomial<K>> {
        on_standard!(self, |inner| inner.denominator_bound(coefficients, right, limits))
    }
}

impl<K: IntegerRoots + Factorization> PoleBound for Shift<K> {
    type Basis = Falling;

    fn basis(&self) -> Falling {
        Falling
    }

    /// Abramov's universal denominator.
    fn denominator_bound(
        &self,
        coefficients: &[Polynomial<K>],
        _: &Polynomial<K>,
        limits: &Limits,
    ) -> Result<Polynomial<K>> {
        expand(self.field(), moving_poles(self.rule(), coefficients, limits)?, limits)
    }
}

impl<K: IntegerRoots + Factorization> PoleBound for QShift<K> {
    type Basis = Power;

    fn basis(&self) -> Power {
        Power
    }

    /// Abramov's universal denominator, and at 0, which Q fixes, the bound of Theorem 1.
    fn denominator_bound(
        &self,
        coefficients: &[Polynomial<K>],
        right: &Polynomial<K>,
        limits: &Limits,
    ) -> Result<Polynomial<K>> {
        let mut factors = moving_poles(self.rule(), coefficients, limits)?;
        let indicial = Operator::new(self, coefficients.to_vec()).indicial(&Power, End::Ascending)?;
        let forced = right.valuation().map(|valuation| valuation as i64 - indicial.increment());
        factors.push((Polynomial::x(self.field()), pole_order(indicial.integer_roots()?.first(), forced)));
        expand(self.field(), factors, limits)
    }
}

impl<K: IntegerRoots + Factorization> PoleBound for Differential<K> {
    type Basis = Power;

    fn basis(&self) -> Power {
        Power
    }

    fn denominator_bound(
        &self,
        coefficients: &[Polynomial<K>],
        right: &Polynomial<K>,
        limits: &Limits,
    ) -> Result<Polynomial<K>> {
        let mut factors = Vec::new();
        for (factor, _) in coefficients.last().map_or(Ok(Vec::new()), Polynomial::factor)? {
            let (increment, indicial) =
                indicial_at_root(coefficients, &factor, &Extension::trivial(self.field()).sibling(&factor));
            let forced = (!right.is_zero()).then(|| right.remove_factor(&factor).0 as i64 - increment);
            factors.push((factor, pole_order(indicial.integer_roots()?.first(), forced)));
        }
        expand(self.field(), factors, limits)
    }
}

/// The deepest pole that the least root of an indicial polynomial, or a right side, allows.
fn pole_order(least_root: Option<&num_bigint::BigInt>, forced_valuation: Option<i64>) -> usize {
    let least = least_root.cloned().into_iter().chain(forced_valuation.map(Into::into)).fold(0.into(), Ord::min);
    least.magnitude().to_usize().unwrap_or(usize::MAX)
}

fn expand<K: Field>(k: &K, factors: Vec<(Polynomial<K>, usize)>, limits: &Limits) -> Result<Polynomial<K>> {
    let degree: u128 = factors.iter().map(|(factor, count)| factor.deg() as u128 * *count as u128).sum();
    limits.check(Limit::Degree, degree, "the possible degree of a denominator")?;
    let factors: Vec<_> = factors.into_iter().map(|(factor, count)| (factor.primitive(), count)).collect();
    let bits: f64 = factors.iter().map(|(factor, count)| factor.size() as f64 * *count as f64).sum();
    limits.check_size(cost::denominator(degree as f64, bits), "the work on the denominator")?;
    Ok(Polynomial::product(k, factors.iter().map(|(factor, count)| factor.pow(*count))))
}

/// The increment and the indicial polynomial of a differential operator at a root of the irreducible `factor`,
/// which generates `field`. Only the first term of each coefficient at the root is needed, and no inverse.
pub(crate) fn indicial_at_root<K: Field>(
    coefficients: &[Polynomial<K>],
    factor: &Polynomial<K>,
    field: &Extension<K>,
) -> (i64, Polynomial<Extension<K>>) {
    let order = coefficients.len() - 1;
    let (top_valuation, top_rest) = coefficients[order].remove_factor(factor);
    let mut firsts = vec![(top_valuation, order, top_rest)];
    for (i, c) in coefficients[..order].iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        let (valuation, rest) = c.remove_factor(factor);
        firsts.push((valuation, i, rest));
    }
    let increment = firsts.iter().map(|(valuation, i, _)| *valuation as i64 - *i as i64).min().unwrap_or(0);
    let slope = field.reduce(&factor.derivative());
    let terms = firsts.iter().filter(|(valuation, i, _)| *valuation as i64 - *i as i64 == increment).map(
        |(valuation, i, rest)| {
            let falling = Polynomial::product(
                field.base(),
                (0..*i).map(|j| Polynomial::with_root(field.base(), &field.base().natural(j))),
            );
            field
                .embed_polynomial(&falling)
                .scale(&field.mul(&field.reduce(rest), &field.pow(&slope, *valuation as u64)))
        },
    );
    (increment, terms.fold(Polynomial::zero(field), |sum, term| sum + term))
}

/// In each orbit of σ, the last pole of a solution must be cancelled by the leading coefficient, the first by the
/// trailing one, and its order changes by at most their multiplicities in between.
fn moving_poles<K: IntegerRoots + Factorization>(
    algebra: Rule<'_, K>,
    coefficients: &[Polynomial<K>],
    limits: &Limits,
) -> Result<Vec<(Polynomial<K>, usize)>> {
    let (lowest, order) = (coefficients.iter().take_while(|c| c.is_zero()).count(), coefficients.len() - 1);
    let [leading, trailing] = [order, lowest].map(|i| algebra.sigma_power(&coefficients[i], -(i as i64)));
    let mut poles = Vec::new();
    for orbit in orbits(algebra, [&leading, &trailing])? {
        let (Some((last, _)), Some((first, _))) = (orbit.positions(0).next_back(), orbit.positions(1).next()) else {
            continue;
        };
        limits.check(Limit::Dispersion, (last - first).max(0), "the dispersion")?;
        for position in first..=last {
            let from_above: usize = orbit.positions(0).filter(|(at, _)| *at >= position).map(|(_, count)| count).sum();
            let from_below: usize = orbit.positions(1).filter(|(at, _)| *at <= position).map(|(_, count)| count).sum();
            poles.push((orbit.at(algebra, position), from_above.min(from_below)));
        }
    }
    Ok(poles)
}
