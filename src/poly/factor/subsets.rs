//! Zassenhaus's recombination of local factors, by trying small subsets first.

use crate::control::checkpoint;

/// All the subsets of `0..count` with `size` elements, in lexicographic order.
pub(crate) fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors((size <= count).then(|| (0..size).collect()), move |subset: &Vec<usize>| {
        let moved = (0..size).rfind(|&i| subset[i] < count - size + i)?;
        Some(subset[..moved].iter().copied().chain((subset[moved] + 1..).take(size - moved)).collect())
    })
}

/// Offers subsets of `pieces` to `accept` and removes those that it takes, trying at most `budget` of them.
/// Returns whether the search was finished, so that the pieces left make up one irreducible factor.
pub(crate) fn recombine<T>(pieces: &mut Vec<T>, mut budget: usize, mut accept: impl FnMut(&[&T]) -> bool) -> bool {
    let mut size = 1;
    'sizes: while 2 * size <= pieces.len() {
        for subset in subsets(pieces.len(), size) {
            checkpoint();
            let Some(left) = budget.checked_sub(1) else { return false };
            budget = left;
            if accept(&subset.iter().map(|&i| &pieces[i]).collect::<Vec<_>>()) {
                subset.iter().rev().for_each(|&i| drop(pieces.remove(i)));
                continue 'sizes;
            }
        }
        size += 1;
    }
    true
}
