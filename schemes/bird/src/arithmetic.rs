//! What follows from a number and the weights (Lemma 1 and Table 1).

use std::cmp::Ordering;

use labelmark_guide::{GuideLabel, Guided, PathId, PathIndex};
use labelmark_trait::algorithms::search_near;
use labelmark_trait::{Link, Meter, Slot};
use labelmark_wide::{Divisor, Integer, Width};

use crate::Numbering;

pub(crate) type Label<W> = GuideLabel<<W as Width>::Number>;

impl<W: Width> Numbering<W> {
    #[inline]
    pub(crate) fn value<'a>(&'a self, label: &'a Label<W>) -> &'a W::Value {
        self.width.value(&label.number)
    }

    #[inline]
    pub(crate) fn weight(&self, path: PathId) -> &Divisor<W::Value> {
        &self.weights[path.index()]
    }

    /// The first number after the node's interval.
    #[inline]
    pub(crate) fn end(&self, label: &Label<W>) -> W::Value {
        self.value(label).plus(self.weight(label.path).value())
    }

    /// The number of the node's ancestor on `path`.
    #[inline]
    pub(crate) fn above(&self, label: &Label<W>, path: PathId) -> W::Value {
        self.value(label).round_down(self.weight(path))
    }

    /// The interval of the node's parent.
    #[inline]
    pub(crate) fn family(&self, label: &Label<W>) -> Option<(W::Value, W::Value)> {
        let path = self.index.guide().parent(label.path)?;
        let start = self.above(label, path);
        let end = start.plus(self.weight(path).value());
        Some((start, end))
    }

    #[inline]
    pub(crate) fn reconstruct(
        &self,
        value: W::Value,
        path: PathId,
        meter: impl Meter,
    ) -> Option<Label<W>> {
        meter.reconstruct();
        Some(GuideLabel::reconstructed(self.width.find(value, meter)?, path))
    }

    /// The number `offset` weights away, if the parent's interval has it.
    #[inline]
    pub(crate) fn beside(&self, label: &Label<W>, offset: i32) -> Option<W::Value> {
        let (start, end) = self.family(label)?;
        let (value, weight) = (self.value(label), self.weight(label.path));
        let places = W::Value::from(offset.unsigned_abs().into());
        // Dividing the room, not multiplying the offset, cannot overflow.
        let room = if offset < 0 { value.minus(&start) } else { end.minus(value) };
        let fits = places <= room.minus(&1.into()).over(weight);
        let distance = fits.then(|| places.times(weight.value()))?;
        Some(if offset < 0 { value.minus(&distance) } else { value.plus(&distance) })
    }

    /// Reconstructs each parent and looks for it in `upper`. Parents come nearly sorted, so each
    /// search is short.
    pub(crate) fn join_on_parent(
        &self,
        upper: &[Label<W>],
        lower: &[Label<W>],
        meter: impl Meter,
    ) -> Vec<Link> {
        meter.read(lower);
        let (mut links, mut at) = (Vec::with_capacity(lower.len()), 0);
        for (slot, node) in (0..).zip(lower) {
            let Some(path) = self.index.guide().parent(node.path) else { continue };
            meter.reconstruct();
            let parent = self.above(node, path);
            let to_parent = |other: Label<W>| {
                meter.compare();
                self.value(&other).cmp(&parent)
            };
            at = search_near(upper, at, meter, |other| to_parent(other).is_lt());
            if upper.get(at).is_some_and(|&other| to_parent(other).is_eq()) {
                links.push(Link { upper: at as Slot, lower: slot });
            }
        }
        links
    }
}

impl<W: Width> Guided for Numbering<W> {
    type Number = W::Number;

    #[inline]
    fn index(&self) -> &PathIndex<W::Number> {
        &self.index
    }

    #[inline]
    fn locator(&self, upper: PathId, _: PathId) -> impl Fn(&W::Number, &W::Number) -> Ordering {
        let weight = self.weight(upper).value();
        move |node, entry| {
            let (node, entry) = (self.width.value(node), self.width.value(entry));
            if entry < node {
                Ordering::Less
            } else if entry.minus(node) < *weight {
                Ordering::Equal
            } else {
                Ordering::Greater
            }
        }
    }
}
