//! Document order, which path identifiers do not give between siblings of different names.

use labelmark_document::NodeId;
use labelmark_trait::{Meter, heap_bytes};

/// The distance between neighbours when ranks are first spread out.
const GAP: u64 = 1 << 31;

/// The auxiliary structure. In a loaded document a node's key is its rank, and this is empty.
/// Once it changes, ranks have gaps, so that an update costs PID's relabeling and little more.
#[derive(Debug, Default)]
pub(crate) struct DocumentOrder {
    /// By key.
    ranks: Vec<u64>,
    /// By rank.
    nodes: Vec<NodeId>,
}

impl DocumentOrder {
    #[inline]
    pub(crate) fn rank(&self, node: NodeId, meter: impl Meter) -> u64 {
        if self.ranks.is_empty() {
            node.get().into()
        } else {
            meter.entry(&self.ranks, node.index())
        }
    }

    pub(crate) fn bytes(&self) -> u64 {
        heap_bytes(&self.ranks) + heap_bytes(&self.nodes)
    }

    /// Prepares for the first change to a document of `count` nodes.
    pub(crate) fn spread(&mut self, count: impl FnOnce() -> usize) {
        if self.ranks.is_empty() {
            self.nodes = (0..count() as u32).map(NodeId::new).collect();
            self.ranks = self.nodes.iter().map(|node| u64::from(node.get()) * GAP).collect();
        }
    }

    /// The number of nodes that are `is_before` a place.
    pub(crate) fn position(&self, is_before: impl Fn(NodeId) -> bool) -> usize {
        self.nodes.partition_point(|&node| is_before(node))
    }

    /// Ranks new nodes at a position after the root.
    pub(crate) fn insert(&mut self, position: usize, new: &[NodeId]) {
        self.nodes.splice(position..position, new.iter().copied());
        let keys = new.iter().map(|node| node.index() + 1).fold(self.ranks.len(), usize::max);
        self.ranks.resize(keys, 0);

        // The window doubles until it is sparse enough; a larger one must be sparser, which keeps
        // it from being ranked again soon.
        let (mut start, mut end) = (position, position + new.len());
        loop {
            let rank = |node: &NodeId| self.ranks[node.index()];
            let (low, count) = (rank(&self.nodes[start - 1]), (end - start) as u64);
            let high = self.nodes.get(end).map_or(u64::MAX, rank);
            let gap = ((high - low) / (count + 1)).min(GAP);
            if gap >= count.min(GAP) {
                for (steps, node) in (1..).zip(&self.nodes[start..end]) {
                    self.ranks[node.index()] = low + steps * gap;
                }
                return;
            }
            start = start.saturating_sub(count as usize).max(1);
            end = self.nodes.len().min(end + count as usize);
        }
    }

    /// Forgets `count` nodes from `first` on.
    pub(crate) fn remove(&mut self, first: NodeId, count: usize) {
        let start = self.position(|node| self.ranks[node.index()] < self.ranks[first.index()]);
        self.nodes.drain(start..start + count);
    }
}

#[cfg(test)]
mod tests {
    use labelmark_trait::Off;

    use super::*;

    #[test]
    fn ranks_keep_rising_when_a_gap_is_used_up() {
        let mut order = DocumentOrder::default();
        order.spread(|| 50);
        for key in 50..1000 {
            let position = if key < 500 { 20 } else { key as usize / 2 };
            order.insert(position, &[NodeId::new(key)]);
            assert_eq!(order.nodes[position], NodeId::new(key));
            assert!(order.nodes.is_sorted_by(|&a, &b| order.rank(a, Off) < order.rank(b, Off)));
        }
    }
}
