//! Many primes at once: remainders down the tree of their products, and the Chinese remainder theorem up it.

use crate::field::{Field, FieldExt, PrimeField};
use crate::integer::Integer;

/// Within a leaf of this many primes, the work is done on words.
const LEAF: usize = 32;

pub(super) struct PrimeTree<'a, Z> {
    primes: &'a [PrimeField],
    /// The products of the leaves, of pairs of those, and so on up to one.
    levels: Vec<Vec<Z>>,
    /// For each prime, the words of the product of the others in its leaf.
    cofactors: Vec<Vec<u64>>,
}

fn as_integer<Z: Integer>(prime: &PrimeField) -> Z {
    Z::from(prime.characteristic() as i64)
}

impl<'a, Z: Integer> PrimeTree<'a, Z> {
    /// There must be at least one prime.
    pub(super) fn new(primes: &'a [PrimeField]) -> Self {
        let product =
            |leaf: &[PrimeField]| leaf.iter().fold(Z::from(1), |product, prime| product.times(&as_integer(prime)));
        let mut levels = vec![primes.chunks(LEAF).map(product).collect::<Vec<_>>()];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            levels.push(
                level.chunks(2).map(|pair| pair.get(1).map_or_else(|| pair[0].clone(), |b| pair[0].times(b))).collect(),
            );
        }
        let cofactor = |(i, prime): (usize, _)| levels[0][i / LEAF].div_exact(&as_integer(prime)).words().to_vec();
        Self { primes, cofactors: primes.iter().enumerate().map(cofactor).collect(), levels }
    }

    pub(super) fn product(&self) -> &Z {
        &self.levels[self.levels.len() - 1][0]
    }

    /// The residue of `n` modulo each prime.
    pub(super) fn residues(&self, n: &Z) -> Vec<u64> {
        if n.words().len() <= LEAF || self.primes.len() <= 2 {
            return self.primes.iter().map(|prime| prime.residue(n)).collect();
        }
        let mut remainders = vec![n.clone()];
        for level in self.levels.iter().rev() {
            remainders = level.iter().enumerate().map(|(i, node)| remainders[i / 2].rem(node)).collect();
        }
        self.primes.iter().enumerate().map(|(i, prime)| prime.residue(&remainders[i / LEAF])).collect()
    }

    /// For each prime, the factor that turns a residue into the weight for its quotient by `divisor`.
    pub(super) fn scales(&self, divisor: &Z) -> Vec<u64> {
        // Modulo each prime, the sum of all the cofactors is that prime's own.
        let cofactors = self.residues(&self.sum(&vec![1; self.primes.len()]));
        let products = cofactors.iter().zip(self.residues(divisor));
        self.primes.iter().zip(products).map(|(prime, (a, b))| prime.reciprocal(&prime.mul(a, &b))).collect()
    }

    /// Subtracts the weights of `n`.
    pub(super) fn subtract(&self, weights: &mut [u64], n: &Z, scales: &[u64]) {
        for (i, residue) in self.residues(n).iter().enumerate() {
            weights[i] = self.primes[i].sub(&weights[i], &self.primes[i].mul(residue, &scales[i]));
        }
    }

    /// The integer of least magnitude with the residues that these weights stand for. Next to half the product, the
    /// rounding may choose its neighbour of the other sign.
    pub(super) fn combine(&self, weights: &[u64]) -> Z {
        let share = |(prime, &weight): (&PrimeField, &u64)| weight as f64 / prime.characteristic() as f64;
        let excess = self.primes.iter().zip(weights).map(share).sum::<f64>() + 0.5;
        let mut sum = self.sum(weights);
        sum.add_product(self.product(), &Z::from(-(excess as i64)));
        sum
    }

    /// The sum of each weight times the product of the other primes.
    fn sum(&self, weights: &[u64]) -> Z {
        if weights.len() <= LEAF {
            return leaf_sum(weights, &self.cofactors);
        }
        let mut sums: Vec<Z> =
            weights.chunks(LEAF).zip(self.cofactors.chunks(LEAF)).map(|(w, c)| leaf_sum(w, c)).collect();
        for level in &self.levels[..self.levels.len() - 1] {
            let parent = |pair: (&[Z], &[Z])| match pair {
                ([a, b], [a_node, b_node]) => {
                    let mut sum = a.times(b_node);
                    sum.add_product(b, a_node);
                    sum
                }
                (only, _) => only[0].clone(),
            };
            sums = sums.chunks(2).zip(level.chunks(2)).map(parent).collect();
        }
        sums.swap_remove(0)
    }
}

fn leaf_sum<Z: Integer>(weights: &[u64], cofactors: &[Vec<u64>]) -> Z {
    let mut sum = [0_u64; LEAF + 2];
    let sum = &mut sum[..weights.len() + 2];
    for (&weight, cofactor) in weights.iter().zip(cofactors) {
        let (low, high) = sum.split_at_mut(cofactor.len());
        let mut carry = 0;
        for (word, &c) in low.iter_mut().zip(cofactor) {
            (*word, carry) = c.carrying_mul_add(weight, *word, carry);
        }
        for word in high {
            let overflows;
            (*word, overflows) = word.overflowing_add(carry);
            carry = overflows.into();
        }
    }
    Z::from_words(false, sum)
}
