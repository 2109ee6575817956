//! The per-name lists that structural joins read.

use labelmark_document::{Content, NodeId, NodeKind, Tag};

use crate::{Meter, NodeTest, heap_bytes};

/// For every [`NodeTest`], the labels that pass it, in document order.
#[derive(Clone, Debug)]
pub struct NameLists<L> {
    /// The wildcard lists first, then one list per tag.
    lists: Vec<Vec<L>>,
}

impl<L> Default for NameLists<L> {
    fn default() -> Self {
        Self { lists: Vec::new() }
    }
}

const NODES: usize = 0;
const WILDCARDS: usize = 4;

#[inline]
fn list_of(test: NodeTest) -> usize {
    match test {
        NodeTest::Node => NODES,
        NodeTest::Kind(NodeKind::Element) => 1,
        NodeTest::Kind(NodeKind::Attribute) => 2,
        NodeTest::Kind(NodeKind::ProcessingInstruction) => 3,
        NodeTest::Kind(NodeKind::Root) => WILDCARDS + Tag::ROOT.index(),
        NodeTest::Kind(NodeKind::Text) => WILDCARDS + Tag::TEXT.index(),
        NodeTest::Kind(NodeKind::Comment) => WILDCARDS + Tag::COMMENT.index(),
        NodeTest::Tag(tag) => WILDCARDS + tag.index(),
    }
}

/// The lists that hold a node with this tag.
#[inline]
fn for_lists_of(tag: Tag, mut visit: impl FnMut(usize)) {
    let (by_tag, by_kind) = (list_of(NodeTest::Tag(tag)), list_of(NodeTest::Kind(tag.kind())));
    visit(by_tag);
    if by_kind != by_tag {
        visit(by_kind);
    }
    if NodeTest::Node.matches(tag) {
        visit(NODES);
    }
}

impl<L: Copy> NameLists<L> {
    /// Builds the lists, asking for each node's label once, in document order.
    pub fn new(content: &Content, mut label_of: impl FnMut(NodeId) -> L) -> Self {
        let mut lengths = vec![0; WILDCARDS + content.names().tag_count()];
        for (tag, count) in content.names().tags().zip(Self::tag_counts(content)) {
            for_lists_of(tag, |list| lengths[list] += count);
        }
        let mut lists: Vec<_> = lengths.iter().map(|&length| Vec::with_capacity(length)).collect();
        for (key, &tag) in (0..).zip(content.tags()) {
            let label = label_of(NodeId::new(key));
            for_lists_of(tag, |list| lists[list].push(label));
        }
        Self { lists }
    }

    fn tag_counts(content: &Content) -> Vec<usize> {
        let mut counts = vec![0; content.names().tag_count()];
        content.tags().iter().for_each(|tag| counts[tag.index()] += 1);
        counts
    }

    /// The list for a test, opened on the meter.
    #[inline]
    pub fn get(&self, test: NodeTest, meter: impl Meter) -> &[L] {
        meter.open_packed(&self.lists, list_of(test), Vec::as_slice)
    }

    /// The bytes on the heap.
    pub fn bytes(&self) -> u64 {
        heap_bytes(&self.lists) + self.lists.iter().map(heap_bytes).sum::<u64>()
    }

    /// Adds the nodes of a new subtree. `is_before` tells which old labels precede it.
    pub fn insert(
        &mut self,
        subtree: impl IntoIterator<Item = (Tag, L)>,
        is_before: impl Fn(L) -> bool,
    ) {
        let mut entries = Vec::new();
        for (tag, label) in subtree {
            for_lists_of(tag, |list| entries.push((list, label)));
        }
        entries.sort_by_key(|entry| entry.0);
        for run in entries.chunk_by(|a, b| a.0 == b.0) {
            self.lists.resize_with(self.lists.len().max(run[0].0 + 1), Vec::new);
            let list = &mut self.lists[run[0].0];
            let at = list.partition_point(|&label| is_before(label));
            list.splice(at..at, run.iter().map(|entry| entry.1));
        }
    }

    /// Removes a subtree: the labels that are not `is_before` it and are `is_inside` it.
    pub fn remove(&mut self, is_before: impl Fn(L) -> bool, is_inside: impl Fn(L) -> bool) {
        for list in &mut self.lists {
            let start = list.partition_point(|&label| is_before(label));
            let length = list[start..].partition_point(|&label| is_inside(label));
            list.drain(start..start + length);
        }
    }

    /// Every list, for relabeling that keeps the order.
    pub fn lists_mut(&mut self) -> impl Iterator<Item = &mut [L]> {
        self.lists.iter_mut().map(Vec::as_mut_slice)
    }
}
