//! Stack-Tree in both output orders, and the joins that add skips to it.
//!
//! The stack holds the upper nodes that contain the current lower node, outermost first.

use std::ops::Range;

use labelmark_document::NodeId;
use labelmark_trait::algorithms::gallop;
use labelmark_trait::{Edge, Meter, Scheme};

use super::pairs::Pairs;
use crate::xb_tree::XbTree;

/// How a cursor passes entries that cannot match.
#[derive(Clone, Copy)]
pub(super) enum Skips<'a, L: Copy> {
    /// One at a time.
    None,
    /// By searching the list, which stands for a B+-tree on document order.
    Search,
    /// The same, but ancestors by their bounds.
    Bounds(&'a XbTree<'a, L>),
}

#[inline(never)]
pub(super) fn by_descendant<S: Scheme>(
    scheme: &S,
    uppers: &[S::Label],
    lowers: &[S::Label],
    edge: Edge,
    skips: Skips<'_, S::Label>,
    meter: impl Meter,
) -> Pairs {
    let read = |list: &[S::Label], at| (at < list.len()).then(|| meter.at(list, at));
    let mut pairs = Pairs::default();
    let mut stack: Vec<(S::Label, NodeId)> = Vec::new();
    let (mut i, mut j, mut head) = (0, 0, read(uppers, 0));
    while let Some(lower) = read(lowers, j) {
        while stack.pop_if(|(top, _)| !scheme.is_ancestor(*top, lower, meter)).is_some() {}
        while let Some(upper) = head
            && scheme.order(upper, lower, meter).is_lt()
        {
            i += 1;
            if scheme.is_ancestor(upper, lower, meter) {
                stack.push((upper, scheme.node(upper, meter)));
            } else if let Skips::Search = skips {
                i = gallop(uppers, i, meter, |next| scheme.is_ancestor(upper, next, meter));
            } else if let Skips::Bounds(tree) = skips {
                i = tree.skip(scheme, uppers, i, lower, meter);
            }
            head = read(uppers, i);
        }
        j += 1;
        match (stack.last(), head) {
            (Some(_), _) if edge == Edge::Descendant => {
                let key = scheme.node(lower, meter);
                stack.iter().for_each(|&(_, upper)| pairs.add_by_descendant(upper, key));
            }
            (Some(&(top, key)), _) => {
                if scheme.is_parent(top, lower, meter) {
                    pairs.add_by_descendant(key, scheme.node(lower, meter));
                }
            }
            (None, None) => break,
            (None, Some(_)) if matches!(skips, Skips::None) => {}
            (None, Some(upper)) => {
                j = gallop(lowers, j, meter, |next| scheme.order(next, upper, meter).is_le());
            }
        }
    }
    pairs
}

#[inline(never)]
pub(super) fn by_ancestor<S: Scheme>(
    scheme: &S,
    uppers: &[S::Label],
    lowers: &[S::Label],
    edge: Edge,
    meter: impl Meter,
) -> Pairs {
    let mut output = Output::new(edge);
    let mut stack: Vec<S::Label> = Vec::new();
    let mut uppers = (0..uppers.len()).map(|at| meter.at(uppers, at));
    let mut head = uppers.next();
    for lower in (0..lowers.len()).map(|at| meter.at(lowers, at)) {
        while stack.pop_if(|top| !scheme.is_ancestor(*top, lower, meter)).is_some() {
            output.pop();
        }
        while let Some(upper) = head
            && scheme.order(upper, lower, meter).is_lt()
        {
            if scheme.is_ancestor(upper, lower, meter) {
                stack.push(upper);
                output.push(scheme.node(upper, meter));
            }
            head = uppers.next();
        }
        match stack.last() {
            Some(&top) if edge == Edge::Child && !scheme.is_parent(top, lower, meter) => {}
            Some(_) => output.pair(scheme.node(lower, meter)),
            None if head.is_none() => break,
            None => {}
        }
    }
    stack.iter().for_each(|_| output.pop());
    output.pairs
}

/// The self- and inherit-lists of Stack-Tree-Anc.
///
/// The pairs of the bottom of the stack go out at once, and the others wait until it is popped.
/// A waiting lower node is stored once and not once for each pair, so the space is linear.
struct Output {
    edge: Edge,
    pairs: Pairs,
    bottom: Option<NodeId>,
    /// The stack above its bottom, as indexes into `waiting`.
    open: Vec<usize>,
    /// Upper nodes in document order, each with its first partner and the end of its partners.
    waiting: Vec<(NodeId, Range<usize>)>,
    /// Lower nodes, each with the next partner of the same upper node.
    partners: Vec<(NodeId, usize)>,
}

impl Output {
    fn new(edge: Edge) -> Self {
        let (open, waiting, partners) = Default::default();
        Self { edge, pairs: Pairs::default(), bottom: None, open, waiting, partners }
    }

    #[inline]
    fn push(&mut self, upper: NodeId) {
        if self.bottom.is_none() {
            self.bottom = Some(upper);
        } else {
            self.open.push(self.waiting.len());
            self.waiting.push((upper, self.partners.len()..self.partners.len()));
        }
    }

    /// Pairs a node with the whole stack, or along a child edge with its top.
    #[inline]
    fn pair(&mut self, lower: NodeId) {
        if let Some(bottom) = self.bottom
            && (self.edge == Edge::Descendant || self.open.is_empty())
        {
            self.pairs.add_by_ancestor(bottom, lower);
        }
        let Some(&top) = self.open.last() else { return };
        let at = self.partners.len();
        self.partners.push((lower, at + 1));
        if self.edge == Edge::Child {
            let (_, own) = &mut self.waiting[top];
            if own.start == own.end {
                own.start = at;
            } else {
                self.partners[own.end - 1].1 = at;
            }
            own.end = at + 1;
        }
    }

    #[inline]
    fn pop(&mut self) {
        match self.open.pop() {
            Some(top) if self.edge == Edge::Descendant => {
                self.waiting[top].1.end = self.partners.len();
            }
            Some(_) => {}
            None => {
                self.bottom = None;
                if !self.waiting.is_empty() {
                    self.release();
                }
            }
        }
    }

    fn release(&mut self) {
        for (upper, Range { start: mut at, end }) in self.waiting.drain(..) {
            while at < end {
                let (lower, next) = self.partners[at];
                self.pairs.add_by_ancestor(upper, lower);
                at = next;
            }
        }
        self.partners.clear();
    }
}
