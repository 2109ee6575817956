//! The B+-tree. Queries need only `find` and the next leaf.

use std::cmp::Ordering;

use labelmark_trait::{Meter, PAGE_BYTES, heap_bytes};

use crate::Label;
use crate::space::Entry;
use crate::zorder::Z;

/// A leaf fills a page.
const CAPACITY: usize = PAGE_BYTES / size_of::<Entry>();

#[derive(Debug)]
struct Leaf {
    entries: Vec<Entry>,
    next: Option<usize>,
}

/// Child `i + 1` holds the entries from separator `i` on.
#[derive(Debug, Default)]
struct Inner {
    separators: Vec<Entry>,
    children: Vec<usize>,
}

/// Leaves are split when they overflow, and never merged.
#[derive(Debug)]
pub(crate) struct BTree {
    leaves: Vec<Leaf>,
    /// From the level above the leaves up to the root.
    levels: Vec<Vec<Inner>>,
}

/// The rest of a leaf.
#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub entries: &'a [Entry],
    next: Option<usize>,
}

impl BTree {
    /// Loads entries that are in order, at least one.
    pub(crate) fn load(entries: &[Entry]) -> Self {
        let count = entries.len().div_ceil(CAPACITY);
        let leaf = |(at, entries): (usize, &[Entry])| Leaf {
            entries: entries.to_vec(),
            next: Some(at + 1).filter(|&next| next < count),
        };
        let leaves = entries.chunks(CAPACITY).enumerate().map(leaf).collect();
        let mut firsts: Vec<Entry> = entries.iter().step_by(CAPACITY).copied().collect();
        let mut levels = Vec::new();
        while firsts.len() > 1 {
            let inner = |(at, firsts): (usize, &[Entry])| Inner {
                separators: firsts[1..].to_vec(),
                children: (at * CAPACITY..).take(firsts.len()).collect(),
            };
            levels.push(firsts.chunks(CAPACITY).enumerate().map(inner).collect());
            firsts = firsts.into_iter().step_by(CAPACITY).collect();
        }
        Self { leaves, levels }
    }

    /// The first leaf that can hold an entry from `z` on, from that entry on.
    #[inline]
    pub(crate) fn find(&self, z: Z, meter: impl Meter) -> Cursor<'_> {
        let leaf = self.levels.iter().rev().fold(0, |at, level| {
            let inner = &level[at];
            inner.children[count_below(meter.open(&inner.separators), z, meter)]
        });
        let Leaf { entries, next } = &self.leaves[leaf];
        Cursor { entries: &entries[count_below(meter.open(entries), z, meter)..], next: *next }
    }

    #[inline]
    pub(crate) fn next(&self, cursor: Cursor<'_>, meter: impl Meter) -> Option<Cursor<'_>> {
        let Leaf { entries, next } = &self.leaves[cursor.next?];
        Some(Cursor { entries: meter.open(entries), next: *next })
    }

    /// The leaf for an entry, and each inner node and child slot on the way, from the root.
    fn descend(&self, is_up_to: impl Fn(&Entry) -> bool) -> (usize, Vec<(usize, usize)>) {
        let mut way = Vec::new();
        let leaf = self.levels.iter().rev().fold(0, |at, level| {
            let slot = level[at].separators.partition_point(&is_up_to);
            way.push((at, slot));
            level[at].children[slot]
        });
        (leaf, way)
    }

    /// Adds an entry. `to_new` orders a stored entry against it.
    pub(crate) fn insert(&mut self, entry: Entry, to_new: impl Fn(&Entry) -> Ordering) {
        let (at, way) = self.descend(|stored| to_new(stored).is_le());
        let mut child = self.leaves.len();
        let leaf = &mut self.leaves[at];
        leaf.entries.reserve_exact(CAPACITY + 1 - leaf.entries.len());
        leaf.entries.insert(leaf.entries.partition_point(|stored| to_new(stored).is_le()), entry);
        if leaf.entries.len() <= CAPACITY {
            return;
        }
        let right = Leaf { entries: leaf.entries.split_off(CAPACITY / 2), next: leaf.next };
        leaf.next = Some(child);
        let mut separator = right.entries[0];
        self.leaves.push(right);
        for (level, &(at, slot)) in self.levels.iter_mut().zip(way.iter().rev()) {
            let inner = &mut level[at];
            inner.separators.insert(slot, separator);
            inner.children.insert(slot + 1, child);
            if inner.children.len() <= CAPACITY {
                return;
            }
            let children = inner.children.split_off(CAPACITY / 2);
            let mut separators = inner.separators.split_off(CAPACITY / 2 - 1);
            (separator, child) = (separators.remove(0), level.len());
            level.push(Inner { separators, children });
        }
        self.levels.push(vec![Inner { separators: vec![separator], children: vec![0, child] }]);
    }

    /// Removes the entry that `to_old` finds equal.
    pub(crate) fn remove(&mut self, to_old: impl Fn(&Entry) -> Ordering) {
        let (at, _) = self.descend(|stored| to_old(stored).is_le());
        let entries = &mut self.leaves[at].entries;
        if let Ok(slot) = entries.binary_search_by(to_old) {
            entries.remove(slot);
        }
    }

    /// Reads every leaf, in order.
    pub(crate) fn scan(&self, meter: impl Meter, mut sink: impl FnMut(Label)) {
        let first = Cursor { entries: &[], next: Some(0) };
        for cursor in std::iter::successors(Some(first), |&cursor| self.next(cursor, meter)) {
            meter.read(cursor.entries);
            cursor.entries.iter().for_each(|entry| sink(entry.label));
        }
    }

    pub(crate) fn labels(&self) -> impl Iterator<Item = Label> {
        self.leaves.iter().flat_map(|leaf| &leaf.entries).map(|entry| entry.label)
    }

    pub(crate) fn bytes(&self) -> u64 {
        let inner = |inner: &Inner| heap_bytes(&inner.separators) + heap_bytes(&inner.children);
        heap_bytes(&self.leaves)
            + heap_bytes(&self.levels)
            + self.leaves.iter().map(|leaf| heap_bytes(&leaf.entries)).sum::<u64>()
            + self.levels.iter().map(heap_bytes).sum::<u64>()
            + self.levels.iter().flatten().map(inner).sum::<u64>()
    }
}

/// Written out, because work counts must not depend on the library's search.
#[inline]
fn count_below(entries: &[Entry], z: Z, meter: impl Meter) -> usize {
    let (mut low, mut length) = (0, entries.len());
    while length > 0 {
        let half = length / 2;
        meter.compare();
        low += usize::from(meter.at(entries, low + half).z < z) * (length - half);
        length = half;
    }
    low
}
