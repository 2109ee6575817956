//! The report of `labelmark diff`.

use std::collections::BTreeMap;
use std::fmt;

use super::times::{Doubt, in_words};
use super::{Change, Diff};
use crate::Key;
use crate::stats::Estimate;

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} {} -> {}", self.key, self.what, self.before, self.after)
    }
}

impl fmt::Display for Diff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let overall = self.findings.workloads.iter();
        let overall =
            overall.map(|((workload, scheme), ratio)| format!("{workload} {scheme}: {ratio}"));
        let schemes =
            self.findings.schemes.iter().map(|(scheme, Estimate { value, low, high })| {
                format!("{scheme}: {} (ratio {low:.3} to {high:.3})", in_words(*value))
            });
        section(f, "The runs differ in", &self.context)?;
        section(f, "Datasets that changed, and were not compared", &self.changed_datasets)?;
        section(f, "Only in the first run", by_workload(&self.removed))?;
        section(f, "Only in the second run", by_workload(&self.added))?;
        section(f, "Time after / time before, geometric mean with its interval", overall)?;
        section(f, "Times that changed beyond the noise", &self.times)?;
        section(f, "Schemes whose time changed, over all their rows", schemes)?;
        section(f, "Timed out in one run only", &self.timeouts)?;
        section(f, "Answers, work counts and sizes that changed", &self.changes)?;
        if self.compared == 0 {
            return writeln!(f, "The runs have no rows in common.");
        }
        if self.findings.is_corrected {
            writeln!(f, "Times are compared as if the machine had kept one speed.")?;
        }
        for (doubt, rows) in &self.findings.untested {
            let cause = match doubt {
                Doubt::TooFewSamples => "with too few rounds or samples",
                Doubt::Busy => "measured on too busy a machine",
            };
            writeln!(f, "Rows {cause} to show a change in time: {rows}.")?;
        }
        writeln!(
            f,
            "Rows compared: {}. Changes in answers, work counts and sizes: {}. Changes in time: {}.",
            self.compared,
            self.changes.len(),
            self.times.len() + self.timeouts.len()
        )
    }
}

/// Names a few rows, and counts many.
fn by_workload(keys: &[Key]) -> Vec<String> {
    if keys.len() <= 20 {
        return keys.iter().map(Key::to_string).collect();
    }
    let mut counts: BTreeMap<_, usize> = BTreeMap::new();
    for key in keys {
        *counts.entry((&key.workload, &key.scheme)).or_default() += 1;
    }
    counts.iter().map(|((workload, scheme), n)| format!("{workload} {scheme}: {n} rows")).collect()
}

fn section(
    f: &mut fmt::Formatter<'_>,
    title: &str,
    lines: impl IntoIterator<Item = impl fmt::Display>,
) -> fmt::Result {
    let lines: String = lines.into_iter().map(|line| format!("  {line}\n")).collect();
    if lines.is_empty() { Ok(()) } else { writeln!(f, "{title}:\n{lines}") }
}
