//! The operators of a plan. Every conversion is explicit, so each has one type.

use labelmark_document::{NodeKind, Tag};
use labelmark_trait::{Axis, NodeTest, PathStep};

use crate::syntax::{Arithmetic, Comparison};

#[derive(Debug)]
pub(crate) enum Typed<'a> {
    Nodes(Path<'a>),
    String(Str<'a>),
    Number(Num<'a>),
    Boolean(Bool<'a>),
}

#[derive(Debug)]
pub(crate) struct Path<'a> {
    pub start: Start<'a>,
    pub segments: Vec<Segment<'a>>,
    /// The same for every context, so evaluated once.
    pub constant: bool,
}

#[derive(Debug)]
pub(crate) enum Start<'a> {
    /// The nodes that these steps reach from the root; a scheme may match them whole.
    Root(Vec<PathStep>),
    Context,
    Union(Vec<Path<'a>>),
    Id(Box<Str<'a>>),
    /// Positions count through the whole node set.
    Filter(Box<Path<'a>>, Vec<Predicate<'a>>),
}

#[derive(Debug)]
pub(crate) enum Segment<'a> {
    Step(Move<'a>, Vec<Predicate<'a>>),
    /// Keeps the nodes that pass a predicate which ignores positions.
    Keep(Bool<'a>),
    /// From each node to the elements that its string value names.
    Id,
}

/// An axis with its node test.
#[derive(Clone, Debug)]
pub(crate) enum Move<'a> {
    Tree(Axis, Selection),
    /// The namespace axis, for all prefixes or one.
    Namespace(Option<&'a str>),
    /// No node of the document can pass the test.
    Nowhere,
}

#[derive(Clone, Debug)]
pub(crate) enum Selection {
    /// `node()`. Unlike [`NodeTest::Node`] it passes an attribute that is the context node.
    Any,
    Test(NodeTest),
    /// Several tags, sorted, as for `prefix:*`.
    Tags(NodeKind, Vec<Tag>),
}

#[derive(Debug)]
pub(crate) enum Predicate<'a> {
    /// Depends on the node alone.
    Node(Bool<'a>),
    /// `position()` against a bound that depends on `last()` at most: a window of each group.
    Window(Vec<(Comparison, Num<'a>)>),
    /// Evaluated for every pair of context node and candidate.
    Pair(Bool<'a>),
}

#[derive(Debug)]
pub(crate) enum Bool<'a> {
    Literal(bool),
    Once(Box<Bool<'a>>),
    Not(Box<Bool<'a>>),
    And(Vec<Bool<'a>>),
    Or(Vec<Bool<'a>>),
    Exists(Path<'a>),
    NonZero(Box<Num<'a>>),
    NonEmpty(Box<Str<'a>>),
    Numbers(Comparison, Box<Num<'a>>, Box<Num<'a>>),
    Strings(StringTest, Box<Str<'a>>, Box<Str<'a>>),
    /// Some node of the path compares so with the operand.
    Some(Comparison, Path<'a>, Box<Operand<'a>>),
    /// The path finds the nearest `xml:lang`.
    Lang(Path<'a>, Box<Str<'a>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StringTest {
    Equal,
    StartsWith,
    Contains,
}

#[derive(Debug)]
pub(crate) enum Operand<'a> {
    Nodes(Path<'a>),
    /// Only with `=` and `!=`.
    String(Str<'a>),
    Number(Num<'a>),
}

#[derive(Debug)]
pub(crate) enum Num<'a> {
    Literal(f64),
    Once(Box<Num<'a>>),
    Position,
    Last,
    Count(Path<'a>),
    Sum(Path<'a>),
    Parse(Box<Str<'a>>),
    Length(Box<Str<'a>>),
    OfBoolean(Box<Bool<'a>>),
    Unary(Unary, Box<Num<'a>>),
    Binary(Arithmetic, Box<Num<'a>>, Box<Num<'a>>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Unary {
    Negate,
    Floor,
    Ceiling,
    Round,
}

#[derive(Debug)]
pub(crate) enum Str<'a> {
    Literal(&'a str),
    Once(Box<Str<'a>>),
    /// Of the path's first node.
    Of(Property, Path<'a>),
    OfNumber(Box<Num<'a>>),
    OfBoolean(Box<Bool<'a>>),
    Concat(Vec<Str<'a>>),
    Before(Box<[Str<'a>; 2]>),
    After(Box<[Str<'a>; 2]>),
    Substring(Box<(Str<'a>, Num<'a>, Option<Num<'a>>)>),
    Normalize(Box<Str<'a>>),
    Translate(Box<[Str<'a>; 3]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Property {
    Value,
    LocalName,
    NamespaceUri,
    Name,
}

impl Operand<'_> {
    pub fn is_constant(&self) -> bool {
        match self {
            Self::Nodes(path) => path.constant,
            Self::String(string) => matches!(string, Str::Literal(_) | Str::Once(_)),
            Self::Number(number) => matches!(number, Num::Literal(_) | Num::Once(_)),
        }
    }
}

/// The operator that holds with the operands swapped.
pub(crate) fn mirrored(comparison: Comparison) -> Comparison {
    match comparison {
        Comparison::Less => Comparison::Greater,
        Comparison::LessOrEqual => Comparison::GreaterOrEqual,
        Comparison::Greater => Comparison::Less,
        Comparison::GreaterOrEqual => Comparison::LessOrEqual,
        symmetric => symmetric,
    }
}

pub(crate) fn is_equality(comparison: Comparison) -> bool {
    matches!(comparison, Comparison::Equal | Comparison::NotEqual)
}
