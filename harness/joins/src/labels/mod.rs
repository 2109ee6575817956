//! Single operations on labels, in batches: decisions, reconstructions, steps and retrievals.

mod draw;
pub mod oracle;
mod probe;
mod retrievals;

use labelmark_document::{Names, NodeId, NodeKind, Tag};
use labelmark_trait::{Axis, NodeTest};
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use crate::named::UnknownName;
pub use draw::{Experiment, FAMILIES, Point, Scale, draw};
pub use probe::{Answers, Probe};
pub use retrievals::{subtree_near, suffix_path};

/// What is decided about a node `a` and a node `b`.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    serde::Serialize,
    serde::Deserialize,
    strum::Display,
    strum::EnumString,
    strum::IntoStaticStr,
    VariantArray,
    strum::VariantNames,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[strum(parse_err_ty = UnknownName, parse_err_fn = UnknownName::among::<Relation>)]
#[non_exhaustive]
pub enum Relation {
    /// `a` comes before `b`.
    Order,
    /// `a` is a proper ancestor of `b`.
    Ancestor,
    /// `a` is the parent of `b`.
    Parent,
    /// `b` is on the following axis of `a`.
    Following,
    /// `b` is a later sibling of `a`.
    FollowingSibling,
    /// `b` is the sibling just after `a`.
    NextSibling,
}

impl Relation {
    /// Every one.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The name in suites and results.
    pub fn name(self) -> &'static str {
        self.into()
    }
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Axis")]
enum StoredAxis {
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

/// A tag of the document, in a form that can travel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Name(usize);

impl Name {
    fn of(tag: Tag) -> Self {
        Self(tag.index())
    }

    fn test(self, names: &Names) -> NodeTest {
        NodeTest::Tag(names.tags().nth(self.0).expect("a batch stays with its document"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Test {
    Node,
    Element,
    Named(Name),
}

impl Test {
    fn resolve(self, names: &Names) -> NodeTest {
        match self {
            Self::Node => NodeTest::Node,
            Self::Element => NodeTest::Kind(NodeKind::Element),
            Self::Named(name) => name.test(names),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Operation {
    /// On each node, as `b`, and its partner, as `a`.
    Decide(Relation),
    Parent,
    Ancestor(u32),
    /// A computed sibling is good for comparing alone, so it is checked against the partner.
    Sibling(i32),
    Level,
    SubtreeSize,
    Step(#[serde(with = "StoredAxis")] Axis, Test),
    DescendantsAt(u32),
    /// `//a/b/c`, from the root.
    Suffix(Vec<Name>),
}

/// One operation, and the nodes of one document that it is applied to, one at a time.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Batch {
    operation: Operation,
    nodes: Vec<u32>,
    partners: Vec<u32>,
    /// Whether the answers may come in any order.
    #[serde(default)]
    is_unordered: bool,
}

impl Batch {
    fn new(operation: Operation, nodes: &[NodeId], partners: &[NodeId]) -> Self {
        let keys = |nodes: &[NodeId]| nodes.iter().map(|node| node.get()).collect();
        Self { operation, nodes: keys(nodes), partners: keys(partners), is_unordered: false }
    }

    /// How many times the operation is applied.
    pub fn operations(&self) -> usize {
        self.nodes.len()
    }
}

/// Adds the answer of one application. Ranks go into the checksum, so the order counts.
fn record(digest: &mut crate::Digest, application: usize, answer: impl Iterator<Item = u32>) {
    (0..).zip(answer).for_each(|(rank, value)| digest.add([application as u32, rank, value]));
}
