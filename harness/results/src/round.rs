//! The samples of one round.

use serde::{Deserialize, Serialize};

use crate::numbers::{quantile, sorted};

/// The samples of one round. Stored as `[round, batch, [ns, ...]]`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "(u32, u64, Vec<u64>)", into = "(u32, u64, Vec<u64>)")]
#[non_exhaustive]
pub struct Round {
    /// The round's number, from 0.
    pub round: u32,
    /// How many evaluations each sample spans; at least 1.
    pub batch: u64,
    /// The time of each whole batch.
    pub ns: Vec<u64>,
}

impl Round {
    /// Samples `ns`, each of `batch` evaluations, from the round numbered `round`.
    pub fn new(round: u32, batch: u64, ns: Vec<u64>) -> Self {
        Self { round, batch, ns }
    }

    /// The nanoseconds per evaluation of each sample. A clock that read 0 counts as 1, which
    /// keeps ratios finite.
    pub fn times(&self) -> impl Iterator<Item = f64> {
        self.ns.iter().map(|&ns| ns.max(1) as f64 / self.batch.max(1) as f64)
    }

    pub(crate) fn median(&self) -> Option<f64> {
        (!self.ns.is_empty()).then(|| quantile(&sorted(self.times()), 0.5))
    }
}

/// A row's rounds, with the kernel's time in each.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Times<'a> {
    pub(crate) rounds: &'a [Round],
    pub(crate) kernel_ns: &'a [u64],
}

impl<'a> Times<'a> {
    /// Those of the rounds before this one.
    #[must_use]
    pub fn before(self, round: u32) -> Self {
        let count = self.rounds.partition_point(|earlier| earlier.round < round);
        let kernel_ns = self.kernel_ns.get(..count).unwrap_or_default();
        Self { rounds: &self.rounds[..count], kernel_ns }
    }

    /// The logarithm of the kernel's time in each round, if each has one.
    pub(crate) fn log_kernels(self) -> Option<impl Iterator<Item = f64> + use<'a>> {
        let logarithms = self.kernel_ns.iter().map(|&ns| (ns.max(1) as f64).ln());
        (self.kernel_ns.len() == self.rounds.len()).then_some(logarithms)
    }
}

impl From<(u32, u64, Vec<u64>)> for Round {
    fn from((round, batch, ns): (u32, u64, Vec<u64>)) -> Self {
        Self { round, batch, ns }
    }
}

impl From<Round> for (u32, u64, Vec<u64>) {
    fn from(round: Round) -> Self {
        (round.round, round.batch, round.ns)
    }
}
