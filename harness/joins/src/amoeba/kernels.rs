//! The three algorithms of the thesis's chapter 4, on lists of labels.

use std::ops::{ControlFlow, Range};

use labelmark_document::Content;
use labelmark_trait::algorithms::gallop;
use labelmark_trait::{Axis, Meter, NodeTest, Scheme};

use super::query::Nulls;

/// Takes amoebas that have one root: the index of the root's list, and the stretch of each list
/// that takes part. With [`Nulls::Allowed`], any stretch but the first may be empty.
pub(super) type Emit<'a> = &'a mut dyn FnMut(usize, &[Range<usize>]) -> ControlFlow<()>;

/// Algorithm 1: every combination is tested.
pub(super) fn brute_force<S: Scheme>(
    scheme: &S,
    lists: &[&[S::Label]],
    meter: impl Meter,
    emit: Emit<'_>,
) -> ControlFlow<()> {
    if lists.iter().any(|list| list.is_empty()) {
        return ControlFlow::Continue(());
    }
    let mut slots = vec![0..1; lists.len()];
    let mut tuple: Vec<S::Label> = lists.iter().map(|list| meter.at(list, 0)).collect();
    loop {
        let mut root = 0;
        for index in 1..tuple.len() {
            if scheme.order(tuple[index], tuple[root], meter).is_lt() {
                root = index;
            }
        }
        let is_below =
            |index| index == root || scheme.is_ancestor(tuple[root], tuple[index], meter);
        if (0..tuple.len()).all(is_below) {
            emit(root, &slots)?;
        }
        for index in (0..lists.len()).rev() {
            let slot = if slots[index].end == lists[index].len() { 0 } else { slots[index].end };
            (slots[index], tuple[index]) = (slot..slot + 1, meter.at(lists[index], slot));
            if slot > 0 {
                break;
            } else if index == 0 {
                return ControlFlow::Continue(());
            }
        }
    }
}

/// Brute force for `AJ*`, where a null means that no node at all was found: every node is tested
/// against every node of the other lists.
pub(super) fn nested_loops<S: Scheme>(
    scheme: &S,
    lists: &[&[S::Label]],
    meter: impl Meter,
    emit: Emit<'_>,
) -> ControlFlow<()> {
    let mut found = vec![0..0; lists.len()];
    for (own, roots) in lists.iter().enumerate() {
        for slot in 0..roots.len() {
            let root = meter.at(roots, slot);
            found[own] = slot..slot + 1;
            for (other, list) in lists.iter().enumerate().filter(|&(other, _)| other != own) {
                meter.read(list);
                let (mut count, mut end) = (0, 0);
                for (slot, &node) in list.iter().enumerate() {
                    if scheme.is_ancestor(root, node, meter) {
                        (count, end) = (count + 1, slot + 1);
                    }
                }
                found[other] = end - count..end;
            }
            if !found[0].is_empty() {
                emit(own, &found)?;
            }
        }
    }
    ControlFlow::Continue(())
}

/// Algorithm 2: the first of the lists' front nodes is tried as a root, and then dropped.
pub(super) fn sweep<S: Scheme>(
    scheme: &S,
    lists: &[&[S::Label]],
    nulls: Nulls,
    meter: impl Meter,
    emit: Emit<'_>,
) -> ControlFlow<()> {
    let required = if nulls == Nulls::Allowed { 1 } else { lists.len() };
    let (mut fronts, mut found) = (vec![0; lists.len()], vec![0..0; lists.len()]);
    if lists[..required].iter().any(|list| list.is_empty()) {
        return ControlFlow::Continue(());
    }
    loop {
        let (mut own, mut root) = (0, lists[0][fronts[0]]);
        // A node may head several lists, and is not below itself.
        let mut also_root = 0_u32;
        for other in 1..lists.len() {
            let Some(&front) = lists[other].get(fronts[other]) else { continue };
            let order = scheme.order(front, root, meter);
            if order.is_lt() {
                (own, root, also_root) = (other, front, 0);
            }
            also_root |= u32::from(order.is_eq()) << other;
        }
        let is_below = |node| scheme.is_ancestor(root, node, meter);
        let is_amoeba = (0..lists.len()).all(|index| {
            let start = fronts[index] + (also_root >> index & 1) as usize;
            let has_node = index == own || lists[index].get(start).is_some_and(|&it| is_below(it));
            found[index] = start..start + usize::from(has_node);
            has_node || index >= required
        });
        if is_amoeba {
            for (index, stretch) in found.iter_mut().enumerate() {
                if index != own && stretch.start < stretch.end {
                    stretch.end = gallop(lists[index], stretch.end, meter, is_below);
                }
            }
            emit(own, &found)?;
        }
        meter.at(lists[own], fronts[own]);
        fronts[own] += 1;
        if own < required && fronts[own] == lists[own].len() {
            return ControlFlow::Continue(());
        }
    }
}

/// A domain as the quicker algorithm meets it.
pub(super) enum Source<'a, L> {
    /// Still in the index.
    Stored(NodeTest),
    /// Already computed.
    Listed(&'a [L]),
}

/// The index scans of Algorithm 3. It fills the queue of each stored source, taking them in the
/// order given, with the nodes at and below the candidate roots of the pivots. What is left of
/// the algorithm is a [`sweep`] of the queues.
///
/// The outermost candidate covers all others of its pivot, and all pivots below it.
pub(super) fn localize<S: Scheme>(
    scheme: &S,
    content: &Content,
    pivots: &[S::Label],
    sources: &[Source<'_, S::Label>],
    nulls: Nulls,
    meter: impl Meter,
) -> Vec<Vec<S::Label>> {
    let first_from = |list: &[S::Label], node| {
        list.get(gallop(list, 0, meter, |other| scheme.order(other, node, meter).is_lt())).copied()
    };
    let is_same = |a, b| scheme.order(a, b, meter).is_eq();
    let is_candidate = |&node: &S::Label| {
        let tag = content.tag(scheme.node(node, meter));
        sources.iter().any(|source| match source {
            Source::Stored(test) => test.matches(tag),
            Source::Listed(list) => first_from(list, node).is_some_and(|it| is_same(it, node)),
        })
    };
    let mut queues = vec![Vec::new(); sources.len()];
    let mut covered = None;
    meter.read(pivots);
    for &pivot in pivots {
        if covered.is_some_and(|root| scheme.is_ancestor(root, pivot, meter)) {
            continue;
        }
        let ancestors = scheme.step(&[pivot], Axis::Ancestor, NodeTest::Node, meter);
        let root = ancestors.iter().copied().find(is_candidate).unwrap_or(pivot);
        covered = Some(root);
        for (source, queue) in sources.iter().zip(&mut queues) {
            let has_node = match source {
                Source::Stored(test) => {
                    let below = scheme.step(&[root], Axis::DescendantOrSelf, *test, meter);
                    meter.read(&below);
                    queue.extend_from_slice(&below);
                    !below.is_empty()
                }
                Source::Listed(list) => first_from(list, root)
                    .is_some_and(|it| is_same(it, root) || scheme.is_ancestor(root, it, meter)),
            };
            if !has_node && nulls == Nulls::Refused {
                break;
            }
        }
    }
    queues
}
