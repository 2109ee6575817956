//! A value with its interval.

use super::student;
use crate::numbers::mean;

/// A value with the bounds of its confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The best single value.
    pub value: f64,
    /// The lower bound.
    pub low: f64,
    /// The upper bound.
    pub high: f64,
}

impl Estimate {
    /// A value with no uncertainty.
    pub fn exact(value: f64) -> Self {
        Self { value, low: value, high: value }
    }

    /// The estimate multiplied by a positive factor.
    #[must_use]
    pub fn scaled(self, factor: f64) -> Self {
        Self { value: self.value * factor, low: self.low * factor, high: self.high * factor }
    }

    /// This value, in the interval of the mean of independent observations. It takes two.
    #[doc(hidden)]
    pub fn with_spread_of(self, observed: &[f64]) -> Option<Self> {
        let (low, high) = interval(observed)?;
        Some(Self::holding(self.value, low, high))
    }

    /// The same for the geometric mean, as times and their ratios err by factors.
    #[doc(hidden)]
    pub fn with_ratio_spread_of(self, observed: &[f64]) -> Option<Self> {
        // Relative to the value, equal observations give exactly that value back.
        let logarithms: Vec<_> = observed.iter().map(|x| (x / self.value).ln()).collect();
        let (low, high) = interval(&logarithms)?;
        Some(Self::holding(1.0, low.exp(), high.exp()).scaled(self.value))
    }

    /// A median need not lie in the interval of a mean, so that is stretched to hold it.
    pub(super) fn holding(value: f64, low: f64, high: f64) -> Self {
        Self { value, low: low.min(value), high: high.max(value) }
    }
}

fn interval(observed: &[f64]) -> Option<(f64, f64)> {
    let freedom = observed.len().checked_sub(1).filter(|&freedom| freedom > 0)?;
    let centre = mean(observed.iter().copied())?;
    let squares: f64 = observed.iter().map(|x| (x - centre).powi(2)).sum();
    let reach = student::critical(freedom) * (squares / (freedom * observed.len()) as f64).sqrt();
    reach.is_finite().then_some((centre - reach, centre + reach))
}
