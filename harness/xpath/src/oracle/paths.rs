//! Location paths (section 2): all their nodes, the first, or whether there is any.

use labelmark_document::NodeId;
use rustc_hash::FxHashSet;

use super::Oracle;
use super::axes::is_reverse;
use super::context::{Context, Walk};
use super::value::in_document_order;
use crate::Item;
use crate::syntax::{Axis, Start, Step};

impl Oracle<'_> {
    pub(super) fn path(&self, start: &Start, steps: &[Step], context: Context) -> Vec<Item> {
        let mut items = match start {
            Start::Root => vec![NodeId::ROOT.into()],
            Start::Context => vec![context.item],
            Start::Nodes(nodes) => self.walk(nodes, context).collect(),
        };
        for step in steps {
            items = self.step(step, &items, usize::MAX);
        }
        items
    }

    /// The path's first node in document order.
    pub(super) fn first(&self, start: &Start, steps: &[Step], context: Context) -> Option<Item> {
        match steps {
            [steps @ .., last] if !is_reverse(last.axis) => {
                let items = self.path(start, steps, context);
                items.into_iter().filter_map(|item| self.select(last, item).next()).min()
            }
            _ => self.path(start, steps, context).first().copied(),
        }
    }

    /// Follows a few nodes of each step, and tries again with more only if those lead nowhere.
    pub(super) fn exists(&self, start: &Start, steps: &[Step], context: Context) -> bool {
        let start = self.path(start, &[], context);
        let Some((last, steps)) = steps.split_last() else { return !start.is_empty() };
        let mut quota = 2_usize;
        loop {
            let (mut items, mut complete) = (start.clone(), true);
            for step in steps {
                items = self.step(step, &items, quota);
                complete &= items.len() < quota;
            }
            let found = !self.step(last, &items, 1).is_empty();
            if found || complete {
                return found;
            }
            quota = quota.saturating_mul(8);
        }
    }

    /// What a step selects from any of the context nodes, or `quota` of those nodes.
    /// Both lists are in document order.
    fn step(&self, step: &Step, mut contexts: &[Item], quota: usize) -> Vec<Item> {
        let positional = !self.split(step).1.is_empty();
        if step.axis == Axis::Preceding && !positional {
            // What precedes any of them precedes the last.
            contexts = &contexts[contexts.len().saturating_sub(1)..];
        }
        let mut seen = FxHashSet::default();
        let mut selected = Vec::new();
        for &context in contexts {
            for item in self.select(step, context) {
                if contexts.len() == 1 || seen.insert(item) {
                    selected.push(item);
                    if selected.len() == quota {
                        return in_document_order(selected);
                    }
                } else if !positional {
                    // An earlier walk came by this node, and went on to all that this one would.
                    break;
                }
            }
        }
        in_document_order(selected)
    }

    /// What a step selects from one context node, in the order of its axis.
    fn select<'a>(&'a self, step: &'a Step, from: Item) -> Walk<'a> {
        self.filter(self.along(step, from), self.split(step).1)
    }
}
