//! How much slower one contender is than another, over many cases.
//!
//! A slow process slows all its cases, so many cases do not make up for few rounds. The spread is
//! that of the rounds, each averaged over the cases first.

use std::collections::BTreeMap;

use super::{Corrected, Estimate, student};
use crate::Round;
use crate::numbers::mean;

/// The geometric mean of positive values, or none if there are none.
pub fn geometric_mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    mean(values.into_iter().map(f64::ln)).map(f64::exp)
}

/// The geometric mean over cases of the first's median time divided by the second's. Cases in
/// which either has no samples are left out.
///
/// The cases are fixed, so the interval covers the noise of measuring and not the choice of
/// cases. Rounds of the same number are compared as pairs. Unless most cases have two rounds on
/// both sides there is no interval, and both bounds are the value. The seed has no effect.
pub fn ratio(cases: &[(&[Round], &[Round])], _seed: u64) -> Option<Estimate> {
    let raw = |rounds| Corrected::new(rounds, std::iter::empty());
    let both = cases.iter().filter_map(|(first, second)| raw(first).zip(raw(second)));
    let (first, second): (Vec<_>, Vec<_>) = both.unzip();
    Some(Ratio::paired(first.iter().zip(&second))?.estimate())
}

/// A geometric mean of ratios. Its fields are logarithms.
#[derive(Clone, Copy, Debug)]
pub struct Ratio {
    /// From the medians of all samples.
    value: f64,
    /// From the means of the rounds, which is what the interval is for.
    centre: f64,
    spread: Option<Spread>,
    /// How far the centre may be off for other reasons than the spread of the rounds.
    slack: f64,
}

#[derive(Clone, Copy, Debug)]
struct Spread {
    standard_error: f64,
    freedom: usize,
}

impl Ratio {
    /// Of rivals that took turns in one run, so that a round's drift cancels.
    pub fn paired<'a>(cases: impl Iterator<Item = (&'a Corrected, &'a Corrected)>) -> Option<Self> {
        Self::new(cases, |mut first, second| {
            for (round, deviation) in second.deviations {
                *first.deviations.entry(round).or_default() -= deviation;
            }
            let freedom = first.freedom.min(second.freedom) as usize;
            Spread { standard_error: first.variance().sqrt(), freedom }
        })
    }

    /// Of two runs, by Welch's method.
    pub fn unpaired<'a>(
        cases: impl Iterator<Item = (&'a Corrected, &'a Corrected)>,
    ) -> Option<Self> {
        Self::new(cases, |first, second| {
            let variance = first.variance() + second.variance();
            let share = |side: &Side| (side.variance() / variance).powi(2) / side.freedom;
            let freedom = (1.0 / (share(&first) + share(&second)) + 1e-9) as usize;
            Spread { standard_error: variance.sqrt(), freedom: freedom.max(1) }
        })
    }

    fn new<'a>(
        cases: impl Iterator<Item = (&'a Corrected, &'a Corrected)>,
        spread: impl FnOnce(Side, Side) -> Spread,
    ) -> Option<Self> {
        let cases: Vec<_> = cases.collect();
        let value = mean(cases.iter().map(|(first, second)| first.median - second.median))?;
        let centre = mean(cases.iter().map(|(first, second)| first.centre() - second.centre()))?;
        let repeated = cases.iter().filter(|(a, b)| a.rounds.len() > 1 && b.rounds.len() > 1);
        let (first, second): (Vec<_>, Vec<_>) = repeated.copied().unzip();
        // A few cases with one round do not void the interval of the mean.
        let has_spread = 2 * first.len() > cases.len();
        let spread = has_spread.then(|| spread(Side::of(&first), Side::of(&second)));
        Some(Self { value, centre, spread, slack: 0.0 })
    }

    /// The ratio times e to the power `shift`, which may itself be off by `slack`.
    #[must_use]
    pub(crate) fn shifted(self, shift: f64, slack: f64) -> Self {
        Self { value: self.value + shift, centre: self.centre + shift, slack, ..self }
    }

    pub(crate) fn standard_error(self) -> Option<f64> {
        self.spread.map(|spread| spread.standard_error)
    }

    /// Blends in the standard error of ratios like it, as if from `weight` more degrees of freedom.
    /// A few rounds tell so little of their own spread that no change in them could be shown.
    #[must_use]
    pub(crate) fn moderated(self, typical: f64, weight: usize) -> Self {
        let blend = |Spread { standard_error, freedom }| {
            let squares = standard_error.powi(2) * freedom as f64 + typical.powi(2) * weight as f64;
            let freedom = freedom + weight;
            Spread { standard_error: (squares / freedom as f64).sqrt(), freedom }
        };
        Self { spread: self.spread.map(blend), ..self }
    }

    /// Whether there were rounds enough for an interval.
    pub fn has_interval(self) -> bool {
        self.spread.is_some()
    }

    /// The ratio. Without an interval both bounds are the value.
    pub fn estimate(self) -> Estimate {
        let Some(Spread { standard_error, freedom }) = self.spread else {
            return Estimate::exact(self.value.exp());
        };
        let reach = student::critical(freedom) * standard_error + self.slack;
        Estimate::holding(
            self.value.exp(),
            (self.centre - reach).exp(),
            (self.centre + reach).exp(),
        )
    }

    /// The chance of a ratio this far from 1 if nothing differs.
    pub(crate) fn chance(self) -> Option<f64> {
        let Spread { standard_error, freedom } = self.spread?;
        let distance = self.centre.abs() - self.slack;
        Some(if distance > 0.0 { student::tails(distance / standard_error, freedom) } else { 1.0 })
    }
}

/// The spread of one contender's mean over the cases.
struct Side {
    /// By round.
    deviations: BTreeMap<u32, f64>,
    freedom: f64,
}

impl Side {
    fn of(cases: &[&Corrected]) -> Self {
        let mut deviations = BTreeMap::new();
        for (round, deviation) in cases.iter().flat_map(|case| case.deviations()) {
            *deviations.entry(round).or_default() += deviation / cases.len() as f64;
        }
        let rounds = mean(cases.iter().map(|case| case.rounds.len() as f64));
        Self { deviations, freedom: rounds.map_or(1.0, |rounds| rounds - 1.0) }
    }

    fn variance(&self) -> f64 {
        self.deviations.values().map(|deviation| deviation.powi(2)).sum()
    }
}
