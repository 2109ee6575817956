//! The relations Node and ProxyReach, and the conditions of Luoma's Table 6.

use std::ops::ControlFlow;

use labelmark_table::Pre;
use labelmark_table::luoma::{self, Ranks};
use labelmark_trait::sql::{Emit, Join, JoinOrder, Mapping, Naming, Schema, SelfJoin, Table};
use labelmark_trait::{Axis, BuildError, Input, Params};

use crate::reach::stretches;

const PAIRS: &str = "ProxyReach";
const KEY: &[&str; 2] = &["Proxy", "Reach"];

struct Relations {
    /// Sorted.
    pairs: Vec<(Pre, Pre)>,
    special: SelfJoin,
}

pub(crate) fn map(input: &Input<'_>, params: &Params) -> Result<Box<dyn Mapping>, BuildError> {
    let (level, mut count) = (params.get("i")?, 0);
    stretches(input.tree, level, |_, nodes| count += nodes.len());
    luoma::reserve_pairs(input, count as u64)?;
    let mut pairs = Vec::with_capacity(count);
    stretches(input.tree, level, |proxy, nodes| {
        pairs.extend(nodes.iter().map(|&pre| (proxy, pre)))
    });
    pairs.sort_unstable();
    Ok(Box::new(Relations { pairs, special: SelfJoin::new(PAIRS, KEY, params.get("witnesses")?) }))
}

fn is_vertical(axis: Axis) -> bool {
    use Axis::*;
    matches!(axis, Ancestor | AncestorOrSelf | Descendant | DescendantOrSelf)
}

impl Relations {
    fn vertical(&self, axis: Axis, order: JoinOrder) -> Option<Join> {
        let join = self.special.join(axis, order).filter(|_| is_vertical(axis))?;
        Some(join.and(luoma::quadrant(axis)))
    }
}

impl Mapping for Relations {
    fn schema(&self) -> Schema {
        let pairs = Table::new(PAIRS, KEY).integers(KEY);
        Ranks::PrePost.schema().with(pairs.index(&["Reach"]))
    }

    fn rows(&self, table: &Table, input: &Input<'_>, emit: &mut Emit<'_>) -> ControlFlow<()> {
        if table.name != PAIRS {
            return Ranks::PrePost.rows(input, emit);
        }
        self.pairs.iter().try_for_each(|&(proxy, reach)| emit(&[proxy.into(), reach.into()]))
    }

    fn root(&self) -> Join {
        luoma::root()
    }

    fn join(&self, axis: Axis, naming: Naming) -> Join {
        let join = self.vertical(axis, JoinOrder::ContextFirst).or_else(|| luoma::local(axis));
        join.unwrap_or_else(|| luoma::range(luoma::quadrant(axis), naming))
    }

    fn reordered(&self, axis: Axis, order: JoinOrder) -> Option<Join> {
        self.vertical(axis, order).filter(|_| order != JoinOrder::ContextFirst)
    }

    fn repeats(&self, axis: Axis) -> bool {
        is_vertical(axis)
    }
}
