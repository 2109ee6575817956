//! Labels as points in four dimensions, and the order of their keys.

use std::cmp::Ordering;

use labelmark_document::{NodeId, NodeKind};
use labelmark_guide::{DataGuide, PathId};
use labelmark_trait::{Input, Meter, heap_bytes};

use crate::inverted::InvertedPaths;
use crate::number::{Number, Resolution};
use crate::zorder::{Z, interleave};

/// A node's (start, end, level, inverted path), and its key. The further digits of an inserted
/// node's start and end are stored apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label {
    pub(crate) start: u32,
    pub(crate) end: u32,
    pub(crate) depth: Depth,
    pub(crate) path: PathId,
    pub(crate) node: NodeId,
}

/// Twice the level, and one more for an attribute, which has the level of its element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Depth(u32);

impl Depth {
    pub(crate) const ROOT: Self = Self(0);
    pub(crate) const MAX: Self = Self(u32::MAX);

    /// Of a node with so many ancestors.
    pub(crate) fn new(ancestors: u32, kind: NodeKind) -> Self {
        Self(ancestors.saturating_mul(2).saturating_sub(u32::from(kind == NodeKind::Attribute)))
    }

    #[inline]
    pub(crate) fn level(self) -> u32 {
        self.0 / 2
    }

    #[inline]
    pub(crate) fn ancestors(self) -> u32 {
        self.0.div_ceil(2)
    }

    #[inline]
    pub(crate) fn is_attribute(self) -> bool {
        self.0 % 2 == 1
    }
}

#[derive(Debug)]
pub(crate) struct Space {
    pub paths: InvertedPaths,
    /// Of start and end, for each key after those of the first load.
    pub tails: Vec<[Box<[u8]>; 2]>,
    loaded: usize,
    pub resolutions: [Resolution; 4],
}

impl Space {
    /// The space of a document, and its labels by key.
    pub(crate) fn new(input: &Input<'_>) -> (Self, Vec<Label>) {
        let Input { tree, content, .. } = input;
        let (guide, paths) = DataGuide::new(tree, content);
        let mut labels: Vec<Label> = Vec::with_capacity(tree.node_count());
        for (node, &path) in tree.nodes().zip(&paths) {
            let start = 2 * node.get() - tree.level(node);
            let depth = Depth::new(tree.level(node), content.kind(node));
            let own = Label { start, end: start + 2 * tree.size(node) + 1, depth, path, node };
            labels.push(match tree.parent(node).filter(|_| depth.is_attribute()) {
                Some(element) => Label { depth, path, node, ..labels[element.index()] },
                None => own,
            });
        }
        let paths = InvertedPaths::new(guide, &paths);
        let greatest = [labels[0].end, labels[0].end, tree.height(), paths.end()];
        let resolutions = greatest.map(Resolution::up_to);
        (Self { paths, tails: Vec::new(), loaded: labels.len(), resolutions }, labels)
    }

    #[inline]
    fn tail(&self, label: Label, side: usize) -> &[u8] {
        label.node.index().checked_sub(self.loaded).map_or(&[], |at| &self.tails[at][side])
    }

    #[inline]
    pub(crate) fn start(&self, label: Label) -> Number<'_> {
        Number { head: label.start, tail: self.tail(label, 0) }
    }

    #[inline]
    pub(crate) fn end(&self, label: Label) -> Number<'_> {
        Number { head: label.end, tail: self.tail(label, 1) }
    }

    #[inline]
    pub(crate) fn point(&self, label: Label) -> [Number<'_>; 4] {
        let level = Number::whole(label.depth.level());
        [self.start(label), self.end(label), level, self.paths.id(label.path)]
    }

    #[inline]
    pub(crate) fn entry(&self, label: Label) -> Entry {
        let point = self.point(label);
        let z = interleave(std::array::from_fn(|at| self.resolutions[at].normalize(point[at])));
        Entry { z, label }
    }

    /// The z-order of the whole numbers, of which the keys are the first 16 steps.
    #[inline]
    pub(crate) fn compare(&self, a: &Entry, b: &Entry) -> Ordering {
        a.z.cmp(&b.z).then_with(|| {
            let (p, q) = (self.point(a.label), self.point(b.label));
            let differences = (0..4).filter_map(|at| self.resolutions[at].difference(p[at], q[at]));
            let first = differences.min_by_key(|difference| difference.0);
            // A deleted node can live on as a separator, and its numbers be given out again.
            first.map_or_else(|| a.label.node.cmp(&b.label.node), |difference| difference.1)
        })
    }

    /// Document order. An element's attributes share its start, and follow it.
    #[inline]
    pub(crate) fn order(&self, a: Label, b: Label, meter: impl Meter) -> Ordering {
        if a.start != b.start {
            return a.start.cmp(&b.start);
        }
        let by_tails = if self.tails.is_empty() { Ordering::Equal } else { self.by_tails(a, b) };
        by_tails.then(a.depth.cmp(&b.depth)).then_with(|| {
            // Labels do not order the attributes of one element. Their keys do.
            if a.node != b.node {
                meter.fallback();
            }
            a.node.cmp(&b.node)
        })
    }

    #[cold]
    fn by_tails(&self, a: Label, b: Label) -> Ordering {
        self.tail(a, 0).cmp(self.tail(b, 0))
    }

    #[inline]
    pub(crate) fn contains(&self, a: Label, d: Label) -> bool {
        // An attribute has its element's interval but no descendants.
        let above = (a.depth < d.depth) & !a.depth.is_attribute();
        let within = above & (a.start <= d.start) & (d.end <= a.end);
        within && (self.tails.is_empty() || self.contains_by_tails(a, d))
    }

    #[cold]
    fn contains_by_tails(&self, a: Label, d: Label) -> bool {
        self.start(a) <= self.start(d) && self.end(d) <= self.end(a)
    }

    pub(crate) fn tail_bytes(&self) -> u64 {
        heap_bytes(&self.tails) + self.tails.iter().flatten().map(|t| t.len() as u64).sum::<u64>()
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub z: Z,
    pub label: Label,
}
