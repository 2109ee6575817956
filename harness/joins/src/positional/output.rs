//! Where the pairs of a single step go.
//!
//! Late filtering must write its pairs down before it can filter them. So that it does not pay
//! alone for a pair that all algorithms return, every algorithm writes its pairs into a block, and
//! one loop reads the blocks.

use labelmark_trait::Slot;

use crate::Digest;

/// A context node and a target.
pub(super) type Pair = [Slot; 2];

/// Pairs are passed on in blocks of about this many, so that they are never all held.
pub(super) const BLOCK: usize = 4096;

#[derive(Default)]
pub(super) struct Output {
    block: Vec<Pair>,
    digest: Digest,
}

impl Output {
    #[inline]
    pub(super) fn write(&mut self, pairs: impl Iterator<Item = Pair>) {
        self.block.extend(pairs);
        if self.block.len() > BLOCK {
            self.digest = read(self.digest, &self.block);
            self.block.clear();
        }
    }

    /// Takes pairs that are written already.
    pub(super) fn accept(&mut self, block: &[Pair]) {
        self.digest = read(self.digest, block);
    }

    pub(super) fn finish(self) -> Digest {
        read(self.digest, &self.block)
    }
}

fn read(mut digest: Digest, block: &[Pair]) -> Digest {
    block.iter().for_each(|&pair| digest.add(pair));
    digest
}
