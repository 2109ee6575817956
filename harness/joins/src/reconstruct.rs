//! The join of one edge by reconstruction: the upper labels are computed from the lower ones
//! (Weigel, Schulz and Meuss, *The BIRD Numbering Scheme for XML and Tree Databases*, 2005, §2).
//!
//! The [guide](crate::summary) says which ancestors can match, so no other is computed. Those on
//! one path come in document order. So labels are compared only within a path, or with a path
//! above it, which is all that path identifiers can do.

use std::borrow::Cow;
use std::cmp::Ordering;

use labelmark_guide::{DataGuide, PathId};
use labelmark_trait::{Edge, Link, Meter, NodeTest, Scheme, Slot};

use crate::edge::{Column, Joined};
use crate::summary::{Paths, Traced};

/// How a lower node finds its partners among upper nodes that are already known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum By {
    /// Its ancestor is computed, and compared with them.
    Reconstruction,
    /// The relation is decided.
    Decision,
}

/// A way up to the next path on which a partner can lie.
#[derive(Clone, Copy)]
struct Hop {
    to: PathId,
    distance: u32,
}

/// By path, the way to the nearest wanted path above it.
struct Hops(Vec<Option<Hop>>);

impl Hops {
    fn new(guide: &DataGuide, is_wanted: impl Fn(PathId) -> bool) -> Self {
        let mut hops: Vec<Option<Hop>> = Vec::with_capacity(guide.path_count());
        for path in guide.paths() {
            hops.push(guide.parent(path).and_then(|parent| match hops[parent.index()] {
                _ if is_wanted(parent) => Some(Hop { to: parent, distance: 1 }),
                further => further.map(|hop| Hop { distance: hop.distance + 1, ..hop }),
            }));
        }
        Self(hops)
    }

    #[inline]
    fn above(&self, path: PathId) -> Option<Hop> {
        self.0[path.index()]
    }

    /// The first hop of a lower node, unless it is too long for the edge.
    #[inline]
    fn along(&self, edge: Edge, path: PathId) -> Option<Hop> {
        self.above(path).filter(|hop| edge == Edge::Descendant || hop.distance == 1)
    }
}

#[inline]
fn lift<S: Scheme>(scheme: &S, node: S::Label, distance: u32, meter: impl Meter) -> S::Label {
    let above = match distance {
        1 => scheme.parent(node, meter),
        _ => scheme.ancestor(node, distance, meter),
    };
    above.ok().flatten().expect("the guide was traced along this node's parents")
}

/// Computes the parents or ancestors of `lower` that pass `test`, and joins it with them.
///
/// A climb stops at the first node that is already listed, and the new ones are listed from the
/// top down. That is document order, so nothing is sorted.
#[inline(never)]
pub(crate) fn compute<'a, S: Scheme>(
    scheme: &S,
    guide: &DataGuide,
    test: NodeTest,
    lower: &Traced<'_, S::Label>,
    edge: Edge,
    meter: impl Meter,
) -> (Traced<'a, S::Label>, Joined) {
    let mut is_in_reach = vec![edge == Edge::Descendant; guide.path_count()];
    for parent in lower.paths.distinct.iter().filter_map(|&path| guide.parent(path)) {
        is_in_reach[parent.index()] = true;
    }
    let hops = Hops::new(guide, |path| is_in_reach[path.index()] && test.matches(guide.tag(path)));

    let (room, lower_paths) = (lower.column.labels.len(), &lower.paths.by_slot[..]);
    let (mut labels, mut by_slot) = (Vec::with_capacity(room), Vec::with_capacity(room));
    let mut joined = Joined { links: Vec::with_capacity(room), nesting: Vec::new() };
    let mut latest: Vec<Option<Slot>> = vec![None; guide.path_count()];
    for (slot, mut node) in lower.column.iter(meter) {
        let mut next = hops.along(edge, lower_paths[slot as usize]);
        let (known, mut top) = (labels.len(), None);
        while let Some(Hop { to, distance }) = next {
            node = lift(scheme, node, distance, meter);
            top = latest[to.index()]
                .filter(|&listed| scheme.order(labels[listed as usize], node, meter).is_eq());
            if top.is_some() {
                break;
            }
            labels.push(node);
            by_slot.push(to);
            next = hops.above(to);
        }
        if labels.len() > known + 1 {
            labels[known..].reverse();
            by_slot[known..].reverse();
        }
        for (new, path) in (known as Slot..).zip(&by_slot[known..]) {
            latest[path.index()] = Some(new);
            if let (Some(upper), Edge::Descendant) = (top.replace(new), edge) {
                joined.nesting.push(Link { upper, lower: new });
            }
        }
        if let Some(upper) = top {
            joined.links.push(Link { upper, lower: slot });
        }
    }
    let distinct = guide.paths().filter(|path| latest[path.index()].is_some()).collect();
    let paths = Cow::Owned(Paths { by_slot, distinct });
    (Traced { column: Column::new(labels.into()), paths }, joined)
}

