//! The relations Node and AncDesc, and the conditions of Luoma's Table 4.
//!
//! The column `Desc` is called `Des` here, since SQL reserves the word.

use std::ops::ControlFlow;

use labelmark_table::luoma::{self, Ranks};
use labelmark_trait::sql::{Emit, Join, JoinOrder, Mapping, Naming, Schema, Table};
use labelmark_trait::{Axis, BuildError, Input, Params};

const PAIRS: &str = "AncDesc";

struct Relations;

pub(crate) fn map(input: &Input<'_>, _: &Params) -> Result<Box<dyn Mapping>, BuildError> {
    let pairs = input.tree.nodes().map(|node| u64::from(input.tree.level(node)) + 1).sum();
    luoma::reserve_pairs(input, pairs)?;
    Ok(Box::new(Relations))
}

/// The condition of a vertical axis, then the columns that hold the context node and the result.
fn vertical(axis: Axis) -> Option<(Join, &'static [&'static str], &'static [&'static str])> {
    let up = || Join::on("$n.Pre = $a.Anc AND $a.Des = $c.Pre");
    let down = || Join::on("$n.Pre = $a.Des AND $a.Anc = $c.Pre");
    Some(match axis {
        Axis::AncestorOrSelf => (up(), &["Des"], &["Anc"]),
        Axis::Ancestor => (up().and("NOT $n.Pre = $c.Pre"), &["Des"], &["Anc"]),
        Axis::DescendantOrSelf => (down(), &["Anc"], &["Des"]),
        Axis::Descendant => (down().and("NOT $n.Pre = $c.Pre"), &["Anc"], &["Des"]),
        _ => return None,
    })
}

impl Mapping for Relations {
    fn schema(&self) -> Schema {
        let pairs = Table::new(PAIRS, &["Anc", "Des"]).integers(&["Anc", "Des"]);
        Ranks::Pre.schema().with(pairs.index(&["Des"]))
    }

    fn rows(&self, table: &Table, input: &Input<'_>, emit: &mut Emit<'_>) -> ControlFlow<()> {
        if table.name != PAIRS {
            return Ranks::Pre.rows(input, emit);
        }
        input.tree.nodes().try_for_each(|node| {
            let top = node.get();
            (top..=top + input.tree.size(node)).try_for_each(|pre| emit(&[top.into(), pre.into()]))
        })
    }

    fn repeats(&self, _: Axis) -> bool {
        false
    }

    fn root(&self) -> Join {
        luoma::root()
    }

    fn join(&self, axis: Axis, naming: Naming) -> Join {
        if let Some((join, context, _)) = vertical(axis) {
            return join.seek("a", PAIRS, context).seek("n", "Node", &["Pre"]);
        }
        luoma::local(axis).unwrap_or_else(|| {
            let (order, pair) = match axis {
                Axis::Following => (">", "$a.Anc = $c.Pre AND $a.Des = $n.Pre"),
                _ => ("<", "$a.Anc = $n.Pre AND $a.Des = $c.Pre"),
            };
            let condition =
                format!("$n.Pre {order} $c.Pre AND NOT EXISTS (SELECT 1 FROM @a WHERE {pair})");
            luoma::range(condition, naming).seek_inside("a", PAIRS, &["Anc", "Des"])
        })
    }

    fn reordered(&self, axis: Axis, order: JoinOrder) -> Option<Join> {
        let (join, _, result) = vertical(axis)?;
        let join = join.seek("n", "Node", &["Name"]);
        match order {
            JoinOrder::ContextFirst => None,
            JoinOrder::Product => Some(join.seek("a", PAIRS, &["Anc", "Des"])),
            JoinOrder::NameFirst => Some(join.seek("a", PAIRS, result).seek("c", "Node", &["Pre"])),
        }
    }
}
