//! The one pass over the element lists: all that touches labels.

use std::cmp::Ordering;

use labelmark_document::Content;
use labelmark_trait::{Axis, Link, Meter, NodeTest, Off, Scheme, Slot};

use super::matcher::{Matcher, members};
use super::{Algorithm, COUNTER_UPDATES, PAIRS_DISCARDED, Pattern};
use crate::Digest;

/// The matches of a pattern. The scheme must be built for `content`.
pub fn join<S: Scheme>(
    pattern: &Pattern,
    algorithm: Algorithm,
    scheme: &S,
    content: &Content,
    meter: impl Meter,
) -> Digest {
    let Some(tests) = pattern.resolve(content) else { return Digest::default() };
    let (mut lists, mut lengths) = (Vec::new(), Vec::new());
    for &test in &tests {
        let list = scheme.scan(test, meter);
        lengths.push(list.len());
        lists.push(list);
    }
    let mut matcher = Matcher::new(pattern, algorithm, &lengths);
    let mut parents = Vec::new();
    for (node, list) in lists.iter().enumerate() {
        let needed = if matcher.needs_parents(node) { &list[..] } else { &[] };
        parents.push(Parents::new(scheme, needed, meter));
    }

    let mut slots: Vec<Slot> = vec![0; lists.len()];
    let mut stack: Vec<S::Label> = Vec::new();
    loop {
        // The next element, and the query nodes whose lists it heads.
        let (mut next, mut nodes) = (None, 0_u32);
        for (node, (list, &slot)) in lists.iter().zip(&slots).enumerate() {
            let Some(&head) = list.get(slot as usize) else { continue };
            match next.map_or(Ordering::Less, |next| scheme.order(head, next, meter)) {
                Ordering::Less => (next, nodes) = (Some(head), 1 << node),
                Ordering::Equal => nodes |= 1 << node,
                Ordering::Greater => {}
            }
        }
        let Some(element) = next else { break };

        let mut parent_is_open = false;
        while let Some(&top) = stack.last() {
            parent_is_open = scheme.is_parent(top, element, meter);
            if parent_is_open || scheme.is_ancestor(top, element, meter) {
                break;
            }
            matcher.close(stack.len());
            stack.pop();
        }
        if stack.is_empty() && matcher.is_finished(&slots) {
            break;
        }

        let roles = matcher.visit(nodes, &slots, parent_is_open.then_some(stack.len()));
        if let Some(node) = members(roles.among_siblings).next() {
            if !parent_is_open {
                stack.extend(parents[node].of(scheme, element, slots[node], meter));
            }
            matcher.enlist_among_siblings(roles, &slots, stack.len());
        }
        if roles.above != 0 {
            stack.push(element);
            matcher.enlist_above(roles, &slots, stack.len());
        }
        for node in members(nodes) {
            meter.at(&lists[node], slots[node] as usize);
            slots[node] += 1;
        }
    }
    let (digest, work) = matcher.finish();
    meter.count(COUNTER_UPDATES, work.updates);
    meter.count(PAIRS_DISCARDED, work.discarded);
    digest
}

/// The parents of one list's elements.
enum Parents<L> {
    Reconstructed,
    /// Every element has a parent, so there is one link for each.
    Found(Vec<L>, Vec<Link>),
}

impl<L: Copy> Parents<L> {
    fn new<S: Scheme<Label = L>>(scheme: &S, list: &[L], meter: impl Meter) -> Self {
        if list.first().is_none_or(|&first| scheme.parent(first, Off).is_ok()) {
            return Self::Reconstructed;
        }
        meter.fallback();
        let parents = scheme.step(list, Axis::Parent, NodeTest::Node, meter).into_owned();
        let links = scheme.link_parents(&parents, list, meter);
        Self::Found(parents, links)
    }

    #[inline]
    fn of<S>(&self, scheme: &S, element: L, slot: Slot, meter: impl Meter) -> Option<L>
    where
        S: Scheme<Label = L>,
    {
        match self {
            Self::Reconstructed => scheme.parent(element, meter).ok().flatten(),
            Self::Found(parents, links) => Some(parents[links[slot as usize].upper as usize]),
        }
    }
}
