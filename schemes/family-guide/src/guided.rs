//! What a scheme tells the algorithms over its path index.

use std::cmp::Ordering;

use labelmark_trait::{Meter, NodeTest, Scheme};

use crate::label::GuideLabel;
use crate::{PathId, PathIndex};

/// A scheme that keeps its labels in a [`PathIndex`], and can so use the [`steps`](super::steps).
/// It must reconstruct [parents](Scheme::parent).
pub trait Guided: Scheme<Label = GuideLabel<<Self as Guided>::Number>> {
    /// The number in a label.
    type Number: Copy + Send + Sync + 'static;

    /// Whether numbers give document order across paths. If not, a list that spans paths is an
    /// auxiliary structure, and an answer from it is a fallback.
    const ORDERS_ACROSS_PATHS: bool = true;

    /// The index.
    fn index(&self) -> &PathIndex<Self::Number>;

    /// Given a node on `upper` and an entry on `lower`, which is `upper` or a path below it, the
    /// function tells whether the entry lies before the node's subtree, in it, or after it.
    fn locator(
        &self,
        upper: PathId,
        lower: PathId,
    ) -> impl Fn(&Self::Number, &Self::Number) -> Ordering;
}

/// Notes that an answer comes from the [list](PathIndex::list) of a test.
#[inline]
pub(crate) fn note_list<S: Guided>(scheme: &S, test: NodeTest, meter: impl Meter) {
    if !S::ORDERS_ACROSS_PATHS && scheme.index().has_name_list(test) {
        meter.fallback();
    }
}
