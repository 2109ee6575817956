//! How often, and for how long, a case is run.

use std::num::NonZeroU32;
use std::time::Duration;

use serde::{Deserialize, Serialize};

/// How often, and for how long, a case is run with one scheme.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sampling {
    /// The samples of all rounds together.
    pub samples: NonZeroU32,
    /// The rounds that they are spread over, each in a new process.
    pub rounds: NonZeroU32,
    /// The time of all samples, past which each round stops at one.
    pub budget: Option<Duration>,
    /// The time that one execution may take.
    pub timeout: Duration,
}

impl Sampling {
    /// The rounds that get a sample.
    pub(crate) fn round_count(self) -> u32 {
        self.rounds.min(self.samples).get()
    }

    /// One round's part of the samples and of the budget.
    pub(crate) fn share(self, round: u32) -> (usize, Duration) {
        let (samples, rounds) = (self.samples.get(), self.round_count());
        let budget = self.budget.map_or(Duration::MAX, |budget| budget / rounds);
        ((samples / rounds + u32::from(round < samples % rounds)) as usize, budget)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rounds_share_out_exactly_the_samples() {
        let shares = |samples: u32, rounds: u32| {
            let (samples, rounds) = (samples.try_into().unwrap(), rounds.try_into().unwrap());
            let sampling = Sampling { samples, rounds, budget: None, timeout: Duration::MAX };
            (0..sampling.round_count()).map(|round| sampling.share(round).0).collect::<Vec<_>>()
        };
        assert_eq!(shares(8, 3), [3, 3, 2]);
        assert_eq!(shares(2, 3), [1, 1]);
    }
}
