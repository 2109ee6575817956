//! The data model (section 5) and node tests (section 2.3).

use std::rc::Rc;

use labelmark_document::{Namespace, NodeId, NodeKind};

use super::Oracle;
use crate::Item;
use crate::syntax::{Axis, Test};

impl<'d> Oracle<'d> {
    /// `None` for a namespace node.
    pub(super) fn kind(&self, item: Item) -> Option<NodeKind> {
        item.namespace.is_none().then(|| self.content.kind(item.node))
    }

    pub(super) fn is_attribute(&self, node: NodeId) -> bool {
        self.content.kind(node) == NodeKind::Attribute
    }

    pub(super) fn parent(&self, item: Item) -> Option<Item> {
        match item.namespace {
            Some(_) => Some(item.node.into()),
            None => self.tree.parent(item.node).map(Item::from),
        }
    }

    pub(super) fn string_value(&self, item: Item) -> Rc<str> {
        if let Some(namespace) = self.namespace(item) {
            return namespace.uri.into();
        }
        match self.content.kind(item.node) {
            kind if kind.can_have_children() => {
                let below = self.tree.descendants(item.node);
                let texts = below.filter(|&node| self.content.kind(node) == NodeKind::Text);
                texts.map(|node| self.content.value(node)).collect::<String>().into()
            }
            _ => self.content.value(item.node).into(),
        }
    }

    /// A namespace node is named by its prefix, and a processing instruction by its target.
    pub(super) fn local_name(&self, item: Item) -> &'d str {
        match self.namespace(item) {
            Some(namespace) => namespace.prefix,
            None => self.content.names().local(self.content.tag(item.node)),
        }
    }

    pub(super) fn namespace_uri(&self, item: Item) -> &'d str {
        match item.namespace {
            Some(_) => "",
            None => self.content.names().uri(self.content.tag(item.node)),
        }
    }

    pub(super) fn name(&self, item: Item) -> String {
        match self.namespace(item) {
            Some(namespace) => namespace.prefix.into(),
            None => self.content.qualified_name(item.node).into(),
        }
    }

    pub(super) fn passes(&self, item: Item, axis: Axis, test: &Test) -> bool {
        let kind = self.kind(item);
        let principal = match axis {
            Axis::Attribute => kind == Some(NodeKind::Attribute),
            Axis::Namespace => item.namespace.is_some(),
            _ => kind == Some(NodeKind::Element),
        };
        match test {
            Test::Node => true,
            Test::Text => kind == Some(NodeKind::Text),
            Test::Comment => kind == Some(NodeKind::Comment),
            Test::ProcessingInstruction(target) => {
                kind == Some(NodeKind::ProcessingInstruction)
                    && target.as_ref().is_none_or(|target| self.local_name(item) == target)
            }
            Test::Principal => principal,
            Test::InNamespace(uri) => principal && self.namespace_uri(item) == uri,
            Test::Name { uri, local } => {
                principal && self.local_name(item) == local && self.namespace_uri(item) == uri
            }
        }
    }

    fn namespace(&self, item: Item) -> Option<Namespace<'d>> {
        item.namespace.map(|index| self.content.namespaces(item.node)[index as usize])
    }
}
