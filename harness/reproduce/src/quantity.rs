//! A number with its unit and interval, and how several become one.

use std::f64::consts::SQRT_2;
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

    /// One quantity of several, which must not be none, in the unit of the first.
    pub(crate) fn quantities(self, all: &[Quantity]) -> Quantity {
        // Each of these is monotone, so bounds combine into bounds.
        let part = |part: fn(&Estimate) -> f64| self.apply(all.iter().map(|q| part(&q.estimate)));
        let bounds =
            Estimate { value: part(|e| e.value), low: part(|e| e.low), high: part(|e| e.high) };
        let parts = Vec::from_iter(all);
        let combined = Quantity::new(bounds, &all[0].unit).with_doubts_of(&parts);
        match self {
            // The least in each round would be lower than anyone's own time.
            Self::Min | Self::Max if all.len() > 1 => combined,
            _ => combined
                .by_round(&parts, Errs::ByFactors, |values| self.apply(values.iter().copied())),
        }
    }
}

/// A number with its unit. After a timeout its upper bound is infinite.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Quantity {
    pub estimate: Estimate,
    pub unit: String,
    /// Its value in each round, if it comes from times that have the same rounds; otherwise empty.
    /// Drift then cancels within a round, and the interval comes from how the rounds differ.
    rounds: Vec<f64>,
    /// Whether a time in it was taken while the machine was busy.
    pub busy: bool,
    /// Whether a time in it has one round, so that its bounds are a precaution and no interval.
    pub unrepeated: bool,
}

/// How the rounds of a quantity scatter.
#[derive(Clone, Copy)]
pub(crate) enum Errs {
    /// As times and their ratios do.
    ByFactors,
    /// As differences and slopes do, which may be negative.
    ByAmounts,
}

impl Quantity {
    pub(crate) fn new(estimate: Estimate, unit: &str) -> Self {
        Self { estimate, unit: unit.into(), rounds: Vec::new(), busy: false, unrepeated: false }
    }

    pub(crate) fn exact(value: f64, unit: &str) -> Self {
        Self::new(Estimate::exact(value), unit)
    }

    /// A time from one round. Shared machines change their speed up to twofold, so two such times
    /// must be further apart than that to decide anything.
    pub(crate) fn unrepeated(ns: f64) -> Self {
        let bounds = Estimate { value: ns, low: ns / SQRT_2, high: ns * SQRT_2 };
        Self { unrepeated: true, ..Self::new(bounds, "ns") }
    }

    fn with_doubts_of(self, parts: &[&Self]) -> Self {
        let any = |has: fn(&Self) -> bool| parts.iter().any(|part| has(part));
        Self { busy: any(|part| part.busy), unrepeated: any(|part| part.unrepeated), ..self }
    }

    pub(crate) fn busy_if(self, busy: bool) -> Self {
        Self { busy, ..self }
    }

    /// The same value, with the interval that these rounds give, if they give one.
    pub(crate) fn with_rounds(self, rounds: Vec<f64>, errs: Errs) -> Self {
        let estimate = match errs {
            Errs::ByFactors => self.estimate.with_ratio_spread_of(&rounds),
            Errs::ByAmounts => self.estimate.with_spread_of(&rounds),
        };
        match estimate {
            Some(estimate) => Self { estimate, rounds, unrepeated: false, ..self },
            None => self,
        }
    }

    /// This result of `formula` on `parts`, with the interval of its results round by round. It
    /// keeps its own bounds unless each part is exact or has those rounds.
    pub(crate) fn by_round(
        self,
        parts: &[&Self],
        errs: Errs,
        formula: impl Fn(&[f64]) -> f64,
    ) -> Self {
        let count = parts.iter().map(|part| part.rounds.len()).max().unwrap_or(0);
        let at = |round: usize, part: &Self| match part.rounds.len() {
            0 if part.estimate.low == part.estimate.high => Some(part.estimate.value),
            own => (own == count).then(|| part.rounds[round]),
        };
        let values = |round| parts.iter().map(|part| at(round, part)).collect::<Option<Vec<_>>>();
        let rounds = (0..count).map(|round| Some(formula(&values(round)?)));
        self.with_doubts_of(parts)
            .with_rounds(rounds.collect::<Option<_>>().unwrap_or_default(), errs)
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
        let unit = if self.unit == other.unit { "" } else { &self.unit };
        Self::new(estimate, unit).by_round(&[self, other], Errs::ByFactors, |v| divide(v[0], v[1]))
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        let (a, b) = (self.estimate, other.estimate);
        let estimate =
            Estimate { value: a.value - b.value, low: a.low - b.high, high: a.high - b.low };
        Self::new(estimate, &self.unit).by_round(&[self, other], Errs::ByAmounts, |v| v[0] - v[1])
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
