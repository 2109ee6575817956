//! One named value of one row.

use labelmark_results::stats::{Estimate, NOISE_LIMIT, Timing};
use labelmark_results::{Row, Status, Support, Work};

use crate::quantity::{CAPABILITY, Combine, Quantity, SUPPORT};
use crate::view::{Missing, View};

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

pub(crate) fn time(row: &Row) -> Result<Quantity, Missing> {
    let estimate = match (row.timing(), row.status, row.exceeded_ns()) {
        (Some(timing), ..) => with_margin(timing, row),
        (.., Some(ns)) => Estimate { value: ns, low: ns, high: f64::INFINITY },
        (_, Status::Ok, _) => return Err(Missing::Unmatched(format!("{} has no time", row.key()))),
        _ => return Err(Missing::failed(row)),
    };
    Ok(Quantity { estimate, unit: "ns".into() })
}

/// One or two samples, or a single process, do not show the whole spread.
pub(crate) fn with_margin(timing: Timing, row: &Row) -> Estimate {
    let Estimate { value, low, high } = timing.ns;
    let margin = if timing.samples < 3 || row.samples.len() < 2 { 1.0 + NOISE_LIMIT } else { 1.0 };
    Estimate { value, low: low / margin, high: high * margin }
}

/// What is known of a row whether or not its answer was right.
pub(crate) fn of_setting(name: &str, view: &View, row: &Row) -> Option<Quantity> {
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

pub(crate) fn step(support: Support) -> Option<f64> {
    SUPPORT.iter().position(|&step| step == support).map(|step| step as f64)
}

pub(crate) fn of_answer(name: &str, row: &Row) -> Option<Quantity> {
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
