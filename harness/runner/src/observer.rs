//! Hearing how a run is going.

/// Hears how a run is going. `()` ignores it all.
pub trait Observer {
    /// The run has taken up something else.
    fn activity(&mut self, _activity: &str) {}

    /// Measuring starts, and this much effort lies ahead. Effort is roughly proportional to time.
    fn expect_effort(&mut self, _total: u64) {}

    /// This much more of the effort is done.
    fn advance(&mut self, _effort: u64) {}

    /// Something that the user should know, but that does not stop the run.
    fn warning(&mut self, _warning: &str) {}

    /// A line that a scheme printed.
    fn output(&mut self, _line: &str) {}

    /// Whether the run should stop now, keeping what it has measured.
    fn wants_to_stop(&self) -> bool {
        false
    }
}

impl Observer for () {}
