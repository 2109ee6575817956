//! Updates: later siblings move by one place, until a node would have more than *k* children.

use std::ops::Range;

use labelmark_document::NodeId;
use labelmark_trait::{NameLists, NewNode, Off, Place, Scheme, UpdateError};
use labelmark_wide::{Integer, Width};

use crate::build::{EVERY_NODE, KeyMap, Shape, extend_levels};
use crate::{Label, Ranks};

type Stored<W> = Label<<W as Width>::Number>;

impl<W: Width> Ranks<W> {
    pub(crate) fn insert_subtree(
        &mut self,
        Place { parent, left, right }: Place<Stored<W>>,
        subtree: &[NewNode],
    ) -> Result<(), UpdateError> {
        let level = parent.level + 1;
        let later = right.map_or(Vec::new(), |right| self.labels_from(right, parent));
        let last = later.iter().filter(|node| node.level == level).max_by_key(|n| self.rank(n));
        if last.or(left.as_ref()).is_some_and(|last| self.places_beside(last).1 == 0) {
            return Err(UpdateError::Overflow);
        }
        let height = level + subtree.iter().map(|new| new.depth).max().unwrap_or(0);
        let shape = Shape { fan_out: self.fan_out(), height };
        if !W::holds(shape.bits(height)) {
            return Err(UpdateError::Overflow);
        }
        extend_levels(&mut self.levels, shape);
        if let Some(right) = right {
            self.shift(right, parent, Integer::plus);
        }

        // The latest label on each level, from that of the top down.
        let mut open = Vec::from_iter(left);
        let mut entries = Vec::with_capacity(subtree.len());
        for new in subtree {
            let rank = match open.get(new.depth as usize) {
                Some(left) if self.places_beside(left).1 == 0 => return Err(UpdateError::Overflow),
                Some(left) => self.rank(left).plus(&1.into()),
                None => self.levels[1].first_below(self.rank(open.last().unwrap_or(&parent))),
            };
            let label = self.assign(new.node, rank, level + new.depth);
            open.truncate(new.depth as usize);
            open.push(label);
            entries.push((new.tag, label));
        }
        let top = open[0];
        self.edit_lists(|lists, ranks| lists.insert(entries, |old| ranks.precedes(old, top)));
        Ok(())
    }

    /// Closes the gap too, because children must stay at the left of their parent's places.
    pub(crate) fn delete_subtree(&mut self, element: Stored<W>) {
        self.labels_by_key();
        self.edit_lists(|lists, ranks| {
            lists.remove(|old| ranks.precedes(old, element), |old| ranks.is_within(element, old));
        });
        if let Ok(Some(parent)) = self.parent(element, Off) {
            self.shift(element, parent, Integer::minus);
        }
    }

    /// Moves the children of `parent` from `first` on by one place, and so the nodes *i* levels
    /// below them by *k*^*i*.
    fn shift(
        &mut self,
        first: Stored<W>,
        parent: Stored<W>,
        moved: fn(&W::Value, &W::Value) -> W::Value,
    ) {
        for old in self.labels_from(first, parent) {
            let places = self.levels[(old.level - first.level) as usize].size.value();
            self.assign(self.node(old, Off), moved(self.rank(&old), places), old.level);
        }
        self.edit_lists(|lists, ranks| {
            for list in lists.lists_mut() {
                let stale = ranks.stretch(list, first, parent);
                list[stale].iter_mut().for_each(|it| *it = ranks.label(ranks.node(*it, Off), Off));
            }
        });
    }

    fn precedes(&self, a: Stored<W>, b: Stored<W>) -> bool {
        self.order(a, b, Off).is_lt()
    }

    fn is_within(&self, top: Stored<W>, node: Stored<W>) -> bool {
        self.rank(&top) == self.rank(&node) || self.is_ancestor(top, node, Off)
    }

    /// The part of a list from `first` to the end of the subtree of `top`.
    fn stretch(&self, list: &[Stored<W>], first: Stored<W>, top: Stored<W>) -> Range<usize> {
        let start = list.partition_point(|&node| self.precedes(node, first));
        start..start + list[start..].partition_point(|&node| self.is_within(top, node))
    }

    fn labels_from(&self, first: Stored<W>, top: Stored<W>) -> Vec<Stored<W>> {
        let lists = EVERY_NODE.map(|test| self.lists.get(test, Off));
        lists.map(|list| &list[self.stretch(list, first, top)]).concat()
    }

    /// Changes the lists while the rest compares labels.
    fn edit_lists(&mut self, edit: impl FnOnce(&mut NameLists<Stored<W>>, &Self)) {
        let mut lists = std::mem::take(&mut self.lists);
        edit(&mut lists, self);
        self.lists = lists;
    }

    /// Gives a node a rank, in the key map alone.
    fn assign(&mut self, node: NodeId, rank: W::Value, level: u32) -> Stored<W> {
        let label = Label::stored(self.width.keep(rank), level, node);
        let labels = self.labels_by_key();
        labels.resize(labels.len().max(node.index() + 1), label);
        labels[node.index()] = label;
        label
    }

    fn labels_by_key(&mut self) -> &mut Vec<Stored<W>> {
        if let KeyMap::Rows(rows) = &self.keys {
            let labels = (0..rows.len() as u32).map(|key| self.label(NodeId::new(key), Off));
            self.keys = KeyMap::Labels(labels.collect());
        }
        let KeyMap::Labels(labels) = &mut self.keys else { unreachable!("it was just converted") };
        labels
    }
}
