//! The inner loops modulo a prime, on the best instructions that the processor has.

mod lanes;
mod portable;
#[cfg(test)]
mod tests;
mod transform;
#[cfg(target_arch = "x86_64")]
mod wide;
#[cfg(target_arch = "x86_64")]
mod x86;

use crate::control::checkpoint;
use crate::field::{Field, FieldExt, PrimeField};

/// The vector instructions multiply numbers of 52 bits, and a transform lets a residue grow to four times the prime.
pub(super) const PRIME_BITS: u32 = 50;
/// No transform is shorter than two of the widest vectors.
pub(super) const SHORTEST_TRANSFORM: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    X86(x86::Detected),
}

/// One call of a kernel. A source is at least as long as its target.
enum Task<'a> {
    Combine { target: &'a mut [u64], weights: &'a [u64], rows: &'a [&'a [u64]] },
    Convolve { target: &'a mut [u64], pairs: &'a [[&'a [u64]; 2]] },
    Scale { target: &'a mut [u64], factor: u64 },
    AddMultiple { target: &'a mut [u64], factor: u64, source: &'a [u64] },
    Multiply { target: &'a mut [u64], source: &'a [u64] },
    AddProduct { target: &'a mut [u64], sources: [&'a [u64]; 2] },
    Shift { target: &'a mut [u64], offset: u64 },
    Forward { values: &'a mut [u64], roots: &'a [u64] },
    Backward { values: &'a mut [u64], roots: &'a [u64] },
}

/// The kernels for one prime. They take and leave reduced residues.
#[derive(Clone, Copy)]
pub(crate) struct Kernels {
    field: PrimeField,
    instructions: Instructions,
    /// The inverse of an odd prime modulo 2⁶⁴.
    word_inverse: u64,
    /// Montgomery's radix times 1, 2⁵² and 2¹⁰⁴, modulo the prime.
    radices: [u64; 3],
}

impl Kernels {
    pub(crate) fn new(field: &PrimeField) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(detected) = x86::Detected::all().next().filter(|_| Self::fits_vectors(field)) {
            return Self::with(field, Instructions::X86(detected));
        }
        Self::with(field, Instructions::Portable)
    }

    #[cfg(any(test, target_arch = "x86_64"))]
    fn fits_vectors(field: &PrimeField) -> bool {
        (3..1 << PRIME_BITS).contains(&field.characteristic())
    }

    fn with(field: &PrimeField, instructions: Instructions) -> Self {
        let p = field.characteristic();
        // Each of Newton's steps doubles the three bits that an odd number has in common with its inverse.
        let word_inverse = (0..5).fold(p, |x, _| x.wrapping_mul(2_u64.wrapping_sub(p.wrapping_mul(x))));
        let digit = field.reduce(0, 1 << 52);
        let radix = match instructions {
            Instructions::Portable => field.reduce(1, 0),
            #[cfg(target_arch = "x86_64")]
            Instructions::X86(detected) => field.reduce(0, detected.radix()),
        };
        let second = field.mul(&radix, &digit);
        Self { field: *field, instructions, word_inverse, radices: [radix, second, field.mul(&second, &digit)] }
    }

    pub(crate) fn field(&self) -> &PrimeField {
        &self.field
    }

    /// About how many times faster than the portable path these are, for choosing among algorithms.
    pub(super) fn speed(&self) -> usize {
        match self.instructions {
            Instructions::Portable => 1,
            #[cfg(target_arch = "x86_64")]
            Instructions::X86(detected) => detected.speed(),
        }
    }

    #[inline]
    fn run(&self, task: Task<'_>) {
        checkpoint();
        match self.instructions {
            Instructions::Portable => portable::perform(self, task),
            #[cfg(target_arch = "x86_64")]
            Instructions::X86(detected) => detected.perform(self, task),
        }
    }

    /// `target += Σ weights[i]·rows[i]`, with one reduction for each entry.
    pub(crate) fn combine(&self, target: &mut [u64], weights: &[u64], rows: &[&[u64]]) {
        self.run(Task::Combine { target, weights, rows });
    }

    /// Adds the schoolbook products of the pairs of nonempty polynomials, which `target` must be long enough for.
    pub(super) fn convolve(&self, target: &mut [u64], pairs: &[[&[u64]; 2]]) {
        self.run(Task::Convolve { target, pairs });
    }

    pub(crate) fn scale(&self, target: &mut [u64], factor: u64) {
        self.run(Task::Scale { target, factor });
    }

    /// `target += factor·source`, as far as both reach. The source may hold any numbers of 52 bits.
    pub(crate) fn add_multiple(&self, target: &mut [u64], factor: u64, source: &[u64]) {
        let length = target.len().min(source.len());
        self.run(Task::AddMultiple { target: &mut target[..length], factor, source });
    }

    /// `target[i] *= source[i]`.
    pub(crate) fn multiply(&self, target: &mut [u64], source: &[u64]) {
        self.run(Task::Multiply { target, source });
    }

    /// `target[i] += a[i]·b[i]`.
    pub(crate) fn add_product(&self, target: &mut [u64], a: &[u64], b: &[u64]) {
        self.run(Task::AddProduct { target, sources: [a, b] });
    }

    /// Replaces `a(x)` by `a(x + offset)`, in quadratic time.
    pub(super) fn shift(&self, target: &mut [u64], offset: u64) {
        self.run(Task::Shift { target, offset });
    }

    /// The first `count` powers of each point, from the power 0 on, as a list for each exponent.
    pub(crate) fn powers(&self, points: &[u64], count: usize) -> Vec<Vec<u64>> {
        let next = |last: &Vec<u64>| {
            let mut power = last.clone();
            self.multiply(&mut power, points);
            Some(power)
        };
        std::iter::successors(Some(vec![1; points.len()]), next).take(count).collect()
    }

    /// The inverses of all the entries for the price of one, after Montgomery. `None` if one of them is zero.
    pub(crate) fn inverses(&self, values: &[u64]) -> Option<Vec<u64>> {
        const FEW: usize = 8;
        let k = &self.field;
        if values.len() > FEW {
            let (low, high) = values.split_at(values.len().div_ceil(2));
            let mut products = low.to_vec();
            self.multiply(&mut products[..high.len()], high);
            let mut inverses = self.inverses(&products)?;
            inverses.extend_from_within(..high.len());
            self.multiply(&mut inverses[..high.len()], high);
            self.multiply(&mut inverses[low.len()..], low);
            return Some(inverses);
        }
        let (mut inverses, mut product) = (Vec::with_capacity(2 * FEW), 1);
        for value in values {
            inverses.push(product);
            product = k.mul(&product, value);
        }
        let mut rest = k.inverse(&product)?;
        for (inverse, value) in inverses.iter_mut().zip(values).rev() {
            (*inverse, rest) = (k.mul(inverse, &rest), k.mul(&rest, value));
        }
        Some(inverses)
    }
}

/// The number-theoretic transform of one length modulo one prime.
pub(super) struct Transform {
    kernels: Kernels,
    /// The powers of a root of unity and of its inverse, in bit-reversed order and times the radix.
    roots: [Vec<u64>; 2],
}

impl Transform {
    /// Whether the prime has a transform of this length, a power of 2.
    pub(super) fn exists(field: &PrimeField, length: usize) -> bool {
        let p = field.characteristic();
        p >> PRIME_BITS == 0 && (p - 1).is_multiple_of(length as u64)
    }

    pub(super) fn new(kernels: Kernels, length: usize) -> Self {
        let k = kernels.field();
        let table = |root: u64| {
            let squares = std::iter::successors(Some(root), |root| Some(k.mul(root, root)));
            let steps: Vec<_> = squares.take(length.ilog2() as usize - 1).collect();
            let mut roots = Vec::with_capacity(length / 2);
            roots.push(kernels.radices[0]);
            for &step in steps.iter().rev() {
                let known = roots.len();
                roots.extend_from_within(..);
                kernels.scale(&mut roots[known..], step);
            }
            roots
        };
        let root = k.root_of_unity(length as u64);
        Self { kernels, roots: [root, k.reciprocal(&root)].map(table) }
    }

    pub(super) fn kernels(&self) -> &Kernels {
        &self.kernels
    }

    /// Takes coefficients below four times the prime to the values at the roots, in an order of its own.
    pub(super) fn forward(&self, values: &mut [u64]) {
        self.kernels.run(Task::Forward { values, roots: &self.roots[0] });
    }

    /// The inverse of `forward`, times the length.
    pub(super) fn backward(&self, values: &mut [u64]) {
        self.kernels.run(Task::Backward { values, roots: &self.roots[1] });
    }
}
