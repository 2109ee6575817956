//! Student's t distribution, which comparisons of times rest on.

use std::f64::consts::FRAC_2_PI;

/// The confidence that intervals aim at.
pub const CONFIDENCE: f64 = 0.95;

/// The chance of a value beyond ±`t`, with `freedom` ≥ 1 degrees of freedom.
pub(super) fn tails(t: f64, freedom: usize) -> f64 {
    // For whole degrees of freedom the integral is a finite series in this angle.
    let angle = (t.abs() / (freedom as f64).sqrt()).atan();
    let (sin, cos) = angle.sin_cos();
    let is_odd = freedom % 2 == 1;
    let (mut term, mut sum) = (if is_odd { cos } else { 1.0 }, 0.0);
    for power in (freedom % 2..freedom.saturating_sub(1)).step_by(2) {
        sum += term;
        term *= cos * cos * (power + 1) as f64 / (power + 2) as f64;
    }
    let within = if is_odd { FRAC_2_PI * (angle + sin * sum) } else { sin * sum };
    (1.0 - within).max(0.0)
}

/// How many standard errors an interval reaches to each side.
pub(super) fn critical(freedom: usize) -> f64 {
    let (mut low, mut high) = (1.0, 13.0);
    while high - low > 1e-6 {
        let middle = f64::midpoint(low, high);
        *(if tails(middle, freedom) > 1.0 - CONFIDENCE { &mut low } else { &mut high }) = middle;
    }
    high
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_values_are_those_of_the_tables() {
        for (freedom, t) in [(1, 12.706), (2, 4.303), (3, 3.182), (6, 2.447), (120, 1.980)] {
            assert!((critical(freedom) - t).abs() < 1e-3, "{freedom}");
        }
        assert!((tails(4.587, 10) - 0.001).abs() < 1e-6);
        assert_eq!((tails(0.0, 5), tails(f64::INFINITY, 5)), (1.0, 0.0));
    }
}
