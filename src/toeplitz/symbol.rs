//! Criteria that show every leading block invertible at once, from the band's entries.
//!
//! Scaling the diagonal `j` by `rʲ` is a similarity, so each criterion may pick its own `r`.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::Band;
use super::embedding::AlgebraicNumbers;
use crate::field::{Field, FieldExt};
use crate::poly::{IntegerRoots, Polynomial};
use crate::rationals::Rationals;

/// The scale 1, and one near the scale that makes the other diagonals smallest. Floats only suggest it.
fn scales(band: &Band<Rationals>) -> Vec<BigRational> {
    let weight = |r: f64| {
        (-(band.lower as i32)..)
            .zip(&band.diagonals)
            .map(|(j, t)| t.abs().to_f64().unwrap_or(f64::MAX) * r.powi(j))
            .sum::<f64>()
    };
    let candidates = (1..=32).flat_map(|n| [(n, 8), (8, n), (n * n, 1), (1, n * n)]);
    let best = candidates
        .min_by(|a, b| weight(f64::from(a.0) / f64::from(a.1)).total_cmp(&weight(f64::from(b.0) / f64::from(b.1))));
    [(1, 1)].into_iter().chain(best).map(|(a, b)| BigRational::new(a.into(), b.into())).collect()
}

/// The first scale at which `holds` accepts the scaled diagonals, in words.
fn at_some_scale(band: &Band<Rationals>, holds: impl Fn(&[BigRational]) -> bool) -> Option<String> {
    let k = Rationals;
    let scaled = |r: &BigRational| {
        (-(band.lower as i64)..).zip(&band.diagonals).map(|(j, t)| k.mul(t, &k.signed_pow(r, j))).collect::<Vec<_>>()
    };
    let r = scales(band).into_iter().find(|r| holds(&scaled(r)))?;
    Some(if k.is_one(&r) { String::new() } else { format!(", once diagonal j is scaled by ({r})^j") })
}

pub(super) fn dominance(band: &Band<Rationals>) -> Option<String> {
    let scale = at_some_scale(band, |t| {
        t[band.lower].abs() * BigRational::from_integer(2.into()) > t.iter().map(Signed::abs).sum()
    })?;
    Some(format!("the matrix is strictly diagonally dominant{scale}"))
}

/// A minor that is nonzero in one embedding of a number field is nonzero, so dominance in any of them will do.
pub(super) fn algebraic_dominance<K: IntegerRoots>(band: &Band<K>) -> Option<String> {
    let k = &band.field;
    let ratios = k.scaled(&band.diagonals, &k.inverse(&band.diagonals[band.lower])?);
    let reason = AlgebraicNumbers::new(k, &ratios)?.bounds().find_map(|mut diagonals| {
        diagonals[band.lower] = Rationals.one();
        dominance(&Band { field: Rationals, diagonals, lower: band.lower })
    })?;
    Some(format!("in a complex embedding of its entries, {reason}"))
}

/// The symmetric part is definite if the symbol's real part, a polynomial in `cos θ`, never changes its sign.
pub(super) fn definiteness(band: &Band<Rationals>) -> Option<String> {
    /// Sturm's sequences grow quickly beyond this.
    const WIDEST: usize = 40;
    let (k, x) = (Rationals, Polynomial::x(&Rationals));
    let keeps_its_sign = |t: &[BigRational]| {
        let mut chebyshev = vec![Polynomial::one(&k), x.clone()];
        (2..t.len()).for_each(|n| chebyshev.push((&x + &x) * &chebyshev[n - 1] - &chebyshev[n - 2]));
        let real_part = t
            .iter()
            .enumerate()
            .fold(Polynomial::zero(&k), |sum, (i, t)| sum + chebyshev[i.abs_diff(band.lower)].scale(t));
        real_part
            .factor()
            .is_ok_and(|factors| factors.iter().all(|(factor, count)| count % 2 == 0 || !has_root_inside(factor)))
    };
    let scale = at_some_scale(band, |t| t.len() <= WIDEST && keeps_its_sign(t))?;
    Some(format!("the symmetric part of the matrix is definite{scale}"))
}

/// Whether an irreducible polynomial has a root strictly between -1 and 1, by Sturm's theorem.
fn has_root_inside(p: &Polynomial<Rationals>) -> bool {
    if p.deg() == 1 {
        return p.coefficient(0).abs() < p.coefficient(1).abs();
    }
    let mut chain = vec![p.clone(), p.derivative()];
    while !chain[chain.len() - 1].is_constant() {
        chain.push(-chain[chain.len() - 2].remainder(&chain[chain.len() - 1]));
    }
    let changes = |point: i64| {
        let values = chain.iter().map(|f| f.evaluate(&Rationals.integer(point))).filter(|value| !value.is_zero());
        values.map(|value| value.is_negative()).collect::<Vec<_>>().windows(2).filter(|pair| pair[0] != pair[1]).count()
    };
    changes(-1) != changes(1)
}
