//! Whether other programs are competing for the processor.

use std::time::Duration;

use crate::worker::Usage;

/// The machine is busy while workers wait for the processor more than this share of the time.
const BUSY_SHARE: f64 = 0.15;

/// The share is taken over about this much of the latest work. A short sample may escape a busy
/// machine where a long one never does, so no row is judged by its own turn alone.
const WINDOW: Duration = Duration::from_secs(1);

/// Work that is taken to have gone undisturbed before the first turn, so that one short wait at
/// the start raises no alarm.
const HEAD_START: Duration = Duration::from_millis(20);

/// The workers' elapsed and waiting time in seconds, with older turns weighing less.
pub(super) struct Machine {
    elapsed: f64,
    waited: f64,
}

impl Machine {
    pub(super) fn new() -> Self {
        Self { elapsed: HEAD_START.as_secs_f64(), waited: 0.0 }
    }

    pub(super) fn note(&mut self, Usage { elapsed, waited }: Usage) {
        let fade = (-elapsed.div_duration_f64(WINDOW)).exp();
        self.elapsed = self.elapsed * fade + elapsed.as_secs_f64();
        self.waited = self.waited * fade + waited.as_secs_f64();
    }

    pub(super) fn is_busy(&self) -> bool {
        self.waited > BUSY_SHARE * self.elapsed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_competitor_is_noticed_and_forgotten_but_one_short_wait_is_not() {
        let mut machine = Machine::new();
        let mut after = |turns, waited| {
            let [elapsed, waited] = [2, waited].map(Duration::from_millis);
            (0..turns).for_each(|_| machine.note(Usage { elapsed, waited }));
            machine.is_busy()
        };
        let seen = [after(1, 2), after(500, 0), after(500, 1), after(1, 0), after(1000, 0)];
        assert_eq!(seen, [false, false, true, true, false]);
    }
}
