//! Kernels of matrices of polynomials: by Bareiss's elimination, in which every division is exact, or modulo primes.

use super::{flat, modular, parametric};
use crate::control::parallel;
use crate::field::{Field, generic};
use crate::poly::Polynomial;

/// Below these sizes, without and with parameters, the minors stay too small for the modular methods to pay.
const MODULAR_FROM: usize = 7;
const PARAMETRIC_FROM: usize = 5;

/// A basis of the kernel: the vectors of [`Field::kernel`], each times a polynomial that clears its denominators.
pub(crate) fn kernel<K: Field>(k: &K, rows: Vec<Vec<Polynomial<K>>>, columns: usize) -> Vec<Vec<Polynomial<K>>> {
    first_of_kernel(k, rows, columns, columns)
}

/// The relation that involves the shortest initial run of the columns, which must be dependent.
pub(crate) fn first_relation<K: Field>(k: &K, rows: Vec<Vec<Polynomial<K>>>, columns: usize) -> Vec<Polynomial<K>> {
    first_of_kernel(k, rows, columns, 1).pop().expect("the columns are dependent")
}

/// The first `wanted` vectors of that basis.
pub(crate) fn first_of_kernel<K: Field>(
    k: &K,
    mut rows: Vec<Vec<Polynomial<K>>>,
    columns: usize,
    wanted: usize,
) -> Vec<Vec<Polynomial<K>>> {
    let (size, view) = (rows.len().min(columns), k.flat_view());
    if size >= PARAMETRIC_FROM && view.is_some() {
        rows.iter_mut().for_each(|row| drop(Polynomial::make_jointly_primitive(k, row)));
    }
    let integers =
        (size >= PARAMETRIC_FROM).then(|| rows.iter().map(|row| modular::to_integers(row)).collect::<Option<Vec<_>>>());
    match (integers, view) {
        (Some(Some(integers)), _) if size >= MODULAR_FROM => modular::kernel(&integers, columns, wanted)
            .into_iter()
            .map(|vector| modular::from_integers(k, vector))
            .collect(),
        (Some(None), Some(view)) => {
            let to_sparse = |row: &Vec<Polynomial<K>>| {
                row[..columns].iter().map(|p| flat::to_sparse(view, p.coefficients())).collect()
            };
            let basis = parametric::kernel(&rows.iter().map(to_sparse).collect::<Vec<_>>(), columns, wanted);
            basis.iter().map(|vector| vector.iter().map(|p| flat::from_sparse(k, view, p)).collect()).collect()
        }
        _ => bareiss(k, rows, columns, wanted),
    }
}

/// The first relation among the columns over their denominators, up to a common factor; `None` if they are independent.
pub(crate) fn relation_of_quotients<K: Field>(
    k: &K,
    rows: Vec<Vec<Polynomial<K>>>,
    denominators: &[Polynomial<K>],
) -> Option<Vec<Polynomial<K>>> {
    let in_integers = || {
        let rows = rows.iter().map(|row| modular::to_integers(row)).collect::<Option<Vec<_>>>()?;
        let multiple = denominators.iter().rev().fold(Polynomial::one(k), |multiple, own| multiple.lcm(own));
        let mut cofactors: Vec<_> = denominators.iter().map(|own| multiple.quotient(own)).collect();
        Polynomial::make_jointly_primitive(k, &mut cofactors);
        Some((rows, modular::to_integers(denominators)?, modular::to_integers(&cofactors)?))
    };
    if let Some((rows, denominators, cofactors)) =
        (rows.len().min(denominators.len()) >= MODULAR_FROM).then(in_integers).flatten()
    {
        return modular::coprime_relation(&rows, &denominators, &cofactors)
            .map(|relation| modular::from_integers(k, relation));
    }
    let relation = first_of_kernel(k, rows, denominators.len(), 1).pop()?;
    Some(relation.iter().zip(denominators).map(|(c, denominator)| c * denominator).collect())
}

/// [`Field::kernel`] for a field of parameters. Elimination with fractions is better for a nearly triangular matrix,
/// whose solutions may be far smaller than its minors.
pub(crate) fn scalar_kernel<K: Field>(k: &K, rows: &[Vec<K::Element>], columns: usize) -> Vec<Vec<K::Element>> {
    let nonzero = rows.iter().flatten().filter(|a| !k.is_zero(a)).count();
    if rows.len().min(columns) < PARAMETRIC_FROM || 3 * nonzero < 2 * rows.len() * columns {
        return generic::kernel_unless_ruled_out(k, rows, columns);
    }
    let constants = |row: &Vec<K::Element>| row.iter().map(|a| Polynomial::constant(k, a.clone())).collect();
    let normalized = |vector: Vec<Polynomial<K>>| {
        let mut vector: Vec<_> = vector.iter().map(|p| p.coefficient(0)).collect();
        k.make_primitive(&mut vector);
        generic::make_monic(k, &mut vector);
        vector
    };
    kernel(k, rows.iter().map(constants).collect(), columns).into_iter().map(normalized).collect()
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
    Some(modular::rank(&prime, &rows, columns))
}
