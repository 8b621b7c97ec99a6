//! Criterion benchmarks of the kernels: modulo primes, in several variables and in number fields.
//!
//! `kernels.py` times FLINT on the same tasks. A name is the task, then the bits of the prime, then the size.

use std::hint::black_box;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use indicial::multivariate::SparsePolynomial;
use indicial::prelude::*;
use indicial::{CompactRationals, NumberField, PseudoLinear};

/// A prime that the lift uses, and one that suits neither the transforms nor the vector instructions.
const PRIMES: [u64; 2] = [(1 << 50) - (7 << 26) + 1, (1 << 62) - 57];

fn time<T>(c: &mut Criterion, name: String, job: impl Fn() -> T) {
    c.bench_function(&name, |b| b.iter(|| black_box(job())));
}

/// Residues without structure, from Knuth's linear congruential generator.
fn residues(k: &PrimeField, count: usize, seed: u64) -> Vec<u64> {
    let next =
        |state: &u64| Some(state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407));
    std::iter::successors(Some(seed), next).skip(1).take(count).map(|state| (state >> 2) % k.characteristic()).collect()
}

fn modular(c: &mut Criterion) {
    for k in PRIMES.map(|p| PrimeField::new(p).unwrap()) {
        let name = |task: &str, size: usize| format!("{task}/{}/{size}", k.characteristic().ilog2() + 1);
        for size in [100, 1_000, 10_000, 100_000] {
            let [a, b, long] =
                [(size, 1), (size, 2), (2 * size, 3)].map(|(n, seed)| Polynomial::new(&k, residues(&k, n, seed)));
            let points = residues(&k, size, 4);
            time(c, name("multiply", size), || &a * &b);
            time(c, name("divide", size), || long.div_rem(&b));
            time(c, name("gcd", size), || a.gcd(&b));
            time(c, name("evaluate", size), || a.values(&points));
            time(c, name("interpolate", size), || Polynomial::interpolate(&k, &points, a.coefficients()));
        }
        for size in [30, 100, 300, 1_000] {
            let rows: Vec<_> = residues(&k, size * (size + 1), 5).chunks(size + 1).map(<[_]>::to_vec).collect();
            time(c, name("kernel", size), || k.kernel(&rows, size + 1));
        }
    }
}

/// `constant + Σ weights[i]·x_i^power`.
fn form(constant: i64, weights: &[i64], power: u64) -> SparsePolynomial {
    let n = weights.len();
    let term = |(i, &weight): (usize, &i64)| ((0..n).map(|j| if i == j { power } else { 0 }).collect(), weight.into());
    SparsePolynomial::from_terms(n, weights.iter().enumerate().map(term).chain([(vec![0; n], constant.into())]))
}

fn multivariate(c: &mut Criterion) {
    let dense = |n: u64| {
        [form(1, &[1, 2, 3, 4], 1), form(2, &[1, -1, 5, 1], 1), form(-3, &[2, 1, 1, 7], 1)]
            .map(|p| p.pow(n) + form(5, &[0; 4], 1))
    };
    let sparse = |n: u64| {
        [(1, 3), (2, 5), (-3, 7)].map(|(c, e)| form(c, &[1, 2, 3, 4, 5, 6, 7, 8], e).pow(n) + form(5, &[1; 8], 1))
    };
    for (kind, [a, b, common]) in [("dense", dense(6)), ("sparse", sparse(2))] {
        let (first, second) = (&a * &common, &b * &common);
        time(c, format!("mpoly-multiply/{kind}"), || &first * &b);
        time(c, format!("mpoly-divide/{kind}"), || first.exact_quotient(&common));
        time(c, format!("mpoly-gcd/{kind}"), || first.gcd(&second));
        time(c, format!("mpoly-factor/{kind}"), || first.factor());
    }
}

fn number_fields(c: &mut Criterion) {
    for degree in [4, 40] {
        let k = NumberField::new(&format!("x^{degree} - x - 1").parse().unwrap(), "w").unwrap();
        let element = |seed: i64| {
            k.evaluate(&Polynomial::from_integers(
                &Rationals,
                &Vec::from_iter((1..=degree).map(|i| (seed + i).pow(3) % 101 - 50)),
            ))
        };
        let [a, b, common] = [0, 20, 40].map(|seed| Polynomial::new(&k, (seed..seed + 11).map(element).collect()));
        let (first, second, number) = (&a * &common, b * common, element(7));
        time(c, format!("number-inverse/{degree}"), || k.inverse(&number));
        time(c, format!("number-gcd/{degree}"), || first.gcd(&second));
    }
}

/// The cyclic vector of a dense system of differential equations.
fn first_relation(c: &mut Criterion) {
    let k = CompactRationals;
    for size in [4, 8, 16] {
        let entry = |i: i64, j: i64| {
            Polynomial::from_integers(&k, &[0, 1, 2].map(|n| (size * i + j + 7 * n).pow(3) % 19 - 9)).into()
        };
        let images: Vec<Vec<_>> = (0..size).map(|i| (0..size).map(|j| entry(i, j)).collect()).collect();
        let map = PseudoLinear::new(&Differential::new(k), images.clone()).unwrap();
        time(c, format!("first-relation/{size}"), || map.first_relation(&images[0], &Limits::default()).unwrap());
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(100)).measurement_time(Duration::from_millis(300));
    targets = modular, multivariate, number_fields, first_relation
}
criterion_main!(benches);
