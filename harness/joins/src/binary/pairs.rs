//! The output of a join.

use labelmark_document::NodeId;

use crate::Digest;

/// The output of a join: pairs of keys, the upper first.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pairs {
    pub(super) digest: Digest,
    pub(super) last: u64,
    pub(super) is_disordered: bool,
}

impl Pairs {
    /// Their number and checksum.
    pub fn digest(&self) -> Digest {
        self.digest
    }

    /// Whether they came in the order that the algorithm promises. Keys must be positions.
    pub fn is_in_order(&self) -> bool {
        !self.is_disordered
    }

    #[inline]
    pub(super) fn add_by_ancestor(&mut self, upper: NodeId, lower: NodeId) {
        self.expect_after(upper, lower);
        self.digest.add([upper.get(), lower.get()]);
    }

    #[inline]
    pub(super) fn add_by_descendant(&mut self, upper: NodeId, lower: NodeId) {
        self.expect_after(lower, upper);
        self.digest.add([upper.get(), lower.get()]);
    }

    #[inline]
    pub(super) fn expect_after(&mut self, major: NodeId, minor: NodeId) {
        let rank = u64::from(major.get()) << 32 | u64::from(minor.get());
        self.is_disordered |= rank <= std::mem::replace(&mut self.last, rank);
    }
}
