//! A node set, which may hold namespace nodes although they have no labels.

use std::rc::Rc;

use labelmark_document::{Content, NodeId, NodeKind};
use labelmark_trait::{NodeTest, PathStep, Slot};

use super::labels::Labels;
use super::slots;
use super::store::Store;
use crate::Item;

/// What an evaluation may consult.
#[derive(Clone, Copy)]
pub(crate) struct Environment<'a> {
    pub(super) store: &'a dyn Store,
    pub content: &'a Content,
}

impl<'a> Environment<'a> {
    pub fn new(store: &'a impl Store, content: &'a Content) -> Self {
        Self { store, content }
    }

    pub fn root(self) -> Set<'a> {
        self.set(Labels::of_nodes(self.store, &[NodeId::ROOT]), Kinds::of(NodeKind::Root))
    }

    pub fn empty(self) -> Set<'a> {
        self.elements(&[])
    }

    pub fn union(self, sets: impl Iterator<Item = Set<'a>>) -> Set<'a> {
        sets.reduce(|all, set| all.union(&set)).unwrap_or_else(|| self.empty())
    }

    /// These elements, put in document order by the scheme.
    pub fn elements(self, nodes: &[NodeId]) -> Set<'a> {
        self.set(Labels::of_nodes(self.store, nodes), Kinds::of(NodeKind::Element))
    }

    /// The nodes that a path from the root reaches: matched whole if the scheme will.
    pub fn matching(self, path: &[PathStep]) -> Set<'a> {
        let Some(last) = path.last() else { return self.root() };
        let labels = Labels::matching(self.store, path).unwrap_or_else(|| {
            path.iter().fold(self.root().labels, |at, step| at.step(step.edge.into(), step.test))
        });
        self.set(labels, Kinds::passing(last.test))
    }

    pub(super) fn set(self, labels: Labels<'a>, kinds: Kinds) -> Set<'a> {
        Set { environment: self, labels, kinds, members: None }
    }
}

/// The kinds that a set's labeled nodes may have, known without looking at them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub fn of(kind: NodeKind) -> Self {
        Self(1 << kind as u8)
    }

    pub fn passing(test: NodeTest) -> Self {
        test.kind().map_or(Self(!Self::of(NodeKind::Attribute).0), Self::of)
    }

    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn may_have(self, kind: NodeKind) -> bool {
        self.0 & Self::of(kind).0 != 0
    }
}

/// A labeled node, or a namespace node of a labeled element. Sorts in document order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Member {
    pub label: Slot,
    pub namespace: Option<u32>,
}

/// Nodes in document order, addressed by slot.
#[derive(Clone)]
pub(crate) struct Set<'a> {
    pub(super) environment: Environment<'a>,
    pub(super) labels: Labels<'a>,
    pub(super) kinds: Kinds,
    /// Only with namespace nodes; otherwise the members are the labels. Each label is in use.
    pub(super) members: Option<Rc<[Member]>>,
}

impl<'a> Set<'a> {
    pub fn len(&self) -> usize {
        self.members.as_ref().map_or(self.labels.len(), |members| members.len())
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn has_namespace_nodes(&self) -> bool {
        self.members.is_some()
    }

    /// The keys of a set without namespace nodes.
    pub fn nodes(&self) -> Vec<NodeId> {
        self.labels.nodes()
    }

    pub fn items(&self) -> Vec<Item> {
        let nodes = self.labels.nodes();
        let item = |m: &Member| Item { node: nodes[m.label as usize], namespace: m.namespace };
        match &self.members {
            Some(members) => members.iter().map(item).collect(),
            None => nodes.into_iter().map(Item::from).collect(),
        }
    }

    /// The nodes at these ascending slots.
    pub fn take(&self, slots: &[Slot]) -> Self {
        match &self.members {
            None => self.environment.set(self.labels.take(slots), self.kinds),
            Some(all) => self.with_members(slots.iter().map(|&slot| all[slot as usize]).collect()),
        }
    }

    /// The set of these members, which refer to this set's labels.
    pub(super) fn with_members(&self, mut members: Vec<Member>) -> Self {
        let mut used: Vec<Slot> = Vec::new();
        for member in &mut members {
            if used.last() != Some(&member.label) {
                used.push(member.label);
            }
            member.label = used.len() as Slot - 1;
        }
        let members = members.iter().any(|m| m.namespace.is_some()).then(|| members.into());
        Self { members, ..self.environment.set(self.labels.take(&used), self.kinds) }
    }

    /// The members, referring to a list that has all of this set's labels.
    fn members_in(&self, whole: &Labels<'a>) -> Vec<Member> {
        let slots = self.labels.slots_in(whole);
        let moved = |m: &Member| Member { label: slots[m.label as usize], ..*m };
        match &self.members {
            Some(members) => members.iter().map(moved).collect(),
            None => slots.iter().map(|&label| Member { label, namespace: None }).collect(),
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        let both =
            self.environment.set(self.labels.union(&other.labels), self.kinds.or(other.kinds));
        if !self.has_namespace_nodes() && !other.has_namespace_nodes() {
            return both;
        }
        let mut members = [self, other].map(|set| set.members_in(&both.labels)).concat();
        members.sort();
        members.dedup();
        both.with_members(members)
    }

    /// The slot of each node in a set that has them all.
    pub fn slots_in(&self, whole: &Self) -> Vec<Slot> {
        let Some(all) = &whole.members else { return self.labels.slots_in(&whole.labels) };
        let slot = |member: &Member| all.partition_point(|other| other < member) as Slot;
        self.members_in(&whole.labels).iter().map(slot).collect()
    }

    /// The slots of the labeled nodes whose keys pass.
    pub(super) fn slots_where(&self, passes: impl Fn(NodeId) -> bool) -> Vec<Slot> {
        let nodes = self.labels.nodes();
        slots::passing(nodes.len(), |slot| passes(nodes[slot]))
    }
}
