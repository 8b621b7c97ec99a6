//! Van Hoeij's recombination of many local factors by lattice reduction.
//!
//! For a true factor `g`, the polynomial `f·g'/g` has small coefficients, and it is the sum of the same expression
//! over `g`'s local factors. So the 0/1 vectors of the true factors are short vectors of a knapsack lattice.

use super::hensel::{self, IntegerPolynomial};
use super::{lattice, rational};
use crate::field::PrimeField;
use crate::integer::{Int, Integer, poly};
use crate::poly::Polynomial;

pub(super) fn factor(f: &[Int], local: &[Polynomial<PrimeField>]) -> Vec<IntegerPolynomial> {
    let mut column_bits = 2 * local.len() + 30;
    loop {
        if let Some(factors) = attempt(f, local, column_bits) {
            return factors;
        }
        column_bits *= 2;
    }
}

fn attempt(f: &[Int], local: &[Polynomial<PrimeField>], column_bits: usize) -> Option<Vec<IntegerPolynomial>> {
    let count = local.len();
    let (lifted, modulus) =
        hensel::lift(f, local, rational::factor_bits(f) + f.len().ilog2() as usize + 1 + column_bits);
    let logarithmic_derivative = |g: &IntegerPolynomial| {
        let [cofactor, _] = hensel::divide_by_monic(f.to_vec(), g, &modulus);
        hensel::reduce(poly::mul(&cofactor, &poly::derivative(g)), &modulus)
    };
    let data: Vec<_> = lifted.iter().map(logarithmic_derivative).collect();
    // The first columns are weighted like the rounding error of the later ones, which is below count + 1.
    let weight = Int::from(count + 1);
    let unit_row = |i| (0..count).map(|j| if i == j { weight.clone() } else { Int::ZERO }).collect();
    let mut rows: Vec<Vec<Int>> = (0..count).map(unit_row).collect();
    for (used, power) in (0..f.len() - 2).rev().enumerate() {
        let column: Vec<_> =
            data.iter().map(|d| d.get(power).map_or(Int::ZERO, |c| c.shifted_left(column_bits) / &modulus)).collect();
        for row in &mut rows {
            let entry: Int = row.iter().zip(&column).map(|(a, b)| a / &weight * b).sum();
            row.push(entry);
        }
        let mut wrap = vec![Int::ZERO; count + used];
        wrap.push(Int::ONE.shifted_left(column_bits));
        rows.insert(0, wrap);
        lattice::keep_short_vectors(&mut rows, &(&weight * &weight * Int::from(count + used + 1)));
        let classes = classes_of_equal_columns(&rows, count);
        if classes.len() <= rows.len() {
            let factor = |class: &Vec<usize>| rational::true_factor(f, class.iter().map(|&i| &lifted[i]), &modulus);
            if let Some(factors) = classes.iter().map(|class| Some(factor(class)?.0)).collect() {
                return Some(factors);
            }
        }
    }
    None
}

fn classes_of_equal_columns(rows: &[Vec<Int>], count: usize) -> Vec<Vec<usize>> {
    let mut classes: Vec<Vec<usize>> = Vec::new();
    for column in 0..count {
        match classes.iter_mut().find(|class| rows.iter().all(|row| row[class[0]] == row[column])) {
            Some(class) => class.push(column),
            None => classes.push(vec![column]),
        }
    }
    classes
}
