//! Labels of a preorder rank, a subtree size and a level.
//!
//! Only the required methods are here. Every axis, join and workload follows from them by the
//! default algorithms, which the reports mark as fallbacks.

use std::cmp::Ordering;

use labelmark::api::{
    BuildError, Description, Footprint, Input, LabelBits, Meter, NameLists, NodeTest, Nodes,
    Operation, Params, Scheme, Support, heap_bytes,
};
use labelmark::document::NodeId;

#[derive(Clone, Copy)]
pub struct Label {
    order: u32,
    /// The nodes below.
    size: u32,
    level: u32,
}

impl Label {
    fn contains(self, other: Self) -> bool {
        self.order < other.order && other.order - self.order <= self.size
    }

    fn bits(&self) -> u64 {
        [self.order, self.size, self.level].map(|part| LabelBits::of(part.into())).iter().sum()
    }
}

pub struct OrderSize {
    labels: Vec<Label>,
    lists: NameLists<Label>,
}

impl Scheme for OrderSize {
    type Label = Label;

    fn describe() -> Description {
        use Operation::{IsAncestor, IsFollowing, IsParent, Order};
        Description::new("order-size", "Preorder rank, subtree size and level", "An example")
            .operations(Support::Labels, [Order, IsAncestor, IsParent, IsFollowing])
    }

    fn build(input: &Input<'_>, _: &Params) -> Result<Self, BuildError> {
        let tree = input.tree;
        // A label is in the table, and in up to three lists.
        input.reserve((4 * tree.node_count() * size_of::<Label>()) as u64)?;
        let label = |n: NodeId| Label { order: n.get(), size: tree.size(n), level: tree.level(n) };
        let lists = NameLists::new(input.content, label);
        Ok(Self { labels: tree.nodes().map(label).collect(), lists })
    }

    fn scan(&self, test: NodeTest, meter: impl Meter) -> Nodes<'_, Label> {
        self.lists.get(test, meter).into()
    }

    fn order(&self, a: Label, b: Label, meter: impl Meter) -> Ordering {
        meter.compare();
        a.order.cmp(&b.order)
    }

    fn is_ancestor(&self, a: Label, d: Label, meter: impl Meter) -> bool {
        meter.compare();
        a.contains(d)
    }

    fn is_parent(&self, p: Label, c: Label, meter: impl Meter) -> bool {
        meter.compare();
        p.contains(c) && p.level + 1 == c.level
    }

    fn node(&self, label: Label, _: impl Meter) -> NodeId {
        NodeId::new(label.order)
    }

    fn label(&self, node: NodeId, meter: impl Meter) -> Label {
        meter.entry(&self.labels, node.index())
    }

    fn notation(&self, Label { order, size, level }: Label) -> String {
        format!("({order}, {size}, {level})")
    }

    fn footprint(&self) -> Footprint {
        Footprint::new(self.labels.iter().map(Label::bits).collect())
            .structure("labels", heap_bytes(&self.labels))
            .structure("name lists", self.lists.bytes())
    }
}
