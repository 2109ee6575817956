//! The columns of names and values, which are the same in every scheme.

use labelmark_document::{Content, NodeId, NodeKind, Tag};

use super::Value;

/// The column of a node's kind; see [`type_of`].
pub const TYPE: &str = "Type";
/// The column of a node's tag; see [`name_of`].
pub const NAME: &str = "Name";
/// The column of a node's own characters, which is null for the root and for elements.
pub const VALUE: &str = "Value";

/// What [`TYPE`] holds: the words of Luoma's Table 3.
pub fn type_of(kind: NodeKind) -> &'static str {
    match kind {
        NodeKind::Root => "root",
        NodeKind::Element => "elem",
        NodeKind::Attribute => "attr",
        NodeKind::Text => "text",
        NodeKind::Comment => "comm",
        NodeKind::ProcessingInstruction => "proc",
    }
}

/// What [`NAME`] holds. It includes the kind, so that one index serves every named test.
///
/// ```
/// use labelmark_trait::sql::name_of;
/// use labelmark_document::NodeKind;
///
/// assert_eq!(name_of(NodeKind::Element, "", "item"), "item");
/// assert_eq!(name_of(NodeKind::Attribute, "urn:x", "id"), "@{urn:x}id");
/// assert_eq!(name_of(NodeKind::Text, "", ""), "#text");
/// ```
pub fn name_of(kind: NodeKind, uri: &str, local: &str) -> String {
    namespace_prefix(kind, uri) + local
}

/// How the names of this kind in a namespace begin. No other name begins so, unless the URI is
/// empty.
pub fn namespace_prefix(kind: NodeKind, uri: &str) -> String {
    let mark = match kind {
        NodeKind::Root => "#root",
        NodeKind::Element => "",
        NodeKind::Attribute => "@",
        NodeKind::Text => "#text",
        NodeKind::Comment => "#comment",
        NodeKind::ProcessingInstruction => "?",
    };
    if uri.is_empty() {
        return mark.into();
    }
    // A brace in one URI must not look like the end of another.
    format!("{mark}{{{}}}", uri.replace('{', "{(").replace('}', "{)"))
}

/// The fields of those columns for one document.
#[derive(Debug)]
pub struct Cells<'a> {
    content: &'a Content,
    names: Vec<String>,
}

impl<'a> Cells<'a> {
    /// Spells out every tag.
    pub fn new(content: &'a Content) -> Self {
        let names = content.names();
        let spell = |tag: Tag| name_of(tag.kind(), names.uri(tag), names.local(tag));
        Self { content, names: names.tags().map(spell).collect() }
    }

    /// [`TYPE`] and [`NAME`].
    pub fn tag(&self, tag: Tag) -> [Value<'_>; 2] {
        [Value::Text(type_of(tag.kind())), Value::Text(&self.names[tag.index()])]
    }

    /// [`TYPE`], [`NAME`] and [`VALUE`].
    pub fn node(&self, node: NodeId) -> [Value<'_>; 3] {
        let [kind, name] = self.tag(self.content.tag(node));
        match self.content.kind(node) {
            inner if inner.can_have_children() => [kind, name, Value::Null],
            _ => [kind, name, Value::Text(self.content.value(node))],
        }
    }

    /// Every tag, in the order of its name.
    pub fn sorted_tags(&self) -> Vec<Tag> {
        let mut tags: Vec<_> = self.content.names().tags().collect();
        tags.sort_by_key(|tag| &self.names[tag.index()]);
        tags
    }

    /// Every node, in the order of its name and then of `key`.
    pub fn sorted_nodes(&self, key: &dyn Fn(NodeId) -> u32) -> Vec<NodeId> {
        let mut ranks = vec![0; self.names.len()];
        (0_u32..).zip(self.sorted_tags()).for_each(|(rank, tag)| ranks[tag.index()] = rank);
        let mut nodes: Vec<_> = (0..self.content.node_count() as u32).map(NodeId::new).collect();
        nodes.sort_by_cached_key(|&node| (ranks[self.content.tag(node).index()], key(node)));
        nodes
    }
}
