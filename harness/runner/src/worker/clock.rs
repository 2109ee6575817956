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
    scheduled: Option<Scheduled>,
}

impl Stopwatch {
    pub(crate) fn start() -> Self {
        Self { scheduled: Scheduled::now(), processor: processor_time(), start: Instant::now() }
    }

    pub(crate) fn stop(self) -> Usage {
        let elapsed = self.start.elapsed();
        let used = processor_time().zip(self.processor).map(|(now, then)| now.saturating_sub(then));
        let idle = used.map(|used| elapsed.saturating_sub(used));
        let queued = match self.scheduled.zip(Scheduled::now()) {
            // Waiting for a disk is the work's own cost, and Linux can tell that from queueing.
            Some((then, now)) if now.runs > then.runs => {
                Some(now.queued.saturating_sub(then.queued))
            }
            // A thread that never left its processor can only have lost time to a hypervisor.
            _ => None,
        };
        let waited = idle.into_iter().chain(queued).min();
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

/// What Linux's scheduler has counted for this thread.
#[derive(Clone, Copy)]
struct Scheduled {
    /// The time that it was ready to run, but not running.
    queued: Duration,
    /// How often it was given a processor.
    runs: u64,
}

impl Scheduled {
    fn now() -> Option<Self> {
        let text = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
        let mut counts = text.split_whitespace().skip(1).map(|count| count.parse().ok());
        Some(Self { queued: Duration::from_nanos(counts.next()??), runs: counts.next()?? })
    }
}
