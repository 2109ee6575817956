//! How many workers fit in memory at once.

use labelmark_document::Document;

use crate::Suite;
use crate::worker::memory;

/// What a worker holds before it has loaded anything.
const PROCESS_BYTES: u64 = 32 << 20;

/// The tree, the content and the largest index of linear size, with room for building it.
const BYTES_PER_NODE: u64 = 200;

/// Some schemes store a row or a label component for each ancestor of each node.
const BYTES_PER_ANCESTOR: u64 = 16;

/// Assumed where the system does not say.
const USUAL_MEMORY: u64 = 4 << 30;

/// An estimate, on the high side, of one worker's memory on this document.
pub(super) fn worker_bytes(document: &Document, xml_bytes: u64, suite: &Suite) -> u64 {
    let tree = &document.tree;
    let ancestors: u64 = tree.nodes().map(|node| u64::from(tree.level(node))).sum();
    let by_depth = ancestors.saturating_mul(BYTES_PER_ANCESTOR).min(suite.memory_limit.0);
    let by_size = PROCESS_BYTES + 2 * xml_bytes + BYTES_PER_NODE * tree.node_count() as u64;
    by_size.saturating_add(by_depth)
}

/// How many of the contenders take turns with one another.
pub(super) fn group_size(contenders: usize, worker_bytes: u64, suite: &Suite) -> usize {
    let fitting = || memory::available().unwrap_or(USUAL_MEMORY) / 4 * 3 / worker_bytes;
    let most = suite.live_workers.map_or_else(fitting, |most| most.get().into());
    even_size(contenders, usize::try_from(most).unwrap_or(usize::MAX))
}

/// The size, up to `most`, that makes the fewest groups and leaves none far smaller than the rest.
fn even_size(contenders: usize, most: usize) -> usize {
    let contenders = contenders.max(1);
    contenders.div_ceil(contenders.div_ceil(most.max(1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn groups_are_even_and_never_empty() {
        assert_eq!([100, 16, 15, 7, 1, 0].map(|most| even_size(16, most)), [16, 16, 8, 6, 1, 1]);
    }
}
