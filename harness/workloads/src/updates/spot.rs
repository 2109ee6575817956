//! The element that the local patterns crowd.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use labelmark_document::{Document, NodeId, NodeKind};
use labelmark_xpath::{Answer, oracle};
use serde::{Deserialize, Serialize};

use labelmark_runner::Error;
use labelmark_runner::XPathTask;

/// A query for each axis, on the name that is inserted. The long axes start from one node.
const QUERIES: [&str; 9] = [
    "//NAME",
    "//NAME/*",
    "//NAME//text()",
    "//NAME/..",
    "//NAME/ancestor::*",
    "//NAME[1]/following-sibling::*",
    "//NAME[last()]/preceding-sibling::*",
    "(//NAME)[1]/following::NAME",
    "(//NAME)[last()]/preceding::NAME",
];

/// Two positions in the loaded document.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Spot {
    parent: u32,
    model: u32,
}

impl Spot {
    /// At the first result of the query, or else at the element with the most child elements.
    pub(super) fn find(document: &Document, query: Option<&XPathTask>) -> Result<Self, Error> {
        let is_element = |node: &NodeId| document.content.kind(*node) == NodeKind::Element;
        let parent = match query {
            Some(query) => match oracle::evaluate(document, &query.parse()?) {
                Answer::Nodes(items) => items.first().map(|item| item.node).filter(is_element),
                _ => None,
            },
            None => {
                let elements = document.tree.nodes().filter(is_element);
                elements.min_by_key(|&node| Reverse(child_elements(document, node).count()))
            }
        };
        let Some(parent) = parent else {
            let xpath = query.map_or("*", |query| &query.xpath);
            return Err(Error::invalid(format!("[updates] parent `{xpath}`"), "finds no element"));
        };
        let mut by_name = BTreeMap::new();
        for child in child_elements(document, parent) {
            by_name.entry(document.content.tag(child).index()).or_insert((0, child)).0 += 1;
        }
        let commonest = by_name.into_values().min_by_key(|&(count, first)| (Reverse(count), first));
        Ok(Self { parent: parent.get(), model: commonest.map_or(parent, |it| it.1).get() })
    }

    pub(super) fn parent(self) -> NodeId {
        NodeId::new(self.parent)
    }

    /// The element whose name new ones take: a child with the commonest name, or the parent.
    pub(super) fn model(self) -> NodeId {
        NodeId::new(self.model)
    }

    pub(super) fn queries(self, Document { content, .. }: &Document) -> Vec<XPathTask> {
        let tag = content.tag(self.model());
        let (name, namespaces) = match (content.names().uri(tag), content.names().local(tag)) {
            ("", local) => (local.to_owned(), BTreeMap::new()),
            (uri, local) => (format!("n:{local}"), BTreeMap::from([("n".into(), uri.into())])),
        };
        let query = |template: &str| {
            XPathTask::new(template.replace("NAME", &name)).with_namespaces(namespaces.clone())
        };
        QUERIES.map(query).into()
    }

    /// The document without what follows the parent's first child element inside the parent.
    pub(super) fn ungrown(self, document: &Document) -> Cow<'_, Document> {
        let Document { tree, content, .. } = document;
        let Some(first) = child_elements(document, self.parent()).next() else {
            return Cow::Borrowed(document);
        };
        let withheld = first.get() + tree.size(first) + 1..=self.parent + tree.size(self.parent());
        let kept = tree.nodes().filter(|node| !withheld.contains(&node.get()));
        Cow::Owned(Document::assemble(content, kept.map(|node| (node, tree.level(node)))))
    }
}

pub(super) fn child_elements(document: &Document, parent: NodeId) -> impl Iterator<Item = NodeId> {
    let is_element = |child: &NodeId| document.content.kind(*child) == NodeKind::Element;
    document.tree.children(parent).filter(is_element)
}
