//! Tree patterns: what structural and twig joins match.

mod derive;
mod parse;

use labelmark_document::{Names, NodeKind, Tag};
use labelmark_trait::{Edge, NodeTest, PathStep, TwigNode};
use labelmark_xpath::SyntaxError;

pub use derive::{Derived, Shape, derive};

/// The most nodes in a pattern. The algorithms recurse on its depth.
pub const MAX_NODES: usize = 64;

/// Why a text is not a pattern, or a pattern does not fit a document.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PatternError {
    /// It is not XPath.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// It is XPath, but not a twig.
    #[error("not a twig pattern: {0}")]
    NotATwig(String),
    /// No node of the document has one of its names.
    #[error("the document has no {0}")]
    NoSuchName(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Test {
    Kind(NodeKind),
    Name { kind: NodeKind, uri: String, local: String },
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Node {
    parent: Option<usize>,
    edge: Edge,
    test: Test,
    value: Option<String>,
}

/// A twig, written in XPath: child and descendant steps, and predicates that are such paths,
/// compared with a string or not. Every step is a node of the twig, and a match binds them all.
///
/// ```
/// use labelmark_joins::pattern::Pattern;
/// use labelmark_xpath::Bindings;
///
/// let pattern = Pattern::parse("//person[.//age = '18']/@id", &Bindings::default())?;
/// assert_eq!(pattern.node_count(), 3);
/// assert!(Pattern::parse("//person[1]", &Bindings::default()).is_err());
/// # Ok::<(), labelmark_joins::pattern::PatternError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern(Vec<Node>);

impl Pattern {
    /// The number of its nodes.
    pub fn node_count(&self) -> usize {
        self.0.len()
    }

    /// Whether no node has two below it.
    pub fn is_path(&self) -> bool {
        self.0.iter().enumerate().all(|(index, node)| node.parent == index.checked_sub(1))
    }

    /// Looks up its names in one document.
    pub fn resolve(&self, names: &Names) -> Result<Twig, PatternError> {
        let mut twig = Twig { nodes: Vec::new(), values: Vec::new(), children: Vec::new() };
        for (index, Node { parent, edge, test, value }) in self.0.iter().enumerate() {
            let step = PathStep { edge: *edge, test: test.resolve(names)? };
            twig.nodes.push(TwigNode { parent: *parent, step });
            twig.values.push(value.clone());
            twig.children.push(Vec::new());
            if let Some(parent) = *parent {
                twig.children[parent].push(index);
            }
        }
        Ok(twig)
    }
}

impl Test {
    fn resolve(&self, names: &Names) -> Result<NodeTest, PatternError> {
        match self {
            Self::Kind(NodeKind::Text) => Ok(NodeTest::Tag(Tag::TEXT)),
            Self::Kind(kind) => Ok(NodeTest::Kind(*kind)),
            Self::Name { kind, uri, local } => {
                names.find(*kind, uri, local).map(NodeTest::Tag).ok_or_else(|| {
                    let noun = if *kind == NodeKind::Attribute { "attribute" } else { "element" };
                    let namesake = |&tag: &Tag| tag.kind() == *kind && names.local(tag) == local;
                    let hint = match names.tags().find(namesake).map(|tag| names.uri(tag)) {
                        None => String::new(),
                        Some("") => format!(" in `{uri}`, but one in no namespace"),
                        Some(other) => format!(" in that namespace, but one in `{other}`"),
                    };
                    PatternError::NoSuchName(format!("{noun} `{local}`{hint}"))
                })
            }
        }
    }
}

/// A [`Pattern`] with the tags of one document. Its nodes are numbered in preorder.
#[derive(Clone, Debug)]
pub struct Twig {
    nodes: Vec<TwigNode>,
    values: Vec<Option<String>>,
    children: Vec<Vec<usize>>,
}

impl Twig {
    /// Its nodes.
    #[inline]
    pub fn nodes(&self) -> &[TwigNode] {
        &self.nodes
    }

    /// The string value that a node must have, if any.
    pub fn value(&self, node: usize) -> Option<&str> {
        self.values[node].as_deref()
    }

    /// The nodes directly below a node.
    #[inline]
    pub fn children(&self, node: usize) -> &[usize] {
        &self.children[node]
    }

    /// Each edge as its upper and its lower node, in the preorder of the lower.
    pub(crate) fn edges(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        self.nodes.iter().enumerate().filter_map(|(lower, node)| Some((node.parent?, lower)))
    }

    /// The edge above a node.
    #[inline]
    pub(crate) fn edge(&self, node: usize) -> Edge {
        self.nodes[node].step.edge
    }

    /// The test of a node.
    #[inline]
    pub(crate) fn test(&self, node: usize) -> NodeTest {
        self.nodes[node].step.test
    }

    pub(crate) fn leaves(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len()).filter(|&node| self.children[node].is_empty())
    }
}
