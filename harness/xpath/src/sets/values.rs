//! String values and names of the nodes in a set.

use std::borrow::Cow;

use labelmark_document::{Content, NodeId, NodeKind};
use labelmark_trait::Texts;

use super::Set;
use super::set::Kinds;
use crate::Item;
use crate::plan::ir::Property;

/// One property of each node of a set. Strings are borrowed where the content has them whole.
pub(crate) struct Values<'a> {
    content: &'a Content,
    source: Source<'a>,
}

/// Values are located for a whole set before any is used. The cache misses of such a short loop
/// overlap, which they cannot do between one comparison and the next.
enum Source<'a> {
    /// Nodes that hold their own value.
    Leaves(Vec<&'a str>),
    /// Elements, as the text nodes that the scheme finds below them, and whole if possible.
    Elements(Vec<Option<&'a str>>, Texts),
    /// Any nodes, each with its index in the texts.
    Mixed(Vec<(Item, usize)>, Texts),
    Names(Property, Vec<Item>),
}

impl<'a> Set<'a> {
    pub fn values(&self, property: Property) -> Values<'a> {
        let content = self.environment.content;
        let inner =
            NodeKind::ALL.iter().any(|&kind| kind.can_have_children() && self.kinds.may_have(kind));
        let source = match &self.members {
            _ if property != Property::Value => Source::Names(property, self.items()),
            None if self.kinds == Kinds::of(NodeKind::Element) => {
                let texts = self.labels.texts();
                Source::Elements(texts.groups().map(|texts| content.joined(texts)).collect(), texts)
            }
            None if !inner => Source::Leaves(
                self.labels.nodes().into_iter().map(|node| content.value(node)).collect(),
            ),
            members => {
                let label =
                    |slot: usize| members.as_ref().map_or(slot, |all| all[slot].label as usize);
                let items = self.items().into_iter().enumerate();
                Source::Mixed(
                    items.map(|(at, item)| (item, label(at))).collect(),
                    self.labels.texts(),
                )
            }
        };
        Values { content, source }
    }
}

impl<'a> Values<'a> {
    #[inline]
    pub fn get(&self, slot: usize) -> Cow<'a, str> {
        let content = self.content;
        match &self.source {
            Source::Leaves(values) => values[slot].into(),
            Source::Elements(whole, texts) => {
                whole[slot].map_or_else(|| self.joined(texts.group(slot)), Cow::Borrowed)
            }
            Source::Mixed(items, texts) => match items[slot] {
                (item @ Item { namespace: Some(_), .. }, _) => self.of(Property::Value, item),
                (item, label) => match content.kind(item.node).can_have_children() {
                    true => self.joined(texts.group(label)),
                    false => self.of(Property::Value, item),
                },
            },
            Source::Names(property, items) => self.of(*property, items[slot]),
        }
    }

    fn joined(&self, texts: &[NodeId]) -> Cow<'a, str> {
        let values = texts.iter().map(|&text| self.content.value(text));
        self.content.joined(texts).map(Cow::Borrowed).unwrap_or_else(|| {
            let mut joined = String::with_capacity(values.clone().map(str::len).sum());
            values.for_each(|value| joined.push_str(value));
            joined.into()
        })
    }

    fn of(&self, property: Property, item: Item) -> Cow<'a, str> {
        let (content, tag) = (self.content, self.content.tag(item.node));
        let namespace = item.namespace.map(|index| content.namespaces(item.node)[index as usize]);
        match (property, namespace) {
            (Property::Value, Some(namespace)) => namespace.uri.into(),
            (Property::LocalName | Property::Name, Some(namespace)) => namespace.prefix.into(),
            (Property::NamespaceUri, Some(_)) => "".into(),
            (Property::Value, None) => content.value(item.node).into(),
            (Property::LocalName, None) => content.names().local(tag).into(),
            (Property::NamespaceUri, None) => content.names().uri(tag).into(),
            (Property::Name, None) => content.qualified_name(item.node),
        }
    }
}
