//! The laws of a compatible basis, and of what is built on it.

use std::time::{Duration, Instant};

use super::{AnyElement, AnyOperator, AnyPolynomial, Violation, check, require};
use crate::basis::CompatibleBasis;
use crate::control::Limits;
use crate::field::{Field, FieldExt};
use crate::induction::contract::Statement;
use crate::induction::general::General;
use crate::induction::{Indicial, InducibleOperator, Recurrence, no_ascending_indicial, no_ascending_series};
use crate::ore::{AlgebraExt, Equation, Function, Operator, OreAlgebra, Scalar};
use crate::poly::{IntegerRoots, Polynomial};
use crate::series::{End, Series};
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

/// The coordinates of a polynomial, from the elements alone.
fn coordinates<A: OreAlgebra>(algebra: &A, basis: &impl CompatibleBasis<A>, f: &Function<A>) -> Option<Vec<Scalar<A>>> {
    let (k, mut rest) = (algebra.field(), f.to_polynomial()?);
    let mut coordinates = vec![k.zero(); rest.len()];
    for (n, c) in coordinates.iter_mut().enumerate().rev() {
        let element = element(algebra, basis, n as i64).to_polynomial()?;
        *c = k.div(&rest.coefficient(n), &element.coefficient(n))?;
        rest -= element.scale(c);
    }
    Some(coordinates)
}

/// Whether the recurrence says what the operator does to `P(n)`.
fn describes<A: OreAlgebra>(
    recurrence: &Recurrence<A::Field>,
    operator: &Operator<A>,
    basis: &impl CompatibleBasis<A>,
    n: i64,
) -> bool {
    let (algebra, ring, denominator) = (operator.algebra(), recurrence.index_ring(), recurrence.denominator());
    let image = operator.apply(&element(algebra, basis, n));
    if basis.is_two_sided(algebra) {
        let divisor = denominator.diagonals_from(End::Ascending).remove(0);
        let term = |(step, alpha)| {
            let weight = ring.field().div(&ring.evaluate(alpha, n), &ring.evaluate(&divisor, n + step))?;
            Some(element(algebra, basis, n + step).scale(&weight))
        };
        return recurrence
            .action()
            .map(term)
            .try_fold(image, |rest, term| Some(rest - term?))
            .is_some_and(|rest| rest.is_zero());
    }
    let unit = Polynomial::monomial(ring.field(), ring.field().one(), n as usize);
    coordinates(algebra, basis, &image).is_some_and(|image| {
        let rows =
            recurrence.holds_from().unwrap_or(0)..=n + image.len() as i64 + recurrence.width() + denominator.width();
        rows.into_iter().all(|row| recurrence.row(row, unit.coefficients()) == denominator.row(row, &image))
    })
}

