//! Putting a subtree together again from a scheme: MemBeR's μB3.

use labelmark_document::{Content, NodeId, NodeKind};
use labelmark_trait::{Axis, Meter, NodeTest, Scheme, algorithms};

/// The XML of the document element.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Subtree {
    /// Written from the scheme's nodes and the content, as `Document::write_xml` would.
    Rebuilt(Vec<u8>),
    /// Read from the source file by a scheme that keeps offsets, and so spelled as it is there.
    Fetched(String),
}

/// Answers `/*` with its XML. The scheme must be built for `content`.
pub fn document_element<S: Scheme>(
    scheme: &S,
    content: &Content,
    meter: impl Meter,
) -> std::io::Result<Subtree> {
    let root = [scheme.label(NodeId::ROOT, meter)];
    let top = scheme.step(&root, Axis::Child, NodeTest::Kind(NodeKind::Element), meter);
    if let Some(Ok(xml)) = top.first().map(|&element| scheme.fetch(element, meter)) {
        return xml.map(Subtree::Fetched);
    }
    let mut labels = scheme.step(&top, Axis::DescendantOrSelf, NodeTest::Node, meter);
    let attributes =
        scheme.step(&top, Axis::Descendant, NodeTest::Kind(NodeKind::Attribute), meter);
    if !attributes.is_empty() {
        labels = algorithms::union(scheme, &labels, &attributes, meter).into();
    }
    let (mut open, mut nodes) = (Vec::new(), Vec::with_capacity(labels.len()));
    for (&label, node) in labels.iter().zip(scheme.nodes(&labels, meter)) {
        while open.pop_if(|&mut (above, _)| !scheme.is_ancestor(above, label, meter)).is_some() {}
        nodes.push((node, open.last().map(|&(_, parent)| parent)));
        if content.kind(node) == NodeKind::Element {
            open.push((label, node));
        }
    }
    write(nodes, content)
}

fn write(nodes: Vec<(NodeId, Option<NodeId>)>, content: &Content) -> std::io::Result<Subtree> {
    let mut xml = Vec::new();
    content.write_xml(nodes, &mut xml).map(|()| Subtree::Rebuilt(xml))
}
