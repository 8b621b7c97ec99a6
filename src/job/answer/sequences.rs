//! Closed forms of recurrences.

use super::{Answer, functions};
use crate::error::Result;
use crate::job::equations::Equations;

pub(super) fn answer(equations: &Equations<'_>) -> Result<Answer> {
    functions::answer(equations)
}
