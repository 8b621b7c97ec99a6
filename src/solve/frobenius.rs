//! Frobenius solutions: a series with logarithms at each root of the indicial polynomial.

use num_rational::BigRational;

use super::rows::{Diagonals, Places, Row, continue_rows};
use super::{Particular, Solutions};
use crate::basis::Power;
use crate::control::Limits;
use crate::error::Result;
use crate::field::{Field, FieldExt};
use crate::induction::InducibleOperator;
use crate::ore::Differential;
use crate::poly::roots::RationalElements;
use crate::poly::{Factorization, IntegerRoots, Polynomial};
use crate::sequence::engine;
use crate::series::End;
use crate::sorting::sort_by_key;
use crate::tower::Extension;

/// A solution `Σ coefficients[m][j]·t^(exponent + m)·log(t)^j/j!`, where `t` is `x` at 0 and `1/x` at infinity.
///
/// It stands for all its conjugates over `K`.
///
/// # Example: read the exponent and the coefficients of √x·exp(x)
///
/// ```
/// use indicial::prelude::*;
///
/// let equation = Equation::parse(&Differential::new(Rationals), "2*x*y' = (2*x + 1)*y")?;
/// let solution = &solve::frobenius(&equation, End::Ascending, 4, &Limits::default())?.basis[0];
/// assert_eq!((solution.field.format(&solution.exponent), solution.log_power), ("1/2".into(), 0));
/// let coefficients: Vec<_> = solution.coefficients.iter().map(|row| solution.field.format(&row[0])).collect();
/// assert_eq!(coefficients, ["1", "1", "1/2", "1/6"]);
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FrobeniusSolution<K: Field> {
    /// The field that the exponent generates; of degree 1 if the exponent lies in `K`.
    pub field: Extension<K>,
    /// The exponent of the first term.
    pub exponent: Polynomial<K>,
    /// The power of the logarithm in the first term.
    pub log_power: usize,
    /// One row for each power of `t`, with no zero at its end.
    pub coefficients: Vec<Vec<Polynomial<K>>>,
}

/// The regular solutions of a differential equation at 0 ([`End::Ascending`]) or at infinity, to `terms` powers.
///
/// Each is 1 at its own exponent and power of the logarithm, and 0 at those of every other. They are sorted by
/// exponent, rational ones first. The answer is `complete` if they are, with their conjugates, as many as the
/// order; otherwise the point is an irregular singular one. For another point, [translate](crate::Equation::translate).
///
/// # Example: find the logarithmic solution of Bessel's equation
///
/// ```
/// use indicial::prelude::*;
///
/// let bessel = Equation::parse(&Differential::new(Rationals), "x*y'' + y' + x*y = 0")?;
/// let solutions = solve::frobenius(&bessel, End::Ascending, 3, &Limits::default())?;
/// assert!(solutions.complete);
/// assert_eq!(solutions.basis.iter().map(|s| s.log_power).collect::<Vec<_>>(), [0, 1]);
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// If the operator is zero or a limit is passed.
pub fn frobenius<K, L>(
    equation: &L,
    end: End,
    terms: usize,
    limits: &Limits,
) -> Result<Solutions<K, FrobeniusSolution<K>>>
where
    K: IntegerRoots + Factorization,
    L: InducibleOperator<Power, Algebra = Differential<K>>,
{
    let k = crate::ore::OreAlgebra::field(equation.algebra());
    engine::check_growth(k, &[], terms, limits)?;
    let induced = equation.induce_from(&Power, end, terms.max(1))?;
    let indicial = induced.indicial(end)?;
    let reach = indicial.increment() * end.direction();
    let terms = induced
        .unknown
        .iter()
        .filter_map(|unknown| unknown.reach(end))
        .fold(terms, |terms, first| terms.min((first - reach) as usize));
    let diagonals: Vec<_> =
        induced.known.diagonals_from(end).iter().map(|alpha| alpha.dilate(&k.integer(end.direction()))).collect();
    let particular = match equation.right_side(&Power, end)? {
        None => Particular::Homogeneous,
        Some(right) => {
            let (exponent, right) = (k.integer(right.start() - reach), right.coefficients(terms)?);
            let rows = series_rows(&diagonals, &exponent, Vec::new(), &right, right.len(), limits)?;
            Particular::Found(over_base(k, exponent, rows.first().map_or(0, |row| row.len().saturating_sub(1)), rows))
        }
    };
    let complete = diagonals[0].deg() == equation.order_bound();
    Ok(Solutions { basis: homogeneous(&diagonals, terms, limits)?, particular, complete, obstructions: Vec::new() })
}

