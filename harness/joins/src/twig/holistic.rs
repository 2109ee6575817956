//! PathStack and TwigStack.
//!
//! Where one document node heads the lists of a twig node and of one below it, the lower goes
//! first, so that no node becomes its own ancestor.

use labelmark_trait::algorithms::gallop;
use labelmark_trait::{Edge, Link, Meter, Nodes, Scheme, Slot};

use super::matches::Partial;
use crate::edge::Joined;
use crate::pattern::Twig;
use crate::xb_tree::XbTree;

/// The cursor and the stack of one twig node, and all that has been on the stack.
struct Stream<'a, L> {
    list: &'a [L],
    at: usize,
    head: Option<L>,
    stack: Vec<(Slot, L)>,
    pushed: Vec<L>,
    /// From `pushed` to the top of the stack above, at that time.
    links: Vec<Link>,
    /// From `pushed` to the entry beneath.
    nesting: Vec<Link>,
}

impl<'a, L: Copy> Stream<'a, L> {
    fn new(list: &'a [L]) -> Self {
        let (stack, pushed, links, nesting) = Default::default();
        Self { list, at: 0, head: None, stack, pushed, links, nesting }
    }

    #[inline]
    fn seek(&mut self, at: usize, meter: impl Meter) {
        self.at = at;
        self.head = (at < self.list.len()).then(|| meter.at(self.list, at));
    }

    /// Pops what has ended before `node`, and returns the top.
    #[inline]
    fn clean<S: Scheme<Label = L>>(
        &mut self,
        scheme: &S,
        node: L,
        meter: impl Meter,
    ) -> Option<(Slot, L)> {
        while self.stack.pop_if(|(_, top)| !scheme.is_ancestor(*top, node, meter)).is_some() {}
        self.stack.last().copied()
    }
}

struct Join<'a, S: Scheme, M> {
    scheme: &'a S,
    twig: &'a Twig,
    streams: Vec<Stream<'a, S::Label>>,
    /// Empty if the join does not skip.
    xb_trees: &'a [Option<XbTree<'a, S::Label>>],
    meter: M,
}

impl<S: Scheme, M: Meter> Join<'_, S, M> {
    /// Moves `head` from the list of `node` to its stack, if it continues a path from the root.
    fn take(&mut self, node: usize, head: S::Label) {
        let Self { scheme, twig, meter, .. } = *self;
        let (above, rest) = self.streams.split_at_mut(node);
        let stream = &mut rest[0];
        let (slot, next) = (stream.pushed.len() as Slot, stream.at + 1);
        if let Some(parent) = twig.nodes()[node].parent.map(|parent| &mut above[parent]) {
            let Some((upper, top)) = parent.clean(scheme, head, meter) else {
                let next = match parent.head {
                    _ if self.xb_trees.is_empty() => next,
                    None => stream.list.len(),
                    Some(upper) => match &self.xb_trees[node] {
                        Some(tree) if tree.is_paged() => {
                            tree.skip(scheme, stream.list, next, upper, meter)
                        }
                        _ => gallop(stream.list, next, meter, |entry| {
                            scheme.order(entry, upper, meter).is_le()
                        }),
                    },
                };
                return stream.seek(next, meter);
            };
            if twig.edge(node) == Edge::Child && !scheme.is_parent(top, head, meter) {
                return stream.seek(next, meter);
            }
            stream.links.push(Link { upper, lower: slot });
        }
        if !twig.children(node).is_empty() {
            if let Some((upper, _)) = stream.clean(scheme, head, meter) {
                stream.nesting.push(Link { upper, lower: slot });
            }
            stream.stack.push((slot, head));
        }
        stream.pushed.push(head);
        stream.seek(next, meter);
    }

    /// The paper's `getNext`: a node at or below `node` whose head has descendants for all of
    /// its branches. It is `node` with an ended list once all leaves below have ended.
    fn next(&mut self, node: usize) -> usize {
        let Self { scheme, twig, meter, .. } = *self;
        let mut extremes: Option<(usize, S::Label, S::Label)> = None;
        let mut has_ended_branch = false;
        for &child in twig.children(node) {
            let found = if twig.children(child).is_empty() { child } else { self.next(child) };
            if found != child {
                return found;
            }
            match (self.streams[child].head, &mut extremes) {
                (None, _) => has_ended_branch = true,
                (Some(head), None) => extremes = Some((child, head, head)),
                (Some(head), Some((earliest, first, last))) => {
                    if scheme.order(head, *first, meter).is_lt() {
                        (*earliest, *first) = (child, head);
                    } else if scheme.order(*last, head, meter).is_lt() {
                        *last = head;
                    }
                }
            }
        }
        let stream = &mut self.streams[node];
        if has_ended_branch {
            stream.head = None;
        }
        let Some((earliest, first, last)) = extremes else { return node };
        while stream.head.is_some_and(|head| scheme.is_following(head, last, meter)) {
            let next = match self.xb_trees.get(node) {
                Some(Some(tree)) => tree.skip(scheme, stream.list, stream.at + 1, last, meter),
                _ => stream.at + 1,
            };
            stream.seek(next, meter);
        }
        let is_first = stream.head.is_some_and(|head| scheme.order(head, first, meter).is_lt());
        if is_first { node } else { earliest }
    }
}

