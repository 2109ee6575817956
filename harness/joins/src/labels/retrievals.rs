//! Retrievals that a suite asks for by size or by name, and retrievals in any order.

use labelmark_document::{Document, NodeId, NodeKind};
use labelmark_trait::Axis;

use super::{Batch, Experiment, Name, Operation, Point, Test};

const SUBTREE: Operation = Operation::Step(Axis::Descendant, Test::Node);

/// Retrieves the subtree whose number of elements and attributes is nearest to `size`.
pub fn subtree_near(document: &Document, size: u32) -> Option<Experiment> {
    let Document { tree, content, .. } = document;
    let is_named = |node| matches!(content.kind(node), NodeKind::Element | NodeKind::Attribute);
    let mut before = vec![0];
    for node in tree.nodes() {
        before.push(before[node.index()] + u32::from(is_named(node)));
    }
    let named =
        |top: NodeId| before[top.index() + tree.size(top) as usize + 1] - before[top.index()];
    let is_top = |&top: &NodeId| {
        content.kind(top) == NodeKind::Element
            && tree.children(top).any(|child| content.kind(child) != NodeKind::Attribute)
    };
    let top = tree.nodes().filter(is_top).min_by_key(|&top| named(top).abs_diff(size))?;
    Some(Experiment {
        id: format!("retrieve/subtree/near/{size}"),
        title: "Retrieving a subtree of a chosen size".into(),
        query: None,
        point: Some(Point { parameter: "elements and attributes", x: named(top) }),
        batch: Batch::new(SUBTREE, &[top], &[]),
    })
}

/// Retrieves `//a/b/c`, written as `a/b/c`, if the document has elements of all these names.
pub fn suffix_path(document: &Document, path: &str) -> Option<Experiment> {
    let find = |name| document.content.names().find(NodeKind::Element, "", name).map(Name::of);
    let names = path.split('/').map(find).collect::<Option<_>>()?;
    Some(Experiment {
        id: format!("retrieve/suffix/path/{path}"),
        title: "Retrieving a suffix path".into(),
        query: Some(format!("//{path}")),
        point: None,
        batch: Batch::new(Operation::Suffix(names), &[NodeId::ROOT], &[]),
    })
}

impl Experiment {
    /// The same retrieval of a subtree, a level or a suffix path, with its nodes in any order.
    pub fn unordered(&self) -> Option<Self> {
        let rest = self.id.strip_prefix("retrieve/")?;
        let streams =
            matches!(self.batch.operation, Operation::DescendantsAt(_) | Operation::Suffix(_));
        (streams || self.batch.operation == SUBTREE).then(|| Self {
            id: format!("retrieve/unordered/{rest}"),
            title: format!("{} in any order", self.title),
            batch: Batch { is_unordered: true, ..self.batch.clone() },
            ..self.clone()
        })
    }
}
