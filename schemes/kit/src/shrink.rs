//! Making a failure small.

use labelmark_document::{Document, DocumentBuilder, NodeId, NodeKind, QualifiedName};

use crate::call::Call;
use crate::edits::document_element;

/// Removes ever shorter runs of items while `fails` still finds a fault in the rest.
pub(crate) fn list<T: Clone, F>(
    mut items: Vec<T>,
    mut fault: F,
    mut attempts: usize,
    mut fails: impl FnMut(&[T]) -> Option<F>,
) -> (Vec<T>, F) {
    let mut run = items.len().div_ceil(2);
    while run > 0 {
        let (before, mut end) = (items.len(), items.len());
        while end > 0 && attempts > 0 {
            attempts -= 1;
            let start = end.saturating_sub(run);
            let rest = [&items[..start], &items[end..]].concat();
            if let Some(found) = fails(&rest) {
                (items, fault) = (rest, found);
            }
            end = start;
        }
        if run > 1 || items.len() == before {
            run /= 2;
        }
    }
    (items, fault)
}

/// Drops nodes from a call's lists.
pub(crate) fn call(
    call: Call,
    problem: String,
    mut fails: impl FnMut(&Call) -> Option<String>,
) -> (Call, String) {
    const ATTEMPTS: usize = 60;
    let Call { method, first, second } = call;
    // A method on one node gets it as a list, so no list may shrink to nothing.
    let mut attempt = |shrunk: &[NodeId], first: &[NodeId], second: &[NodeId]| {
        if shrunk.is_empty() { None } else { fails(&method.clone().on(first, second)) }
    };
    let (first, problem) = list(first, problem, ATTEMPTS, |rest| attempt(rest, rest, &second));
    let (second, problem) = list(second, problem, ATTEMPTS, |rest| attempt(rest, &first, rest));
    (Call { method, first, second }, problem)
}

/// Drops nodes from a document. The children of a dropped element move up.
pub(crate) fn document<F>(
    document: &Document,
    fault: F,
    mut fails: impl FnMut(&Document) -> Option<F>,
) -> (Document, F) {
    const ATTEMPTS: usize = 300;
    // An attempt costs time in proportion to its nodes.
    let mut budget = 4 * document.tree.node_count() + 20_000;
    let top = document_element(document);
    let nodes: Vec<_> = document.tree.descendants(NodeId::ROOT).filter(|&n| n != top).collect();
    let count = nodes.len();
    let (nodes, fault) = list(nodes, fault, ATTEMPTS, |rest| {
        budget = budget.checked_sub(rest.len())?;
        fails(&restrict(document, rest))
    });
    (if nodes.len() == count { document.clone() } else { restrict(document, &nodes) }, fault)
}

/// The document element, with the nodes in `kept`.
fn restrict(document: &Document, kept: &[NodeId]) -> Document {
    let Document { tree, content, .. } = document;
    let mut nodes: Vec<_> = kept.iter().copied().chain([document_element(document)]).collect();
    nodes.sort();
    let mut builder = DocumentBuilder::default();
    let mut open: Vec<NodeId> = Vec::new();
    for node in nodes {
        while open.pop_if(|element| element.get() + tree.size(*element) < node.get()).is_some() {
            builder.close();
        }
        let (tag, value, names) = (content.tag(node), content.value(node), content.names());
        let (uri, local) = (names.uri(tag), names.local(tag));
        let name = QualifiedName { prefix: content.prefix(node), uri, local };
        match tag.kind() {
            NodeKind::Element => {
                builder.open(name);
                open.push(node);
            }
            NodeKind::Attribute if open.last().copied() == tree.parent(node) => {
                builder.attribute(name, value);
            }
            NodeKind::Attribute | NodeKind::Root => {}
            NodeKind::Text => builder.text(value),
            NodeKind::Comment => _ = builder.comment(value),
            NodeKind::ProcessingInstruction => _ = builder.processing_instruction(local, value),
        }
    }
    builder.finish()
}
