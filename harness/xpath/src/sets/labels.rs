//! A shared list of labels that frees itself.

use std::rc::Rc;

use labelmark_document::NodeId;
use labelmark_trait::{Axis, Link, NodeTest, PathStep, Slot, Span, Texts};

use super::store::{Handle, Store};

/// A list in the store, which is released when the last [`Labels`] of it goes.
struct StoredList<'a> {
    store: &'a dyn Store,
    handle: Handle,
}

impl Drop for StoredList<'_> {
    fn drop(&mut self) {
        self.store.release(self.handle);
    }
}

/// Labels in document order. Operations on empty lists never reach the scheme.
#[derive(Clone)]
pub(super) struct Labels<'a>(Rc<StoredList<'a>>);

impl<'a> Labels<'a> {
    fn hold(store: &'a dyn Store, handle: Handle) -> Self {
        Self(Rc::new(StoredList { store, handle }))
    }

    fn derive(&self, make: impl FnOnce(&dyn Store, Handle) -> Handle) -> Self {
        Self::hold(self.0.store, make(self.0.store, self.0.handle))
    }

    pub fn of_nodes(store: &'a dyn Store, nodes: &[NodeId]) -> Self {
        Self::hold(store, store.of_nodes(nodes))
    }

    pub fn matching(store: &'a dyn Store, path: &[PathStep]) -> Option<Self> {
        Some(Self::hold(store, store.match_path(path)?))
    }

    pub fn len(&self) -> usize {
        self.0.handle.len
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The labels at these ascending slots.
    pub fn take(&self, slots: &[Slot]) -> Self {
        if slots.len() == self.len() {
            return self.clone();
        }
        self.derive(|store, list| store.take(list, slots))
    }

    pub fn union(&self, other: &Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => self.derive(|store, list| store.union(list, other.0.handle)),
        }
    }

    pub fn step(&self, axis: Axis, test: NodeTest) -> Self {
        if self.is_empty() {
            return self.clone();
        }
        self.derive(|store, list| store.step(list, axis, test))
    }

    pub fn link_parents(&self, lower: &Self) -> Vec<Link> {
        if self.is_empty() || lower.is_empty() {
            return Vec::new();
        }
        self.0.store.link_parents(self.0.handle, lower.0.handle)
    }

    pub fn link_ancestors(&self, lower: &Self) -> Vec<Link> {
        if self.is_empty() || lower.is_empty() {
            return Vec::new();
        }
        self.0.store.link_ancestors(self.0.handle, lower.0.handle)
    }

    pub fn spans(&self, list: &Self) -> Vec<Span> {
        if self.is_empty() || list.is_empty() {
            return vec![Span { itself: 0, start: 0, end: 0 }; self.len()];
        }
        self.0.store.spans(self.0.handle, list.0.handle)
    }

    /// The slot of each label in a list that has them all.
    pub fn slots_in(&self, whole: &Self) -> Vec<Slot> {
        if self.len() == whole.len() {
            return super::slots::all(self.len());
        }
        self.spans(whole).iter().map(|span| span.itself).collect()
    }

    pub fn nodes(&self) -> Vec<NodeId> {
        self.0.store.nodes(self.0.handle)
    }

    pub fn texts(&self) -> Texts {
        if self.is_empty() { Texts::default() } else { self.0.store.texts(self.0.handle) }
    }
}
