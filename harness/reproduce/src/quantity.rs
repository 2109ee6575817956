//! A number with its unit and interval, and how several become one.

use std::fmt;

use labelmark_results::stats::{Estimate, geometric_mean};
use labelmark_results::{Support, units};
use serde::Deserialize;

/// The steps of the measures `support` and `capability: …`, which makes them comparable.
pub(crate) const SUPPORT: [Support; 4] =
    [Support::Unsupported, Support::Fallback, Support::Index, Support::Labels];

/// The unit of those measures.
pub(crate) const CAPABILITY: &str = "capability";

/// How the values of several rows become one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Combine {
    Geomean,
    Mean,
    Sum,
    Min,
    Max,
}

impl Combine {
    pub(crate) fn apply(self, values: impl ExactSizeIterator<Item = f64> + Clone) -> f64 {
        let count = values.len() as f64;
        match self {
            // The logarithm would spoil an exact value, and one count of 0 would hide all others.
            Self::Geomean if count > 1.0 && values.clone().any(|value| value != 0.0) => {
                let positive = values.map(|value| if value == 0.0 { 1.0 } else { value });
                geometric_mean(positive).unwrap_or(f64::NAN)
            }
            Self::Geomean | Self::Mean => values.sum::<f64>() / count,
            Self::Sum => values.sum(),
            Self::Min => values.fold(f64::INFINITY, f64::min),
            Self::Max => values.fold(f64::NEG_INFINITY, f64::max),
        }
    }

    /// Each of these is monotone, so bounds combine into bounds.
    pub(crate) fn estimates(self, all: &[Estimate]) -> Estimate {
        let part = |part: fn(&Estimate) -> f64| self.apply(all.iter().map(part));
        Estimate { value: part(|e| e.value), low: part(|e| e.low), high: part(|e| e.high) }
    }
}

/// A number with its unit. After a timeout its upper bound is infinite.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Quantity {
    pub estimate: Estimate,
    pub unit: String,
}

impl Quantity {
    pub(crate) fn exact(value: f64, unit: &str) -> Self {
        Self { estimate: Estimate::exact(value), unit: unit.into() }
    }

    /// Two zeros are equal, so their ratio is 1.
    pub(crate) fn over(&self, other: &Self) -> Self {
        let divide = |a: f64, b: f64| if a == b { 1.0 } else { a / b };
        let (a, b) = (self.estimate, other.estimate);
        let estimate = Estimate {
            value: divide(a.value, b.value),
            low: divide(a.low, b.high),
            high: divide(a.high, b.low),
        };
        Self {
            estimate,
            unit: if self.unit == other.unit { String::new() } else { self.unit.clone() },
        }
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        let (a, b) = (self.estimate, other.estimate);
        let estimate =
            Estimate { value: a.value - b.value, low: a.low - b.high, high: a.high - b.low };
        Self { estimate, unit: self.unit.clone() }
    }

    pub(crate) fn is_capability(&self) -> bool {
        self.unit == CAPABILITY
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Estimate { value, low, high } = self.estimate;
        match SUPPORT.get(value as usize) {
            Some(support) if self.is_capability() => f.write_str(support.name()),
            None if self.is_capability() => f.write_str(&units::count(value)),
            _ if high.is_infinite() && low.is_finite() => {
                write!(f, "> {}", units::quantity(low, &self.unit))
            }
            _ => f.write_str(&units::quantity(value, &self.unit)),
        }
    }
}

/// A published number in the units of measurements, so that both are shown alike.
pub(crate) fn published(value: f64, unit: &str) -> Quantity {
    let (factor, unit) = match unit {
        "µs" | "us" => (1e3, "ns"),
        "ms" => (1e6, "ns"),
        "s" => (1e9, "ns"),
        "kB" | "KB" => (1e3, "bytes"),
        "MB" => (1e6, "bytes"),
        "GB" => (1e9, "bytes"),
        other => (1.0, other),
    };
    Quantity::exact(value * factor, unit)
}
