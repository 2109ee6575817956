//! The label.

use std::fmt;

use labelmark_document::{NodeId, Tree};
use labelmark_table::{Pre, PrePar};
use labelmark_trait::algorithms::Ranked;
use labelmark_trait::{LabelBits, Meter};

/// A node's ranks in preorder and postorder, and its parent's in preorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub(crate) pre: Pre,
    pub(crate) post: u32,
    pub(crate) par: Pre,
}

impl Label {
    pub(crate) fn of(tree: &Tree, node: NodeId) -> Self {
        let PrePar { pre, par } = PrePar::of(tree, node);
        Self { pre, post: pre + tree.size(node) - tree.level(node), par }
    }

    #[inline]
    pub(crate) fn contains(self, other: Self, meter: impl Meter) -> bool {
        meter.compare();
        (self.pre < other.pre) & (other.post < self.post)
    }

    pub(crate) fn bits(self) -> u64 {
        [self.pre, self.post, self.par].map(|rank| LabelBits::of(rank.into())).iter().sum()
    }
}

impl Ranked for Label {
    #[inline]
    fn rank(self) -> u32 {
        self.pre
    }

    #[inline]
    fn parent_rank(self) -> u32 {
        self.par
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "(pre {}, post {}, par {})", self.pre, self.post, self.par)
    }
}
