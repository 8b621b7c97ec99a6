//! What the kernels need of an instruction set.
//!
//! Code that is generic over these traits must be inlined into a function that has the instructions enabled. So all of
//! it is `#[inline(always)]`, and none of it is in a closure.

/// Arithmetic on several residues at once, modulo an odd prime `p` below 2⁵⁰.
pub(super) trait Lanes: Copy {
    type Vector: Copy;
    type Factor: Copy;
    const WIDTH: usize;

    fn splat(self, value: u64) -> Self::Vector;
    /// The first words, and zeros for those that are missing.
    fn load(self, source: &[u64]) -> Self::Vector;
    /// Stores as many words as there is room for.
    fn store(self, target: &mut [u64], vector: Self::Vector);
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a - bound`, or `a` where that would be negative.
    fn fold(self, a: Self::Vector, bound: Self::Vector) -> Self::Vector;
    /// Prepares reduced residues for `mul`.
    fn factor(self, w: Self::Vector) -> Self::Factor;
    /// A residue below `2p` of `a·w` over the radix, for `a` below 2⁵².
    fn mul(self, a: Self::Vector, w: Self::Factor) -> Self::Vector;

    /// The words over and over. Their number is a power of 2, from 2 to the width.
    fn repeat(self, source: &[u64]) -> Self::Vector;
    /// The words of the two in turn.
    fn zip(self, vectors: [Self::Vector; 2]) -> [Self::Vector; 2];
    fn unzip(self, vectors: [Self::Vector; 2]) -> [Self::Vector; 2];
}

/// Sums of products whose reduction is delayed.
#[cfg(target_arch = "x86_64")]
pub(super) trait Summing: Lanes {
    /// Adds a number that is congruent to `a·b` to `sum[0] + 2⁵²·sum[1]`, and less than 2⁵² to either part.
    fn accumulate(self, sum: [Self::Vector; 2], a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// The low 52 bits, and the others.
    fn split(self, a: Self::Vector) -> [Self::Vector; 2];
}
