//! Parents and ancestors, computed from a rank.

use labelmark_trait::Meter;
use labelmark_wide::{Integer, Width};

use crate::Ranks;
use crate::description::Climb;
use crate::label::{Label, Level, NO_KEY};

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
