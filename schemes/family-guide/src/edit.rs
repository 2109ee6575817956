//! Keeping a [`PathIndex`] in step with a changing document.

use labelmark_document::NodeKind;
use labelmark_trait::algorithms::{gallop, sort};
use labelmark_trait::{NewNode, NodeTest, Off};
use rustc_hash::FxHashMap;

use crate::index::List;
use crate::{GuideLabel, Guided, PathId, PathIndex};

/// The nodes of every kind that are not `is_before` a stretch of the document and `is_inside` it.
pub fn stretch<S: Guided>(
    scheme: &S,
    is_before: impl Fn(S::Label) -> bool,
    is_inside: impl Fn(S::Label) -> bool,
) -> Vec<S::Label> {
    let mut found = Vec::new();
    for kind in NodeKind::ALL {
        let list = scheme.index().list(NodeTest::Kind(kind), Off).unwrap_or_default();
        let start = list.partition_point(|&label| is_before(label));
        found.extend_from_slice(&list[start..gallop(list, start, Off, &is_inside)]);
    }
    sort(scheme, &mut found, Off);
    found
}

impl<N: Copy> PathIndex<N> {
    /// The path of each node of a subtree inserted below `parent`. New paths get empty extents.
    pub fn graft(&mut self, parent: PathId, subtree: &[NewNode]) -> Vec<PathId> {
        let paths = self.guide.graft(parent, subtree);
        self.adopt_paths();
        paths
    }

    /// Adds the stored labels of a subtree. `is_before` tells which old labels precede it.
    pub fn insert(&mut self, subtree: &[GuideLabel<N>], is_before: impl Fn(GuideLabel<N>) -> bool) {
        subtree.iter().for_each(|&label| self.file(label));
        self.for_runs(subtree, |list, run| {
            let at = list.partition_point(|&label| is_before(label));
            list.splice(at..at, run.iter().map(|entry| entry.1));
        });
    }

    /// Removes all labels of a subtree. `is_before` tells which labels precede it.
    pub fn remove(&mut self, subtree: &[GuideLabel<N>], is_before: impl Fn(GuideLabel<N>) -> bool) {
        self.for_runs(subtree, |list, run| {
            let at = list.partition_point(|&label| is_before(label));
            list.drain(at..at + run.len());
        });
    }

    /// Gives new numbers to `nodes`, which are in document order. `precedes` is document order,
    /// and is asked about old labels only.
    pub fn renumber(
        &mut self,
        nodes: &[GuideLabel<N>],
        numbers: &[N],
        precedes: impl Fn(GuideLabel<N>, GuideLabel<N>) -> bool,
    ) {
        let mut cursors: FxHashMap<List, usize> = FxHashMap::default();
        for (&old, &number) in nodes.iter().zip(numbers) {
            for list in self.lists_of(old.path) {
                let (cursor, list) = (cursors.entry(list).or_default(), self.list_mut(list));
                let at = gallop(list, *cursor, Off, |label| precedes(label, old));
                list[at].number = number;
                *cursor = at + 1;
            }
            let mut new = old;
            new.number = number;
            self.file(new);
        }
    }

    /// Enters a label in the key map.
    fn file(&mut self, label: GuideLabel<N>) {
        let Some(key) = label.key().map(|key| key.index()) else { return };
        if key >= self.paths.len() {
            self.numbers.resize(key + 1, label.number);
            self.paths.resize(key + 1, label.path);
        }
        (self.numbers[key], self.paths[key]) = (label.number, label.path);
    }

    /// Visits each list that holds part of a subtree, with that part.
    fn for_runs(
        &mut self,
        subtree: &[GuideLabel<N>],
        mut visit: impl FnMut(&mut Vec<GuideLabel<N>>, &[(List, GuideLabel<N>)]),
    ) {
        let entries = |&label: &GuideLabel<N>| self.lists_of(label.path).map(move |l| (l, label));
        let mut entries: Vec<_> = subtree.iter().flat_map(entries).collect();
        entries.sort_by_key(|entry| entry.0);
        for run in entries.chunk_by(|a, b| a.0 == b.0) {
            visit(self.list_mut(run[0].0), run);
        }
    }
}
