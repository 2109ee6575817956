//! Ancestors by shifting, and the upward steps built on that.

use std::cmp::Ordering;

use labelmark_guide::{GuideLabel, Guided, PathId, PathIndex};
use labelmark_trait::{Axis, Meter, NodeTest, Scheme, algorithms};
use labelmark_wide::{Integer, Width};

use crate::Identifiers;

pub(crate) type Label<W> = GuideLabel<<W as Width>::Number>;

impl<W: Width> Identifiers<W> {
    #[inline]
    pub(crate) fn value<'a>(&'a self, label: &'a Label<W>) -> &'a W::Value {
        self.width.value(&label.number)
    }

    /// The bits that the steps from `upper` down to `lower` add.
    #[inline]
    pub(crate) fn bits_between(&self, upper: PathId, lower: PathId) -> u32 {
        self.lengths[lower.index()] - self.lengths[upper.index()]
    }

    /// The identifier of the node's ancestor on `path`.
    #[inline]
    pub(crate) fn above(&self, label: &Label<W>, path: PathId) -> W::Value {
        self.value(label).shifted_right(self.bits_between(path, label.path))
    }

    /// Document order, if the path of one label is that of the other or lies above it.
    #[inline]
    pub(crate) fn order_along_path(&self, a: &Label<W>, b: &Label<W>) -> Option<Ordering> {
        let guide = self.index.guide();
        if a.path == b.path {
            Some(self.value(a).cmp(self.value(b)))
        } else if guide.is_ancestor(a.path, b.path) {
            Some(self.value(a).cmp(&self.above(b, a.path)).then(Ordering::Less))
        } else if guide.is_ancestor(b.path, a.path) {
            Some(self.above(a, b.path).cmp(self.value(b)).then(Ordering::Greater))
        } else {
            None
        }
    }

    #[inline]
    pub(crate) fn reconstruct(
        &self,
        label: &Label<W>,
        path: Option<PathId>,
        meter: impl Meter,
    ) -> Option<Label<W>> {
        let path = path?;
        meter.reconstruct();
        Some(GuideLabel::reconstructed(self.width.find(self.above(label, path), meter)?, path))
    }

    pub(crate) fn parents(
        &self,
        context: &[Label<W>],
        test: NodeTest,
        meter: impl Meter,
    ) -> Vec<Label<W>> {
        meter.read(context);
        let guide = self.index.guide();
        let parent = |node: &Label<W>| {
            let path = guide.parent(node.path).filter(|&path| test.matches(guide.tag(path)));
            self.reconstruct(node, path, meter)
        };
        let mut out: Vec<_> = context.iter().filter_map(parent).collect();
        out.dedup_by(|a, b| same::<W>(a, b, meter));
        self.add_ranks(&mut out, meter);
        algorithms::sort(self, &mut out, meter);
        out
    }

    /// A climb stops where the one before it has been, which gives document order without ranks.
    pub(crate) fn ancestors(
        &self,
        context: &[Label<W>],
        axis: Axis,
        test: NodeTest,
        meter: impl Meter,
    ) -> Vec<Label<W>> {
        meter.read(context);
        let guide = self.index.guide();
        let parent = |node: &Label<W>| self.reconstruct(node, guide.parent(node.path), meter);
        let (mut out, mut climbed) = (Vec::new(), None);
        for &node in context {
            let first = if axis == Axis::AncestorOrSelf { Some(node) } else { parent(&node) };
            let is_new = |above: &Label<W>| {
                climbed.is_none_or(|from| {
                    !same::<W>(above, &from, meter) && !self.is_ancestor(*above, from, meter)
                })
            };
            let (start, mut next) = (out.len(), first);
            while let Some(above) = next.filter(is_new) {
                if test.matches(guide.tag(above.path)) {
                    out.push(above);
                }
                next = parent(&above);
            }
            out[start..].reverse();
            climbed = first;
        }
        self.add_ranks(&mut out, meter);
        out
    }

    /// Looks reconstructed labels up once, so that later comparisons need no search.
    fn add_ranks(&self, labels: &mut [Label<W>], meter: impl Meter) {
        let keys = self.nodes(labels, meter);
        for (label, key) in labels.iter_mut().zip(keys) {
            *label = GuideLabel::stored(label.number, label.path, key);
        }
    }
}

#[inline]
fn same<W: Width>(a: &Label<W>, b: &Label<W>, meter: impl Meter) -> bool {
    meter.compare();
    a.path == b.path && a.number == b.number
}

impl<W: Width> Guided for Identifiers<W> {
    type Number = W::Number;

    const ORDERS_ACROSS_PATHS: bool = false;

    #[inline]
    fn index(&self) -> &PathIndex<W::Number> {
        &self.index
    }

    #[inline]
    fn locator(&self, upper: PathId, lower: PathId) -> impl Fn(&W::Number, &W::Number) -> Ordering {
        let bits = self.bits_between(upper, lower);
        move |node, entry| self.width.value(entry).shifted_right(bits).cmp(self.width.value(node))
    }
}
