//! Where a line meets the invariant curves up to a degree.
//!
//! With σ monomials up to that degree, the Taylor coefficients of the monomials along the orbit through such a point
//! have a rank below σ. So two σ × σ minors vanish there, the extactic determinant and its neighbour. Their degrees
//! are large, but their gcd is small.

use std::cmp::Reverse;

use super::VectorField;
use super::flow::{Points, monomials, taylor_rows};
use crate::control::{Limit, Limits, parallel};
use crate::error::Result;
use crate::field::{Field, FieldExt, PrimeField};
use crate::integer::{Int, Integer};
use crate::matrix::fraction_free;
use crate::modular::{self, Image, Lift, Lifted};
use crate::poly::roots::RationalElements;
use crate::poly::{IntegerRoots, Polynomial};
use crate::rationals::Rationals;
use crate::tower::{Bivariate, Extension, nested};

/// About this many operations modulo a prime are one unit of effort.
const OPERATIONS_PER_EFFORT: f64 = 20_000.0;
/// A proof that nothing more is to be found may take this share of the effort limit.
const SHARE_FOR_PROOF: f64 = 0.25;
const EFFORT: &str = "the effort for this degree";

/// Where a line meets the invariant curves.
pub(super) struct Contacts<K: Field> {
    /// A squarefree polynomial in `y` that vanishes there, and seldom elsewhere. It is zero if all the line's points
    /// qualify, as they do if there is a rational integral of the degree.
    pub(super) polynomial: Polynomial<K>,
    /// For the curves up to this degree that is proved. For the higher ones, it holds unless a prime was unlucky.
    pub(super) proved: usize,
}

/// A bound on the degree in `y` of the minors.
fn minor_degree(field_degree: usize, degree: usize) -> usize {
    let count = monomials(degree).count();
    monomials(degree).map(|[i, j]| i + j).sum::<usize>()
        + field_degree.saturating_sub(1) * (count * (count - 1) / 2 + 1)
}

/// The two minors that share all rows but the last.
fn minors(k: &PrimeField, mut rows: Vec<Vec<u64>>) -> [u64; 2] {
    let (size, mut product) = (rows.len() - 1, 1);
    for i in 0..size - 1 {
        let Some(pivot) = (i..size).find(|&j| rows[i][j] != 0) else { return [0, 0] };
        if pivot != i {
            rows.iter_mut().for_each(|row| row.swap(i, pivot));
            product = k.neg(&product);
        }
        let (done, later) = rows.split_at_mut(i + 1);
        let scale = k.neg(&k.reciprocal(&done[i][i]));
        for row in later {
            let factor = k.mul(&row[i], &scale);
            k.add_multiple(&mut row[i..], factor, &done[i][i..]);
        }
        product = k.mul(&product, &done[i][i]);
    }
    [size - 1, size].map(|last| k.mul(&product, &rows[last][size - 1]))
}

/// The effort of the minors modulo one prime.
fn modular_effort<K: Field>(field: &VectorField<K>, degree: usize) -> f64 {
    let points = minor_degree(field.degree(), degree) as f64;
    let [count, table] = [degree, degree.max(field.degree())].map(|degree| monomials(degree).count() as f64);
    // Each point takes a table of Taylor series, and its share of the interpolation.
    points * (count * count * table + 8.0 * points) / OPERATIONS_PER_EFFORT
}

/// Refuses a degree at which the minors would be too much work modulo one prime.
pub(super) fn check_degree<K: Field>(field: &VectorField<K>, degree: usize, limits: &Limits) -> Result<()> {
    limits.check(Limit::Effort, (degree as u64).saturating_pow(4), EFFORT)?;
    limits.check(Limit::Effort, modular_effort(field, degree) as u64, EFFORT).map(drop)
}

/// The two minors on the line, by interpolation.
fn modular_minors(field: &VectorField<PrimeField>, x: i64, degree: usize) -> Vec<Polynomial<PrimeField>> {
    let (k, count) = (field.field(), monomials(degree).count());
    let points: Vec<_> = (0..=minor_degree(field.degree(), degree) as u64).collect();
    let values = parallel::map(count > 20, points.clone(), |y| {
        minors(k, taylor_rows(field, &[k.integer(x), y], degree, count + 1)).to_vec()
    });
    let points = modular::Points::new(k, points);
    let minor = |which: usize| points.interpolate(&values.iter().map(|at| at[which]).collect::<Vec<_>>());
    (0..2).map(|which| Polynomial::new(k, minor(which).expect("the points differ"))).collect()
}