/// The indicial data, or `None` at an ascending end where the operator rightly has none.
fn indicial<A: OreAlgebra>(
    operator: &Operator<A>,
    basis: &impl CompatibleBasis<A>,
    end: End,
) -> Result<Option<Indicial<A::Field>>, Violation> {
    match operator.indicial(basis, end) {
        Err(error)
            if error == no_ascending_indicial() && end == End::Ascending && !operator.induce(basis)?.is_finite() =>
        {
            Ok(None)
        }
        outcome => Ok(Some(outcome?)),
    }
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

/// Induction respects sums and products, and the recurrence says what the operator does to `P(n)`, in every row from
/// which it is said to hold. The fast path for polynomial actions agrees with the induction into fractions.
///
/// # Errors
/// The violation, if there is one.
pub fn induction_isomorphism<A: OreAlgebra>(algebra: &A, basis: &impl CompatibleBasis<A>) -> Result<(), Violation> {
    check(|(a, b, seed): &(AnyOperator, AnyOperator, i8)| {
        let (a, b, n) = (a.build(algebra), b.build(algebra), index(algebra, basis, *seed));
        let (first, second) = (a.induce(basis)?, b.induce(basis)?);
        for (name, operator, recurrence) in [("sum", &a + &b, &first + &second), ("product", &a * &b, &first * &second)]
        {
            let induced = operator.induce_from(basis, End::Descending, usize::MAX)?.known;
            require!(induced == recurrence, "induction does not respect the {name} of {a} and {b}");
            require!(describes(&recurrence, &operator, basis, n), "{operator} does not act on P({n}) as {recurrence}");
        }
        for n in [n, n + 4] {
            require!(describes(&first, &a, basis, n), "{a} does not act on P({n}) as {first}");
        }
        require!(
            General::new(&a, basis, basis.actions(algebra), &Limits::default())?.recurrence == first,
            "the two inductions of {a} differ"
        );
        Ok(())
    })
}

/// An operator takes `P(n) + later terms` to `I(n)·P(n + ω) + later terms`, from the index at which that is said to hold.
/// That is so at the descending end, and at the ascending one if its recurrence is finite; else it has no data there.
///
/// # Errors
/// The violation, if there is one.
pub fn theorem_1<A: OreAlgebra>(algebra: &A, basis: &impl CompatibleBasis<A>) -> Result<(), Violation> {
    check(|(operator, c, seed): &(AnyOperator, AnyElement, i8)| {
        let (k, operator) = (algebra.field(), operator.build(algebra));
        let recurrence = operator.induce(basis)?;
        for end in ENDS {
            let Some(indicial) = indicial(&operator, basis, end)? else { continue };
            let (n, ring) = (index(algebra, basis, *seed) + indicial.holds_from().unwrap_or(0), indicial.index_ring());
            let f = element(algebra, basis, n) + element(algebra, basis, n + end.direction()).scale(&c.build(k));
            let first = n + indicial.increment();
            let [above, below] = [indicial.polynomial(), indicial.denominator()].map(|p| ring.evaluate(&p, n));
            require!(!k.is_zero(&below), "{end:?}: {indicial}, the indicial function of {operator}, has a pole at {n}");
            let rest = operator.apply(&f) - element(algebra, basis, first).scale(&k.quotient(&above, &below));
            let reaches_down = end == End::Descending && !basis.is_two_sided(algebra);
            let count = if reaches_down { first.max(0) } else { recurrence.width() + 1 };
            let span: Vec<_> =
                (1..=count).map(|i| element(algebra, basis, first + i * end.direction())).chain([rest]).collect();
            let relations = matrix::relations(k, &RationalFunction::over_common_denominator(k, &span).0);
            let is_later = relations.last().is_some_and(|relation| !k.is_zero(&relation[count as usize]));
            require!(
                is_later,
                "{end:?}: {operator} does not take {f} to a series that starts with ({indicial})*P({first}) at n = {n}"
            );
        }
        Ok(())
    })
}

/// The indicial data of a product, and of a power, is that of the operator multiplied out, at each end where the
/// factors have it.
///
/// # Errors
/// The violation, if there is one.
pub fn theorem_2<A: OreAlgebra>(algebra: &A, basis: &impl CompatibleBasis<A>) -> Result<(), Violation> {
    check(|(a, b): &(AnyOperator, AnyOperator)| {
        let (a, b) = (a.build(algebra), b.build(algebra));
        let (product, with_square) = (&a * &b, &a * &b * &b);
        for end in ENDS {
            let (Some(first), Some(second)) = (indicial(&a, basis, end)?, indicial(&b, basis, end)?) else { continue };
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

/// The first coefficients of what the operator makes of a long part of a series, times as many operands as its order.
fn image_times_operands<A: OreAlgebra>(
    operator: &Operator<A>,
    basis: &impl CompatibleBasis<A>,
    series: &Series<A::Field>,
) -> Result<Vec<Scalar<A>>, Violation> {
    const COMPARED: i64 = 7;
    let (algebra, actions) = (operator.algebra(), basis.actions(operator.algebra()));
    let operand = Recurrence::from_action(&actions.ring, actions.operand.clone());
    let widths = operator.ord() as i64 * (operand.width() + 1) + operator.degree() as i64 * actions.x_depth();
    let terms = (0..).zip(series.coefficients_from(0, (COMPARED + widths) as usize)?);
    let part =
        terms.fold(RationalFunction::zero(algebra.field()), |sum, (n, c)| sum + element(algebra, basis, n).scale(&c));
    let image =
        coordinates(algebra, basis, &operator.apply(&part)).ok_or_else(|| "an element lacks its degree".to_owned())?;
    let times_operand = |image: Vec<_>, _| (0..image.len() as i64).map(|row| operand.row(row, &image)).collect();
    Ok((0..operator.ord()).fold(image, times_operand).into_iter().take(COMPARED as usize).collect())
}

/// Each series solution is annihilated as far as it is computed, and is in normal form. An operator that does not act on
/// the series may be refused. If it is not, as where the generator's operand is σ⁻¹, the result times a power of that is 0.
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
        let recurrence = operator.induce(basis)?;
        for end in &ENDS[..if two_sided { 2 } else { 1 }] {
            let solutions = if two_sided {
                solve::laurent(&operator, basis, *end, &limits)
            } else {
                solve::power_series(&operator, basis, &limits)
            };
            if !recurrence.is_finite() && solutions.as_ref().is_err_and(|error| *error == no_ascending_series()) {
                continue;
            }
            let solutions = solutions?.basis;
            require!(!solutions.is_empty(), "{end:?}: the polynomial solution of {operator} is missed");
            for (i, series) in solutions.iter().enumerate() {
                let image = if recurrence.is_finite() {
                    operator.apply_to_series(basis, series)?.coefficients(TERMS + recurrence.width() as usize)?
                } else {
                    image_times_operands(&operator, basis, series)?
                };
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
