//! The lanes of AVX-512 with its 52-bit products, and of AVX2 with exact products in floating point.
//!
//! This file holds the unsafe code of the kernels, since an instruction that the processor lacks is undefined
//! behaviour and the compiler cannot check a choice that is made at run time. The argument is the same for every block:
//! a `Detected` is made only after the check, and `Ifma` and `Avx2` only in the functions that it calls. Memory is
//! touched only through slices, whose length is compared or turned into a mask on the spot.

use std::arch::x86_64::*;

use super::lanes::{Lanes, Summing};
use super::{Kernels, Task, wide};
use crate::field::Field;

const LOW_BITS: u64 = (1 << 52) - 1;

/// Instructions that this processor has been seen to have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Detected {
    has_ifma: bool,
}

impl Detected {
    /// The best first.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        let ifma = is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma");
        let avx2 = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
        [ifma.then_some(Self { has_ifma: true }), avx2.then_some(Self { has_ifma: false })].into_iter().flatten()
    }

    pub(super) fn radix(self) -> u64 {
        if self.has_ifma { 1 << 52 } else { 1 }
    }

    pub(super) fn speed(self) -> usize {
        if self.has_ifma { 8 } else { 2 }
    }

    pub(super) fn perform(self, kernels: &Kernels, task: Task<'_>) {
        // SAFETY: `all` has found the features that the chosen function enables.
        unsafe { if self.has_ifma { with_ifma(kernels, task) } else { with_avx2(kernels, task) } }
    }
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn with_ifma(kernels: &Kernels, task: Task<'_>) {
    let prime = _mm512_set1_epi64(kernels.field.characteristic() as i64);
    wide::perform(Ifma { prime, inverse: _mm512_set1_epi64(kernels.word_inverse as i64) }, kernels, task);
}

#[target_feature(enable = "avx2,fma")]
fn with_avx2(kernels: &Kernels, task: Task<'_>) {
    let prime = kernels.field.characteristic() as f64;
    wide::perform(Avx2 { prime: _mm256_set1_pd(prime), inverse: _mm256_set1_pd(1.0 / prime) }, kernels, task);
}

/// Methods that are always inlined, and whose bodies are intrinsics. The file's argument covers each of them.
macro_rules! intrinsics {
    ($($(#[$doc:meta])* fn $name:ident($($arguments:tt)*) $(-> $output:ty)? $body:block)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        fn $name($($arguments)*) $(-> $output)? {
            // SAFETY: the receiver exists only where its instructions do.
            unsafe { $body }
        }
    )*};
}

/// Eight lanes, with Montgomery's product to the radix 2⁵².
#[derive(Clone, Copy)]
struct Ifma {
    prime: __m512i,
    inverse: __m512i,
}

impl Lanes for Ifma {
    type Vector = __m512i;
    type Factor = [__m512i; 2];
    const WIDTH: usize = 8;

    intrinsics! {
        fn splat(self, value: u64) -> __m512i {
            _mm512_set1_epi64(value as i64)
        }

        fn load(self, source: &[u64]) -> __m512i {
            match source.len() {
                length @ ..8 => _mm512_maskz_loadu_epi64((1 << length) - 1, source.as_ptr().cast()),
                _ => _mm512_loadu_epi64(source.as_ptr().cast()),
            }
        }

        fn store(self, target: &mut [u64], vector: __m512i) {
            match target.len() {
                length @ ..8 => _mm512_mask_storeu_epi64(target.as_mut_ptr().cast(), (1 << length) - 1, vector),
                _ => _mm512_storeu_epi64(target.as_mut_ptr().cast(), vector),
            }
        }

        fn add(self, a: __m512i, b: __m512i) -> __m512i {
            _mm512_add_epi64(a, b)
        }

        fn sub(self, a: __m512i, b: __m512i) -> __m512i {
            _mm512_sub_epi64(a, b)
        }

        fn fold(self, a: __m512i, bound: __m512i) -> __m512i {
            _mm512_min_epu64(a, _mm512_sub_epi64(a, bound))
        }

        fn factor(self, w: __m512i) -> [__m512i; 2] {
            [w, _mm512_madd52lo_epu64(_mm512_setzero_si512(), w, self.inverse)]
        }

        fn mul(self, a: __m512i, w: [__m512i; 2]) -> __m512i {
            let zero = _mm512_setzero_si512();
            let correction = _mm512_madd52hi_epu64(zero, _mm512_madd52lo_epu64(zero, a, w[1]), self.prime);
            _mm512_sub_epi64(_mm512_madd52hi_epu64(self.prime, a, w[0]), correction)
        }

        fn repeat(self, source: &[u64]) -> __m512i {
            let places = _mm512_and_si512(_mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7), self.splat(source.len() as u64 - 1));
            _mm512_permutexvar_epi64(places, self.load(source))
        }

        fn zip(self, vectors: [__m512i; 2]) -> [__m512i; 2] {
            [
                _mm512_permutex2var_epi64(vectors[0], _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), vectors[1]),
                _mm512_permutex2var_epi64(vectors[0], _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15), vectors[1]),
            ]
        }

        fn unzip(self, vectors: [__m512i; 2]) -> [__m512i; 2] {
            [
                _mm512_permutex2var_epi64(vectors[0], _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), vectors[1]),
                _mm512_permutex2var_epi64(vectors[0], _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), vectors[1]),
            ]
        }
    }
}

