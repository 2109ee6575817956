//! Running an engine that compiles itself until it has stopped getting faster.

use std::time::{Duration, Instant};

use crate::Failure;

/// Batches grow until each takes this long, so that the engine hardly rests.
const WINDOW: Duration = Duration::from_millis(10);

/// A time counts as falling if it is below this share of the best before it.
const GAIN: f64 = 0.97;

/// Warming up ends after this many quiet periods, even if the times still fall.
pub(super) const PATIENCE: u32 = 20;

/// Runs batches until, for the period `quiet`, the time of an execution has not fallen and the
/// engine has not been compiling. `run` gives a batch's time, and whether the engine is compiling.
pub(super) fn warm_up(
    quiet: Duration,
    since: Instant,
    mut run: impl FnMut(u64) -> Result<(Duration, bool), Failure>,
) -> Result<(), Failure> {
    let (mut batch, mut best, mut gained) = (1_u32, f64::INFINITY, Instant::now());
    while gained.elapsed() < quiet && since.elapsed() < quiet * PATIENCE {
        let start = Instant::now();
        let (time, compiling) = run(batch.into())?;
        let each = time.as_secs_f64() / f64::from(batch);
        if compiling || each < best * GAIN {
            (best, gained) = (each.min(best), Instant::now());
        }
        if start.elapsed() < WINDOW {
            batch = batch.saturating_mul(2);
        }
    }
    Ok(())
}
