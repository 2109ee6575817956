//! BIRD behind the trait.

use std::cmp::Ordering;

use labelmark_document::NodeId;
use labelmark_guide::{retrieve, steps};
use labelmark_trait::{
    Axis, BuildError, Description, Footprint, Input, Link, Meter, NewNode, NodeTest, Nodes, Params,
    PathStep, Place, Scheme, Texts, TwigNode, Unsupported, UpdateError, Updated, algorithms,
};
use labelmark_wide::Width;

use crate::Numbering;
use crate::arithmetic::Label;
use crate::build::Summary;
use crate::description::description;

impl<W: Width> Scheme for Numbering<W> {
    type Label = Label<W>;

    fn describe() -> Description {
        description()
    }

    fn build(input: &Input<'_>, params: &Params) -> Result<Self, BuildError> {
        Self::new(input, Summary::new(input, params)?)
    }

    fn scan(&self, test: NodeTest, meter: impl Meter) -> Nodes<'_, Label<W>> {
        steps::scan(self, test, meter)
    }

    #[inline]
    fn order(&self, a: Label<W>, b: Label<W>, meter: impl Meter) -> Ordering {
        meter.compare();
        self.value(&a).cmp(self.value(&b))
    }

    #[inline]
    fn is_ancestor(&self, a: Label<W>, d: Label<W>, meter: impl Meter) -> bool {
        meter.compare();
        self.value(&a) < self.value(&d) && *self.value(&d) < self.end(&a)
    }

    #[inline]
    fn is_parent(&self, p: Label<W>, c: Label<W>, meter: impl Meter) -> bool {
        self.is_ancestor(p, c, meter) && self.index.guide().parent(c.path) == Some(p.path)
    }

    #[inline]
    fn node(&self, label: Label<W>, meter: impl Meter) -> NodeId {
        retrieve::node(self, label, meter)
    }

    #[inline]
    fn label(&self, node: NodeId, meter: impl Meter) -> Label<W> {
        self.index.label(node, meter)
    }

    fn notation(&self, label: Label<W>) -> String {
        self.value(&label).to_string()
    }

    fn footprint(&self) -> Footprint {
        self.measure()
    }

    fn step(
        &self,
        context: &[Label<W>],
        axis: Axis,
        test: NodeTest,
        meter: impl Meter,
    ) -> Nodes<'_, Label<W>> {
        let passes = |label: Label<W>| test.matches(self.index.guide().tag(label.path));
        match axis {
            Axis::Parent => algorithms::parents(self, context, passes, meter).into(),
            Axis::Ancestor | Axis::AncestorOrSelf => {
                algorithms::ancestors(self, context, axis, passes, meter).into()
            }
            _ => steps::step(self, context, axis, test, meter),
        }
    }

    fn link_parents(&self, upper: &[Label<W>], lower: &[Label<W>], meter: impl Meter) -> Vec<Link> {
        if lower.len() * 2 < upper.len() {
            return self.join_on_parent(upper, lower, meter);
        }
        steps::link_parents(self, upper, lower, meter)
    }

    fn texts(&self, context: &[Label<W>], meter: impl Meter) -> Texts {
        retrieve::texts(self, context, meter)
    }

    fn nodes(&self, labels: &[Label<W>], meter: impl Meter) -> Vec<NodeId> {
        retrieve::nodes(self, labels, meter)
    }

    #[inline]
    fn is_following(&self, a: Label<W>, b: Label<W>, meter: impl Meter) -> bool {
        meter.compare();
        self.end(&a) <= *self.value(&b)
    }

    #[inline]
    fn is_following_sibling(
        &self,
        a: Label<W>,
        b: Label<W>,
        meter: impl Meter,
    ) -> Result<bool, Unsupported> {
        meter.compare();
        let other = self.value(&b);
        Ok(self.value(&a) < other
            && self.family(&a).is_some_and(|(_, end)| *other < end)
            && self.above(&b, a.path) == *other)
    }

    #[inline]
    fn is_next_sibling(
        &self,
        a: Label<W>,
        b: Label<W>,
        meter: impl Meter,
    ) -> Result<bool, Unsupported> {
        meter.compare();
        let other = self.value(&b);
        Ok(self.end(&a) == *other && self.family(&a).is_some_and(|(_, end)| *other < end))
    }

    #[inline]
    fn level(&self, label: Label<W>, _: impl Meter) -> Result<u32, Unsupported> {
        Ok(self.index.guide().level(label.path))
    }

    #[inline]
    fn parent(&self, label: Label<W>, meter: impl Meter) -> Result<Option<Label<W>>, Unsupported> {
        let path = self.index.guide().parent(label.path);
        Ok(path.and_then(|path| self.reconstruct(self.above(&label, path), path, meter)))
    }

    #[inline]
    fn ancestor(
        &self,
        label: Label<W>,
        distance: u32,
        meter: impl Meter,
    ) -> Result<Option<Label<W>>, Unsupported> {
        let path = self.index.guide().ancestor(label.path, distance);
        Ok(path.and_then(|path| self.reconstruct(self.above(&label, path), path, meter)))
    }

    #[inline]
    fn sibling(
        &self,
        label: Label<W>,
        offset: i32,
        meter: impl Meter,
    ) -> Result<Option<Label<W>>, Unsupported> {
        Ok(self.beside(&label, offset).and_then(|value| self.reconstruct(value, label.path, meter)))
    }

    fn match_path(
        &self,
        path: &[PathStep],
        meter: impl Meter,
    ) -> Result<Nodes<'_, Label<W>>, Unsupported> {
        Ok(retrieve::match_path(self, path, meter))
    }

    fn filter_twig(
        &self,
        twig: &[TwigNode],
        meter: impl Meter,
    ) -> Result<Vec<Nodes<'_, Label<W>>>, Unsupported> {
        Ok(retrieve::filter_twig(self, twig, meter))
    }

    fn insert(
        &mut self,
        place: Place<Label<W>>,
        subtree: &[NewNode],
    ) -> Result<Updated, UpdateError> {
        self.insert_subtree(place, subtree)
    }

    fn delete(&mut self, element: Label<W>) -> Result<Updated, UpdateError> {
        self.delete_subtree(element);
        Ok(Updated::InPlace)
    }
}
