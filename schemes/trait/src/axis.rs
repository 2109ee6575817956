//! Axes and node tests, as schemes see them.

use labelmark_document::{NodeKind, Tag};

/// An axis of the tree in which attributes are the first children of their element.
///
/// Schemes need no special case for attributes: XPath's `attribute::x` is [`Axis::Child`] with
/// an attribute's tag, and the evaluator does the rest. Namespace nodes carry no labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(missing_docs, reason = "XPath's own names")]
pub enum Axis {
    Itself,
    Child,
    Parent,
    Descendant,
    DescendantOrSelf,
    Ancestor,
    AncestorOrSelf,
    FollowingSibling,
    PrecedingSibling,
    Following,
    Preceding,
}

impl Axis {
    /// Every axis.
    pub const ALL: [Self; 11] = [
        Self::Itself,
        Self::Child,
        Self::Parent,
        Self::Descendant,
        Self::DescendantOrSelf,
        Self::Ancestor,
        Self::AncestorOrSelf,
        Self::FollowingSibling,
        Self::PrecedingSibling,
        Self::Following,
        Self::Preceding,
    ];

    /// The name in XPath.
    pub fn name(self) -> &'static str {
        match self {
            Self::Itself => "self",
            Self::Child => "child",
            Self::Parent => "parent",
            Self::Descendant => "descendant",
            Self::DescendantOrSelf => "descendant-or-self",
            Self::Ancestor => "ancestor",
            Self::AncestorOrSelf => "ancestor-or-self",
            Self::FollowingSibling => "following-sibling",
            Self::PrecedingSibling => "preceding-sibling",
            Self::Following => "following",
            Self::Preceding => "preceding",
        }
    }
}

/// Which nodes a step keeps. Any test may go with any axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeTest {
    /// Every node that is not an attribute.
    Node,
    /// Every node of a kind.
    Kind(NodeKind),
    /// Every node with a tag.
    Tag(Tag),
}

impl NodeTest {
    /// Whether a node with this tag passes.
    #[inline]
    pub fn matches(self, tag: Tag) -> bool {
        match self {
            Self::Node => tag.kind() != NodeKind::Attribute,
            Self::Kind(kind) => tag.kind() == kind,
            Self::Tag(wanted) => tag == wanted,
        }
    }

    /// The kind of the nodes that pass, if they all have the same.
    #[inline]
    pub fn kind(self) -> Option<NodeKind> {
        match self {
            Self::Node => None,
            Self::Kind(kind) => Some(kind),
            Self::Tag(tag) => Some(tag.kind()),
        }
    }
}
