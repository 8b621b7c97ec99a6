//! Bareiss's elimination on matrices of polynomials, in which every division is exact.

use super::modular;
use crate::control::parallel;
use crate::field::Field;
use crate::poly::Polynomial;

/// A basis of the kernel: the vectors of [`Field::kernel`], each times a polynomial that clears its denominators.
pub(crate) fn kernel<K: Field>(k: &K, rows: Vec<Vec<Polynomial<K>>>, columns: usize) -> Vec<Vec<Polynomial<K>>> {
    first_of_kernel(k, rows, columns, columns)
}

/// The first `wanted` vectors of that basis.
pub(crate) fn first_of_kernel<K: Field>(
    k: &K,
    rows: Vec<Vec<Polynomial<K>>>,
    columns: usize,
    wanted: usize,
) -> Vec<Vec<Polynomial<K>>> {
    /// Below this size, the minors stay too small for the modular method to pay.
    const MODULAR_FROM: usize = 7;
    let is_large = rows.len().min(columns) >= MODULAR_FROM;
    match is_large.then(|| rows.iter().map(|row| modular::to_integers(row)).collect::<Option<Vec<_>>>()).flatten() {
        Some(integers) => {
            modular::kernel(&integers, columns, wanted).iter().map(|vector| modular::from_integers(k, vector)).collect()
        }
        None => bareiss(k, rows, columns, wanted),
    }
}

fn bareiss<K: Field>(
    k: &K,
    mut rows: Vec<Vec<Polynomial<K>>>,
    columns: usize,
    wanted: usize,
) -> Vec<Vec<Polynomial<K>>> {
    let mut pivots: Vec<usize> = Vec::new();
    let mut previous = Polynomial::one(k);
    let mut basis = Vec::new();
    for column in 0..columns {
        let rank = pivots.len();
        let nonzero = (rank..rows.len()).filter(|&i| !rows[i][column].is_zero());
        let Some(best) = nonzero.min_by_key(|&i| rows[i][column].size()) else {
            let mut vector = vec![Polynomial::zero(k); columns];
            vector[column] = previous.clone();
            for (row, &pivot) in rows.iter().zip(&pivots).rev() {
                let known = -Polynomial::dot(k, row[pivot + 1..=column].iter().zip(&vector[pivot + 1..]));
                vector[pivot] = known.quotient(&row[pivot]);
            }
            basis.push(vector);
            if basis.len() == wanted {
                break;
            }
            continue;
        };
        rows.swap(rank, best);
        let below = rows.split_off(rank + 1);
        let pivot_row = &rows[rank];
        let eliminated = parallel::map(pivot_row[column].size() > 5_000, below, |mut row| {
            let factor = -&row[column];
            for j in column + 1..columns {
                row[j] =
                    Polynomial::dot(k, [(&row[j], &pivot_row[column]), (&factor, &pivot_row[j])]).quotient(&previous);
            }
            row
        });
        previous = pivot_row[column].clone();
        rows.extend(eliminated);
        pivots.push(column);
    }
    basis
}

/// The rank of one modular image, which is almost always the rank. `None` if the field has no such image.
pub(crate) fn rank_from_below<K: Field>(
    k: &K,
    rows: &[Vec<Polynomial<K>>],
    columns: usize,
    attempt: usize,
) -> Option<usize> {
    let reduction = k.reduction(attempt)?;
    let prime = reduction.target();
    let image = |p: &Polynomial<K>| Some(Polynomial::new(&prime, reduction.apply_all(p.coefficients())?));
    let rows = rows.iter().map(|row| row.iter().map(image).collect()).collect::<Option<Vec<_>>>()?;
    Some(modular::pivots(&prime, &rows, columns).len())
}
