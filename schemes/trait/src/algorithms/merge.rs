//! Every axis as a merge of the context with a list of candidates.

use std::borrow::Cow;

use super::links::{span, stack_merge};
use super::{gallop, intersect, union};
use crate::{Axis, Meter, NodeTest, Nodes, Scheme, Slot};

/// A step as a structural join with [`Scheme::scan`]: the default of [`Scheme::step`], without
/// its fallback mark.
pub fn merge_step<'a, S: Scheme>(
    scheme: &'a S,
    context: &[S::Label],
    axis: Axis,
    test: NodeTest,
    meter: impl Meter,
) -> Nodes<'a, S::Label> {
    if context.is_empty() {
        return Cow::Borrowed(&[]);
    }
    if let Axis::FollowingSibling | Axis::PrecedingSibling = axis {
        return sibling_step(scheme, context, axis, test, meter).into();
    }
    match scheme.scan(test, meter) {
        Cow::Borrowed(list) => join_step(scheme, context, axis, list, meter),
        Cow::Owned(list) => join_step(scheme, context, axis, &list, meter).into_owned().into(),
    }
}

/// The nodes of `list` that lie on the axis of some context node.
pub fn join_step<'a, S: Scheme>(
    scheme: &S,
    context: &[S::Label],
    axis: Axis,
    list: &'a [S::Label],
    meter: impl Meter,
) -> Nodes<'a, S::Label> {
    let (Some(&last), false) = (context.last(), list.is_empty()) else {
        return Cow::Borrowed(&[]);
    };
    match axis {
        Axis::Itself => intersect(scheme, context, list, meter).into(),
        Axis::Child => children(scheme, context, list, meter).into(),
        Axis::Parent => parents(scheme, context, list, meter).into(),
        Axis::Descendant | Axis::DescendantOrSelf => {
            descendants(scheme, context, axis, list, meter)
        }
        Axis::Ancestor => ancestors(scheme, context, list, meter).into(),
        Axis::AncestorOrSelf => {
            let above = ancestors(scheme, context, list, meter);
            union(scheme, &above, &intersect(scheme, context, list, meter), meter).into()
        }
        Axis::FollowingSibling | Axis::PrecedingSibling => {
            let above = scheme.step(context, Axis::Parent, NodeTest::Node, meter);
            siblings(scheme, context, axis, &above, list, meter).into()
        }
        Axis::Following => {
            // The context may start with nodes that each contain the next. The last of those ends
            // first.
            let nested = |&at: &usize| scheme.is_ancestor(context[at - 1], context[at], meter);
            let first = (1..context.len()).take_while(nested).count();
            meter.read(&context[..=first]);
            Cow::Borrowed(&list[span(scheme, context[first], list, 0, meter).end as usize..])
        }
        Axis::Preceding => {
            let end = gallop(list, 0, meter, |node| scheme.order(node, last, meter).is_lt());
            meter.read(&list[..end]);
            let mut out = Vec::with_capacity(end);
            out.extend(list[..end].iter().filter(|&&node| !scheme.is_ancestor(node, last, meter)));
            out.into()
        }
    }
}

/// A sibling step through the scheme's own parent and child steps.
pub fn sibling_step<S: Scheme>(
    scheme: &S,
    context: &[S::Label],
    axis: Axis,
    test: NodeTest,
    meter: impl Meter,
) -> Vec<S::Label> {
    let above = scheme.step(context, Axis::Parent, NodeTest::Node, meter);
    let candidates = scheme.step(&above, Axis::Child, test, meter);
    siblings(scheme, context, axis, &above, &candidates, meter)
}

