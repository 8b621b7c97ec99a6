//! Matrices of balls, as lists of columns.

use super::ComplexBall;

pub(crate) type Column = Vec<ComplexBall>;

pub(crate) fn identity(size: usize) -> Vec<Column> {
    (0..size).map(|j| (0..size).map(|i| ComplexBall::from(i64::from(i == j))).collect()).collect()
}

pub(crate) fn product(left: &[Column], right: &[Column]) -> Vec<Column> {
    let rows = left.first().map_or(0, Vec::len);
    let entry = |i: usize, weights: &Column| left.iter().zip(weights).map(|(column, weight)| &column[i] * weight).sum();
    right.iter().map(|weights| (0..rows).map(|i| entry(i, weights)).collect()).collect()
}

/// `square⁻¹·right`, by Gauss and Jordan. The radii are infinite if the matrix may be singular.
pub(crate) fn solve(square: &[Column], right: &[Column]) -> Vec<Column> {
    let size = square.len();
    let mut columns = [square, right].concat();
    for done in 0..size {
        let height = |i: &usize| columns[done][*i].lower().log2();
        let pivot = (done..size).max_by(|a, b| height(a).total_cmp(&height(b))).unwrap_or(done);
        columns.iter_mut().for_each(|column| column.swap(done, pivot));
        let (earlier, later) = columns.split_at_mut(done + 1);
        for column in later {
            let factor = &column[done] / &earlier[done][done];
            for (i, entry) in column.iter_mut().enumerate() {
                *entry = if i == done { factor.clone() } else { &*entry - &factor * &earlier[done][i] };
            }
        }
    }
    columns.split_off(size)
}
