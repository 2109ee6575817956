//! The time of one row.

use super::{CONFIDENCE, Estimate};
use crate::Round;
use crate::numbers::{quantile, sorted};

/// The spread, relative to the median, above which a row is noisy.
pub const NOISE_LIMIT: f64 = 0.10;

/// The median time of one evaluation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Timing {
    /// The median and its interval, in nanoseconds. Without an interval both bounds are the median.
    pub ns: Estimate,
    /// The interval's confidence. It is below [`CONFIDENCE`] with fewer than six rounds, and 0
    /// with one, which gives no interval.
    pub confidence: f64,
    /// The number of samples.
    pub samples: usize,
}

impl Timing {
    /// Whether there were rounds enough for an interval.
    pub fn has_interval(&self) -> bool {
        self.confidence > 0.0
    }
}

/// How steady a row's samples are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Noise {
    /// There are fewer than three samples.
    Unknown,
    /// Neither spread passes [`NOISE_LIMIT`].
    Quiet,
    /// The typical round's interquartile range passes it.
    WithinRounds,
    /// That of the rounds' medians passes it; or their range, if there are at most four.
    AcrossRounds,
}

impl Noise {
    /// Whether the samples were seen to spread.
    pub fn is_noisy(self) -> bool {
        matches!(self, Self::WithinRounds | Self::AcrossRounds)
    }

    /// The word in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unknown => "unknown",
            Self::Quiet => "quiet",
            Self::WithinRounds => "within-rounds",
            Self::AcrossRounds => "across-rounds",
        }
    }
}

/// The median of all samples with a distribution-free interval, or none without samples.
///
/// Samples of one round share a process and a moment, so a round is one observation. The interval
/// comes from the rounds' medians.
pub fn timing(rounds: &[Round]) -> Option<Timing> {
    let all = sorted(rounds.iter().flat_map(Round::times));
    let value = (!all.is_empty()).then(|| quantile(&all, 0.5))?;
    let (low, high, confidence) = bounds(&sorted(rounds.iter().filter_map(Round::median)));
    Some(Timing { ns: Estimate::holding(value, low, high), confidence, samples: all.len() })
}

/// Whether the samples spread within or across rounds.
pub fn noise(rounds: &[Round]) -> Noise {
    let rounds = rounds.iter().filter(|round| !round.ns.is_empty());
    let rounds: Vec<_> = rounds.map(|round| sorted(round.times())).collect();
    if rounds.iter().map(Vec::len).sum::<usize>() < 3 {
        return Noise::Unknown;
    }
    let quartile_range = |sorted: &[f64]| quantile(sorted, 0.75) - quantile(sorted, 0.25);
    let medians = sorted(rounds.iter().map(|round| quantile(round, 0.5)));
    let ranges = sorted(rounds.iter().map(|round| quartile_range(round)));
    // The range grows with the number of rounds, and more of them must not look worse.
    let across = match medians[..] {
        [least, .., most] if medians.len() <= 4 => most - least,
        _ => quartile_range(&medians),
    };
    let limit = NOISE_LIMIT * quantile(&medians, 0.5);
    if across > limit {
        Noise::AcrossRounds
    } else if quantile(&ranges, 0.5) > limit {
        Noise::WithinRounds
    } else {
        Noise::Quiet
    }
}

/// The closest pair of order statistics that holds the median with [`CONFIDENCE`], or else the
/// extremes; and the confidence of that pair.
fn bounds(sorted: &[f64]) -> (f64, f64, f64) {
    let n = sorted.len();
    // The number of values below the true median is binomial. `tail` is the chance that it is
    // at most `dropped`. A term is `choose * 2^-halvings`, scaled late lest it underflow.
    let (mut choose, mut halvings) = (1.0, n as f64);
    let (mut dropped, mut tail) = (0, (-halvings).exp2());
    loop {
        choose *= (n - dropped) as f64 / (dropped + 1) as f64;
        if choose > 2f64.powi(512) {
            choose /= 2f64.powi(512);
            halvings -= 512.0;
        }
        let wider = tail + choose * (-halvings).exp2();
        if 1.0 - 2.0 * wider < CONFIDENCE {
            break;
        }
        (dropped, tail) = (dropped + 1, wider);
    }
    (sorted[dropped], sorted[n - 1 - dropped], 1.0 - 2.0 * tail)
}
