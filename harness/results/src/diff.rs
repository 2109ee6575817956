//! What changed between two runs.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::stats::{self, Estimate, NOISE_LIMIT};
use crate::{Key, Results, Round, Row, Status, units};

/// The differences between two runs. Its `Display` is the report of `labelmark diff`.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Diff {
    /// Differences in build, machine, suite and seeds, which may explain the rest.
    pub context: Vec<String>,
    /// Datasets of one name whose bytes or load options differ. Their rows are not compared.
    pub changed_datasets: Vec<String>,
    /// The number of rows that both runs have.
    pub compared: usize,
    /// Changes in what must be the same on every machine: answers, work counts, sizes.
    pub changes: Vec<Change>,
    /// Rows that ran out of time in one run only, which a slower machine may cause.
    pub timeouts: Vec<Change>,
    /// Changes in time beyond the noise.
    pub times: Vec<TimeChange>,
    /// By workload and scheme, the time after over the time before, as a geometric mean.
    pub overall: BTreeMap<(String, String), Estimate>,
    /// Rows that only the first run has.
    pub removed: Vec<Key>,
    /// Rows that only the second run has.
    pub added: Vec<Key>,
    /// By workload and scheme, how many pairs of rows have times.
    pairs: BTreeMap<(String, String), Pairs>,
}

#[derive(Clone, Debug, Default, PartialEq)]
struct Pairs {
    all: usize,
    /// Those with too few rounds or samples to show a change.
    unrepeated: usize,
}

/// A value that differs in one row.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the row, the value's name, and the value in each run")]
pub struct Change {
    pub key: Key,
    pub what: String,
    pub before: String,
    pub after: String,
}

/// A row whose intervals do not overlap, and whose medians differ by more than [`NOISE_LIMIT`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the row, and its nanoseconds in each run")]
pub struct TimeChange {
    pub key: Key,
    pub before: Estimate,
    pub after: Estimate,
}

impl Diff {
    /// Whether the runs have rows in common, and agree on all that no machine should change.
    pub fn is_identical(&self) -> bool {
        self.compared > 0 && self.changes.is_empty() && self.changed_datasets.is_empty()
    }
}

/// Compares two runs row by row. A document is recognized under another name by its hash.
pub fn diff(before: &Results, after: &Results) -> Diff {
    let mut diff = Diff { context: context(before, after), ..Diff::default() };
    let mut renamed = BTreeMap::new();
    for new in &after.datasets {
        let same = |old: &crate::Dataset| old.hash == new.hash && old.options == new.options;
        match before.dataset(&new.name) {
            Some(old) if same(old) => {}
            Some(_) => diff.changed_datasets.push(new.name.clone()),
            None => {
                let mut gone = before.datasets.iter().filter(|old| {
                    after.dataset(&old.name).is_none() && !renamed.contains_key(&old.name)
                });
                if let Some(old) = gone.find(|old| same(old)) {
                    renamed.insert(old.name.clone(), &new.name);
                }
            }
        }
    }

    let comparable = |row: &&Row| !diff.changed_datasets.contains(&row.dataset);
    let mut old_rows = BTreeMap::new();
    for row in before.rows.iter().filter(comparable) {
        let dataset = renamed.get(&row.dataset).copied().unwrap_or(&row.dataset).clone();
        old_rows.insert(Key { dataset, ..row.key() }, row);
    }
    let new_rows: BTreeMap<_, _> =
        after.rows.iter().filter(comparable).map(|row| (row.key(), row)).collect();

    let mut timed: BTreeMap<_, Vec<(&[Round], &[Round])>> = BTreeMap::new();
    for (key, new) in new_rows {
        let Some(old) = old_rows.remove(&key) else {
            diff.added.push(key);
            continue;
        };
        diff.compared += 1;
        diff.compare_facts(&key, old, new);
        if let (Some(was), Some(is), true) = (old.timing(), new.timing(), old.query == new.query) {
            let group = (key.workload.clone(), key.scheme.clone());
            timed.entry(group.clone()).or_default().push((&new.samples, &old.samples));
            let pairs = diff.pairs.entry(group).or_default();
            pairs.all += 1;
            if !(old.is_repeated() && new.is_repeated()) {
                pairs.unrepeated += 1;
            } else if clearly_above(was.ns, is.ns) || clearly_above(is.ns, was.ns) {
                diff.times.push(TimeChange { key, before: was.ns, after: is.ns });
            }
        }
    }
    diff.removed = old_rows.into_keys().collect();
    diff.overall = timed
        .into_iter()
        .filter_map(|(key, cases)| Some((key, stats::ratio(&cases, 0)?)))
        .collect();
    diff
}

fn clearly_above(slow: Estimate, fast: Estimate) -> bool {
    slow.low > fast.high && slow.value > fast.value * (1.0 + NOISE_LIMIT)
}

