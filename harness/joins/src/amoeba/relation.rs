//! Intermediate results, and how one enters a join on several of its columns.

use std::ops::Range;

use labelmark_trait::Slot;

use super::lists::{List, Lists};
use super::query::Column;

/// The slot of a missing node.
pub(super) const NULL: Slot = Slot::MAX;

/// Rows of slots, each into the list of its column.
pub(super) struct Relation {
    pub(super) columns: Vec<Column>,
    cells: Vec<Slot>,
}

impl Relation {
    pub(super) fn new(columns: Vec<Column>) -> Self {
        Self { columns, cells: Vec::new() }
    }

    /// Adds its own columns of a tuple that has all the query's.
    pub(super) fn push(&mut self, tuple: &[Slot]) {
        self.cells.extend(self.columns.iter().map(|&column| tuple[column]));
    }

    pub(super) fn rows(&self) -> Range<usize> {
        0..self.cells.len() / self.columns.len()
    }

    /// Copies a row, or nulls, into a tuple that has all the query's columns.
    #[inline]
    pub(super) fn write(&self, row: Option<usize>, tuple: &mut [Slot]) {
        for (index, &column) in self.columns.iter().enumerate() {
            tuple[column] = row.map_or(NULL, |row| self.cells[row * self.columns.len() + index]);
        }
    }

    fn column(&self, column: Column) -> impl Iterator<Item = Slot> {
        let index = self.columns.iter().position(|&own| own == column).unwrap_or(0);
        self.cells.iter().copied().skip(index).step_by(self.columns.len())
    }
}

/// A relation sorted by the first node among each row's join columns, which stands for the row:
/// if those nodes are an amoeba, it is their root.
pub(super) struct Sorted {
    pub(super) relation: Relation,
    /// The distinct first nodes.
    pub(super) heads: List,
    /// The rows of head `h` are `order[starts[h]..starts[h + 1]]`.
    starts: Vec<usize>,
    order: Vec<usize>,
    pub(super) shapes: Vec<Shape>,
    /// The list that [`Shape::Loose`] points into.
    pub(super) nodes: List,
}

/// What the join columns of a row are among themselves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// At most one node.
    Single,
    Amoeba,
    /// No amoeba, so the row has no root of its own. It is below a node if its first node and this
    /// last one are.
    Loose(Slot),
}

impl Sorted {
    /// `on` holds each join column of the relation, with its list.
    pub(super) fn new(relation: Relation, on: &[(Column, List)], lists: &mut dyn Lists) -> Self {
        let nodes = on[1..].iter().fold(on[0].1, |nodes, &(_, list)| lists.union(nodes, list));
        // For each row, its first and last node as slots of `nodes`.
        let mut extents = vec![(NULL, 0); relation.rows().len()];
        let mut shapes = vec![Shape::Single; extents.len()];
        let mut first_is_repeated = vec![false; extents.len()];
        for &(column, list) in on {
            let places = (list != nodes).then(|| lists.spans(list, nodes));
            for (row, slot) in relation.column(column).enumerate().filter(|it| it.1 != NULL) {
                let slot = places.as_ref().map_or(slot, |places| places[slot as usize].itself);
                let (first, last) = extents[row];
                if first != NULL {
                    shapes[row] = Shape::Amoeba;
                }
                if slot <= first {
                    first_is_repeated[row] = slot == first;
                }
                extents[row] = (first.min(slot), last.max(slot));
            }
        }
        for (row, &(first, last)) in extents.iter().enumerate() {
            if shapes[row] == Shape::Amoeba
                && (first_is_repeated[row] || !lists.is_ancestor((nodes, first), (nodes, last)))
            {
                shapes[row] = Shape::Loose(last);
            }
        }

        let mut order: Vec<usize> = relation.rows().filter(|&row| extents[row].0 != NULL).collect();
        order.sort_by_key(|&row| extents[row].0);
        let (mut heads, mut starts) = (Vec::new(), Vec::new());
        for (at, &row) in order.iter().enumerate() {
            if heads.last() != Some(&extents[row].0) {
                heads.push(extents[row].0);
                starts.push(at);
            }
        }
        starts.push(order.len());
        Self { relation, heads: lists.select(nodes, &heads), starts, order, shapes, nodes }
    }

    /// The rows of a stretch of heads.
    #[inline]
    pub(super) fn rows(&self, heads: &Range<usize>) -> &[usize] {
        &self.order[self.starts[heads.start]..self.starts[heads.end]]
    }
}
