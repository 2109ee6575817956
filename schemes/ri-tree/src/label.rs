//! The label and its fork.

use labelmark_document::{NodeId, Tree};
use labelmark_trait::algorithms::Ranked;
use labelmark_trait::{BuildError, LabelBits};

/// A node's interval, and where its parent's begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub(crate) first: u32,
    pub(crate) last: u32,
    /// 0 for the root.
    pub(crate) parent: u32,
    pub(crate) node: NodeId,
}

impl Label {
    pub(crate) fn check_range(tree: &Tree) -> Result<(), BuildError> {
        if tree.node_count() >= 1 << 31 {
            return Err(BuildError::Unsupported("past the limit of 32-bit intervals".into()));
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn of(tree: &Tree, node: NodeId) -> Self {
        let first = |node: NodeId| 2 * node.get() - tree.level(node) + 1;
        let (parent, first) = (tree.parent(node).map_or(0, first), first(node));
        Self { first, last: first + 2 * tree.size(node) + 1, parent, node }
    }

    /// The RI-tree node of the interval: the number in it with the most trailing zeros.
    #[inline]
    pub fn fork(self) -> u32 {
        let height = ((self.first - 1) ^ self.last).ilog2();
        self.last >> height << height
    }

    pub(crate) fn bits(self) -> u64 {
        [self.first, self.last, self.parent].map(|order| LabelBits::of(order.into())).iter().sum()
    }
}

impl Ranked for Label {
    #[inline]
    fn rank(self) -> u32 {
        self.first
    }

    #[inline]
    fn parent_rank(self) -> u32 {
        self.parent
    }

    #[inline]
    fn rank_after(self) -> u32 {
        self.last
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fork_is_the_highest_node_inside_the_interval() {
        for last in 2..70 {
            for first in 1..last {
                let highest = (first..=last).max_by_key(|node: &u32| node.trailing_zeros());
                let label = Label { first, last, parent: 0, node: NodeId::ROOT };
                assert_eq!(Some(label.fork()), highest, "[{first}, {last}]");
            }
        }
    }
}
