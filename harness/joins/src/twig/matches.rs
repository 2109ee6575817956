//! What the phases of a twig join hand on.

use labelmark_trait::Nodes;

use crate::Digest;
use crate::edge::Joined;

/// The matches of a twig.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Matches {
    /// Of the matches, each a tuple of keys in the order of the twig's nodes.
    pub digest: Digest,
    /// The distinct nodes that each twig node is bound to, summed over the twig.
    pub nodes: u64,
}

/// What the first phase handed to the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Census {
    /// From a holistic join.
    Paths {
        /// The entries of the lists that it was given.
        candidates: u64,
        /// Its solutions to root-to-leaf paths.
        solutions: u64,
        /// Those that are part of no match.
        useless: u64,
    },
    /// From a plan of binary joins: the pairs that they returned.
    Pairs(u64),
}

/// The first phase's result: for each twig node, labels, and their join with the node above.
pub(super) struct Partial<'a, L: Copy> {
    pub(super) lists: Vec<Nodes<'a, L>>,
    pub(super) edges: Vec<Joined>,
    /// The entries of the input lists, if the join was holistic.
    pub(super) candidates: Option<u64>,
}
