//! Inserting and deleting subtrees. `None` is a change that does not fit.

use std::ops::Range;

use labelmark_document::NodeId;
use labelmark_trait::{NameLists, NewNode, Off, Place, Updated};

use crate::bits::BitString;
use crate::index::{EVERY_NODE, Index, KeyMap, Labeler};
use crate::label::{Heap, MAX_BITS};
use crate::{Label, Numbering, Ordinal, PrefixScheme, Siblings};

impl<N: Numbering> PrefixScheme<N> {
    pub(crate) fn insert_subtree(
        &mut self,
        place: Place<Label>,
        subtree: &[NewNode],
    ) -> Option<Updated> {
        let mut labeler = Labeler::new(self.label_for(place)?);
        if let (Siblings::Shifted, Some(right)) = (self.numbering.siblings(), place.right) {
            self.shift(place.parent, right, 1)?;
        }
        let mut entries = Vec::with_capacity(subtree.len());
        for new in subtree {
            let bits = labeler.next(&self.numbering, new.depth)?;
            entries.push((new.tag, self.index.assign(bits, new.node)?));
        }
        if let Some(&(_, top)) = entries.first() {
            self.index.edit_lists(|lists, index| {
                lists.insert(entries, |old| index.order(old, top).is_lt());
            });
        }
        self.index.collect_garbage();
        Some(Updated::InPlace)
    }

    pub(crate) fn delete_subtree(&mut self, element: Label) -> Option<Updated> {
        for label in self.index.labels_from(element, element) {
            self.index.record(self.index.heap.source(label), Label::ROOT);
        }
        self.index.edit_lists(|lists, index| {
            let is_before = |label| index.order(label, element).is_lt();
            lists.remove(is_before, |label| index.is_within(element, label));
        });
        if self.numbering.siblings() == Siblings::Shifted {
            let parent = self.index.prefix(element, self.parent_length(element)?);
            self.shift(parent, element, -1)?;
        }
        self.index.collect_garbage();
        Some(Updated::InPlace)
    }

    /// The label of a node inserted at a place.
    fn label_for(&self, Place { parent, left, right }: Place<Label>) -> Option<BitString> {
        let mut start = parent.length();
        // Carets that both neighbours have are copied, not decoded.
        if let (Some(left), Some(right)) = (left, right) {
            let shared = self.index.common_prefix(left, right);
            loop {
                let end = start + self.component_length(left, start);
                if end > shared {
                    break;
                }
                start = end;
            }
        }
        let rest = |sibling: Option<Label>| sibling.map_or(Vec::new(), |s| self.ordinals(s, start));
        let mut bits = self.index.string(left.unwrap_or(parent));
        bits.truncate(start);
        for ordinal in self.numbering.between(&rest(left), &rest(right)) {
            bits.push(self.numbering.encode(ordinal)?);
        }
        Some(bits)
    }

    /// Adds to the ordinals of the children of `parent` from `first` on, in their own labels and
    /// in those of their descendants.
    fn shift(&mut self, parent: Label, first: Label, by: Ordinal) -> Option<()> {
        let (mut bits, at) = (self.index.string(parent), parent.length());
        for old in self.index.labels_from(first, parent) {
            bits.truncate(at);
            bits.push(self.numbering.encode(self.ordinal(old, at) + by)?);
            bits.push_rest(&self.index.string(old), at + self.component_length(old, at));
            self.index.assign(&bits, self.index.heap.source(old))?;
        }
        self.index.edit_lists(|lists, index| {
            for list in lists.lists_mut() {
                let stale = index.stretch(list, first, parent);
                for label in &mut list[stale] {
                    *label = index.label(index.heap.source(*label), Off);
                }
            }
        });
        Some(())
    }
}

impl Index {
    fn is_within(&self, top: Label, label: Label) -> bool {
        self.common_prefix(top, label) == top.length()
    }

    /// The part of a list from `first` to the end of the subtree of `top`.
    fn stretch(&self, list: &[Label], first: Label, top: Label) -> Range<usize> {
        let start = list.partition_point(|&label| self.order(label, first).is_lt());
        start..start + list[start..].partition_point(|&label| self.is_within(top, label))
    }

    /// Every label from `first` to the end of the subtree of `top`.
    fn labels_from(&self, first: Label, top: Label) -> Vec<Label> {
        let lists = EVERY_NODE.map(|test| self.lists.get(test, Off));
        lists.map(|list| &list[self.stretch(list, first, top)]).concat()
    }

    /// Changes the lists while the rest of the index compares labels.
    fn edit_lists(&mut self, edit: impl FnOnce(&mut NameLists<Label>, &Self)) {
        let mut lists = std::mem::take(&mut self.lists);
        edit(&mut lists, self);
        self.lists = lists;
    }

    /// Gives a node a new label, in the key map alone.
    fn assign(&mut self, bits: &BitString, node: NodeId) -> Option<Label> {
        let words = self.heap.0.len() + Heap::words_for(bits.length());
        if bits.length() > MAX_BITS || words > Heap::MAX_WORDS {
            return None;
        }
        let label = self.heap.store(bits, node);
        self.record(node, label);
        Some(label)
    }

    fn record(&mut self, node: NodeId, label: Label) {
        if let KeyMap::Slots(slots) = &self.keys {
            let labels = (0..slots.len() as u32).map(|key| self.label(NodeId::new(key), Off));
            self.keys = KeyMap::Labels(labels.collect());
        }
        if let KeyMap::Labels(labels) = &mut self.keys {
            labels.resize(labels.len().max(node.index() + 1), Label::ROOT);
            let old = std::mem::replace(&mut labels[node.index()], label);
            self.garbage += Heap::words_for(old.length());
        }
    }

    /// Copies the live strings to a new heap, once the dead ones pay for the pass.
    fn collect_garbage(&mut self) {
        let KeyMap::Labels(labels) = &mut self.keys else { return };
        let live = self.heap.0.len() - self.garbage;
        if self.garbage <= live + labels.len() {
            return;
        }
        let old = std::mem::replace(&mut self.heap, Heap(Vec::with_capacity(live)));
        for label in labels.iter_mut().filter(|label| !label.is_inline()) {
            let bits = BitString::new(old.string(*label), label.length());
            *label = self.heap.store(&bits, old.source(*label));
        }
        for label in self.lists.lists_mut().flatten().filter(|label| !label.is_inline()) {
            *label = labels[old.source(*label).index()];
        }
        self.garbage = 0;
    }
}
