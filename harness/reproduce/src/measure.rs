//! What is read from a set of rows: one number, with its interval.

use std::fmt;

use labelmark_results::stats::{Estimate, NOISE_LIMIT, Timing, geometric_mean};
use labelmark_results::{Row, Status, Support, Work, units};
use serde::Deserialize;

use crate::view::{Missing, View};

/// The steps of the measures `support` and `capability: …`, which makes them comparable.
const SUPPORT: [Support; 4] =
    [Support::Unsupported, Support::Fallback, Support::Index, Support::Labels];

/// The unit of those measures.
const CAPABILITY: &str = "capability";

/// A sum of named quantities, perhaps divided by another: `a + b / c`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(from = "String")]
pub(crate) struct Measure(String);

impl From<String> for Measure {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl Default for Measure {
    fn default() -> Self {
        Self("time".into())
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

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
    fn apply(self, values: impl ExactSizeIterator<Item = f64> + Clone) -> f64 {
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

impl Measure {
    /// Whether it has its own way of combining rows.
    pub(crate) fn is_index(&self) -> bool {
        crate::indexes::NAMES.contains(&self.0.as_str())
    }

    pub(crate) fn is_quotient(&self) -> bool {
        self.0.contains(" / ")
    }

    /// Whether it asks only which answers were right.
    pub(crate) fn counts_statuses(&self) -> bool {
        ["completeness", "correctness"].contains(&self.0.as_str())
    }

    /// Whether it describes the answer or how that came about, and not a cost.
    pub(crate) fn is_outcome(&self) -> bool {
        self.counts_statuses() || ["results", "support"].contains(&self.0.as_str())
    }

    /// Whether it also reads each row's twin on a smaller document.
    pub(crate) fn spans_documents(&self) -> bool {
        self.is_index() && self.0.ends_with("scalability")
    }

    /// Whether it reads what schemes say of themselves.
    pub(crate) fn is_declared(&self) -> bool {
        self.0.contains("capability: ")
    }

    /// Each quantity is combined over the rows first, so a quotient is a ratio of means.
    pub(crate) fn read(
        &self,
        view: &View,
        rows: &[&Row],
        combine: Option<Combine>,
    ) -> Result<Quantity, Missing> {
        let sum = |terms: &str| {
            let terms = terms.split(" + ").map(|name| combined(name.trim(), view, rows, combine));
            let terms: Vec<_> = terms.collect::<Result<_, _>>()?;
            let estimates: Vec<_> = terms.iter().map(|term| term.estimate).collect();
            Ok(Quantity {
                estimate: Combine::Sum.estimates(&estimates),
                unit: terms[0].unit.clone(),
            })
        };
        match self.0.split_once(" / ") {
            Some((above, below)) => Ok(sum(above)?.over(&sum(below)?)),
            None => sum(&self.0),
        }
    }
}

fn combined(
    name: &str,
    view: &View,
    rows: &[&Row],
    combine: Option<Combine>,
) -> Result<Quantity, Missing> {
    if rows.is_empty() {
        return Err(Missing::Unmatched("no measurement matches".into()));
    }
    if let Some(index) = crate::indexes::read(name, view, rows) {
        return index;
    }
    let values: Vec<_> =
        rows.iter().map(|row| of_row(name, view, row)).collect::<Result<_, _>>()?;
    let unit = values[0].unit.clone();
    let usual = match unit.as_str() {
        "ns" => Combine::Geomean,
        CAPABILITY => Combine::Min,
        _ => Combine::Mean,
    };
    let estimates: Vec<_> = values.iter().map(|value| value.estimate).collect();
    Ok(Quantity { estimate: combine.unwrap_or(usual).estimates(&estimates), unit })
}

pub(crate) fn of_row(name: &str, view: &View, row: &Row) -> Result<Quantity, Missing> {
    if let Some(quantity) = of_setting(name, view, row) {
        return Ok(quantity);
    }
    let absent = || Missing::Unmatched(format!("{} has no `{name}`", row.key()));
    match (name, row.status) {
        ("time", _) => time(row),
        ("response time", _) => {
            let setup = view.run.setup(&row.dataset, &row.scheme).ok_or_else(absent)?;
            let estimate = Combine::Sum.estimates(&[setup, time(row)?.estimate]);
            Ok(Quantity { estimate, unit: "ns".into() })
        }
        (_, Status::Ok) => {
            // A scheme's own count appears in a row only once it has counted something.
            let zero = || view.counts(name, row).then(|| Quantity::exact(0.0, ""));
            of_answer(name, row).or_else(zero).ok_or_else(absent)
        }
        _ => Err(Missing::failed(row)),
    }
}

fn time(row: &Row) -> Result<Quantity, Missing> {
    let estimate = match (row.timing(), row.status, row.exceeded_ns()) {
        (Some(timing), ..) => with_margin(timing, row),
        (.., Some(ns)) => Estimate { value: ns, low: ns, high: f64::INFINITY },
        (_, Status::Ok, _) => return Err(Missing::Unmatched(format!("{} has no time", row.key()))),
        _ => return Err(Missing::failed(row)),
    };
    Ok(Quantity { estimate, unit: "ns".into() })
}

/// One or two samples, or a single process, do not show the whole spread.
fn with_margin(timing: Timing, row: &Row) -> Estimate {
    let Estimate { value, low, high } = timing.ns;
    let margin = if timing.samples < 3 || row.samples.len() < 2 { 1.0 + NOISE_LIMIT } else { 1.0 };
    Estimate { value, low: low / margin, high: high * margin }
}

/// What is known of a row whether or not its answer was right.
fn of_setting(name: &str, view: &View, row: &Row) -> Option<Quantity> {
    let results = view.run.results;
    let dataset = || results.dataset(&row.dataset);
    let (value, unit) = match name.split_once(": ").unwrap_or((name, "")) {
        ("x", "") => (row.sweep.as_ref()?.x, ""),
        ("document size", "") => (dataset()?.bytes as f64, "bytes"),
        ("scale", "") => (dataset()?.scale?, ""),
        ("nodes", "") => (dataset()?.node_count() as f64, ""),
        ("nodes", kind) => (*dataset()?.nodes.get(kind)? as f64, ""),
        ("parameter", key) => {
            (results.contender(&row.scheme)?.parameters.get(key)?.parse().ok()?, "")
        }
        ("capability", operation) => {
            let all = &results.contender(&row.scheme)?.capabilities;
            let (_, support) = all.iter().find(|(name, _)| name == operation)?;
            (step(*support)?, CAPABILITY)
        }
        _ => return None,
    };
    Some(Quantity::exact(value, unit))
}

fn step(support: Support) -> Option<f64> {
    SUPPORT.iter().position(|&step| step == support).map(|step| step as f64)
}

fn of_answer(name: &str, row: &Row) -> Option<Quantity> {
    if name == "results" {
        return Some(Quantity::exact(row.results? as f64, ""));
    }
    if name == "support" {
        let shown = match row.work? {
            Work { fallbacks: 1.., .. } => Support::Fallback,
            Work { entries: 1.., .. } => Support::Index,
            _ => Support::Labels,
        };
        return Some(Quantity::exact(step(shown)?, CAPABILITY));
    }
    if let Some(wanted) = name.strip_prefix("structure: ") {
        let structures = &row.footprint.as_ref()?.structures;
        let found = structures.iter().find(|structure| structure.name == wanted)?;
        return Some(Quantity::exact(found.bytes as f64, "bytes"));
    }
    let (_, metric) = row.all_metrics().into_iter().find(|(other, _)| other == name)?;
    // A metric that is a time has no samples to show its spread.
    let margin = if metric.unit == "ns" { 1.0 + NOISE_LIMIT } else { 1.0 };
    let value = metric.value;
    let estimate = Estimate { value, low: value / margin, high: value * margin };
    value.is_finite().then_some(Quantity { estimate, unit: metric.unit })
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
