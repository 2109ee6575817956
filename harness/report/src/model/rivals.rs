//! The times of contenders on common cases, brought to one speed of the machine.

use std::collections::HashMap;

use labelmark_results::Row;
use labelmark_results::stats::{Corrected, Correction, Estimate, Ratio};

use super::run::Case;

/// An interval that holds 1 but is wider than this factor shows a lack of samples, not a tie.
const WIDEST_TIE: f64 = 2.0;

/// Whether two contenders differ in time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Closeness {
    Apart,
    Tied,
    Unknown,
}

/// For each contender, its times in each case.
pub(super) struct Rivals<'a>(HashMap<&'a str, Vec<Option<Corrected>>>);

impl<'a> Rivals<'a> {
    /// `row` gives a contender's row in a case, if that counts.
    pub(super) fn new(
        contenders: impl Iterator<Item = &'a str>,
        cases: &[&Case<'a>],
        row: fn(&Case<'a>, &str) -> Option<&'a Row>,
    ) -> Self {
        let times = |name| cases.iter().map(move |case| row(case, name).map(Row::times));
        let contenders: Vec<_> = contenders.collect();
        let correction = Correction::fit(contenders.iter().flat_map(|name| times(name).flatten()));
        let corrected = |name| times(name).map(|times| correction.apply(times?)).collect();
        Self(contenders.iter().map(|&name| (name, corrected(name))).collect())
    }

    /// The time of one over that of the other, in the cases that both have.
    pub(super) fn ratio(&self, one: &str, other: &str) -> Option<Ratio> {
        let cases = self.0.get(one)?.iter().zip(self.0.get(other)?);
        Ratio::paired(cases.filter_map(|(one, other)| one.as_ref().zip(other.as_ref())))
    }

    pub(super) fn closeness(&self, one: &str, other: &str) -> Closeness {
        match self.ratio(one, other).filter(|ratio| ratio.has_interval()).map(Ratio::estimate) {
            Some(Estimate { low, high, .. }) if low > 1.0 || high < 1.0 => Closeness::Apart,
            Some(Estimate { low, high, .. }) if high / low <= WIDEST_TIE => Closeness::Tied,
            _ => Closeness::Unknown,
        }
    }
}
