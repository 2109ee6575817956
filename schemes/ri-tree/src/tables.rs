//! The tables, and single searches in them.

use std::ops::Range;

use labelmark_document::{NodeKind, Tag};
use labelmark_trait::algorithms::{gallop, search_near};
use labelmark_trait::{BuildError, Footprint, Input, Meter, NodeTest, Nodes, heap_bytes};

use crate::Label;

pub(crate) type Row = (Label, Tag);

/// The rows of one tag, in three orders.
#[derive(Debug, Default)]
struct Named {
    by_parent: Vec<Label>,
    by_first: Vec<Label>,
    by_last: Vec<Label>,
}

/// The place of one tag's rows in each table that is sorted by tag first.
#[derive(Clone, Copy)]
pub(crate) struct Cluster<'a> {
    all: &'a [Named],
    tag: Tag,
}

impl<'a> Cluster<'a> {
    #[inline]
    pub(crate) fn by_parent(self, meter: impl Meter) -> &'a [Label] {
        meter.open_packed(self.all, self.tag.index(), |named| &named.by_parent)
    }

    #[inline]
    pub(crate) fn by_first(self, meter: impl Meter) -> &'a [Label] {
        meter.open_packed(self.all, self.tag.index(), |named| &named.by_first)
    }

    #[inline]
    pub(crate) fn by_last(self, meter: impl Meter) -> &'a [Label] {
        meter.open_packed(self.all, self.tag.index(), |named| &named.by_last)
    }
}

/// The RI-tree scheme.
#[derive(Debug)]
pub struct RiTree {
    named: Vec<Named>,
    pub(crate) by_first: Vec<Row>,
    /// The table L.
    pub(crate) by_fork: Vec<Row>,
}

impl RiTree {
    pub(crate) fn new(input: &Input<'_>) -> Result<Self, BuildError> {
        let Input { tree, content, .. } = input;
        Label::check_range(tree)?;
        input.reserve(
            (tree.node_count() * (3 * size_of::<Label>() + 2 * size_of::<Row>())) as u64,
        )?;
        let row = |node| (Label::of(tree, node), content.tag(node));
        let by_first: Vec<Row> = tree.nodes().map(row).collect();
        let mut named: Vec<_> = content.names().tags().map(|_| Named::default()).collect();
        by_first.iter().for_each(|&(label, tag)| named[tag.index()].by_first.push(label));
        for Named { by_parent, by_first, by_last } in &mut named {
            by_first.shrink_to_fit();
            (*by_parent, *by_last) = (by_first.clone(), by_first.clone());
            by_parent.sort_by_key(|label| label.parent);
            by_last.sort_by_key(|label| label.last);
        }
        let mut by_fork = by_first.clone();
        by_fork.sort_by_key(|row| row.0.fork());
        Ok(Self { named, by_first, by_fork })
    }

    /// The rows of the one tag that passes, if there is just one.
    pub(crate) fn named(&self, test: NodeTest) -> Option<Cluster<'_>> {
        let tag = match test {
            NodeTest::Tag(tag) => tag,
            NodeTest::Kind(NodeKind::Text) => Tag::TEXT,
            NodeTest::Kind(NodeKind::Comment) => Tag::COMMENT,
            _ => return None,
        };
        Some(Cluster { all: &self.named, tag })
    }

    /// The row that begins at `first`, searched for from the slot `near`, which moves there.
    #[inline]
    pub(crate) fn find(&self, first: u32, near: &mut usize, meter: impl Meter) -> Option<Row> {
        let rows = meter.open(&self.by_first);
        *near = search_near(rows, *near, meter, |row| before(row.0.first, first, meter));
        rows.get(*near).copied().filter(|row| row.0.first == first)
    }

    /// The nodes that pass and begin in the range.
    pub(crate) fn range(
        &self,
        firsts: Range<u32>,
        test: NodeTest,
        meter: impl Meter,
    ) -> Nodes<'_, Label> {
        if let Some(named) = self.named(test) {
            return stretch(named.by_first(meter), firsts, |label| label.first, meter).into();
        }
        let rows = stretch(meter.open(&self.by_first), firsts, |row| row.0.first, meter);
        meter.read(rows);
        rows.iter().filter(|row| test.matches(row.1)).map(|row| row.0).collect()
    }

    pub(crate) fn measure(&self) -> Footprint {
        let sum = |table: fn(&Named) -> &Vec<Label>| -> u64 {
            self.named.iter().map(table).map(heap_bytes).sum()
        };
        Footprint::new(self.by_first.iter().map(|row| row.0.bits()).collect())
            .structure("XTfirst", heap_bytes(&self.named) + sum(|named| &named.by_parent))
            .structure("index on XTfirst(tag, first)", sum(|named| &named.by_first))
            .structure("index on XTfirst(first)", heap_bytes(&self.by_first))
            .structure("XTlast", sum(|named| &named.by_last))
            .structure("L", heap_bytes(&self.by_fork))
    }
}

#[inline]
pub(crate) fn before(key: u32, bound: u32, meter: impl Meter) -> bool {
    meter.compare();
    key < bound
}

/// The rows of a sorted table whose keys lie in the range.
#[inline]
pub(crate) fn stretch<T: Copy>(
    rows: &[T],
    keys: Range<u32>,
    key: impl Fn(T) -> u32,
    meter: impl Meter,
) -> &[T] {
    let start = gallop(rows, 0, meter, |row| before(key(row), keys.start, meter));
    &rows[start..gallop(rows, start, meter, |row| before(key(row), keys.end, meter))]
}
