//! What every facet has in common.

use labelmark_trait::Counter;

/// Whether a call counts its work. Each choice runs its own copy of the algorithms.
#[derive(Clone, Copy, Debug)]
pub enum Counting<'a> {
    /// With counting compiled out: for timed runs.
    Off,
    /// Into this counter.
    Into(&'a Counter),
}

/// What the facets are implemented for, so that their names never clash with [`Scheme`]'s.
pub(crate) struct Erased<S>(pub(crate) S);
