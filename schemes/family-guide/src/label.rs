//! Labels that pair a number with a node of the guide.

use std::cmp::Ordering;

use labelmark_document::NodeId;
use labelmark_trait::{Meter, NodeTest, Scheme};

use crate::{PathId, PathIndex};

/// A number with its path, and the node's key if the label was read from a list.
#[derive(Clone, Copy, Debug)]
pub struct GuideLabel<N> {
    /// What the scheme computes with. On one path, numbers rise in document order.
    pub number: N,
    /// The node of the guide.
    pub path: PathId,
    key: NodeId,
}

impl<N> GuideLabel<N> {
    /// Keeps a label at 16 bytes, which an `Option` would not.
    const NO_KEY: NodeId = NodeId::new(u32::MAX);

    /// A label as a list holds it.
    #[inline]
    pub fn stored(number: N, path: PathId, key: NodeId) -> Self {
        Self { number, path, key }
    }

    /// A label computed from another. Its key takes a search in the extent of its path.
    #[inline]
    pub fn reconstructed(number: N, path: PathId) -> Self {
        Self { number, path, key: Self::NO_KEY }
    }

    /// The node's key, unless the label was reconstructed.
    #[inline]
    pub fn key(&self) -> Option<NodeId> {
        (self.key != Self::NO_KEY).then_some(self.key)
    }
}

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
