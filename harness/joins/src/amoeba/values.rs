//! The inverted index from values to nodes of the thesis's section 6.3, and its name frequencies.

use std::hash::Hasher;

use labelmark_document::{Content, NodeId, NodeKind, Tag};
use labelmark_trait::Meter;
use rustc_hash::FxHasher;

/// Only a value's first words are hashed, so that building need not read all the text.
const HASHED_WORDS: usize = 4;

/// Finds text nodes and attributes by value, and knows how frequent each name is.
///
/// It is made from the content alone, and is the same for every scheme.
#[derive(Clone, Debug)]
pub struct ValueIndex {
    frequencies: Vec<u32>,
    /// The first node of each bucket, and each node's successor. The root ends a chain.
    first: Vec<NodeId>,
    next: Vec<NodeId>,
}

impl ValueIndex {
    /// Indexes every value that is not blank.
    pub fn new(content: &Content) -> Self {
        let nodes = content.node_count();
        let mut index = Self {
            frequencies: vec![0; content.names().tag_count()],
            first: vec![NodeId::ROOT; nodes.div_ceil(4).next_power_of_two()],
            next: vec![NodeId::ROOT; nodes],
        };
        for node in (0..nodes as u32).rev().map(NodeId::new) {
            let (tag, value) = (content.tag(node), content.value(node));
            index.frequencies[tag.index()] += 1;
            if matches!(tag.kind(), NodeKind::Text | NodeKind::Attribute)
                && !value.trim_ascii_start().is_empty()
            {
                let bucket = index.bucket(value);
                index.next[node.index()] = std::mem::replace(&mut index.first[bucket], node);
            }
        }
        index
    }

    pub(super) fn frequency(&self, tag: Tag) -> usize {
        self.frequencies[tag.index()] as usize
    }

    /// In document order, some nodes among which are all that have this value.
    pub(super) fn candidates(
        &self,
        value: &str,
        meter: impl Meter,
    ) -> impl Iterator<Item = NodeId> {
        let first = meter.entry(&self.first, self.bucket(value));
        let next = move |&node: &NodeId| {
            (node != NodeId::ROOT).then(|| meter.entry(&self.next, node.index()))
        };
        std::iter::successors(Some(first), next).take_while(|&node| node != NodeId::ROOT)
    }

    fn bucket(&self, value: &str) -> usize {
        let mut hasher = FxHasher::default();
        for word in value.split_ascii_whitespace().take(HASHED_WORDS) {
            hasher.write(word.as_bytes());
        }
        hasher.finish() as usize & (self.first.len() - 1)
    }
}

/// Whether a node has this tag and this value. The spacing of a text node does not matter.
pub(super) fn has_value(content: &Content, node: NodeId, tag: Tag, value: &str) -> bool {
    content.tag(node) == tag
        && match tag {
            Tag::TEXT => {
                content.value(node).split_ascii_whitespace().eq(value.split_ascii_whitespace())
            }
            _ => content.value(node) == value,
        }
}
