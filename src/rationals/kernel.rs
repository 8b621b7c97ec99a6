//! Kernels of rational matrices from their images modulo primes.

use std::cmp::Reverse;

use super::{Fraction, fraction};
use crate::field::{Field, PrimeField};
use crate::integer::Integer;
use crate::modular::{Image, Lift, Lifted};

/// No image has too small a kernel, so candidates that all solve the system are a basis.
pub(crate) fn kernel<F: Fraction>(rows: &[Vec<F>], columns: usize) -> Vec<Vec<F>> {
    let rows: Vec<_> = rows.iter().map(|row| fraction::cleared(row).0).collect();
    let image = |prime: &PrimeField, residues: &[u64]| {
        let matrix: Vec<_> = residues.chunks(columns.max(1)).map(<[_]>::to_vec).collect();
        let basis = prime.kernel(&matrix, columns);
        // An unlucky prime has more dependent columns, or earlier ones.
        let dependent: Vec<_> = basis.iter().map(|vector| vector.iter().rposition(|&c| c != 0)).collect();
        Some(Image { shape: (Reverse(dependent.len()), dependent), vectors: basis })
    };
    Lift::default().run(
        &rows.iter().flat_map(|row| &row[..columns]).collect::<Vec<_>>(),
        &image,
        |lifted: &mut Lifted<F::Integer, _>| {
            let residues = lifted.residues();
            let certified = |start: usize| {
                let (vector, denominator) = residues.fractions(start..start + columns)?;
                rows.iter().all(|row| is_orthogonal(row, &vector)).then(|| fraction::divided(vector, &denominator))
            };
            (0..residues.values().len()).step_by(columns.max(1)).map(certified).collect()
        },
    )
}

fn is_orthogonal<Z: Integer>(a: &[Z], b: &[Z]) -> bool {
    let mut sum = Z::from(0);
    a.iter().zip(b).for_each(|(a, b)| sum.add_product(a, b));
    sum.is_zero()
}
