//! Medians, intervals, noise and ratios. `docs/methodology.md` gives the reasons for each.
//!
//! ```
//! use labelmark_results::{Round, stats};
//!
//! let rounds = [100, 102, 98].into_iter().zip(0..).map(|(ns, at)| Round::new(at, 1, vec![ns; 5]));
//! let rounds: Vec<_> = rounds.collect();
//! let timing = stats::timing(&rounds).unwrap();
//! assert_eq!((timing.ns.low, timing.ns.value, timing.ns.high), (98.0, 100.0, 102.0));
//! // Three rounds cannot give 95%, and the result says so.
//! assert_eq!(timing.confidence, 0.75);
//! // One process cannot show how another would differ, however many samples it takes.
//! assert!(!stats::timing(&rounds[..1]).unwrap().has_interval());
//! ```

mod correction;
mod estimate;
mod median;
mod ratio;
mod stopping;
mod student;

pub use estimate::Estimate;
pub use median::{NOISE_LIMIT, Noise, Timing, noise, timing};
pub use ratio::{geometric_mean, ratio};
pub use student::CONFIDENCE;
#[doc(hidden)]
pub use {
    crate::numbers::mean,
    correction::{Corrected, Correction},
    ratio::Ratio,
    stopping::is_settled,
};