impl Diff {
    fn compare_facts(&mut self, key: &Key, old: &Row, new: &Row) {
        let change = |what: &str, before: Option<&str>, after: Option<&str>| Change {
            key: key.clone(),
            what: what.to_owned(),
            before: before.unwrap_or("none").to_owned(),
            after: after.unwrap_or("none").to_owned(),
        };
        if old.query != new.query {
            self.changes.push(change("query", old.query.as_deref(), new.query.as_deref()));
        } else if old.status != new.status {
            let pair = [old.status, new.status];
            let slow = pair.contains(&Status::Timeout) && pair.contains(&Status::Ok);
            let list = if slow { &mut self.timeouts } else { &mut self.changes };
            list.push(change("status", Some(old.status.name()), Some(new.status.name())));
        } else if matches!(old.status, Status::Ok | Status::Wrong) {
            let (before, after) = (facts(old), facts(new));
            for what in before.keys().chain(after.keys()).collect::<BTreeSet<_>>() {
                let [was, is] = [&before, &after].map(|facts| facts.get(what).map(String::as_str));
                if was != is {
                    self.changes.push(change(what, was, is));
                }
            }
        }
    }
}

/// The values of a row that no machine should change. Counts stay integers, lest a float round
/// a change away.
fn facts(row: &Row) -> BTreeMap<String, String> {
    let exact = row.all_metrics().into_iter().filter(|(_, metric)| metric.deterministic);
    let mut facts: BTreeMap<_, _> =
        exact.map(|(name, metric)| (name, metric.value.to_string())).collect();
    let answer = [("results", row.results), ("position_sum", row.position_sum)];
    let answer = answer.into_iter().filter_map(|(name, count)| Some((name, count?)));
    for (name, count) in answer.chain(row.work.iter().flat_map(|work| work.named())) {
        facts.insert(name.to_owned(), count.to_string());
    }
    for structure in row.footprint.iter().flat_map(|footprint| &footprint.structures) {
        facts.insert(format!("bytes of {}", structure.name), structure.bytes.to_string());
    }
    facts.extend(row.notes.get("value").map(|value| ("value".to_owned(), value.clone())));
    facts
}

fn context(before: &Results, after: &Results) -> Vec<String> {
    let describe = |results: &Results| {
        let mut all: BTreeMap<&str, BTreeSet<String>> = BTreeMap::new();
        let mut add = |what, value: &str| all.entry(what).or_default().insert(value.to_owned());
        add("suite", &format!("{} {}", results.suite.name, results.suite.hash));
        add("seeds", &format!("{:?}", results.seeds));
        for environment in &results.environments {
            let machine = [("cpu", environment.cpu.as_str()), ("os", environment.os.as_str())];
            for (what, value) in environment.build.named().into_iter().chain(machine) {
                add(what, value);
            }
            add("peers", &format!("{:?}", environment.peers));
        }
        all.into_iter().map(|(what, values)| (what, Vec::from_iter(values).join(", "))).collect()
    };
    let (before, after): (BTreeMap<_, _>, BTreeMap<_, _>) = (describe(before), describe(after));
    let pairs = before.iter().filter_map(|(what, was)| Some((what, was, after.get(what)?)));
    pairs
        .filter(|(_, was, is)| was != is)
        .map(|(what, was, is)| format!("{what}: {was} -> {is}"))
        .collect()
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} {} -> {}", self.key, self.what, self.before, self.after)
    }
}

impl fmt::Display for TimeChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, after) = (self.before.value, self.after.value);
        let (factor, word) =
            if after > before { (after / before, "slower") } else { (before / after, "faster") };
        let (before, after) = (units::time(before), units::time(after));
        write!(f, "{}: {before} -> {after}, {}× {word}", self.key, units::number(factor))
    }
}

impl fmt::Display for Diff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let overall = self.overall.iter().map(|(group, Estimate { value, low, high })| {
            let interval = match self.pairs.get(group) {
                Some(pairs) if 2 * pairs.unrepeated >= pairs.all => "too few samples".into(),
                _ => format!("{low:.3} to {high:.3}"),
            };
            format!("{} {}: {value:.3} ({interval})", group.0, group.1)
        });
        section(f, "The runs differ in", &self.context)?;
        section(f, "Datasets that changed, and were not compared", &self.changed_datasets)?;
        section(f, "Only in the first run", by_workload(&self.removed))?;
        section(f, "Only in the second run", by_workload(&self.added))?;
        section(f, "Time after / time before, geometric mean with its interval", overall)?;
        section(f, "Times that changed beyond the noise", &self.times)?;
        section(f, "Timed out in one run only", &self.timeouts)?;
        section(f, "Answers, work counts and sizes that changed", &self.changes)?;
        if self.compared == 0 {
            return writeln!(f, "The runs have no rows in common.");
        }
        if let rows @ 1.. = self.pairs.values().map(|pairs| pairs.unrepeated).sum::<usize>() {
            writeln!(f, "Rows with too few rounds or samples to show a change in time: {rows}.")?;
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
