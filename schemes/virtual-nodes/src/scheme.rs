//! Virtual Nodes behind the trait.

use std::cmp::Ordering;

use labelmark_document::{NodeId, NodeKind};
use labelmark_trait::algorithms::{self, gallop, search_near};
use labelmark_trait::{
    Axis, BuildError, Description, Footprint, Input, Meter, NewNode, NodeTest, Nodes, Params,
    Place, Scheme, Unsupported, UpdateError, Updated,
};
use labelmark_wide::{Integer, Width};

use crate::build::{KeyMap, Row, Shape};
use crate::description::description;
use crate::{Label, Ranks};

impl<W: Width> Ranks<W> {
    /// The entries of `list` that are among `labels`. Reconstruction gives neither tag nor key.
    fn listed(
        &self,
        labels: &[Label<W::Number>],
        list: &[Label<W::Number>],
        meter: impl Meter,
    ) -> Vec<Label<W::Number>> {
        let mut at = 0;
        let entry = |&label: &Label<W::Number>| {
            at = gallop(list, at, meter, |other| self.order(other, label, meter).is_lt());
            list.get(at).copied().filter(|&other| self.order(other, label, meter).is_eq())
        };
        labels.iter().filter_map(entry).collect()
    }

    /// The key of a reconstructed ancestor, searched outwards from `at`.
    fn search(&self, label: Label<W::Number>, at: &mut usize, meter: impl Meter) -> NodeId {
        let list = self.lists.get(NodeTest::Node, meter);
        *at = search_near(list, *at, meter, |other| self.order(other, label, meter).is_lt());
        let found = list.get(*at).filter(|other| self.rank(other) == self.rank(&label));
        found.and_then(Label::key).expect("the label belongs to a node of the document")
    }
}

impl<W: Width> Scheme for Ranks<W> {
    type Label = Label<W::Number>;

    fn describe() -> Description {
        description()
    }

    fn build(input: &Input<'_>, params: &Params) -> Result<Self, BuildError> {
        Self::new(input, Shape::new(input), params)
    }

    fn scan(&self, test: NodeTest, meter: impl Meter) -> Nodes<'_, Self::Label> {
        self.lists.get(test, meter).into()
    }

    #[inline]
    fn order(&self, a: Self::Label, b: Self::Label, meter: impl Meter) -> Ordering {
        meter.compare();
        let downwards = |upper, lower| match self.offset_below(upper, lower).0 {
            Some(_) => Ordering::Less,
            None => Ordering::Greater,
        };
        match a.level.cmp(&b.level) {
            Ordering::Equal => self.rank(&a).cmp(self.rank(&b)),
            Ordering::Less => downwards(&a, &b),
            Ordering::Greater => downwards(&b, &a).reverse(),
        }
    }

    #[inline]
    fn is_ancestor(&self, a: Self::Label, d: Self::Label, meter: impl Meter) -> bool {
        meter.compare();
        a.level < d.level && matches!(self.offset_below(&a, &d), (Some(at), size) if at < *size)
    }

    #[inline]
    fn is_parent(&self, p: Self::Label, c: Self::Label, meter: impl Meter) -> bool {
        meter.compare();
        p.level + 1 == c.level && matches!(self.offset_below(&p, &c), (Some(at), k) if at < *k)
    }

    #[inline]
    fn node(&self, label: Self::Label, meter: impl Meter) -> NodeId {
        label.key().unwrap_or_else(|| self.search(label, &mut 0, meter))
    }

    #[inline]
    fn label(&self, node: NodeId, meter: impl Meter) -> Self::Label {
        meter.look_up_key(node);
        let rows = match &self.keys {
            KeyMap::Rows(rows) => rows,
            KeyMap::Labels(labels) => return meter.entry(labels, node.index()),
        };
        let (test, slot) = match meter.entry(rows, node.index()) {
            Row::Node(slot) => (NodeTest::Node, slot),
            Row::Attribute(slot) => (NodeTest::Kind(NodeKind::Attribute), slot),
        };
        meter.at(self.lists.get(test, meter), slot as usize)
    }

    fn notation(&self, label: Self::Label) -> String {
        self.rank(&label).to_string()
    }

    fn footprint(&self) -> Footprint {
        self.measure()
    }

    fn step(
        &self,
        context: &[Self::Label],
        axis: Axis,
        test: NodeTest,
        meter: impl Meter,
    ) -> Nodes<'_, Self::Label> {
        let above = match axis {
            Axis::Parent => algorithms::parents(self, context, |_| true, meter),
            Axis::Ancestor | Axis::AncestorOrSelf => {
                algorithms::ancestors(self, context, axis, |_| true, meter)
            }
            _ => return algorithms::merge_step(self, context, axis, test, meter),
        };
        self.listed(&above, self.lists.get(test, meter), meter).into()
    }

    fn nodes(&self, labels: &[Self::Label], meter: impl Meter) -> Vec<NodeId> {
        meter.read(labels);
        let mut at = 0;
        let key = |&label: &Self::Label| {
            label.key().unwrap_or_else(|| self.search(label, &mut at, meter))
        };
        labels.iter().map(key).collect()
    }

    #[inline]
    fn is_following_sibling(
        &self,
        a: Self::Label,
        b: Self::Label,
        meter: impl Meter,
    ) -> Result<bool, Unsupported> {
        meter.compare();
        Ok(self.places_to(&a, &b).is_some())
    }

    #[inline]
    fn is_next_sibling(
        &self,
        a: Self::Label,
        b: Self::Label,
        meter: impl Meter,
    ) -> Result<bool, Unsupported> {
        meter.compare();
        Ok(self.places_to(&a, &b) == Some(1))
    }

    #[inline]
    fn level(&self, label: Self::Label, _: impl Meter) -> Result<u32, Unsupported> {
        Ok(label.level)
    }

    #[inline]
    fn parent(
        &self,
        label: Self::Label,
        meter: impl Meter,
    ) -> Result<Option<Self::Label>, Unsupported> {
        let above = |level| self.reconstruct(self.levels[1].above(self.rank(&label)), level, meter);
        Ok(label.level.checked_sub(1).and_then(above))
    }

    #[inline]
    fn ancestor(
        &self,
        label: Self::Label,
        distance: u32,
        meter: impl Meter,
    ) -> Result<Option<Self::Label>, Unsupported> {
        Ok(label.level.checked_sub(distance).and_then(|level| {
            self.reconstruct(self.rank_above(self.rank(&label), distance, meter), level, meter)
        }))
    }

    #[inline]
    fn sibling(
        &self,
        label: Self::Label,
        offset: i32,
        meter: impl Meter,
    ) -> Result<Option<Self::Label>, Unsupported> {
        let (rank, places) = (self.rank(&label), u64::from(offset.unsigned_abs()));
        let (before, after) = self.places_beside(&label);
        let sibling = if offset < 0 {
            (places <= before).then(|| rank.minus(&places.into()))
        } else {
            (places <= after).then(|| rank.plus(&places.into()))
        };
        Ok(sibling.and_then(|rank| self.reconstruct(rank, label.level, meter)))
    }

    fn insert(
        &mut self,
        place: Place<Self::Label>,
        subtree: &[NewNode],
    ) -> Result<Updated, UpdateError> {
        self.insert_subtree(place, subtree).map(|()| Updated::InPlace)
    }

    fn delete(&mut self, element: Self::Label) -> Result<Updated, UpdateError> {
        self.delete_subtree(element);
        Ok(Updated::InPlace)
    }
}