/// The nodes of `list` on a sibling axis, given the context's `parents`.
///
/// Only a parent's first context child matters going forward, and only its last going back.
pub fn siblings<S: Scheme>(
    scheme: &S,
    context: &[S::Label],
    axis: Axis,
    parents: &[S::Label],
    list: &[S::Label],
    meter: impl Meter,
) -> Vec<S::Label> {
    let forward = axis == Axis::FollowingSibling;
    let mut pivots: Vec<Option<Slot>> = vec![None; parents.len()];
    for link in scheme.link_parents(parents, context, meter) {
        let pivot = &mut pivots[link.upper as usize];
        if !forward || pivot.is_none() {
            *pivot = Some(link.lower);
        }
    }
    let mut out = Vec::new();
    for link in scheme.link_parents(parents, list, meter) {
        let Some(pivot) = pivots[link.upper as usize] else { continue };
        let node = list[link.lower as usize];
        let order = scheme.order(context[pivot as usize], node, meter);
        if if forward { order.is_lt() } else { order.is_gt() } {
            out.push(node);
        }
    }
    out
}

fn children<S: Scheme>(
    scheme: &S,
    context: &[S::Label],
    list: &[S::Label],
    meter: impl Meter,
) -> Vec<S::Label> {
    let mut out = Vec::with_capacity(context.len().min(list.len()));
    let mut last_child = None;
    stack_merge(scheme, context, list, meter, |at, stack, next| {
        let node = list[at];
        if scheme.is_parent(context[stack[stack.len() - 1] as usize], node, meter) {
            out.push(node);
            last_child = Some(node);
            return at + 1;
        }
        // Too deep. Inside the last child, nothing can match before the next context node.
        let Some(child) = last_child else { return at + 1 };
        let skippable = |node| {
            scheme.is_ancestor(child, node, meter)
                && context.get(next).is_none_or(|&next| scheme.order(node, next, meter).is_le())
        };
        let inside_context =
            scheme.order(context[stack[stack.len() - 1] as usize], child, meter).is_ge();
        if inside_context || !skippable(node) {
            last_child = None;
            return at + 1;
        }
        gallop(list, at + 1, meter, skippable)
    });
    out
}

fn parents<S: Scheme>(
    scheme: &S,
    context: &[S::Label],
    list: &[S::Label],
    meter: impl Meter,
) -> Vec<S::Label> {
    let links = scheme.link_parents(list, context, meter);
    let mut slots: Vec<Slot> = links.iter().map(|link| link.upper).collect();
    slots.sort_unstable();
    slots.dedup();
    slots.iter().map(|&slot| list[slot as usize]).collect()
}

fn descendants<'a, S: Scheme>(
    scheme: &S,
    context: &[S::Label],
    axis: Axis,
    list: &'a [S::Label],
    meter: impl Meter,
) -> Nodes<'a, S::Label> {
    // Adjacent stretches are joined, so that a result that is one stretch is never copied.
    let (mut out, mut stretch, mut at) = (Vec::new(), 0..0, 0);
    let mut from = 0;
    while at < context.len() && from < list.len() {
        let node = meter.at(context, at);
        let found = span(scheme, node, list, from, meter);
        let start = if axis == Axis::Descendant { found.start } else { found.itself } as usize;
        from = found.end as usize;
        if start < from {
            if start != stretch.end {
                meter.read(&list[stretch.clone()]);
                out.extend_from_slice(&list[stretch]);
                stretch = start..start;
            }
            stretch.end = from;
        }
        at = gallop(context, at + 1, meter, |inner| scheme.is_ancestor(node, inner, meter));
    }
    if out.is_empty() {
        return Cow::Borrowed(&list[stretch]);
    }
    meter.read(&list[stretch.clone()]);
    out.extend_from_slice(&list[stretch]);
    out.into()
}

fn ancestors<S: Scheme>(
    scheme: &S,
    context: &[S::Label],
    list: &[S::Label],
    meter: impl Meter,
) -> Vec<S::Label> {
    let (mut out, mut unseen) = (Vec::new(), 0);
    stack_merge(scheme, list, context, meter, |at, stack, next| {
        let new = stack.iter().rev().take_while(|&&slot| slot as usize >= unseen).count();
        out.extend(stack[stack.len() - new..].iter().map(|&slot| list[slot as usize]));
        unseen = next;
        // Context nodes up to the next candidate can add no ancestor.
        let Some(&coming) = list.get(next) else { return context.len() };
        gallop(context, at + 1, meter, |node| scheme.order(node, coming, meter).is_le())
    });
    out
}
