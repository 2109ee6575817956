//! The shape of a document in numbers.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::{Document, NodeId, NodeKind, Source};

/// The shape of a document.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Statistics {
    /// See [`Source::bytes`]; `None` if the document has no source.
    pub source_bytes: Option<u64>,
    /// The UTF-8 bytes of all text, attribute values, comments and processing instructions.
    pub value_bytes: u64,
    /// The nodes, by kind.
    pub nodes: NodeCounts,
    /// The level of the elements; the document element has 1.
    pub depth: Spread,
    /// The child elements of the elements that have any.
    pub fan_out: Spread,
    /// The attributes and children of every kind, of the elements that have any.
    pub node_fan_out: Spread,
    /// The distinct expanded names of elements.
    pub element_names: u64,
    /// The distinct expanded names of attributes.
    pub attribute_names: u64,
    /// The distinct sequences of names from the root to an element.
    pub element_paths: u64,
    /// The distinct sequences of names from the root to an element or an attribute.
    pub paths_with_attributes: u64,
}

/// Numbers of nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NodeCounts {
    /// All nodes, the root included.
    pub total: u64,
    /// Elements.
    pub elements: u64,
    /// Attributes.
    pub attributes: u64,
    /// Text nodes.
    pub texts: u64,
    /// The text nodes that hold only whitespace.
    pub whitespace_texts: u64,
    /// Comments.
    pub comments: u64,
    /// Processing instructions.
    pub processing_instructions: u64,
}

/// The mean and the greatest of some counts; both 0 if there are none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spread {
    /// The arithmetic mean.
    pub mean: f64,
    /// The greatest.
    pub max: u64,
}

impl Spread {
    fn of_nonzero(values: impl Iterator<Item = usize>) -> Self {
        let (mut count, mut sum, mut max) = (0u64, 0, 0);
        for value in values.filter(|&value| value > 0) {
            (count, sum, max) = (count + 1, sum + value as u64, max.max(value as u64));
        }
        Self { mean: sum as f64 / count.max(1) as f64, max }
    }
}

impl Document {
    /// Measures the document, in time linear in its size.
    pub fn statistics(&self) -> Statistics {
        let Self { tree, content, .. } = self;
        let is_element = |node: &NodeId| content.kind(*node) == NodeKind::Element;
        let elements = || tree.nodes().filter(is_element);
        let names = |kind| content.names().tags().filter(|tag| tag.kind() == kind).count() as u64;
        let (element_paths, paths_with_attributes) = self.count_paths();
        Statistics {
            source_bytes: self.source.as_ref().map(Source::bytes),
            value_bytes: content.text.len() as u64,
            nodes: self.count_nodes(),
            depth: Spread::of_nonzero(elements().map(|node| tree.level(node) as usize)),
            fan_out: Spread::of_nonzero(
                elements().map(|node| tree.children(node).filter(is_element).count()),
            ),
            node_fan_out: Spread::of_nonzero(elements().map(|node| tree.children(node).count())),
            element_names: names(NodeKind::Element),
            attribute_names: names(NodeKind::Attribute),
            element_paths,
            paths_with_attributes,
        }
    }

    fn count_nodes(&self) -> NodeCounts {
        let mut counts = NodeCounts::default();
        for node in self.tree.nodes() {
            counts.total += 1;
            match self.content.kind(node) {
                NodeKind::Root => {}
                NodeKind::Element => counts.elements += 1,
                NodeKind::Attribute => counts.attributes += 1,
                NodeKind::Text => {
                    counts.texts += 1;
                    let blank = self.content.value(node).trim_ascii_start().is_empty();
                    counts.whitespace_texts += u64::from(blank);
                }
                NodeKind::Comment => counts.comments += 1,
                NodeKind::ProcessingInstruction => counts.processing_instructions += 1,
            }
        }
        counts
    }

    /// The distinct paths without and with attributes.
    fn count_paths(&self) -> (u64, u64) {
        let mut paths = FxHashMap::default();
        // For each level, the path of the last element met there.
        let mut open = vec![0; self.tree.height() as usize + 1];
        for node in self.tree.nodes() {
            let (tag, level) = (self.content.tag(node), self.tree.level(node) as usize);
            if matches!(tag.kind(), NodeKind::Element | NodeKind::Attribute) {
                let fresh = paths.len() + 1;
                open[level] = *paths.entry((open[level - 1], tag)).or_insert(fresh);
            }
        }
        let to_elements = paths.keys().filter(|(_, tag)| tag.kind() == NodeKind::Element);
        (to_elements.count() as u64, paths.len() as u64)
    }
}
