//! The label.

use std::fmt;

use labelmark_trait::LabelBits;
use labelmark_trait::algorithms::Ranked;

/// A node's place in the pre/post plane, with its level and its parent's preorder rank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub(crate) pre: u32,
    pub(crate) post: u32,
    pub(crate) level: u32,
    /// The root, at level 0, has its own rank here.
    pub(crate) parent: u32,
}

impl Label {
    #[inline]
    pub(crate) fn parent(self) -> Option<u32> {
        (self.level > 0).then_some(self.parent)
    }

    /// The first preorder rank after the subtree.
    #[inline]
    pub(crate) fn end(self) -> u32 {
        self.post + self.level + 1
    }

    pub(crate) fn bits(self) -> u64 {
        [self.pre, self.post, self.level, self.parent].map(|n| LabelBits::of(n.into())).iter().sum()
    }
}

impl Ranked for Label {
    #[inline]
    fn rank(self) -> u32 {
        self.pre
    }

    #[inline]
    fn parent_rank(self) -> u32 {
        self.parent
    }

    #[inline]
    fn rank_after(self) -> u32 {
        self.end()
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "(pre {}, post {}, level {}", self.pre, self.post, self.level)?;
        match self.parent() {
            Some(parent) => write!(f, ", parent {parent})"),
            None => f.write_str(")"),
        }
    }
}
