//! Which times changed, of rows, of workloads and of whole schemes.

use std::collections::BTreeMap;
use std::fmt;

use super::drift::{KernelChange, Pair, ratio};
use crate::numbers::{quantile, sorted};
use crate::stats::{CONFIDENCE, Correction, Estimate, NOISE_LIMIT, Ratio};
use crate::{Key, Row, units};

/// A smaller change of a whole scheme is not reported. Moving code in memory does as much.
const SCHEME_LIMIT: f64 = 0.03;

/// A row borrows this many degrees of freedom from its workload's other rows, if there are as many.
const BORROWED_FREEDOM: usize = 12;

/// A row whose time changed beyond the noise, and by more than [`NOISE_LIMIT`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TimeChange {
    /// The row.
    pub key: Key,
    /// Its nanoseconds in the first run.
    pub before: Estimate,
    /// Those in the second, had the machine kept its speed.
    pub after: Estimate,
}

/// Why a ratio has no interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Doubt {
    TooFewSamples,
    Busy,
}

/// The time after over the time before, as a geometric mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Summary {
    pub(super) estimate: Estimate,
    pub(super) doubt: Option<Doubt>,
}

/// What the times of two runs show, beyond single rows.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Findings {
    /// By workload and scheme.
    pub(super) workloads: BTreeMap<(String, String), Summary>,
    /// Those whose time changed, over all their rows.
    pub(super) schemes: Vec<(String, Estimate)>,
    /// The numbers of rows that cannot show a change.
    pub(super) untested: BTreeMap<Doubt, usize>,
    pub(super) is_corrected: bool,
}

/// Compares the times of rows, each given as it is before and after.
pub(super) fn compare(rows: &[(&Row, &Row)], kernel: KernelChange) -> (Findings, Vec<TimeChange>) {
    let mut pairs = Vec::new();
    // Peers have no kernel, and must not cost the schemes their correction.
    let kind = |(_, after): &(&Row, &Row)| (after.workload.clone(), after.kernel_ns.is_empty());
    for rows in grouped(rows, kind).into_values() {
        let correction = Correction::fit(
            rows.iter().flat_map(|&(before, after)| [before.times(), after.times()]),
        );
        pairs.extend(rows.into_iter().map(|(before, after)| Pair { before, after, correction }));
    }
    let is_corrected = pairs.iter().any(|pair| pair.correction.exponent > 0.0);
    let mut times = Findings { is_corrected, ..Findings::default() };
    for doubt in pairs.iter().filter_map(doubt) {
        *times.untested.entry(doubt).or_default() += 1;
    }
    let names = |pair: &Pair| (pair.after.workload.clone(), pair.after.scheme.clone());
    for (group, pairs) in grouped(&pairs, names) {
        let Some((ratio, doubt)) = summarize(pairs, kernel) else { continue };
        let estimate = ratio.estimate();
        let estimate = if doubt.is_some() { Estimate::exact(estimate.value) } else { estimate };
        times.workloads.insert(group, Summary { estimate, doubt });
    }

    let schemes = grouped(&pairs, |pair| pair.after.scheme.clone()).into_iter();
    let tested = schemes.filter_map(|(scheme, pairs)| match summarize(pairs, kernel)? {
        (ratio, None) => Some((scheme, ratio)),
        _ => None,
    });
    times.schemes = discoveries(tested, SCHEME_LIMIT);

    pairs.retain(|pair| doubt(pair).is_none());
    let workloads = grouped(&pairs, |pair| pair.after.workload.clone()).into_values();
    let tested = workloads.flat_map(|pairs| row_ratios(pairs, kernel));
    let change = |(pair, ratio): (Pair, Estimate)| {
        let (before, after) = (pair.before.timing()?.ns, pair.after.timing()?.ns);
        let after = after.scaled(before.value * ratio.value / after.value);
        Some(TimeChange { key: pair.after.key(), before, after })
    };
    let mut rows: Vec<_> =
        discoveries(tested, NOISE_LIMIT).into_iter().filter_map(change).collect();
    rows.sort_by(|a, b| a.key.cmp(&b.key));
    (times, rows)
}

