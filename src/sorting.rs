//! Sorting for generic code. The standard library's sort is large, and would be compiled again for each field.

/// A stable sort, which calls `key` at most once for each item, in order.
pub(crate) fn sort_by_key<T, Key: Ord>(items: &mut [T], mut key: impl FnMut(&T) -> Key) {
    if items.len() < 2 {
        return;
    }
    let mut keys = Vec::with_capacity(items.len());
    for (position, item) in items.iter().enumerate() {
        keys.push((key(item), position));
    }
    arrange(keys, &mut |i, j| items.swap(i, j));
}

fn arrange<Key: Ord>(mut keys: Vec<(Key, usize)>, swap: &mut dyn FnMut(usize, usize)) {
    keys.sort_unstable();
    // Each cycle of the permutation is followed once; a place that is done points to itself.
    for start in 0..keys.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut keys[place].1, place);
            if source == start {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_agrees_with_the_stable_sort() {
        for length in 0..60_usize {
            let mut ours: Vec<_> = (0..length).map(|i| ((i * i * 7 + length * i) % 11, i)).collect();
            let mut expected = ours.clone();
            expected.sort_by_key(|(key, _)| *key);
            super::sort_by_key(&mut ours, |(key, _)| *key);
            assert_eq!(ours, expected);
        }
    }
}