fn over_base<K: Field>(
    k: &K,
    exponent: K::Element,
    log_power: usize,
    rows: Vec<Vec<K::Element>>,
) -> FrobeniusSolution<K> {
    let field = Extension::trivial(k);
    let coefficients = rows.into_iter().map(|row| row.into_iter().map(|c| field.embed(c)).collect()).collect();
    FrobeniusSolution { exponent: field.embed(exponent), field, log_power, coefficients }
}

fn homogeneous<K: IntegerRoots + Factorization>(
    diagonals: &[Polynomial<K>],
    terms: usize,
    limits: &Limits,
) -> Result<Vec<FrobeniusSolution<K>>> {
    fn from<F: Field>(
        diagonals: &[Polynomial<F>],
        exponent: &F::Element,
        log_power: usize,
        terms: usize,
        limits: &Limits,
    ) -> Result<Vec<Vec<F::Element>>> {
        let k = diagonals[0].field();
        series_rows(
            diagonals,
            exponent,
            vec![Polynomial::monomial(k, k.one(), log_power).into_coefficients()],
            &[],
            terms,
            limits,
        )
    }
    let k = diagonals[0].field();
    let mut solutions = Vec::new();
    for (factor, multiplicity) in sorted_by_root(k, diagonals[0].factor()?) {
        let field = Extension::trivial(k).sibling(&factor);
        for log_power in 0..multiplicity {
            solutions.push(if factor.deg() == 1 {
                let exponent = k.neg(&factor.coefficient(0));
                over_base(k, exponent.clone(), log_power, from(diagonals, &exponent, log_power, terms, limits)?)
            } else {
                let embedded: Vec<_> = diagonals.iter().map(|alpha| field.embed_polynomial(alpha)).collect();
                let coefficients = from(&embedded, &field.generator(), log_power, terms, limits)?;
                FrobeniusSolution { field: field.clone(), exponent: field.generator(), log_power, coefficients }
            });
        }
    }
    Ok(solutions)
}

/// Rational roots first. Others whose means differ by a rational stay together, in the order of that difference.
pub(crate) fn sorted_by_root<K: IntegerRoots>(
    k: &K,
    mut factors: Vec<(Polynomial<K>, usize)>,
) -> Vec<(Polynomial<K>, usize)> {
    let mut classes = vec![k.zero()];
    sort_by_key(&mut factors, |(factor, _)| {
        let mean = k.quotient(&factor.coefficient(factor.deg() - 1), &k.integer(-(factor.deg() as i64)));
        let known =
            classes.iter().enumerate().find_map(|(class, first)| Some((class, k.to_rational(&k.sub(&mean, first))?)));
        let (class, offset) = known.unwrap_or_else(|| {
            classes.push(mean);
            (classes.len() - 1, BigRational::default())
        });
        (factor.deg(), class, offset)
    });
    factors
}

/// The first `count` rows of the series at `exponent` that continues `rows`.
fn series_rows<K: Field>(
    diagonals: &[Polynomial<K>],
    exponent: &K::Element,
    mut rows: Vec<Row<K>>,
    right: &[K::Element],
    count: usize,
    limits: &Limits,
) -> Result<Vec<Row<K>>> {
    let k = diagonals[0].field();
    let places = Places::in_steps(k, exponent, 1);
    continue_rows(k, &mut Diagonals { diagonals: diagonals.to_vec(), places }, &mut rows, right, count, limits)?;
    rows.truncate(count);
    Ok(rows)
}
