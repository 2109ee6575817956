//! The inverted path tree, as the order of its leaves, and their IDs.

use std::ops::Range;

use labelmark_guide::{DataGuide, InvertedOrder, PathId};
use labelmark_trait::{NewNode, NodeTest, PathStep, heap_bytes};

use crate::number::{Number, Owned, Spacing};

#[derive(Clone, Debug, Default)]
struct Path {
    id: Owned,
    nodes: u32,
}

#[derive(Debug)]
pub(crate) struct InvertedPaths {
    pub guide: DataGuide,
    paths: Vec<Path>,
    /// Comparing ranks is comparing IDs.
    order: InvertedOrder,
    /// Above every ID.
    end: u32,
}

impl InvertedPaths {
    pub(crate) fn new(guide: DataGuide, of_nodes: &[PathId]) -> Self {
        let order = InvertedOrder::new(&guide);
        let id = |path| Owned { head: order.rank(path) + 1, tail: [].into() };
        let mut paths: Vec<_> = guide.paths().map(|path| Path { id: id(path), nodes: 0 }).collect();
        of_nodes.iter().for_each(|path| paths[path.index()].nodes += 1);
        Self { end: paths.len() as u32 + 1, guide, paths, order }
    }

    pub(crate) fn end(&self) -> u32 {
        self.end
    }

    #[inline]
    pub(crate) fn id(&self, path: PathId) -> Number<'_> {
        self.paths[path.index()].id.get()
    }

    #[inline]
    pub(crate) fn rank(&self, path: PathId) -> u32 {
        self.order.rank(path)
    }

    pub(crate) fn at(&self, rank: u32) -> PathId {
        self.order.paths()[rank as usize]
    }

    pub(crate) fn nodes(&self, path: PathId) -> usize {
        self.paths[path.index()].nodes as usize
    }

    /// The ranks of all paths.
    pub(crate) fn all(&self) -> Range<u32> {
        0..self.paths.len() as u32
    }

    /// The ranks of the paths that end in a passing node.
    pub(crate) fn passing(&self, test: NodeTest) -> Range<u32> {
        self.order.passing(&self.guide, test)
    }

    /// The ranks of the paths that a pattern reaches, if it is a suffix path.
    pub(crate) fn ending_in(&self, pattern: &[PathStep]) -> Option<Range<u32>> {
        self.order.ending_in(&self.guide, pattern)
    }

    /// The path of each node of a new subtree. A new path gets an ID between its neighbours'.
    pub(crate) fn graft(&mut self, parent: PathId, subtree: &[NewNode]) -> Vec<PathId> {
        let grafted = self.guide.graft(parent, subtree);
        while let Some(new) = self.order.enter_next(&self.guide) {
            let at = self.rank(new);
            let (high, spacing) = match self.order.paths().get(at as usize + 1) {
                Some(&next) => (self.id(next), Spacing::Even),
                None => (Number::whole(self.end), Spacing::Low),
            };
            // The root's path is the first, so there is always one before.
            let id = self.id(self.at(at - 1)).up_to(high, 1, spacing).remove(0);
            self.paths.push(Path { id, nodes: 0 });
        }
        grafted.iter().for_each(|path| self.paths[path.index()].nodes += 1);
        grafted
    }

    pub(crate) fn forget_node(&mut self, path: PathId) {
        self.paths[path.index()].nodes -= 1;
    }

    pub(crate) fn bytes(&self) -> u64 {
        let tails: usize = self.paths.iter().map(|path| path.id.tail.len()).sum();
        self.guide.bytes() + heap_bytes(&self.paths) + self.order.bytes() + tails as u64
    }
}
