//! Luoma's axis `special`: the nodes that share a leaf, or a proxy, with the context node.

use std::str::FromStr;

use super::{Join, JoinOrder};
use crate::{Axis, Parameter};

/// How many of a node's leaves or proxies a [`SelfJoin`] goes through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Witnesses {
    /// All, as in the paper. `DISTINCT` removes the repeats.
    All,
    /// One of the lower node's, where the join starts there. It is paired with every ancestor.
    One,
}

impl Witnesses {
    /// The parameter `witnesses` of a scheme.
    pub fn parameter() -> Parameter {
        let help = "in SQL only: a node is joined through all of its leaves or proxies, or one";
        Parameter::new::<Self>("witnesses", "all", help)
    }
}

impl FromStr for Witnesses {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "all" => Ok(Self::All),
            "one" => Ok(Self::One),
            _ => Err("expected all or one"),
        }
    }
}

/// A table that pairs nodes with witnesses, joined with itself. The row `$a` is the result's, and
/// `$b` the context node's. The scheme adds the condition that tells ancestors from descendants.
#[derive(Clone, Copy, Debug)]
pub struct SelfJoin {
    table: &'static str,
    key: &'static [&'static str; 2],
    witnesses: Witnesses,
}

impl SelfJoin {
    /// The table's `key` is the witness and then the node, which has an index too.
    pub fn new(table: &'static str, key: &'static [&'static str; 2], witnesses: Witnesses) -> Self {
        Self { table, key, witnesses }
    }

    /// The paper's condition.
    pub fn special(self) -> String {
        let [witness, node] = self.key;
        format!("$n.Pre = $a.{node} AND $a.{witness} = $b.{witness} AND $b.{node} = $c.Pre")
    }

    /// The join of a vertical axis in one order, unless that order cannot be the cheapest.
    pub fn join(self, axis: Axis, order: JoinOrder) -> Option<Join> {
        let Self { table, key, witnesses } = self;
        let ([witness, node], (by_witness, by_node)) = (key, key.split_at(1));
        let through_one = |upper: &str, lower: &str| {
            format!(
                "{upper}.{witness} = (SELECT $x.{witness} FROM @x WHERE $x.{node} = {lower}.Pre LIMIT 1)"
            )
        };
        let is_upward = matches!(axis, Axis::Ancestor | Axis::AncestorOrSelf);
        let from_name = match (witnesses, order, is_upward) {
            (Witnesses::One, JoinOrder::ContextFirst, true) => {
                let join = Join::on(format!("$n.Pre = $a.{node}")).and(&through_one("$a", "$c"));
                let join = join.seek_inside("x", table, by_node).seek("a", table, by_witness);
                return Some(join.seek("n", "Node", &["Pre"]));
            }
            (Witnesses::One, _, true) => return None,
            (_, JoinOrder::ContextFirst, _) => {
                let join = Join::on(self.special()).seek("b", table, by_node);
                return Some(join.seek("a", table, by_witness).seek("n", "Node", &["Pre"]));
            }
            (Witnesses::One, ..) => Join::on(format!("$b.{node} = $c.Pre"))
                .and(&through_one("$b", "$n"))
                .seek_inside("x", table, by_node)
                .seek("n", "Node", &["Name"]),
            (Witnesses::All, ..) => {
                Join::on(self.special()).seek("n", "Node", &["Name"]).seek("a", table, by_node)
            }
        };
        Some(match order {
            JoinOrder::NameFirst => {
                from_name.seek("b", table, by_witness).seek("c", "Node", &["Pre"])
            }
            _ => from_name.seek("b", table, key),
        })
    }
}