impl Summing for Ifma {
    intrinsics! {
        fn accumulate(self, sum: [__m512i; 2], a: __m512i, b: __m512i) -> [__m512i; 2] {
            [_mm512_madd52lo_epu64(sum[0], a, b), _mm512_madd52hi_epu64(sum[1], a, b)]
        }

        fn split(self, a: __m512i) -> [__m512i; 2] {
            [_mm512_and_si512(a, self.splat(LOW_BITS)), _mm512_srli_epi64::<52>(a)]
        }
    }
}

/// Four lanes. A fused product gives the rounding error of a plain one, so a remainder is exact.
#[derive(Clone, Copy)]
struct Avx2 {
    prime: __m256d,
    inverse: __m256d,
}

/// Between this and its double, the floats are the integers, and show them in their low bits.
const WHOLE: f64 = (1_u64 << 52) as f64;

impl Avx2 {
    intrinsics! {
        fn to_float(self, a: __m256i) -> __m256d {
            let whole = _mm256_set1_pd(WHOLE);
            _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(a), whole), whole)
        }

        /// A residue of `a·w` between 0 and `2p`, given a `ratio` such that `a·ratio` is within 1/2 of `a·w/p`.
        fn remainder(self, a: __m256d, w: __m256d, ratio: __m256d) -> __m256i {
            let whole = _mm256_set1_pd(WHOLE);
            let (rounded, quotient) = (_mm256_mul_pd(a, w), _mm256_sub_pd(_mm256_fmadd_pd(a, ratio, whole), whole));
            let remainder = _mm256_add_pd(_mm256_fnmadd_pd(quotient, self.prime, rounded), _mm256_fmsub_pd(a, w, rounded));
            _mm256_castpd_si256(_mm256_xor_pd(_mm256_add_pd(remainder, _mm256_add_pd(self.prime, whole)), whole))
        }

        fn first_lanes(self, count: usize) -> __m256i {
            _mm256_cmpgt_epi64(self.splat(count as u64), _mm256_setr_epi64x(0, 1, 2, 3))
        }
    }
}

impl Lanes for Avx2 {
    type Vector = __m256i;
    type Factor = [__m256d; 2];
    const WIDTH: usize = 4;

    #[inline(always)]
    fn mul(self, a: __m256i, [w, ratio]: [__m256d; 2]) -> __m256i {
        self.remainder(self.to_float(a), w, ratio)
    }

    intrinsics! {
        fn splat(self, value: u64) -> __m256i {
            _mm256_set1_epi64x(value as i64)
        }

        fn load(self, source: &[u64]) -> __m256i {
            match source.len() {
                length @ ..4 => _mm256_maskload_epi64(source.as_ptr().cast(), self.first_lanes(length)),
                _ => _mm256_loadu_si256(source.as_ptr().cast()),
            }
        }

        fn store(self, target: &mut [u64], vector: __m256i) {
            match target.len() {
                length @ ..4 => _mm256_maskstore_epi64(target.as_mut_ptr().cast(), self.first_lanes(length), vector),
                _ => _mm256_storeu_si256(target.as_mut_ptr().cast(), vector),
            }
        }

        fn add(self, a: __m256i, b: __m256i) -> __m256i {
            _mm256_add_epi64(a, b)
        }

        fn sub(self, a: __m256i, b: __m256i) -> __m256i {
            _mm256_sub_epi64(a, b)
        }

        fn fold(self, a: __m256i, bound: __m256i) -> __m256i {
            let difference = _mm256_castsi256_pd(_mm256_sub_epi64(a, bound));
            _mm256_castpd_si256(_mm256_blendv_pd(difference, _mm256_castsi256_pd(a), difference))
        }

        /// A division rounds once, which keeps the quotient of a 52-bit number close enough.
        fn factor(self, w: __m256i) -> [__m256d; 2] {
            [self.to_float(w), _mm256_div_pd(self.to_float(w), self.prime)]
        }

        fn repeat(self, source: &[u64]) -> __m256i {
            if source.len() == 2 { _mm256_permute4x64_epi64::<0b01_00_01_00>(self.load(source)) } else { self.load(source) }
        }

        fn zip(self, vectors: [__m256i; 2]) -> [__m256i; 2] {
            let (even, odd) = (_mm256_unpacklo_epi64(vectors[0], vectors[1]), _mm256_unpackhi_epi64(vectors[0], vectors[1]));
            [_mm256_permute2x128_si256::<0x20>(even, odd), _mm256_permute2x128_si256::<0x31>(even, odd)]
        }

        fn unzip(self, vectors: [__m256i; 2]) -> [__m256i; 2] {
            let even = _mm256_permute2x128_si256::<0x20>(vectors[0], vectors[1]);
            let odd = _mm256_permute2x128_si256::<0x31>(vectors[0], vectors[1]);
            [_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd)]
        }
    }
}

impl Summing for Avx2 {
    intrinsics! {
        /// Reduced residues have 50 bits, so two roundings in the ratio do no harm.
        fn accumulate(self, sum: [__m256i; 2], a: __m256i, b: __m256i) -> [__m256i; 2] {
            let b = self.to_float(b);
            [_mm256_add_epi64(sum[0], self.remainder(self.to_float(a), b, _mm256_mul_pd(b, self.inverse))), sum[1]]
        }

        fn split(self, a: __m256i) -> [__m256i; 2] {
            [_mm256_and_si256(a, self.splat(LOW_BITS)), _mm256_srli_epi64::<52>(a)]
        }
    }
}
