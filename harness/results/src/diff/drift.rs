//! Telling a change in the machine's speed from a change in the code.

use std::collections::BTreeSet;

use crate::numbers::{mean, quantile, sorted};
use crate::stats::{Correction, Ratio};
use crate::{Environment, Results, Row};

/// The quantile of the kernel's times that counts as the machine's full speed.
const FULL_SPEED: f64 = 0.005;

/// Each row follows the kernel a little more or less than its workload does, so a correction is
/// itself unsure by this share.
const DOUBT: f64 = 0.2;

/// How much slower the kernel itself is in the later run, as a logarithm.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct KernelChange {
    likely: f64,
    slack: f64,
}

impl KernelChange {
    pub(super) fn between(before: &Results, after: &Results) -> Self {
        let same = |field: fn(&Environment) -> &str| {
            let all = before.environments.iter().chain(&after.environments).map(field);
            matches!(Vec::from_iter(BTreeSet::from_iter(all))[..], [one] if !one.is_empty())
        };
        let full_speed = |results: &Results| {
            let kernels =
                sorted(results.rows.iter().filter_map(|row| row.times().log_kernels()).flatten());
            (!kernels.is_empty()).then(|| quantile(&kernels, FULL_SPEED))
        };
        let change = full_speed(after).zip(full_speed(before)).map_or(0.0, |(is, was)| is - was);
        match (same(|e| &e.cpu), same(|e| &e.executable)) {
            (true, true) => Self::default(),
            // Either it was compiled otherwise, or one run never saw the machine at full speed.
            (true, false) => Self { likely: change / 2.0, slack: change.abs() / 2.0 },
            (false, _) => Self { likely: change, slack: 0.0 },
        }
    }
}

/// One row in both runs.
#[derive(Clone, Copy)]
pub(super) struct Pair<'a> {
    pub(super) before: &'a Row,
    pub(super) after: &'a Row,
    /// That of its workload.
    pub(super) correction: Correction,
}

/// The time after over the time before, had the machine kept its speed.
pub(super) fn ratio(pairs: &[Pair<'_>], kernel: KernelChange) -> Option<Ratio> {
    let times = |pair: &Pair| {
        pair.correction.apply(pair.after.times()).zip(pair.correction.apply(pair.before.times()))
    };
    let times: Vec<_> = pairs.iter().filter_map(times).collect();
    let ratio = Ratio::unpaired(times.iter().map(|(after, before)| (after, before)))?;
    let exponent = mean(pairs.iter().map(|pair| pair.correction.exponent))?;
    let level = |row: &Row| mean(row.times().log_kernels()?);
    let slowdown = |pair: &Pair| Some(level(pair.after)? - level(pair.before)?);
    let drift = mean(pairs.iter().filter_map(slowdown)).unwrap_or(0.0) - kernel.likely;
    Some(ratio.shifted(exponent * kernel.likely, exponent * (kernel.slack + DOUBT * drift.abs())))
}
