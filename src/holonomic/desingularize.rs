//! Left multiples without the apparent singularities.
//!
//! The left multiples with polynomial coefficients, up to some order, have a basis over the polynomials with one member
//! of each order. The next member is the generator times the last, less any factor of its leading coefficient that
//! divides it once a combination of the earlier ones is added. So its leading coefficient is the least possible.

use num_traits::ToPrimitive;

use crate::control::{Limit, Limits};
use crate::error::Result;
use crate::field::Field;
use crate::matrix;
use crate::ore::{AlgebraExt, Operator, OreAlgebra, Standard, StandardForm, orbit};
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::solve::poles::indicial_at_root;
use crate::tower::Extension;

/// A left multiple with polynomial coefficients whose leading coefficient has the least degree, and which has the least
/// order among those. The factors that remain are the true singularities.
///
/// # Example: remove a singularity that no solution has
///
/// ```
/// use indicial::holonomic::desingularize;
/// use indicial::prelude::*;
///
/// // The solutions are the multiples of x·exp(x), and of n·2ⁿ.
/// let differential = Operator::parse(&Differential::new(Rationals), "x*D - x - 1")?;
/// assert_eq!(desingularize(&differential, &Limits::default())?.to_string(), "D^2 - 2*D + 1");
/// let shift = Operator::parse(&Shift::new(Rationals), "x*S - 2*x - 2")?;
/// assert_eq!(desingularize(&shift, &Limits::default())?.to_string(), "S^2 - 4*S + 4");
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the operator is zero, σ does not take `x` to `a·x + b`, or a limit is passed.
pub fn desingularize<A>(operator: &Operator<A>, limits: &Limits) -> Result<Operator<A>>
where
    A: OreAlgebra<Field: IntegerRoots + Factorization>,
{
    operator.require_nonzero()?;
    let (algebra, rule) = (operator.algebra(), operator.algebra().rule());
    let mut basis = vec![operator.primitive()];
    let standard = StandardForm::new(algebra)?.operator(&basis[0], limits)?.primitive();
    let steps = match standard.algebra() {
        Standard::Differential(_) => gaps_in_exponents(&standard)?,
        _ => distance_to_trailing(&standard)?,
    };
    limits.check(Limit::Order, steps.saturating_add(operator.ord() as u64), "the order that may be needed")?;
    let mut factors: Vec<_> = basis[0].leading().factor()?.into_iter().map(|(factor, _)| factor).collect();
    for _ in 0..steps {
        let mut next = Operator::generator(algebra).multiply(&basis[basis.len() - 1], limits)?;
        factors.iter_mut().for_each(|factor| *factor = rule.sigma(factor).monic());
        for factor in &factors {
            while let Some(smaller) = without_factor(&next, &basis, factor) {
                next = smaller;
            }
        }
        factors.retain(|factor| next.leading().remainder(factor).is_zero());
        basis.push(next);
    }
    let best = basis.iter().min_by_key(|member| member.leading().deg()).expect("the operator itself is a member");
    Ok(best.primitive())
}

/// `(operator + Σ cᵢ·lowerᵢ)/factor`, if some polynomials `cᵢ` make its coefficients polynomials.
fn without_factor<A: OreAlgebra>(
    operator: &Operator<A>,
    lower: &[Operator<A>],
    factor: &Polynomial<A::Field>,
) -> Option<Operator<A>> {
    operator.leading().remainder(factor).is_zero().then_some(())?;
    let (k, algebra) = (operator.field(), operator.algebra());
    let residues = Extension::trivial(k).sibling(factor);
    let entry =
        |of: &Operator<A>, i: usize| of.numerators().get(i).map_or_else(|| residues.zero(), |c| c.remainder(factor));
    let rows: Vec<_> = (0..operator.ord()).map(|i| lower.iter().map(|member| entry(member, i)).collect()).collect();
    let right: Vec<_> = (0..operator.ord()).map(|i| -entry(operator, i)).collect();
    let weights = matrix::solve(&residues, &rows, &right, lower.len())?;
    let multiples = weights.into_iter().zip(lower).map(|(c, member)| Operator::new(algebra, vec![c]) * member);
    let sum = Operator::sum(algebra, multiples) + operator;
    let mut coefficients: Vec<_> = sum.numerators().iter().map(|c| c.quotient(factor)).collect();
    Polynomial::make_jointly_primitive(k, &mut coefficients);
    Some(Operator::new(algebra, coefficients))
}

/// The most natural numbers that are missing below an exponent at a singular point. Each takes one more order to fill in.
fn gaps_in_exponents<K: IntegerRoots + Factorization>(operator: &Operator<Standard<K>>) -> Result<u64> {
    let mut most = 0;
    for (factor, _) in operator.leading().factor()? {
        let residues = Extension::trivial(operator.field()).sibling(&factor);
        let (_, indicial) = indicial_at_root(operator.numerators(), &factor, &residues);
        let natural: Vec<_> = indicial.integer_roots()?.into_iter().filter(|root| *root >= 0.into()).collect();
        let missing = natural.last().map(|last| (last + 1_u8 - natural.len()).to_u64().unwrap_or(u64::MAX));
        most = most.max(missing.unwrap_or(0));
    }
    Ok(most)
}

/// The most steps of σ from a factor of the leading coefficient to one of the trailing coefficient. No higher order
/// removes it (Jaroschek, Kauers and Singer).
fn distance_to_trailing<K: IntegerRoots + Factorization>(operator: &Operator<Standard<K>>) -> Result<u64> {
    let trailing = &operator.numerators()[operator.lowest_order()];
    let orbits = orbit::orbits(operator.algebra().rule(), [operator.leading(), trailing])?;
    let distances =
        orbits.iter().filter_map(|orbit| Some(orbit.positions(1).next_back()?.0 - orbit.positions(0).next()?.0));
    Ok(distances.max().unwrap_or(0).max(0) as u64)
}
