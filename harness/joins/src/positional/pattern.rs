//! A tree of steps, each with an optional positional predicate.

use labelmark_document::{Content, NodeKind};
use labelmark_trait::NodeTest;
use labelmark_xpath::syntax::Test;

use super::Algorithm;

/// A query such as `a[following-sibling::c]/following-sibling::b[position() <= 3]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// The test of each query node, in the order they are written.
    pub(super) tests: Vec<Test>,
    /// Edge `i` leads to query node `i + 1`.
    pub(super) edges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Edge {
    pub(super) context: usize,
    pub(super) axis: Axis,
    pub(super) positions: Positions,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Axis {
    Child,
    Descendant,
    FollowingSibling,
    PrecedingSibling,
    Following,
}

/// The positions on the axis that a predicate keeps, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Positions {
    All,
    /// Both ends included; `low` is at least 1.
    Between {
        low: u32,
        high: u32,
    },
    Except(u32),
}

impl Positions {
    fn is_empty(self) -> bool {
        matches!(self, Self::Between { low, high } if low > high)
    }
}

impl Pattern {
    /// Whether the document has every name that the pattern uses.
    pub fn fits(&self, content: &Content) -> bool {
        self.tests.iter().all(|test| node_test(test, content).is_some())
    }

    /// The algorithm that runs when `algorithm` is asked for. The child axis needs no groups, the
    /// preceding-sibling axis no counters, and a pattern without positions no filter.
    pub fn effective(&self, algorithm: Algorithm) -> Algorithm {
        let counted = self.edges.iter().filter(|edge| edge.positions != Positions::All);
        let axes: Vec<Axis> = counted.map(|edge| edge.axis).collect();
        match algorithm {
            _ if axes.is_empty() => Algorithm::Groups,
            Algorithm::Filter => algorithm,
            _ if axes.iter().all(|&axis| axis == Axis::Child) => Algorithm::Counters,
            _ if axes.iter().all(|axis| matches!(axis, Axis::Child | Axis::PrecedingSibling)) => {
                Algorithm::Groups
            }
            _ => algorithm,
        }
    }

    /// The test of each query node, unless the pattern can have no match.
    pub(super) fn resolve(&self, content: &Content) -> Option<Vec<NodeTest>> {
        if self.edges.iter().any(|edge| edge.positions.is_empty()) {
            return None;
        }
        self.tests.iter().map(|test| node_test(test, content)).collect()
    }
}

fn node_test(test: &Test, content: &Content) -> Option<NodeTest> {
    match test {
        Test::Name { uri, local } => {
            content.names().find(NodeKind::Element, uri, local).map(NodeTest::Tag)
        }
        _ => Some(NodeTest::Kind(NodeKind::Element)),
    }
}
