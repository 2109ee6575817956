//! The relations Node and AncLeaf, and the conditions of Luoma's Table 5.

use std::ops::ControlFlow;

use labelmark_table::descend;
use labelmark_table::luoma::{self, Ranks};
use labelmark_trait::sql::{Emit, Join, JoinOrder, Mapping, Naming, Schema, SelfJoin, Table};
use labelmark_trait::{Axis, BuildError, Input, Params};

const PAIRS: &str = "AncLeaf";
const KEY: &[&str; 2] = &["Leaf", "Anc"];

struct Relations(SelfJoin);

pub(crate) fn map(input: &Input<'_>, params: &Params) -> Result<Box<dyn Mapping>, BuildError> {
    let leaves = input.tree.nodes().filter(|&node| input.tree.size(node) == 0);
    luoma::reserve_pairs(input, leaves.map(|leaf| u64::from(input.tree.level(leaf)) + 1).sum())?;
    Ok(Box::new(Relations(SelfJoin::new(PAIRS, KEY, params.get("witnesses")?))))
}

/// What picks a vertical axis from the nodes that share a leaf.
fn side(axis: Axis) -> Option<&'static str> {
    Some(match axis {
        Axis::Ancestor => "$n.Pre < $c.Pre",
        Axis::AncestorOrSelf => "$n.Pre <= $c.Pre",
        Axis::Descendant => "$n.Pre > $c.Pre",
        Axis::DescendantOrSelf => "$n.Pre >= $c.Pre",
        _ => return None,
    })
}

impl Relations {
    fn vertical(&self, axis: Axis, order: JoinOrder) -> Option<Join> {
        Some(self.0.join(axis, order)?.and(side(axis)?))
    }
}

impl Mapping for Relations {
    fn schema(&self) -> Schema {
        // Sorted by leaf, as §4.3 advises.
        let pairs = Table::new(PAIRS, KEY).integers(&["Anc", "Leaf"]);
        Ranks::Pre.schema().with(pairs.index(&["Anc"]))
    }

    fn rows(&self, table: &Table, input: &Input<'_>, emit: &mut Emit<'_>) -> ControlFlow<()> {
        if table.name != PAIRS {
            return Ranks::Pre.rows(input, emit);
        }
        let mut chain = Vec::new();
        for node in input.tree.nodes() {
            descend(&mut chain, input.tree, node);
            if input.tree.size(node) == 0 {
                chain.iter().try_for_each(|&above| emit(&[above.into(), node.get().into()]))?;
            }
        }
        ControlFlow::Continue(())
    }

    fn root(&self) -> Join {
        luoma::root()
    }

    fn join(&self, axis: Axis, naming: Naming) -> Join {
        let join = self.vertical(axis, JoinOrder::ContextFirst).or_else(|| luoma::local(axis));
        join.unwrap_or_else(|| {
            let order = if axis == Axis::Following { ">" } else { "<" };
            let related = format!("SELECT 1 FROM @a CROSS JOIN @b WHERE {}", self.0.special());
            luoma::range(format!("$n.Pre {order} $c.Pre AND NOT EXISTS ({related})"), naming)
                .seek_inside("a", PAIRS, &["Anc"])
                .seek_inside("b", PAIRS, &["Leaf", "Anc"])
        })
    }

    fn reordered(&self, axis: Axis, order: JoinOrder) -> Option<Join> {
        self.vertical(axis, order).filter(|_| order != JoinOrder::ContextFirst)
    }

    fn repeats(&self, axis: Axis) -> bool {
        side(axis).is_some()
    }
}
