//! Seeded random numbers for tests against an oracle. `INDICIAL_TRIALS=100` makes each of them 100 times as long.

use quickcheck::{Arbitrary, Gen};

pub struct Random(Gen);

impl Random {
    pub fn between(&mut self, least: i64, greatest: i64) -> i64 {
        least + i64::from(u16::arbitrary(&mut self.0)) % (greatest - least + 1)
    }
}

/// One source for each trial.
pub fn seeded(count: u64) -> impl Iterator<Item = Random> {
    let factor = std::env::var("INDICIAL_TRIALS").map_or(1, |text| text.parse().expect("a whole number"));
    (0..count * factor).map(|seed| Random(Gen::from_size_and_seed(10, seed)))
}
