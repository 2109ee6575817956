//! Parent and child as an equijoin, for labels that name their parent.

use super::{gallop, search_near};
use crate::{Link, Meter, Slot};

/// A label with a rank in document order, and its parent's.
pub trait Ranked: Copy {
    /// Grows in document order.
    fn rank(self) -> u32;

    /// The parent's rank; for the root, its own.
    fn parent_rank(self) -> u32;

    /// A rank above all those in the subtree. A tight one lets a join skip.
    fn rank_after(self) -> u32 {
        u32::MAX
    }
}

/// [`Scheme::link_parents`](crate::Scheme::link_parents) as an equijoin.
pub fn link_on_parent<L: Ranked>(upper: &[L], lower: &[L], meter: impl Meter) -> Vec<Link> {
    let mut links = Vec::with_capacity(upper.len().min(lower.len()));
    join_on_parent(upper, lower, meter, |link| links.push(link));
    links
}

/// The nodes of `list` whose parent is in the context, as an equijoin.
pub fn children_on_parent<L: Ranked>(context: &[L], list: &[L], meter: impl Meter) -> Vec<L> {
    let mut out = Vec::with_capacity(list.len().min(context.len()));
    join_on_parent(context, list, meter, |link| out.push(list[link.lower as usize]));
    out
}

/// Joins `lower.parent_rank = upper.rank`. Parents come nearly sorted, so each search is short.
#[inline]
fn join_on_parent<L: Ranked>(
    upper: &[L],
    lower: &[L],
    meter: impl Meter,
    mut emit: impl FnMut(Link),
) {
    let before = |bound: u32| {
        move |label: L| {
            meter.compare();
            label.rank() < bound
        }
    };
    let Some(first) = upper.first() else { return };
    let mut at = gallop(lower, 0, meter, before(first.rank() + 1));
    // Skipping needs to know that no node of `upper` is still open, which takes a pass over it.
    let skips = upper.len() <= lower.len();
    let (mut slot, mut opened, mut covered) = (0, 0, 0);
    while at < lower.len() {
        let node = meter.at(lower, at);
        // The same parent again, or the next one.
        if let [here, next, ..] = upper[slot..] {
            slot += usize::from(
                (here.rank() < node.parent_rank()) & (next.rank() <= node.parent_rank()),
            );
        }
        meter.compare();
        if meter.at(upper, slot).rank() != node.parent_rank() {
            slot = search_near(upper, slot, meter, before(node.parent_rank())).min(upper.len() - 1);
        }
        if upper[slot].rank() == node.parent_rank() {
            emit(Link { upper: slot as Slot, lower: at as Slot });
        } else if skips {
            while opened < upper.len() && before(node.rank())(upper[opened]) {
                covered = covered.max(upper[opened].rank_after());
                opened += 1;
            }
            if node.rank() >= covered {
                let Some(next) = upper.get(opened) else { return };
                at = gallop(lower, at + 1, meter, before(next.rank() + 1));
                continue;
            }
        }
        at += 1;
    }
}
