//! The effort of a search.

use super::{Limit, Limits, checkpoint};
use crate::error::Result;

/// What is left of the effort that one search may spend.
pub(crate) struct Budget {
    limits: Limits,
    left: u64,
}

impl Budget {
    pub(crate) fn new(limits: &Limits) -> Self {
        Self { limits: limits.clone(), left: limits.get(Limit::Effort) }
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    /// A refused step costs nothing, so that cheaper ones can still follow.
    pub(crate) fn spend(&mut self, effort: u64) -> Result<()> {
        checkpoint();
        self.left = self.left.checked_sub(effort).ok_or_else(|| self.limits.exceeded(Limit::Effort, "the search"))?;
        Ok(())
    }

    /// Pays for adjoining a root of degree `relative` to a field of degree `absolute`.
    pub(crate) fn spend_on_extension(&mut self, absolute: usize, relative: usize) -> Result<()> {
        self.spend(if relative == 1 {
            1
        } else {
            ((absolute * relative) as u64).saturating_pow(2).saturating_mul(4 * absolute as u64)
        })
    }
}
