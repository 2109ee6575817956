//! Hands each element of the pass to the steps that it takes part in.
//!
//! A depth is a place on the pass's stack, counted from 1.

use labelmark_trait::Slot;

use super::matches::{self, Matches};
use super::pattern::Axis;
use super::step::{Step, Work};
use super::{Algorithm, Pattern};
use crate::Digest;

/// The query nodes of a set, which is one bit for each.
#[inline]
pub(super) fn members(mut set: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let node = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        node
    })
}

/// The query nodes for which an element must be remembered.
#[derive(Clone, Copy)]
pub(super) struct Roles {
    /// Those that it may match, as far as is known when it is read.
    viable: u32,
    /// Those for which it waits for its siblings.
    pub(super) among_siblings: u32,
    /// Those for which it waits for its descendants, or for its own end.
    pub(super) above: u32,
}

pub(super) struct Matcher {
    steps: Vec<Step>,
    first_length: usize,
    sibling_contexts: u32,
    sibling_targets: u32,
    upper_contexts: u32,
    /// Whether a context node can outlast the stack.
    has_following: bool,
}

impl Matcher {
    pub(super) fn new(pattern: &Pattern, algorithm: Algorithm, lengths: &[usize]) -> Self {
        let mut matcher = Self {
            steps: Vec::new(),
            first_length: lengths[0],
            sibling_contexts: 0,
            sibling_targets: 0,
            upper_contexts: 0,
            has_following: false,
        };
        for (target, &edge) in (1..).zip(&pattern.edges) {
            match edge.axis {
                Axis::FollowingSibling => matcher.sibling_contexts |= 1 << edge.context,
                Axis::PrecedingSibling => matcher.sibling_targets |= 1 << target,
                _ => matcher.upper_contexts |= 1 << edge.context,
            }
            matcher.has_following |= edge.axis == Axis::Following;
            let contexts = lengths[edge.context];
            let matches = match pattern.edges.len() {
                1 => Matches::streamed(),
                _ => Matches::kept(contexts, lengths[target]),
            };
            matcher.steps.push(Step::new(edge, algorithm, contexts, matches));
        }
        matcher
    }

    pub(super) fn needs_parents(&self, node: usize) -> bool {
        (self.sibling_contexts | self.sibling_targets) >> node & 1 == 1
    }

    /// Whether nothing more can match, given that the stack is empty.
    #[inline]
    pub(super) fn is_finished(&self, slots: &[Slot]) -> bool {
        slots[0] as usize == self.first_length && !self.has_following
    }

    /// Matches an element with those before it. It heads the lists of `nodes`, and `parent` is the
    /// depth of its parent if that is on the stack.
    pub(super) fn visit(&mut self, nodes: u32, slots: &[Slot], parent: Option<usize>) -> Roles {
        let mut viable = nodes;
        for (target, step) in (1..).zip(&mut self.steps) {
            let context = step.edge.context;
            if step.edge.axis == Axis::PrecedingSibling {
                if viable >> context & 1 == 1 && !step.look_back(slots[context], parent) {
                    viable &= !(1 << context);
                }
            } else if nodes >> target & 1 == 1 && !step.arrive(slots[target], parent) {
                viable &= !(1 << target);
            }
        }
        // A preceding sibling takes up a position whether or not it is viable.
        let among_siblings = (viable & self.sibling_contexts) | (nodes & self.sibling_targets);
        Roles { viable, among_siblings, above: viable & self.upper_contexts }
    }

    /// Remembers the visited element below its parent, which is at `depth`.
    pub(super) fn enlist_among_siblings(&mut self, roles: Roles, slots: &[Slot], depth: usize) {
        for (target, step) in (1..).zip(&mut self.steps) {
            let (node, set) = match step.edge.axis {
                Axis::FollowingSibling => (step.edge.context, roles.viable),
                Axis::PrecedingSibling => (target, roles.among_siblings),
                _ => continue,
            };
            if set >> node & 1 == 1 {
                step.enlist(slots[node], depth);
            }
        }
    }

    /// Remembers the visited element, which is itself at `depth`.
    pub(super) fn enlist_above(&mut self, roles: Roles, slots: &[Slot], depth: usize) {
        for step in &mut self.steps {
            let is_sibling =
                matches!(step.edge.axis, Axis::FollowingSibling | Axis::PrecedingSibling);
            if !is_sibling && roles.above >> step.edge.context & 1 == 1 {
                step.enlist(slots[step.edge.context], depth);
            }
        }
    }

    /// The element at `depth` has ended.
    pub(super) fn close(&mut self, depth: usize) {
        self.steps.iter_mut().for_each(|step| step.close(depth));
    }

    pub(super) fn finish(self) -> (Digest, Work) {
        let contexts: Vec<usize> = self.steps.iter().map(|step| step.edge.context).collect();
        let mut work = Work::default();
        let matches = self.steps.into_iter().map(|step| step.finish(&mut work)).collect();
        (matches::digest(matches, &contexts, self.first_length), work)
    }
}
