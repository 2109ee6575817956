//! Insertion between composite numbers, and deletion. No other label changes.

use labelmark_document::NodeKind;
use labelmark_trait::{NewNode, Off, Place};

use crate::Label;
use crate::index::XerialMdi;
use crate::number::Spacing;
use crate::space::Depth;

impl XerialMdi {
    pub(crate) fn insert_subtree(&mut self, place: Place<Label>, subtree: &[NewNode]) {
        let space = &mut self.space;
        let left = place.left.filter(|left| !left.depth.is_attribute());
        let low = left.map_or(space.start(place.parent), |left| space.end(left));
        let high = place.right.map_or(space.end(place.parent), |right| space.start(right));
        // At either end of the siblings, leave the room where the next one would go.
        let spacing = match (left, place.right) {
            (Some(_), None) => Spacing::Low,
            (None, Some(_)) => Spacing::High,
            _ => Spacing::Even,
        };
        let is_attribute = |new: &NewNode| new.tag.kind() == NodeKind::Attribute;
        let numbered: Vec<_> = subtree.iter().copied().filter(|new| !is_attribute(new)).collect();
        let numbers = low.up_to(high, 2 * numbered.len() as u64, spacing);
        let brackets = NewNode::brackets(&numbered);

        let mut seen = 0;
        for (new, path) in subtree.iter().zip(space.paths.graft(place.parent.path, subtree)) {
            seen += usize::from(!is_attribute(new));
            let [start, end] = <[u32; 2]>::from(brackets[seen - 1]).map(|at| &numbers[at as usize]);
            let depth = Depth::new(place.parent.depth.ancestors() + 1 + new.depth, new.tag.kind());
            let label = Label { start: start.head, end: end.head, depth, path, node: new.node };
            space.tails.push([start.tail.clone(), end.tail.clone()]);
            self.keys.push(label);
            let entry = space.entry(label);
            self.tree.insert(entry, |stored| space.compare(stored, &entry));
        }
    }

    pub(crate) fn delete_subtree(&mut self, top: Label) {
        let mut subtree = vec![top];
        self.below(top, (1, u32::MAX), self.space.paths.all(), Off, |label| subtree.push(label));
        for label in subtree {
            let entry = self.space.entry(label);
            self.tree.remove(|stored| self.space.compare(stored, &entry));
            self.space.paths.forget_node(label.path);
        }
    }
}
