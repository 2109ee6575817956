//! The label, and the arithmetic of a complete tree.

use labelmark_document::NodeId;
use labelmark_wide::{Divisor, Integer};

/// A breadth-first rank with its level, and the node's key if the label was read from a list.
#[derive(Clone, Copy, Debug)]
pub struct Label<N> {
    pub(crate) number: N,
    pub(crate) level: u32,
    pub(crate) key: NodeId,
}

/// Keeps a label at 16 or 40 bytes, which an `Option` would not.
pub(crate) const NO_KEY: NodeId = NodeId::new(u32::MAX);

impl<N> Label<N> {
    #[inline]
    pub(crate) fn stored(number: N, level: u32, key: NodeId) -> Self {
        Self { number, level, key }
    }

    #[inline]
    pub(crate) fn key(&self) -> Option<NodeId> {
        (self.key != NO_KEY).then_some(self.key)
    }
}

/// Every subtree of a complete tree looks like the whole, so level *i* also describes the nodes
/// *i* levels below any node.
impl<V: Integer> Level<V> {
    /// The first descendant that many levels below.
    #[inline]
    pub(crate) fn first_below(&self, rank: &V) -> V {
        rank.minus(&1.into()).times(self.size.value()).plus(&self.first)
    }

    /// The ancestor that many levels above.
    #[inline]
    pub(crate) fn above(&self, rank: &V) -> V {
        rank.minus(&self.first).over(&self.size).plus(&1.into())
    }
}

/// A level of the complete tree.
#[derive(Debug)]
pub(crate) struct Level<V> {
    /// Its first rank.
    pub(crate) first: V,
    /// Its number of nodes: a power of the fan-out.
    pub(crate) size: Divisor<V>,
}
