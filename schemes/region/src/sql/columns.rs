//! The columns of a region, and the conditions on them.

use labelmark_document::{NodeId, Tree};
use labelmark_trait::Axis;
use labelmark_trait::sql::Value;

pub(super) const REGION: &str = "Region";

pub(super) const LABEL: &[&str] = &["Start", "Finish", "Level"];

/// The numbering of start and end tags.
#[derive(Clone, Copy)]
pub(super) struct Numbers {
    pub(super) stride: i64,
}

impl Numbers {
    /// The fields of [`LABEL`].
    pub(super) fn label(self, tree: &Tree, node: NodeId) -> [Value<'static>; 3] {
        let (level, size) = (i64::from(tree.level(node)), i64::from(tree.size(node)));
        let start = 2 * i64::from(node.get()) - level;
        [start * self.stride, (start + 2 * size + 1) * self.stride, level].map(Value::Integer)
    }
}

/// The condition on the regions alone. That of a sibling axis reads the context's parent `$u`.
pub(super) fn condition(axis: Axis) -> &'static str {
    match axis {
        Axis::Itself => "$n.Start = $c.Start",
        Axis::Child => "$n.Start > $c.Start AND $n.Start < $c.Finish AND $n.Level = $c.Level + 1",
        Axis::Descendant => "$n.Start > $c.Start AND $n.Start < $c.Finish",
        Axis::DescendantOrSelf => "$n.Start >= $c.Start AND $n.Start < $c.Finish",
        Axis::Parent => "$n.Finish > $c.Finish AND $n.Level = $c.Level - 1",
        Axis::Ancestor => "$n.Start < $c.Start AND $n.Finish > $c.Finish",
        Axis::AncestorOrSelf => "$n.Start <= $c.Start AND $n.Finish >= $c.Finish",
        Axis::Following => "$n.Start > $c.Finish",
        Axis::Preceding => "$n.Start < $c.Start AND $n.Finish < $c.Start",
        Axis::FollowingSibling => {
            "$n.Start > $c.Finish AND $n.Start < $u.Finish AND $n.Level = $c.Level"
        }
        Axis::PrecedingSibling => {
            "$n.Start > $u.Start AND $n.Start < $c.Start AND $n.Level = $c.Level"
        }
    }
}

/// The last start of a row `$x` that passes a condition.
pub(super) fn last_start(condition: &str) -> String {
    format!("(SELECT $x.Start FROM @x WHERE {condition} ORDER BY $x.Start DESC LIMIT 1)")
}
