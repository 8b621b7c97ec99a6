//! The modular gcd of integer polynomials.

use std::cmp::Reverse;

use crate::field::{Field, FieldExt, PrimeField};
use crate::integer::{Integer, poly};
use crate::modular::{Image, Lift, Lifted};

/// The primitive gcd of two nonzero polynomials.
pub(crate) fn gcd<Z: Integer>(mut a: Vec<Z>, mut b: Vec<Z>) -> Vec<Z> {
    let zeros = [&mut a, &mut b].map(|p| {
        let zeros = p.iter().take_while(|c| c.is_zero()).count();
        p.drain(..zeros);
        zeros
    });
    let mut gcd = vec![Z::from(0); zeros[0].min(zeros[1])];
    gcd.extend(with_cofactors([a, b]).map_or_else(|| vec![1.into()], |(common, _)| common));
    gcd
}

/// The primitive gcd of two nonzero polynomials and their quotients by it, unless it is 1.
///
/// No image has too low a degree, so a candidate that divides both is the gcd.
pub(crate) fn with_cofactors<Z: Integer>([a, b]: [Vec<Z>; 2]) -> Option<(Vec<Z>, [Vec<Z>; 2])> {
    let short = if a.len() < b.len() { &a } else { &b };
    if short.len() == 1 {
        return None;
    }
    let leading = a[a.len() - 1].gcd(&b[b.len() - 1]);
    let image = |prime: &PrimeField, residues: &[u64]| {
        let (leading, residues) = residues.split_last()?;
        let (a, b) = residues.split_at(a.len());
        let gcd = (a.last() != Some(&0) && b.last() != Some(&0)).then(|| prime.poly_gcd(a, b))?;
        Some(Image { shape: Reverse(gcd.len()), vectors: vec![prime.scaled(&gcd, leading)] })
    };
    Lift::default().run(
        &a.iter().chain(&b).chain([&leading]).collect::<Vec<_>>(),
        &image,
        |lifted: &mut Lifted<Z, _>| {
            let mut candidate = match lifted.residues().values() {
                [_] => return Some(None),
                values if values.len() == short.len() => short.clone(),
                values => lifted.residues().looks_settled().then(|| values.to_vec())?,
            };
            poly::make_primitive(&mut candidate);
            let quotients =
                [poly::exact_quotient(a.clone(), &candidate)?, poly::exact_quotient(b.clone(), &candidate)?];
            Some(Some((candidate, quotients)))
        },
    )
}
