//! The laws of a compatible basis, and of what is built on it.

use std::time::{Duration, Instant};

use super::{AnyElement, AnyOperator, AnyPolynomial, Violation, check, require};
use crate::basis::CompatibleBasis;
use crate::control::Limits;
use crate::field::{Field, FieldExt};
use crate::induction::InducibleOperator;
use crate::ore::{AlgebraExt, Equation, Function, Operator, OreAlgebra};
use crate::poly::{IntegerRoots, Polynomial};
use crate::series::End;
use crate::solve::contract::Statement;
use crate::tower::RationalFunction;
use crate::{matrix, solve};

const ENDS: [End; 2] = [End::Ascending, End::Descending];
const ALWAYS_TRIED: i64 = 16;
const FARTHEST: i64 = 130;

fn element<A: OreAlgebra>(algebra: &A, basis: &impl CompatibleBasis<A>, n: i64) -> Function<A> {
    basis.element(algebra, n).unwrap_or_else(|| RationalFunction::zero(algebra.field()))
}

/// A small index at which the basis has an element.
fn index<A: OreAlgebra>(algebra: &A, basis: &impl CompatibleBasis<A>, seed: i8) -> i64 {
    if basis.is_two_sided(algebra) { i64::from(seed % 4) } else { i64::from(seed % 4).abs() }
}

/// The function that an action on the basis makes of `P(n)`.
fn image<'a, A: OreAlgebra>(
    algebra: &A,
    basis: &impl CompatibleBasis<A>,
    action: impl Iterator<Item = (i64, &'a Polynomial<A::Field>)>,
    n: i64,
) -> Function<A> {
    let ring = basis.index_ring(algebra);
    action.fold(RationalFunction::zero(algebra.field()), |sum, (step, alpha)| {
        sum + element(algebra, basis, n + step).scale(&ring.evaluate(alpha, n))
    })
}

/// The whole [contract](CompatibleBasis#the-contract): the elements have their degrees and are independent, `x` and
/// the generator do to them what the basis says, and the actions respect the boundary.
///
/// The elements are tried up to `n = ±130`. Past `±16`, the law stops where they get too long or too slow.
///
/// # Errors
/// The violation, if there is one.
pub fn stated_action<A: OreAlgebra>(algebra: &A, basis: &impl CompatibleBasis<A>) -> Result<(), Violation> {
    let mut statement = Statement::new(algebra, basis);
    statement.check()?;
    // In characteristic p, a basis may divide by n!.
    let farthest = match algebra.field().characteristic() {
        0 => FARTHEST,
        p => (p.min(FARTHEST as u64) as i64 - 2).max(6),
    };
    check_outward(&mut statement, 1, farthest)?;
    if basis.is_two_sided(algebra) {
        let reached = check_outward(&mut statement, -1, farthest)?.min(ALWAYS_TRIED);
        statement.check_independence(-reached..=reached)?;
    }
    Ok(())
}

/// Checks the elements on one side, and returns how far it got.
fn check_outward<A: OreAlgebra>(statement: &mut Statement<'_, A>, sign: i64, farthest: i64) -> Result<i64, Violation> {
    /// Characters of one element.
    const LONGEST: usize = 20_000;
    /// Only a safeguard: an `element` that calls itself twice takes exponential time, and would never get far.
    const SLOWEST: Duration = Duration::from_secs(2);
    for distance in 1..=farthest {
        let started = Instant::now();
        statement.check_element(sign * distance)?;
        let is_costly = started.elapsed() > SLOWEST || statement.element(sign * distance).to_string().len() > LONGEST;
        if distance >= ALWAYS_TRIED && is_costly {
            return Ok(distance);
        }
    }
    Ok(farthest)
}

/// Induction respects sums and products, and the induced operator agrees with the direct action on `P(n)`.
///
/// # Errors
/// The violation, if there is one.
pub fn induction_isomorphism<A: OreAlgebra>(algebra: &A, basis: &impl CompatibleBasis<A>) -> Result<(), Violation> {
    check(|(a, b, seed): &(AnyOperator, AnyOperator, i8)| {
        let (a, b, n) = (a.build(algebra), b.build(algebra), index(algebra, basis, *seed));
        let (first, second) = (a.induce(basis)?, b.induce(basis)?);
        require!((&a + &b).induce(basis)? == &first + &second, "induction does not respect the sum of {a} and {b}");
        require!((&a * &b).induce(basis)? == &first * &second, "induction does not respect the product of {a} and {b}");
        require!(
            image(algebra, basis, first.action(), n) == a.apply(&element(algebra, basis, n)),
            "{a} does not act on P({n}) as {first}"
        );
        Ok(())
    })
}

/// An operator takes `P(n) + later terms` to `I(n)·P(n + ω) + later terms`, at both ends.
///
/// # Errors
/// The violation, if there is one.
pub fn theorem_1<A: OreAlgebra>(algebra: &A, basis: &impl CompatibleBasis<A>) -> Result<(), Violation> {
    check(|(operator, c, seed): &(AnyOperator, AnyElement, i8)| {
        let (k, operator, n) = (algebra.field(), operator.build(algebra), index(algebra, basis, *seed));
        let width = operator.induce(basis)?.diagonals_from(End::Ascending).len() as i64;
        for end in ENDS {
            let indicial = operator.indicial(basis, end)?;
            let f = element(algebra, basis, n) + element(algebra, basis, n + end.direction()).scale(&c.build(k));
            let first = n + indicial.increment();
            let rest = operator.apply(&f)
                - element(algebra, basis, first).scale(&indicial.index_ring().evaluate(&indicial.polynomial(), n));
            let span: Vec<_> =
                (1..=width).map(|i| element(algebra, basis, first + i * end.direction())).chain([rest]).collect();
            let relations = matrix::relations(k, &RationalFunction::over_common_denominator(k, &span).0);
            let is_later = relations.last().is_some_and(|relation| !k.is_zero(&relation[width as usize]));
            require!(
                is_later,
                "{end:?}: {operator} does not take {f} to a series that starts with ({indicial})*P({first}) at n = {n}"
            );
        }
        Ok(())
    })
}

