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
    gcd.extend(if a.len() < b.len() { modular_gcd(b, a) } else { modular_gcd(a, b) });
    gcd
}

/// No image has too low a degree, so a candidate that divides both is the gcd.
fn modular_gcd<Z: Integer>(long: Vec<Z>, mut short: Vec<Z>) -> Vec<Z> {
    if short.len() == 1 {
        return vec![1.into()];
    }
    poly::make_primitive(&mut short);
    let leading = long[long.len() - 1].gcd(&short[short.len() - 1]);
    let image = |prime: &PrimeField| {
        let [a, b] = [&long, &short].map(|p| p.iter().map(|c| c.residue(prime)).collect::<Vec<_>>());
        let gcd = (a.last() != Some(&0) && b.last() != Some(&0)).then(|| prime.poly_gcd(&a, &b))?;
        Some(Image { shape: Reverse(gcd.len()), vectors: vec![prime.scaled(&gcd, &leading.residue(prime))] })
    };
    Lift::default().run(&image, |lifted: &Lifted<Z, _>| match lifted.residues().values() {
        [_] => Some(vec![1.into()]),
        values if values.len() == short.len() => poly::exact_quotient(&long, &short).map(|_| short.clone()),
        values => {
            let mut candidate = lifted.residues().looks_settled().then(|| values.to_vec())?;
            poly::make_primitive(&mut candidate);
            [&short, &long].iter().all(|p| poly::exact_quotient(p, &candidate).is_some()).then_some(candidate)
        }
    })
}
