//! The state of one step during the pass.

use std::ops::Range;

use labelmark_trait::Slot;

use super::Algorithm;
use super::contexts::{ContextList, Counting};
use super::late::LateFilter;
use super::matches::{Matches, NONE};
use super::pattern::{Axis, Edge, Positions};

/// The work counts of one step, or of all.
#[derive(Default)]
pub(super) struct Work {
    pub(super) updates: u64,
    pub(super) discarded: u64,
}

pub(super) struct Step {
    pub(super) edge: Edge,
    counting: Counting,
    /// One for each open parent; the descendant and following axes have a single one. Those from
    /// `open` on are kept for their memory.
    frames: Vec<Frame>,
    open: usize,
    /// The open context nodes of the descendant and following axes, with their depths.
    unfinished: Vec<(usize, Slot)>,
    late: Option<LateFilter>,
    matches: Matches,
    updates: u64,
}

#[derive(Default)]
struct Frame {
    depth: usize,
    /// On the preceding-sibling axis, the targets.
    list: ContextList,
    newest_target: Option<Slot>,
    /// The nodes of the list that the newest target matched.
    matched: Range<usize>,
}

impl Step {
    pub(super) fn new(edge: Edge, algorithm: Algorithm, contexts: usize, matches: Matches) -> Self {
        let has_predicate = edge.positions != Positions::All;
        let counting = match (algorithm, edge.axis) {
            _ if !has_predicate => Counting::Not,
            (Algorithm::Filter, _) | (_, Axis::PrecedingSibling) => Counting::Not,
            (Algorithm::Counters, _) | (_, Axis::Child) => Counting::Counters,
            (Algorithm::Groups, _) => Counting::Groups,
        };
        let late = (has_predicate && algorithm == Algorithm::Filter)
            .then(|| LateFilter::new(edge.positions, contexts));
        let open = usize::from(matches!(edge.axis, Axis::Descendant | Axis::Following));
        let (frames, unfinished) = (vec![Frame::default()], Vec::new());
        Self { edge, counting, frames, open, unfinished, late, matches, updates: 0 }
    }

    #[inline]
    pub(super) fn enlist(&mut self, node: Slot, depth: usize) {
        match self.edge.axis {
            Axis::Following => return self.unfinished.push((depth, node)),
            Axis::Descendant => self.unfinished.push((depth, node)),
            _ if self.frame_of(Some(depth)).is_some() => {}
            _ => self.open_frame(depth),
        }
        let frame = &mut self.frames[self.open - 1];
        frame.list.push(node, self.counting);
        if self.edge.axis == Axis::PrecedingSibling {
            self.matches.chain(frame.newest_target.replace(node), node);
        }
    }

    #[inline]
    pub(super) fn close(&mut self, depth: usize) {
        if self.frame_of(Some(depth)).is_some() {
            self.open -= 1;
        } else if let Some((_, node)) = self.unfinished.pop_if(|top| top.0 == depth) {
            let Frame { list, newest_target, matched, .. } = &mut self.frames[0];
            if self.edge.axis == Axis::Following {
                return list.push(node, self.counting);
            }
            list.pop();
            let length = list.nodes.len();
            if matched.contains(&length) {
                self.matches.end(&[node], *newest_target);
            }
            *matched = matched.start.min(length)..matched.end.min(length);
        }
    }

    /// Joins a target of a forward axis. Returns whether it may have found a context node.
    #[inline]
    pub(super) fn arrive(&mut self, target: Slot, parent: Option<usize>) -> bool {
        let frame = match self.edge.axis {
            Axis::Descendant | Axis::Following => Some(0),
            _ => self.frame_of(parent),
        };
        let Some(frame) = frame else { return false };
        let Frame { list, newest_target, matched, .. } = &mut self.frames[frame];
        // A predicate group is discarded once it is past the last position.
        let discarded = if self.counting == Counting::Groups { matched.start } else { 0 };
        if list.nodes.len() == discarded {
            return false;
        }
        let previous = newest_target.replace(target);
        self.matches.chain(previous, target);
        if let Some(late) = &mut self.late {
            late.write(list.nodes.iter().map(|&context| [context, target]), &mut self.matches);
            return true;
        }

        let all = 0..list.nodes.len();
        let mut count = |low, high| match self.counting {
            Counting::Groups => list.count_groups(low, high, &mut self.updates),
            _ => list.count_each(low, high, &mut self.updates),
        };
        let (band, excluded) = match self.edge.positions {
            Positions::All => (all, 0..0),
            Positions::Between { low, high } => (count(low, high), 0..0),
            Positions::Except(position) => (all, count(position, position)),
        };
        let nodes = &list.nodes;
        match &mut self.matches {
            Matches::Streamed(output) => {
                let rest = band.start.max(excluded.end)..band.end;
                for part in [0..excluded.start, rest].into_iter().filter(|part| !part.is_empty()) {
                    output.write(nodes[part].iter().map(|&context| [context, target]));
                }
            }
            kept => {
                kept.start(&nodes[matched.end..band.end], target);
                kept.end(&nodes[matched.start..band.start], previous);
                kept.exclude(&nodes[excluded.clone()], target);
            }
        }
        *matched = band;
        matched.len() > excluded.len()
    }

    /// Joins a context node with its preceding siblings, which are all listed by now, so that a
    /// position is an offset from the end. Returns whether it may have found one.
    #[inline]
    pub(super) fn look_back(&mut self, context: Slot, parent: Option<usize>) -> bool {
        let Some(frame) = self.frame_of(parent) else { return false };
        let targets = &self.frames[frame].list.nodes;
        if let Some(late) = &mut self.late {
            late.write(targets.iter().rev().map(|&target| [context, target]), &mut self.matches);
            return true;
        }
        let back = |places: u32| targets.len().saturating_sub(places as usize);
        let (found, excluded) = match self.edge.positions {
            Positions::All => (&targets[..], NONE),
            Positions::Between { low, high } => (&targets[back(high)..back(low - 1)], NONE),
            Positions::Except(position) => {
                (&targets[..], *targets.iter().nth_back(position as usize - 1).unwrap_or(&NONE))
            }
        };
        self.matches.set(context, found, excluded);
        !found.is_empty() && found != [excluded]
    }

    /// The matches. Its counts are added to `work`.
    pub(super) fn finish(mut self, work: &mut Work) -> Matches {
        work.updates += self.updates;
        if let Some(late) = &mut self.late {
            late.flush(&mut self.matches);
            work.updates += late.examined;
            work.discarded += late.discarded;
        }
        self.matches
    }

    /// The innermost frame, if it belongs to the element at `depth`.
    #[inline]
    fn frame_of(&self, depth: Option<usize>) -> Option<usize> {
        self.open.checked_sub(1).filter(|&top| Some(self.frames[top].depth) == depth)
    }

    #[inline]
    fn open_frame(&mut self, depth: usize) {
        if self.open == self.frames.len() {
            self.frames.push(Frame::default());
        }
        let frame = &mut self.frames[self.open];
        (frame.depth, frame.newest_target, frame.matched) = (depth, None, 0..0);
        frame.list.clear();
        self.open += 1;
    }
}
