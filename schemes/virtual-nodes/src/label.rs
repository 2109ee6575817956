//! The label, and the arithmetic of a complete tree.

use labelmark_document::NodeId;
use labelmark_trait::Meter;
use labelmark_wide::{Integer, Width};

use crate::Ranks;
use crate::build::{Climb, Level};

/// A breadth-first rank with its level, and the node's key if the label was read from a list.
#[derive(Clone, Copy, Debug)]
pub struct Label<N> {
    number: N,
    pub(crate) level: u32,
    key: NodeId,
}

/// Keeps a label at 16 or 40 bytes, which an `Option` would not.
const NO_KEY: NodeId = NodeId::new(u32::MAX);

impl<N> Label<N> {
    #[inline]
    pub(crate) fn stored(number: N, level: u32, key: NodeId) -> Self {
        Self { number, level, key }
    }

    #[inline]
    pub(crate) fn key(&self) -> Option<NodeId> {
        (self.key != NO_KEY).then_some(self.key)
    }
}

/// Every subtree of a complete tree looks like the whole, so level *i* also describes the nodes
/// *i* levels below any node.
impl<V: Integer> Level<V> {
    /// The first descendant that many levels below.
    #[inline]
    pub(crate) fn first_below(&self, rank: &V) -> V {
        rank.minus(&1.into()).times(self.size.value()).plus(&self.first)
    }

    /// The ancestor that many levels above.
    #[inline]
    pub(crate) fn above(&self, rank: &V) -> V {
        rank.minus(&self.first).over(&self.size).plus(&1.into())
    }
}

impl<W: Width> Ranks<W> {
    #[inline]
    pub(crate) fn rank<'a>(&'a self, label: &'a Label<W::Number>) -> &'a W::Value {
        self.width.value(&label.number)
    }

    /// The rank `distance` levels up. Ranks on the way count as reconstructed.
    #[inline]
    pub(crate) fn rank_above(&self, rank: &W::Value, distance: u32, meter: impl Meter) -> W::Value {
        if self.climb == Climb::Powers || distance <= 1 {
            return self.levels[distance as usize].above(rank);
        }
        (1..distance).fold(self.levels[1].above(rank), |rank, _| {
            meter.reconstruct();
            self.levels[1].above(&rank)
        })
    }

    /// How many nodes of its level `lower` lies after the first descendant of `upper` there, if it
    /// does not lie before it; and how many descendants there are.
    #[inline]
    pub(crate) fn offset_below(
        &self,
        upper: &Label<W::Number>,
        lower: &Label<W::Number>,
    ) -> (Option<W::Value>, &W::Value) {
        let level = &self.levels[(lower.level - upper.level) as usize];
        let (first, rank) = (level.first_below(self.rank(upper)), self.rank(lower));
        ((first <= *rank).then(|| rank.minus(&first)), level.size.value())
    }

    /// The places for siblings before and after a node.
    #[inline]
    pub(crate) fn places_beside(&self, label: &Label<W::Number>) -> (u64, u64) {
        if label.level == 0 {
            return (0, 0);
        }
        let Level { first, size } = &self.levels[1];
        let offset = self.rank(label).minus(first);
        let before = offset.minus(&offset.round_down(size)).low_word();
        (before, size.value().low_word() - 1 - before)
    }

    /// How many places to the right of `a` its sibling `b` is.
    #[inline]
    pub(crate) fn places_to(&self, a: &Label<W::Number>, b: &Label<W::Number>) -> Option<u64> {
        let distance = (self.rank(a) < self.rank(b)).then(|| self.rank(b).minus(self.rank(a)))?;
        (distance <= self.places_beside(a).1.into()).then(|| distance.low_word())
    }

    #[inline]
    pub(crate) fn reconstruct(
        &self,
        rank: W::Value,
        level: u32,
        meter: impl Meter,
    ) -> Option<Label<W::Number>> {
        meter.reconstruct();
        Some(Label { number: self.width.find(rank, meter)?, level, key: NO_KEY })
    }
}
