//! Every instruction set that this processor has, and the portable path, against plain arithmetic.

use super::*;
use crate::field::generic;

fn all_kernels(k: &PrimeField) -> Vec<Kernels> {
    let mut all = vec![Instructions::Portable];
    #[cfg(target_arch = "x86_64")]
    all.extend(x86::Detected::all().filter(|_| Kernels::fits_vectors(k)).map(Instructions::X86));
    all.into_iter().map(|instructions| Kernels::with(k, instructions)).collect()
}

fn fields() -> Vec<PrimeField> {
    [2, 3, 97, 65_537, (1 << 50) - 27, (1 << 63) - 25].iter().map(|&p| PrimeField::new(p).unwrap()).collect()
}

/// Seed 0 gives the largest residue throughout, which is where sums overflow.
fn residues(k: &PrimeField, length: usize, seed: usize) -> Vec<u64> {
    (0..length).map(|i| if seed == 0 { k.neg(&1) } else { k.scrambled((seed, i)) }).collect()
}

#[test]
fn entrywise_kernels_agree_with_the_field() {
    for (k, length, seed) in fields().iter().flat_map(|k| (0..20).flat_map(move |n| [(k, n, 0), (k, n, n + 1)])) {
        let [a, b, c] = [1, 2, 3].map(|i| residues(k, length, i * seed));
        let factor = residues(k, 1, 4 * seed)[0];
        for kernels in all_kernels(k) {
            let mut ours = a.clone();
            kernels.scale(&mut ours, factor);
            kernels.add_multiple(&mut ours, factor, &b);
            kernels.multiply(&mut ours, &c);
            kernels.add_product(&mut ours, &a, &b);
            let entry = |i: usize| k.add(&k.mul(&k.mul(&factor, &k.add(&a[i], &b[i])), &c[i]), &k.mul(&a[i], &b[i]));
            assert_eq!(ours, Vec::from_iter((0..length).map(entry)), "{k:?}, {:?}", kernels.instructions);
            let mut shifted = a.clone();
            [factor, 1].into_iter().for_each(|offset| kernels.shift(&mut shifted, offset));
            assert_eq!(shifted, generic::poly_shift(k, &a, &k.add(&factor, &1)));
            assert_eq!(kernels.inverses(&a), a.iter().map(|a| k.inverse(a)).collect());
        }
    }
}

#[test]
fn delayed_sums_agree_with_the_field() {
    for (k, seed) in fields().iter().flat_map(|k| [(k, 0), (k, 1)]) {
        for (count, length) in [(0, 3), (1, 1), (3, 9), (7, 32), (40, 77), (4_200, 3)] {
            let (weights, start) = (residues(k, count, seed), residues(k, length, 2 * seed));
            let table = residues(k, count + length, 3 * seed);
            let rows: Vec<_> = table.windows(length).take(count).collect();
            let entry =
                |j: usize| k.add(&start[j], &generic::dot(k, weights.iter().zip(rows.iter().map(|row| &row[j]))));
            let pairs = vec![[&table[..length.min(9)], &start[..]]; count];
            let product = generic::poly_dot(k, &[[&table[..length.min(9)], &start]]);
            for kernels in all_kernels(k) {
                let (mut combination, mut sum) = (start.clone(), vec![0; product.len()]);
                kernels.combine(&mut combination, &weights, &rows);
                assert_eq!(combination, Vec::from_iter((0..length).map(entry)), "{k:?}, {:?}", kernels.instructions);
                kernels.convolve(&mut sum, &pairs);
                assert_eq!(sum, k.scaled(&product, &k.natural(count)), "{k:?}, {:?}", kernels.instructions);
            }
        }
    }
}

#[test]
fn transforms_give_cyclic_products() {
    let largest = PrimeField::for_transforms().next().unwrap();
    for (k, length) in [(largest, 16), (largest, 128), (largest, 8_192), (PrimeField::new(97).unwrap(), 32)] {
        let (a, b) = (residues(&k, length, length / 100), residues(&k, 5, 7));
        let wrapped = |n: usize| generic::dot(&k, (0..b.len()).map(|j| (&b[j], &a[(n + length - j) % length])));
        let expected = k.scaled(&Vec::from_iter((0..length).map(wrapped)), &k.natural(length));
        for kernels in all_kernels(&k) {
            let transform = Transform::new(kernels, length);
            let mut unreduced: Vec<_> = a.iter().map(|c| c + 3 * k.characteristic()).collect();
            let mut padded = [&b[..], &vec![0; length - b.len()]].concat();
            transform.forward(&mut unreduced);
            transform.forward(&mut padded);
            kernels.multiply(&mut padded, &unreduced);
            transform.backward(&mut padded);
            assert!(padded == expected, "length {length} with {:?}", kernels.instructions);
        }
    }
}
