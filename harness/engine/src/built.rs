//! A built scheme whose type is forgotten.

use labelmark_trait::{Counter, Receiver, Scheme};

use crate::{Amoebas, Joins, Labels, Positions, Queries, Subtrees, Updates};

/// A scheme built for one document. Its methods are those of its facets.
pub trait Built:
    Amoebas + Joins + Labels + Positions + Queries + Subtrees + Updates + Send + Sync
{
}

impl<S: Scheme> Built for Erased<S> {}

/// Whether a call counts its work. Each choice runs its own instantiation of the algorithms.
#[derive(Clone, Copy, Debug)]
pub enum Counting<'a> {
    /// With counting compiled out: for timed runs.
    Off,
    /// Into this counter.
    Into(&'a Counter),
}

/// What the facets are implemented for, so that their names never clash with [`Scheme`]'s.
pub(crate) struct Erased<S>(pub(crate) S);

pub(crate) struct Erase;

impl Receiver for Erase {
    type Output = Box<dyn Built>;

    fn receive<S: Scheme>(self, scheme: S) -> Box<dyn Built> {
        Box::new(Erased(scheme))
    }
}