/// The indicial data of a product, and of a power, is that of the operator multiplied out.
///
/// # Errors
/// The violation, if there is one.
pub fn theorem_2<A: OreAlgebra>(algebra: &A, basis: &impl CompatibleBasis<A>) -> Result<(), Violation> {
    check(|(a, b): &(AnyOperator, AnyOperator)| {
        let (a, b) = (a.build(algebra), b.build(algebra));
        let (product, with_square) = (&a * &b, &a * &b * &b);
        for end in ENDS {
            let (first, second) = (a.indicial(basis, end)?, b.indicial(basis, end)?);
            require!(
                first.product(&second) == product.induce(basis)?.indicial(end)?,
                "{end:?}: Theorem 2 fails for {a} and {b}"
            );
            require!(
                first.product(&second.pow(2)) == with_square.indicial(basis, end)?,
                "{end:?}: the corollary fails for {a} and the square of {b}"
            );
        }
        Ok(())
    })
}

/// An operator that annihilates the nonzero `p`.
fn planted<A: OreAlgebra>(algebra: &A, left: &AnyOperator, p: &Polynomial<A::Field>) -> Operator<A> {
    let image = algebra.rule().act(&p.clone().into()).to_polynomial().expect("the generator keeps polynomials");
    left.build(algebra) * Operator::new(algebra, vec![-image, p.clone()])
}

/// Each series solution is annihilated as far as it is computed, and is in normal form.
///
/// # Errors
/// The violation, if there is one.
pub fn series_solutions<A: OreAlgebra<Field: IntegerRoots>>(
    algebra: &A,
    basis: &impl CompatibleBasis<A>,
) -> Result<(), Violation> {
    const TERMS: usize = 5;
    check(|(left, p): &(AnyOperator, AnyPolynomial)| {
        let (k, limits, two_sided) = (algebra.field(), Limits::default(), basis.is_two_sided(algebra));
        let operator = planted(algebra, left, &p.build_nonzero(k));
        for end in &ENDS[..if two_sided { 2 } else { 1 }] {
            let solutions = if two_sided {
                solve::laurent(&operator, basis, *end, &limits)
            } else {
                solve::power_series(&operator, basis, &limits)
            }?
            .basis;
            require!(!solutions.is_empty(), "{end:?}: the polynomial solution of {operator} is missed");
            for (i, series) in solutions.iter().enumerate() {
                let image = operator.apply_to_series(basis, series)?.coefficients(TERMS)?;
                require!(k.all_zero(&image), "{end:?}: {series:?} is not annihilated by {operator}");
                for (j, later) in solutions.iter().enumerate().skip(i) {
                    let at_its_valuation = series.coefficients((later.start() - series.start()) as usize + 1)?.pop();
                    require!(
                        at_its_valuation == Some(k.integer((i == j).into())),
                        "{end:?}: the solutions of {operator} are not in normal form"
                    );
                }
            }
        }
        Ok(())
    })
}

/// A planted polynomial solution is always found, with and without a right side, and the solutions of low degree
/// are as many as dense linear algebra finds.
///
/// # Errors
/// The violation, if there is one.
pub fn polynomial_solutions<A: OreAlgebra<Field: IntegerRoots>>(
    algebra: &A,
    basis: &impl CompatibleBasis<A>,
) -> Result<(), Violation> {
    const DEGREES: usize = 6;
    check(|(left, [p, other]): &(AnyOperator, [AnyPolynomial; 2])| {
        let (k, p, other) =
            (algebra.field(), p.build_nonzero(algebra.field()), other.build(algebra.field()).times_x_power(1));
        let operator = planted(algebra, left, &p);
        let right = operator.apply(&other.clone().into());
        let solutions = solve::polynomial(Equation::new(&operator, &right), basis, &Limits::default())?;
        require!(
            solutions.basis.iter().all(|s| operator.apply(&s.clone().into()).is_zero()),
            "{:?} are not all solutions of {operator}",
            solutions.basis
        );
        require!(matrix::reduce(p.clone(), &solutions.basis).is_zero(), "the solution {p} of {operator} is missed");
        let expected = (!right.is_zero()).then(|| matrix::reduce(other, &solutions.basis));
        require!(
            solutions.particular.found() == expected.as_ref(),
            "{operator} = {right} has the particular solution {expected:?}"
        );
        let images: Vec<_> =
            (0..DEGREES).map(|n| operator.apply(&Polynomial::monomial(k, k.one(), n).into())).collect();
        let dimension = matrix::relations(k, &RationalFunction::over_common_denominator(k, &images).0).len();
        require!(
            solutions.basis.iter().filter(|s| s.deg() < DEGREES).count() == dimension,
            "{operator} has {dimension} solutions of low degree"
        );
        Ok(())
    })
}
