//! Taking the machine's changing speed out of a comparison.
//!
//! Beside its samples a worker times the kernel, a small fixed piece of work. When that is slow, so
//! are the samples. Rivals meet slow spells by chance alone, so correcting for them narrows the
//! interval of a ratio and favours no one.

use crate::numbers::{mean, quantile, sorted};
use crate::{Round, Times};

/// Fewer degrees of freedom than this cannot show how times follow the kernel.
const LEAST_FREEDOM: usize = 12;

/// No work has been seen to follow the kernel more steeply.
const STEEPEST: f64 = 1.25;

/// How the times of some rows follow the kernel: as its time to a power.
#[derive(Clone, Copy, Debug, Default)]
pub struct Correction {
    /// Near 1 for short samples of work in the caches, and less for long ones. 0 changes nothing.
    pub(crate) exponent: f64,
    /// The logarithm of the kernel's time at the speed that times are brought to.
    usual: f64,
}

/// A row's times at the machine's usual speed, as logarithms of nanoseconds.
#[derive(Clone, Debug)]
pub struct Corrected {
    /// The median of all samples.
    pub(super) median: f64,
    /// Each round's number and median.
    pub(super) rounds: Vec<(u32, f64)>,
}

impl Correction {
    /// Fits the exponent to how each row varies from round to round. There is no correction unless
    /// all rows can have it; a peer's cannot, as the kernel does not run in its process.
    pub fn fit<'a>(rows: impl IntoIterator<Item = Times<'a>>) -> Self {
        let (mut product, mut squares, mut freedom, mut kernels) = (0.0, 0.0, 0, Vec::new());
        for row in rows.into_iter().filter(|row| !row.rounds.is_empty()) {
            let Some(own) = row.log_kernels() else { return Self::default() };
            let timed = |(round, kernel): (&Round, f64)| Some((round.median()?.ln(), kernel));
            let points: Vec<_> = row.rounds.iter().zip(own).filter_map(timed).collect();
            let Some(centre) = mean(points.iter().map(|point| point.1)) else { continue };
            for &(time, kernel) in &points {
                product += time * (kernel - centre);
                squares += (kernel - centre).powi(2);
                kernels.push(kernel);
            }
            freedom += points.len() - 1;
        }
        if freedom < LEAST_FREEDOM || squares < 1e-12 {
            return Self::default();
        }
        let exponent = (product / squares).clamp(0.0, STEEPEST);
        Self { exponent, usual: quantile(&sorted(kernels), 0.5) }
    }

    /// The row's times, if it has any.
    pub fn apply(self, row: Times<'_>) -> Option<Corrected> {
        let kernels = row.log_kernels().into_iter().flatten();
        Corrected::new(row.rounds, kernels.map(|kernel| self.exponent * (kernel - self.usual)))
    }
}

impl Corrected {
    /// `slowdowns` has the logarithm of each round's, or nothing.
    pub(super) fn new(rounds: &[Round], mut slowdowns: impl Iterator<Item = f64>) -> Option<Self> {
        let (mut all, mut medians) = (Vec::new(), Vec::new());
        for round in rounds {
            let factor = (-slowdowns.next().unwrap_or(0.0)).exp();
            all.extend(round.times().map(|time| time * factor));
            medians.extend(round.median().map(|time| (round.round, (time * factor).ln())));
        }
        (!all.is_empty())
            .then(|| Self { median: quantile(&sorted(all), 0.5).ln(), rounds: medians })
    }

    /// The median of each round, in nanoseconds.
    pub fn round_medians(&self) -> Vec<f64> {
        self.rounds.iter().map(|(_, time)| time.exp()).collect()
    }

    pub(super) fn centre(&self) -> f64 {
        mean(self.rounds.iter().map(|round| round.1)).unwrap_or(self.median)
    }

    /// Each round's share of the standard error of [`centre`](Self::centre): their squares add up
    /// to its variance. One round has none.
    pub(super) fn deviations(&self) -> impl Iterator<Item = (u32, f64)> {
        let (count, centre) = (self.rounds.len(), self.centre());
        let scale = ((count * (count - 1)) as f64).sqrt();
        let rounds = self.rounds.iter().filter(move |_| count > 1);
        rounds.map(move |&(round, time)| (round, (time - centre) / scale))
    }
}
