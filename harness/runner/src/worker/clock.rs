//! Noticing that other programs want the processor.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

/// How long a piece of work took, and for how much of that it was kept from the processor.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Usage {
    pub(crate) elapsed: Duration,
    pub(crate) waited: Duration,
}

/// Compares this process's processor time with elapsed time.
pub(crate) struct Stopwatch {
    start: Instant,
    processor: Option<Duration>,
    queued: Option<Duration>,
}

impl Stopwatch {
    pub(crate) fn start() -> Self {
        Self { queued: queued_time(), processor: processor_time(), start: Instant::now() }
    }

    pub(crate) fn stop(self) -> Usage {
        let elapsed = self.start.elapsed();
        let since = |now: Option<Duration>, then| Some(now?.saturating_sub(then?));
        let idle = since(processor_time(), self.processor).map(|used| elapsed.saturating_sub(used));
        // Waiting for a disk or a peer is the work's own cost. Linux can tell that from queueing.
        let waited = idle.into_iter().chain(since(queued_time(), self.queued)).min();
        Usage { elapsed, waited: waited.unwrap_or_default() }
    }
}

#[cfg(unix)]
fn processor_time() -> Option<Duration> {
    use rustix::time::{ClockId, clock_gettime};
    clock_gettime(ClockId::ProcessCPUTime).try_into().ok()
}

#[cfg(not(unix))]
fn processor_time() -> Option<Duration> {
    None
}

/// The time that this thread has been ready to run, but not running.
fn queued_time() -> Option<Duration> {
    let counts = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    counts.split(' ').nth(1)?.parse().ok().map(Duration::from_nanos)
}
