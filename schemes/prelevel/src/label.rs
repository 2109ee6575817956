//! The label, and the map between labels and keys.

use labelmark_document::NodeId;
use labelmark_trait::heap_bytes;

/// A node's preorder rank, which addresses the row with its level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub(crate) u32);

/// Keys and preorder ranks, which part ways at the first update.
#[derive(Debug)]
pub(crate) struct KeyMap {
    pub(crate) by_rank: Vec<NodeId>,
    pub(crate) by_key: Vec<Label>,
}

impl KeyMap {
    pub(crate) fn identity(count: u32) -> Self {
        let (by_rank, by_key) = (0..count).map(|pre| (NodeId::new(pre), Label(pre))).unzip();
        Self { by_rank, by_key }
    }

    pub(crate) fn bytes(&self) -> u64 {
        heap_bytes(&self.by_rank) + heap_bytes(&self.by_key)
    }
}
