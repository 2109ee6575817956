//! Regions in one table, clustered by the scheme's key and with no further index.
//!
//! The column `end` is called `Finish`, since SQL reserves the word. Without a parent column, a
//! parent is searched for backward from its child, as in Saito's §5.6.

mod path;
mod tag;

use labelmark_document::{NodeId, Tree};
use labelmark_trait::sql::{Mapping, Value};
use labelmark_trait::{Axis, BuildError, Input, Params};

use crate::key::Key;

const REGION: &str = "Region";
const LABEL: &[&str] = &["Start", "Finish", "Level"];

pub(crate) fn map(input: &Input<'_>, params: &Params) -> Result<Box<dyn Mapping>, BuildError> {
    let numbers = Numbers { stride: i64::from(params.get::<u16>("gap")?) + 1 };
    Ok(match params.get("key")? {
        Key::Start => Box::new(tag::ByStart(numbers)),
        Key::TagStart => Box::new(tag::ByTag(numbers)),
        Key::PathStart => Box::new(path::ByPath::new(numbers, input)),
    })
}

/// The numbering of start and end tags.
#[derive(Clone, Copy)]
struct Numbers {
    stride: i64,
}

impl Numbers {
    /// The fields of [`LABEL`].
    fn label(self, tree: &Tree, node: NodeId) -> [Value<'static>; 3] {
        let (level, size) = (i64::from(tree.level(node)), i64::from(tree.size(node)));
        let start = 2 * i64::from(node.get()) - level;
        [start * self.stride, (start + 2 * size + 1) * self.stride, level].map(Value::Integer)
    }
}

/// The condition on the regions alone. That of a sibling axis reads the context's parent `$u`.
fn condition(axis: Axis) -> &'static str {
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
fn last_start(condition: &str) -> String {
    format!("(SELECT $x.Start FROM @x WHERE {condition} ORDER BY $x.Start DESC LIMIT 1)")
}