/// The contacts over a prime field.
pub(super) fn modular_contacts(
    field: &VectorField<PrimeField>,
    x: i64,
    degree: usize,
    limits: &Limits,
) -> Result<Contacts<PrimeField>> {
    check_degree(field, degree, limits)?;
    let gcd = Polynomial::gcd_of(field.field(), &modular_minors(field, x, degree));
    Ok(Contacts { polynomial: if gcd.is_zero() { gcd } else { gcd.squarefree_part() }, proved: degree })
}

/// Contacts that include those of a curve of this degree, which a prime has suggested. That curve certifies the lift,
/// but nothing shows that no other is missing.
fn lifted_contacts(
    field: &VectorField<Rationals>,
    x: i64,
    degree: usize,
    limits: &Limits,
) -> Result<Polynomial<Rationals>> {
    let whole = field.primitive();
    let image = |prime: &PrimeField, _: &[u64]| {
        let reduced = whole.map(|f| f.map(prime, |c| prime.big_integer(c.numer())));
        let minors = reduced.crosses_regularly(&prime.integer(x)).then(|| modular_minors(&reduced, x, degree))?;
        let gcd = Polynomial::gcd_of(prime, &minors).monic();
        let shape = (minors.iter().map(Polynomial::len).collect::<Vec<_>>(), Reverse(gcd.len()));
        Some(Image { shape, vectors: vec![gcd.into_coefficients()] })
    };
    let has_curve = |(factor, _): &(Polynomial<Rationals>, usize)| {
        let points = Points { x: Rationals.integer(x), field: Extension::trivial(&Rationals).sibling(factor) };
        points.absolute_curve(field, degree).is_some_and(|curve| curve.deg() == degree)
    };
    Lift::default().run(&[], &image, |lifted: &mut Lifted<Int, _>| {
        let (residues, primes) = (lifted.residues(), lifted.residues().modulus_bits() as f64 / 50.0);
        // Reconstructing fractions is quadratic in the primes.
        let effort = primes * (modular_effort(field, degree) + primes / 10.0);
        if let Err(error) = limits.check(Limit::Effort, effort as u64, EFFORT) {
            return Some(Err(error));
        }
        let (numerators, _) = residues.fractions(0..residues.values().len())?;
        let gcd = Polynomial::new(&Rationals, numerators.iter().map(|n| n.to_big().into()).collect());
        gcd.factor().ok()?.iter().any(has_curve).then(|| Ok(gcd.squarefree_part()))
    })
}

/// The contacts from all the maximal minors, which are the kernel of the matrix of derivatives.
fn exact_contacts<K: Field>(field: &VectorField<K>, x: i64, degree: usize) -> Polynomial<K> {
    let (k, count) = (field.field(), monomials(degree).count());
    let field = field.primitive();
    let derivatives = |powers: [usize; 2]| {
        std::iter::successors(Some(Bivariate::from_terms(k, [(powers, k.one())])), |f| Some(field.apply(f)))
    };
    let rows = monomials(degree).map(|powers| {
        derivatives(powers).take(count + 1).map(|f| nested::specialize(k, f.rows(), &k.integer(x))).collect()
    });
    match &fraction_free::kernel(k, rows.collect::<Vec<_>>(), count + 1)[..] {
        [minors] => Polynomial::gcd_of(k, minors).squarefree_part(),
        _ => Polynomial::zero(k),
    }
}

/// The effort of [`exact_contacts`].
fn exact_effort<K: Field>(field: &VectorField<K>, rational: Option<&VectorField<Rationals>>, degree: usize) -> f64 {
    let points = minor_degree(field.degree(), degree) as f64;
    let count = monomials(degree).count() as f64;
    let Some(rational) = rational else {
        // Bareiss's elimination multiplies dense polynomials in y and the generators.
        return count.powi(3) * (points * 2.0).powi(1 + field.field().generators().len() as i32) / 2_000.0;
    };
    // The m-th derivative has about m times the bits of the field, and a minor takes one of each.
    let height = rational.primitive().components().map(Bivariate::height).into_iter().max().unwrap_or(0);
    let primes = count * count / 2.0 * (height as f64 + count.log2()) / 61.0;
    let for_each_prime = points * count * (count * count * field.degree() as f64 + 2.0 * points + 2.0 * primes);
    primes * for_each_prime / OPERATIONS_PER_EFFORT
}

