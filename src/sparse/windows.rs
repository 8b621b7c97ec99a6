//! Sparse products, summed in an array that slides over the monomials.
//!
//! Each term of a shorter factor makes a rising stream of products. A heap finds the streams that reach into the next
//! window, and a bitmap the places that they have touched. So a dense stretch costs as little as a dense product, a
//! sparse one as little as Johnson's heap method, and the result comes out in order.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::monomials::Layout;
use super::product::Packed;
use crate::control::checkpoint;
use crate::integer::{Int, Integer};

/// A window stays in the second cache.
const WINDOW_BITS: u32 = 15;
/// The bitmap is divided into 64 groups of this many words, so that one word tells which are in use.
const GROUP: usize = 1 << (WINDOW_BITS - 12);

/// The type of the sums.
pub(super) trait Sum: Clone + Default {
    fn convert(coefficients: &[Int]) -> Cow<'_, [Self]>;
    fn accumulate(&mut self, a: &Self, b: &Self);
    fn finish(self) -> Int;
}

/// For sums that are known to fit.
impl Sum for i128 {
    fn convert(coefficients: &[Int]) -> Cow<'_, [Self]> {
        coefficients.iter().map(|c| c.to_short().expect("the coefficient is short")).collect()
    }

    #[inline]
    fn accumulate(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }

    #[inline]
    fn finish(self) -> Int {
        self.into()
    }
}

impl Sum for Int {
    fn convert(coefficients: &[Int]) -> Cow<'_, [Self]> {
        Cow::Borrowed(coefficients)
    }

    #[inline]
    fn accumulate(&mut self, a: &Self, b: &Self) {
        self.add_product(a, b);
    }

    #[inline]
    fn finish(self) -> Int {
        self
    }
}

/// Moves the exponents of a packed monomial together, as far as the degrees of the result allow.
struct Squeeze {
    /// For each variable that occurs: the mask of its bits in a place, and how far they have moved.
    parts: Vec<(u64, usize)>,
    bits: u32,
}

impl Squeeze {
    fn new(layout: Layout, hull: u64) -> Self {
        let (mut parts, mut bits) = (Vec::new(), 0);
        for (variable, degree) in layout.unpack(hull).enumerate().filter(|&(_, degree)| degree > 0) {
            let own = degree.ilog2() + 1;
            parts.push((((1 << own) - 1) << bits, variable * layout.width - bits as usize));
            bits += own;
        }
        Self { parts, bits }
    }

    fn places(&self, monomials: &[u64]) -> Vec<u64> {
        let mut places = vec![0; monomials.len()];
        for &(mask, distance) in &self.parts {
            places.iter_mut().zip(monomials).for_each(|(place, monomial)| *place |= monomial >> distance & mask);
        }
        places
    }

    fn restore(&self, places: &mut [u64]) {
        for &(mask, distance) in self.parts.iter().rev() {
            places.iter_mut().for_each(|place| *place = *place & !mask | (*place & mask) << distance);
        }
    }
}

/// One term times what is left of a polynomial.
struct Stream<'a, S> {
    place: u64,
    coefficient: &'a S,
    places: &'a [u64],
    coefficients: &'a [S],
}

struct Window<S> {
    sums: Vec<S>,
    touched: Vec<u64>,
    touched_groups: u64,
}

impl<S: Sum> Window<S> {
    /// Takes the products of the stream that lie in the window from `start` on.
    #[inline]
    fn take(&mut self, start: u64, stream: &mut Stream<'_, S>) {
        let (offset, mut count, mut touched_groups) = (stream.place.wrapping_sub(start), 0, self.touched_groups);
        for (place, c) in stream.places.iter().zip(stream.coefficients) {
            let position = place.wrapping_add(offset);
            let Some(sum) = usize::try_from(position).ok().and_then(|position| self.sums.get_mut(position)) else {
                break;
            };
            sum.accumulate(c, stream.coefficient);
            self.touched[position as usize / 64] |= 1 << (position % 64);
            touched_groups |= 1 << (position as usize / 64 / GROUP);
            count += 1;
        }
        self.touched_groups = touched_groups;
        (stream.places, stream.coefficients) = (&stream.places[count..], &stream.coefficients[count..]);
    }

    fn empty_into(&mut self, start: u64, places: &mut Vec<u64>, coefficients: &mut Vec<Int>) {
        for word in
            set_bits(std::mem::take(&mut self.touched_groups)).flat_map(|group| group * GROUP..(group + 1) * GROUP)
        {
            for position in set_bits(std::mem::take(&mut self.touched[word])).map(|bit| 64 * word + bit) {
                let sum = std::mem::take(&mut self.sums[position]).finish();
                if !sum.is_zero() {
                    places.push(start + position as u64);
                    coefficients.push(sum);
                }
            }
        }
    }
}

#[inline]
fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(lowest)
    })
}

/// The terms of the sum of the products. The shorter factors come first, and no product passes the monomial `hull`.
pub(super) fn dot<S: Sum>(layout: Layout, hull: u64, pairs: &[[Packed<'_>; 2]]) -> (Vec<u64>, Vec<Int>) {
    let squeeze = Squeeze::new(layout, hull);
    let operands: Vec<_> =
        pairs.iter().map(|pair| pair.map(|p| (squeeze.places(p.monomials), S::convert(p.coefficients)))).collect();
    let mut streams = Vec::new();
    for [(own_places, own), (places, coefficients)] in &operands {
        let stream = |(&place, coefficient)| Stream { place, coefficient, places, coefficients };
        streams.extend(own_places.iter().zip(own.iter()).map(stream));
    }
    let work: usize = streams.iter().map(|stream| stream.places.len()).sum();
    let bits = squeeze.bits.min(WINDOW_BITS).min(work.ilog2().saturating_sub(2).max(6));
    let next_window = |stream: &Stream<'_, S>| Some((stream.place + stream.places.first()?) >> bits);
    let mut heap: BinaryHeap<_> =
        streams.iter().enumerate().filter_map(|(i, stream)| Some(Reverse((next_window(stream)?, i)))).collect();
    let mut window =
        Window { sums: vec![S::default(); 1 << bits], touched: vec![0; GROUP.max(1 << bits >> 6)], touched_groups: 0 };
    let longest = streams.iter().map(|stream| stream.places.len()).max().unwrap_or(0);
    let (mut places, mut coefficients) = (Vec::with_capacity(2 * longest), Vec::with_capacity(2 * longest));
    while let Some(&Reverse((current, _))) = heap.peek() {
        while let Some(mut top) = heap.peek_mut().filter(|top| top.0.0 == current) {
            checkpoint();
            let stream = &mut streams[top.0.1];
            window.take(current << bits, stream);
            match next_window(stream) {
                Some(next) => top.0.0 = next,
                None => drop(PeekMut::pop(top)),
            }
        }
        window.empty_into(current << bits, &mut places, &mut coefficients);
    }
    squeeze.restore(&mut places);
    (places, coefficients)
}
