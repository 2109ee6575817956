//! PID behind the trait.

use std::cmp::Ordering;

use labelmark_document::NodeId;
use labelmark_guide::{retrieve, steps};
use labelmark_trait::{
    Axis, BuildError, Description, Footprint, Input, Link, Meter, NewNode, NodeTest, Nodes, Params,
    PathStep, Place, Scheme, Texts, TwigNode, Unsupported, UpdateError, Updated,
};
use labelmark_wide::Width;

use crate::Identifiers;
use crate::build::Summary;
use crate::description::description;
use crate::shifts::Label;

impl<W: Width> Scheme for Identifiers<W> {
    type Label = Label<W>;

    fn describe() -> Description {
        description()
    }

    fn build(input: &Input<'_>, _: &Params) -> Result<Self, BuildError> {
        Self::new(input, Summary::new(input))
    }

    fn scan(&self, test: NodeTest, meter: impl Meter) -> Nodes<'_, Label<W>> {
        steps::scan(self, test, meter)
    }

    #[inline]
    fn order(&self, a: Label<W>, b: Label<W>, meter: impl Meter) -> Ordering {
        meter.compare();
        if let Some(order) = self.order_along_path(&a, &b) {
            return order;
        }
        meter.fallback();
        let rank = |label| self.order.rank(self.node(label, meter), meter);
        rank(a).cmp(&rank(b))
    }

    #[inline]
    fn is_ancestor(&self, a: Label<W>, d: Label<W>, meter: impl Meter) -> bool {
        meter.compare();
        self.index.guide().is_ancestor(a.path, d.path) && self.above(&d, a.path) == *self.value(&a)
    }

    #[inline]
    fn is_parent(&self, p: Label<W>, c: Label<W>, meter: impl Meter) -> bool {
        meter.compare();
        self.index.guide().parent(c.path) == Some(p.path)
            && self.above(&c, p.path) == *self.value(&p)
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
        let (path, length) = (label.path.index(), self.lengths[label.path.index()] as usize);
        if length == 0 {
            return format!("({path})");
        }
        // Padded by hand, because a format's width stops at 65,535.
        let bits = format!("{:b}", self.value(&label));
        format!("({path}, {}{bits})", "0".repeat(length - bits.len()))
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
        match axis {
            Axis::Parent => self.parents(context, test, meter).into(),
            Axis::Ancestor | Axis::AncestorOrSelf => {
                self.ancestors(context, axis, test, meter).into()
            }
            _ => steps::step(self, context, axis, test, meter),
        }
    }

    fn link_parents(&self, upper: &[Label<W>], lower: &[Label<W>], meter: impl Meter) -> Vec<Link> {
        steps::link_parents(self, upper, lower, meter)
    }

    fn texts(&self, context: &[Label<W>], meter: impl Meter) -> Texts {
        retrieve::texts(self, context, meter)
    }

    fn nodes(&self, labels: &[Label<W>], meter: impl Meter) -> Vec<NodeId> {
        retrieve::nodes(self, labels, meter)
    }

    #[inline]
    fn level(&self, label: Label<W>, _: impl Meter) -> Result<u32, Unsupported> {
        Ok(self.index.guide().level(label.path))
    }

    #[inline]
    fn parent(&self, label: Label<W>, meter: impl Meter) -> Result<Option<Label<W>>, Unsupported> {
        Ok(self.reconstruct(&label, self.index.guide().parent(label.path), meter))
    }

    #[inline]
    fn ancestor(
        &self,
        label: Label<W>,
        distance: u32,
        meter: impl Meter,
    ) -> Result<Option<Label<W>>, Unsupported> {
        Ok(self.reconstruct(&label, self.index.guide().ancestor(label.path, distance), meter))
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
        self.insert_subtree(place, subtree)?;
        Ok(Updated::InPlace)
    }

    fn delete(&mut self, element: Label<W>) -> Result<Updated, UpdateError> {
        self.delete_subtree(element);
        Ok(Updated::InPlace)
    }
}