/// For each path, the upper nodes on it that no lower node has passed yet.
struct Queues {
    /// By path.
    heads: Vec<Option<Slot>>,
    /// By slot, the next on the same path.
    next: Vec<Option<Slot>>,
    /// The number of heads.
    open: usize,
}

impl Queues {
    fn new<L: Copy>(guide: &DataGuide, upper: &Traced<'_, L>, meter: impl Meter) -> Self {
        let mut heads = vec![None; guide.path_count()];
        let (mut tails, mut next) = (heads.clone(), vec![None; upper.column.labels.len()]);
        for (slot, _) in upper.column.iter(meter) {
            let path = upper.paths.by_slot[slot as usize].index();
            match tails[path].replace(slot) {
                Some(tail) => next[tail as usize] = Some(slot),
                None => heads[path] = Some(slot),
            }
        }
        Self { open: heads.iter().flatten().count(), heads, next }
    }

    /// Drops the nodes that `locate` puts before the one sought, and returns that if it is there.
    #[inline]
    fn seek(&mut self, path: PathId, locate: impl Fn(Slot) -> Ordering) -> Option<Slot> {
        let head = &mut self.heads[path.index()];
        while let Some(slot) = *head {
            match locate(slot) {
                Ordering::Less => *head = self.next[slot as usize],
                order => return order.is_eq().then_some(slot),
            }
            self.open -= usize::from(head.is_none());
        }
        None
    }
}

/// Joins `lower` with upper nodes that were fetched, or computed from another branch. Like
/// Stack-Tree, it is a merge, and ends with the shorter list.
#[inline(never)]
pub(crate) fn join<S: Scheme>(
    scheme: &S,
    guide: &DataGuide,
    upper: &Traced<'_, S::Label>,
    lower: &Traced<'_, S::Label>,
    edge: Edge,
    by: By,
    meter: impl Meter,
) -> Joined {
    let (uppers, lower_paths) = (&upper.column.labels[..], &lower.paths.by_slot[..]);
    let mut queues = Queues::new(guide, upper, meter);
    let hops = Hops::new(guide, |path| queues.heads[path.index()].is_some());
    let (mut joined, mut is_nested) = (Joined::default(), vec![false; uppers.len()]);
    for (slot, mut node) in lower.column.iter(meter) {
        let (mut next, mut inner) = (hops.along(edge, lower_paths[slot as usize]), None);
        while let Some(Hop { to, distance }) = next {
            if by == By::Reconstruction {
                node = lift(scheme, node, distance, meter);
            }
            let found = queues.seek(to, |slot| match uppers[slot as usize] {
                head if by == By::Decision && scheme.is_ancestor(head, node, meter) => {
                    Ordering::Equal
                }
                head => scheme.order(head, node, meter),
            });
            match (found, inner) {
                (Some(upper), None) => joined.links.push(Link { upper, lower: slot }),
                (Some(upper), Some(lower)) => joined.nesting.push(Link { upper, lower }),
                (None, _) => {}
            }
            // What lies above a partner is looked for only the first time that it is found.
            let is_known = |upper: Slot| std::mem::replace(&mut is_nested[upper as usize], true);
            if edge == Edge::Child || found.is_some_and(is_known) {
                break;
            }
            (next, inner) = (hops.above(to), found.or(inner));
        }
        if queues.open == 0 {
            break;
        }
    }
    joined.nesting.sort_unstable_by_key(|nest| nest.lower);
    joined
}
