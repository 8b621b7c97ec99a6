//! Finding all the Liouvillian solutions of a recurrence.

mod chain;
mod interlacing;
mod right_side;
mod space;

pub(super) use right_side::Reader;
pub(super) use space::{Listed, Space};
