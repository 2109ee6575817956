//! The distributions of the lengths of running text.

use crate::random::Weighted;

/// Tables for the two lengths that are drawn too often to take a logarithm each time.
pub(super) struct Lengths {
    pub(super) further_runs: Weighted,
    pub(super) further_words: Weighted,
}

impl Lengths {
    /// The tables end where less than one draw in a million would go on.
    pub(super) fn new() -> Self {
        Self {
            further_runs: Weighted::exponential(20.0, 320),
            further_words: Weighted::exponential(4.0, 64),
        }
    }
}
