//! Whole paths and twigs, for schemes that match more than a step at a time.

use crate::{Axis, NodeTest};

/// A downward edge of a pattern. An attribute is a child of its element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Edge {
    /// `/`
    Child,
    /// `//`
    Descendant,
}

impl From<Edge> for Axis {
    fn from(edge: Edge) -> Self {
        match edge {
            Edge::Child => Self::Child,
            Edge::Descendant => Self::Descendant,
        }
    }
}

/// One step of a path pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PathStep {
    /// How it hangs below the step before, or below the root.
    pub edge: Edge,
    /// The nodes that it accepts.
    pub test: NodeTest,
}

/// One node of a twig pattern. A twig is a slice of these in preorder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TwigNode {
    /// The index of the twig node above; `None` for the first, which hangs below the root.
    pub parent: Option<usize>,
    /// The edge from there, and the test.
    pub step: PathStep,
}

/// Nodes that [`Scheme::stream`](crate::Scheme::stream) can be asked for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Selection<'a, L> {
    /// Every node, attributes included.
    All,
    /// The descendants of a node, without attributes.
    Descendants(L),
    /// The nodes of any kind exactly so many levels below a node, at least one.
    DescendantsAt(L, u32),
    /// The nodes that a non-empty path from the root reaches.
    Path(&'a [PathStep]),
}

impl<'a, L> Selection<'a, L> {
    /// The same selection, with its label as another type.
    #[doc(hidden)]
    pub fn map<M>(self, convert: impl FnOnce(L) -> M) -> Selection<'a, M> {
        match self {
            Self::All => Selection::All,
            Self::Descendants(label) => Selection::Descendants(convert(label)),
            Self::DescendantsAt(label, distance) => {
                Selection::DescendantsAt(convert(label), distance)
            }
            Self::Path(path) => Selection::Path(path),
        }
    }
}