/// The ratio of each row of one workload.
fn row_ratios(pairs: Vec<Pair>, kernel: KernelChange) -> Vec<(Pair, Ratio)> {
    let own = |pair| Some((pair, ratio(&[pair], kernel)?));
    let mut rows: Vec<_> = pairs.into_iter().filter_map(own).collect();
    let errors = sorted(rows.iter().filter_map(|(_, ratio)| ratio.standard_error()));
    if errors.len() > BORROWED_FREEDOM {
        let typical = quantile(&errors, 0.5);
        rows.iter_mut().for_each(|(_, ratio)| *ratio = ratio.moderated(typical, BORROWED_FREEDOM));
    }
    rows
}

fn grouped<T: Copy, K: Ord>(items: &[T], key: impl Fn(&T) -> K) -> BTreeMap<K, Vec<T>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    items.iter().for_each(|item| groups.entry(key(item)).or_default().push(*item));
    groups
}

fn doubt(&Pair { before, after, .. }: &Pair) -> Option<Doubt> {
    if before.busy || after.busy {
        return Some(Doubt::Busy);
    }
    (!before.is_repeated() || !after.is_repeated()).then_some(Doubt::TooFewSamples)
}

/// Leaves out the rows that met a busy machine, unless most did.
fn summarize(mut pairs: Vec<Pair>, kernel: KernelChange) -> Option<(Ratio, Option<Doubt>)> {
    let is_busy = |pair: &Pair| doubt(pair) == Some(Doubt::Busy);
    if 2 * pairs.iter().filter(|pair| is_busy(pair)).count() >= pairs.len() {
        return Some((ratio(&pairs, kernel)?, Some(Doubt::Busy)));
    }
    pairs.retain(|pair| !is_busy(pair));
    let ratio = ratio(&pairs, kernel)?;
    Some((ratio, (!ratio.has_interval()).then_some(Doubt::TooFewSamples)))
}

/// The ratios that differ from 1 by more than `limit`, and beyond what testing so many would turn
/// up by chance. This is Benjamini and Hochberg's procedure.
fn discoveries<T>(tested: impl Iterator<Item = (T, Ratio)>, limit: f64) -> Vec<(T, Estimate)> {
    let tested: Vec<_> = tested.filter_map(|(what, r)| Some((what, r, r.chance()?))).collect();
    let chances = sorted(tested.iter().map(|test| test.2));
    let step = (1.0 - CONFIDENCE) / chances.len() as f64;
    let passing = (1..).zip(chances).filter(|&(rank, chance)| chance <= f64::from(rank) * step);
    let Some((_, cut)) = passing.last() else { return Vec::new() };
    let found = tested.into_iter().filter(|test| test.2 <= cut);
    let found = found.map(|(what, ratio, _)| (what, ratio.estimate()));
    found.filter(|(_, ratio)| ratio.value.ln().abs() > limit.ln_1p()).collect()
}

/// Such as `1.10× slower`.
pub(super) fn in_words(ratio: f64) -> String {
    let (factor, word) = if ratio > 1.0 { (ratio, "slower") } else { (ratio.recip(), "faster") };
    format!("{}× {word}", units::number(factor))
}

impl fmt::Display for TimeChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, after) = (self.before.value, self.after.value);
        let change = in_words(after / before);
        write!(f, "{}: {} -> {}, {change}", self.key, units::time(before), units::time(after))
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Estimate { value, low, high } = self.estimate;
        match self.doubt {
            None => write!(f, "{value:.3} ({low:.3} to {high:.3})"),
            Some(Doubt::TooFewSamples) => write!(f, "{value:.3} (too few samples)"),
            Some(Doubt::Busy) => write!(f, "{value:.3} (busy machine)"),
        }
    }
}
