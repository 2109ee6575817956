//! The thirteen axes (section 2.2), each walked from one node, nearest node first.

use std::iter::{empty, once, successors};

use labelmark_document::{NodeId, NodeKind};

use super::Oracle;
use super::context::Walk;
use super::value::Suffix;
use crate::Item;
use crate::syntax::{Axis, Step};

pub(super) fn is_reverse(axis: Axis) -> bool {
    matches!(axis, Axis::Ancestor | Axis::AncestorOrSelf | Axis::Preceding | Axis::PrecedingSibling)
}

impl Oracle<'_> {
    /// The nodes on the step's axis that it [admits](Self::admits).
    pub(super) fn along<'a>(&'a self, step: &'a Step, from: Item) -> Walk<'a> {
        let element = self.kind(from) == Some(NodeKind::Element);
        let upwards = successors(Some(from), |&item| self.parent(item));
        match step.axis {
            Axis::Itself => self.admitted(step, once(from)),
            Axis::Parent => self.admitted(step, self.parent(from).into_iter()),
            Axis::Ancestor => self.admitted(step, upwards.skip(1)),
            Axis::AncestorOrSelf => self.admitted(step, upwards),
            Axis::Child => self.admitted(step, self.children(from)),
            Axis::Descendant => self.admitted(step, self.descendants(from)),
            Axis::DescendantOrSelf => self.admitted(step, once(from).chain(self.descendants(from))),
            Axis::Attribute | Axis::Namespace if !element => Box::new(empty()),
            Axis::Attribute => self.admitted(step, self.attributes(from.node)),
            Axis::Namespace => {
                let indices = 0..self.content.namespaces(from.node).len() as u32;
                self.admitted(step, indices.map(move |i| Item { namespace: Some(i), ..from }))
            }
            Axis::FollowingSibling | Axis::PrecedingSibling => match self.parent(from) {
                Some(parent) if from.namespace.is_none() && !self.is_attribute(from.node) => {
                    Box::new(self.beyond(step, from, parent.node, self.children(parent)))
                }
                _ => Box::new(empty()),
            },
            Axis::Following => {
                let end = if from.namespace.is_some() { from } else { self.end(from.node) };
                let all = self.descendants(NodeId::ROOT.into());
                Box::new(self.beyond(step, end, NodeId::ROOT, all))
            }
            Axis::Preceding => {
                let all = self.descendants(NodeId::ROOT.into());
                let before = self.beyond(step, from, NodeId::ROOT, all);
                // What starts before a node and has not ended there is its ancestor.
                Box::new(before.filter(move |item| self.end(item.node).node < from.node))
            }
        }
    }

    pub(super) fn attributes(&self, element: NodeId) -> impl Iterator<Item = Item> {
        self.tree.children(element).take_while(|&node| self.is_attribute(node)).map(Item::from)
    }

    fn children(&self, item: Item) -> impl Iterator<Item = Item> {
        self.proper(item, self.tree.children(item.node))
    }

    fn descendants(&self, item: Item) -> impl Iterator<Item = Item> {
        self.proper(item, self.tree.descendants(item.node))
    }

    /// The `Tree` keeps attributes as children, and knows a namespace node only by its element.
    fn proper(&self, of: Item, below: impl Iterator<Item = NodeId>) -> impl Iterator<Item = Item> {
        let below = below.take_while(move |_| of.namespace.is_none());
        below.filter(|&node| !self.is_attribute(node)).map(Item::from)
    }

    /// The last node of the subtree.
    fn end(&self, node: NodeId) -> Item {
        self.tree.descendants(node).next_back().unwrap_or(node).into()
    }

    fn admitted<'a>(&'a self, step: &'a Step, items: impl Iterator<Item = Item> + 'a) -> Walk<'a> {
        Box::new(items.filter(move |&item| self.admits(step, item)))
    }

    /// The admitted `members` of `scope` that lie past `from` in the axis's direction.
    ///
    /// Every context node in the scope would test the same members, so that is done once.
    fn beyond(
        &self,
        step: &Step,
        from: Item,
        scope: NodeId,
        members: impl Iterator<Item = Item>,
    ) -> Suffix {
        let reverse = is_reverse(step.axis);
        let items = self.cache.candidates(step, scope, || {
            let mut items: Vec<_> = members.filter(|&item| self.admits(step, item)).collect();
            if reverse {
                items.reverse();
            }
            items.into()
        });
        let start =
            items.partition_point(|&item| if reverse { item >= from } else { item <= from });
        Suffix { items, start }
    }
}
