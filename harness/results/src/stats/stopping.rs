//! When a case has had rounds enough.

use super::{Correction, student};
use crate::Times;
use crate::numbers::mean;

const LEAST_ROUNDS: usize = 4;

/// A few rounds often agree by luck, and stopping then would make intervals too narrow. So the
/// spread is pooled over the rows, and needs this many degrees of freedom.
const LEAST_FREEDOM: usize = 12;

/// Whether the rows of a case are known to within `precision`, such as 0.05 for ±5%, as a root
/// mean square and at the machine's usual speed.
pub fn is_settled(rows: &[Times<'_>], precision: f64) -> bool {
    let correction = Correction::fit(rows.iter().copied());
    let rows: Vec<_> = rows.iter().filter_map(|&row| correction.apply(row)).collect();
    let rounds = rows.iter().map(|row| row.rounds.len()).min().unwrap_or(0);
    if rounds < LEAST_ROUNDS || rows.len() * (rounds - 1) < LEAST_FREEDOM {
        return false;
    }
    let variances = rows.iter().map(|row| row.deviations().map(|(_, share)| share.powi(2)).sum());
    let reach = mean(variances).map(|variance| student::critical(rounds - 1) * variance.sqrt());
    reach.is_some_and(|reach| reach.exp_m1() <= precision)
}