/// The field and the curves modulo a prime at which the field loses no term. Each line starts from another prime.
fn image<K: Field>(
    field: &VectorField<K>,
    curves: &[Bivariate<K>],
    x: i64,
) -> Option<(VectorField<PrimeField>, Vec<Bivariate<PrimeField>>)> {
    (x as usize..).map_while(|attempt| field.field().reduction(attempt)).find_map(|reduction| {
        let reduce = |f: &Bivariate<K>| {
            let image = f.map(&reduction.target(), |c| reduction.apply(c).unwrap_or(0));
            (image.terms().len() == f.terms().len()).then_some(image)
        };
        let image = VectorField { p: reduce(&field.p)?, q: reduce(&field.q)? };
        let is_regular = image.crosses_regularly(&reduction.target().integer(x));
        is_regular.then(|| (image, curves.iter().filter_map(reduce).collect()))
    })
}

/// The greatest degree of a curve over the algebraic closure, modulo a prime, that is not among the known ones.
/// `None` if all the line's points lie on curves.
fn expected_degree<K: Field>(
    field: &VectorField<K>,
    x: i64,
    degree: usize,
    known: &[Bivariate<K>],
    limits: &Limits,
) -> Result<Option<usize>> {
    let Some((image, known)) = image(field, known, x) else { return Ok(Some(degree)) };
    let k = image.field();
    let contacts = modular_contacts(&image, x, degree, limits)?.polynomial;
    if contacts.is_zero() {
        return Ok(None);
    }
    let mut expected = 0;
    for (factor, _) in contacts.factor()? {
        let points = Points { x: k.integer(x), field: Extension::trivial(k).sibling(&factor) };
        if !known.iter().any(|f| points.lie_on(f)) {
            expected = expected.max(points.absolute_curve(&image, degree).map_or(0, |curve| curve.deg()));
        }
    }
    Ok(Some(expected))
}

/// The contacts over any field. They are computed exactly as far as the effort allows, and found in any case up to
/// the degree that a prime suggests.
pub(super) fn contacts<K: IntegerRoots>(
    field: &VectorField<K>,
    x: i64,
    degree: usize,
    known: &[Bivariate<K>],
    limits: &Limits,
) -> Result<Contacts<K>> {
    let k = field.field();
    check_degree(field, degree, limits)?;
    let Some(expected) = expected_degree(field, x, degree, known, limits)? else {
        return Ok(Contacts { polynomial: Polynomial::zero(k), proved: degree });
    };
    let is_rational = field.components().iter().flat_map(|f| f.terms()).all(|(_, c)| k.to_rational(c).is_some());
    let rational = is_rational.then(|| field.map(|f| f.map(&Rationals, |c| k.to_rational(c).unwrap_or_default())));
    let effort = |degree: usize| exact_effort(field, rational.as_ref(), degree);
    let is_affordable = |degree: &usize| effort(*degree) <= SHARE_FOR_PROOF * limits.get(Limit::Effort) as f64;
    let affordable = (1..=degree).take_while(is_affordable).last().unwrap_or(0);
    let exact = |degree: usize| match &rational {
        _ if degree == 0 => Polynomial::one(k),
        Some(rational) => exact_contacts(rational, x, degree).map(k, |c| k.embed_rational(c)),
        None => exact_contacts(field, x, degree),
    };
    let proved = affordable.max(expected);
    match (limits.check(Limit::Effort, effort(proved) as u64, EFFORT), &rational) {
        (Ok(_), _) => Ok(Contacts { polynomial: exact(proved), proved }),
        (Err(error), None) => Err(error),
        (Err(_), Some(rational)) => {
            let lifted = lifted_contacts(rational, x, expected, limits)?.map(k, |c| k.embed_rational(c));
            let certain = exact(affordable);
            let polynomial = if certain.is_zero() { certain } else { certain.lcm(&lifted) };
            Ok(Contacts { polynomial, proved: affordable })
        }
    }
}