fn streams<'a, L: Copy>(lists: &'a [Nodes<'_, L>]) -> Vec<Stream<'a, L>> {
    lists.iter().map(|list| Stream::new(list)).collect()
}

fn finish<L: Copy>(twig: &Twig, mut streams: Vec<Stream<'_, L>>) -> Partial<'static, L> {
    let mut edges = vec![Joined::default()];
    for (upper, lower) in twig.edges() {
        let links = std::mem::take(&mut streams[lower].links);
        edges.push(Joined { links, nesting: streams[upper].nesting.clone() });
    }
    let candidates = Some(streams.iter().map(|stream| stream.list.len() as u64).sum());
    let lists = streams.into_iter().map(|stream| stream.pushed.into()).collect();
    Partial { lists, edges, candidates }
}

#[inline(never)]
pub(super) fn twig_stack<S: Scheme>(
    scheme: &S,
    twig: &Twig,
    lists: &[Nodes<'_, S::Label>],
    xb_trees: &[Option<XbTree<'_, S::Label>>],
    meter: impl Meter,
) -> Partial<'static, S::Label> {
    let mut join = Join { scheme, twig, streams: streams(lists), xb_trees, meter };
    join.streams.iter_mut().for_each(|stream| stream.seek(0, meter));
    loop {
        let node = join.next(0);
        let Some(head) = join.streams[node].head else { return finish(twig, join.streams) };
        join.take(node, head);
    }
}

#[inline(never)]
pub(super) fn path_stack<S: Scheme>(
    scheme: &S,
    twig: &Twig,
    lists: &[Nodes<'_, S::Label>],
    meter: impl Meter,
) -> Partial<'static, S::Label> {
    let mut longest = streams(lists);
    for leaf in twig.leaves() {
        let parent = |&node: &usize| twig.nodes()[node].parent;
        let path: Vec<usize> = std::iter::successors(Some(leaf), parent).collect();
        let mut join = Join { scheme, twig, streams: streams(lists), xb_trees: &[], meter };
        path.iter().for_each(|&node| join.streams[node].seek(0, meter));
        while let Some(mut first) = join.streams[leaf].head {
            let mut earliest = leaf;
            for &node in &path[1..] {
                if let Some(head) = join.streams[node].head
                    && scheme.order(head, first, meter).is_lt()
                {
                    (earliest, first) = (node, head);
                }
            }
            join.take(earliest, first);
        }
        // Two paths push the same entries for their shared nodes, until one path's leaf list ends.
        for (known, new) in longest.iter_mut().zip(join.streams) {
            if new.pushed.len() > known.pushed.len() {
                *known = new;
            }
        }
    }
    finish(twig, longest)
}
