//! The relation Node of Luoma (2005), and the conditions that his four designs share.

use std::ops::ControlFlow;

use labelmark_trait::sql::{Cells, Emit, Join, Naming, Schema, Table};
use labelmark_trait::{Axis, BuildError, Input};

/// What a pair of ranks takes in a table and an index on it, roughly.
const PAIR_BYTES: u64 = 24;

/// Whether Node has the column `Post`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ranks {
    /// `Node(Pre, Par, Type, Name, Value)`
    Pre,
    /// `Node(Pre, Post, Par, Type, Name, Value)`
    PrePost,
}

impl Ranks {
    /// A schema of Node alone, with the indexes of §6.1.
    pub fn schema(self) -> Schema {
        let node = Table::new("Node", &["Pre"]);
        let (node, label): (_, &[_]) = match self {
            Self::Pre => (node, &["Pre", "Par"]),
            Self::PrePost => (node.index(&["Post"]), &["Pre", "Post", "Par"]),
        };
        let node = node.integers(label).content();
        Schema::new(node.index(&["Par"]).index(&["Type"]).index(&["Name"]), label)
    }

    /// The rows of Node.
    pub fn rows(self, input: &Input<'_>, emit: &mut Emit<'_>) -> ControlFlow<()> {
        let (tree, cells) = (input.tree, Cells::new(input.content));
        tree.nodes().try_for_each(|node| {
            let (pre, par) = (node.get().into(), tree.parent(node).map(|up| up.get()).into());
            let post = (node.get() + tree.size(node) - tree.level(node)).into();
            let [kind, name, value] = cells.node(node);
            match self {
                Self::Pre => emit(&[pre, par, kind, name, value]),
                Self::PrePost => emit(&[pre, post, par, kind, name, value]),
            }
        })
    }
}

/// Refuses a table of so many pairs that it would pass the memory limit.
pub fn reserve_pairs(input: &Input<'_>, pairs: u64) -> Result<(), BuildError> {
    input.reserve(pairs.saturating_mul(PAIR_BYTES))
}

/// The root.
pub fn root() -> Join {
    Join::on("$n.Pre = 0").seek("n", "Node", &["Pre"])
}

/// The join of an axis that needs only `Pre` and `Par`.
///
/// The paper's sibling conditions include those of following and preceding. With a common parent
/// all but the comparison of `Pre` is implied, and left out.
pub fn local(axis: Axis) -> Option<Join> {
    let (condition, sought): (_, &[_]) = match axis {
        Axis::Itself => ("$n.Pre = $c.Pre", &["Pre"]),
        Axis::Parent => ("$n.Pre = $c.Par", &["Pre"]),
        Axis::Child => ("$n.Par = $c.Pre", &["Par"]),
        Axis::FollowingSibling => ("$n.Par = $c.Par AND $n.Pre > $c.Pre", &["Par", "Pre"]),
        Axis::PrecedingSibling => ("$n.Par = $c.Par AND $n.Pre < $c.Pre", &["Par", "Pre"]),
        _ => return None,
    };
    Some(Join::on(condition).seek("n", "Node", sought))
}

/// The quadrant of the pre/post plane that an axis lies in (Table 2).
pub fn quadrant(axis: Axis) -> &'static str {
    match axis {
        Axis::Itself => "$n.Pre = $c.Pre",
        Axis::Ancestor | Axis::Parent => "$n.Pre < $c.Pre AND $n.Post > $c.Post",
        Axis::AncestorOrSelf => "$n.Pre <= $c.Pre AND $n.Post >= $c.Post",
        Axis::Descendant | Axis::Child => "$n.Pre > $c.Pre AND $n.Post < $c.Post",
        Axis::DescendantOrSelf => "$n.Pre >= $c.Pre AND $n.Post <= $c.Post",
        Axis::Following | Axis::FollowingSibling => "$n.Pre > $c.Pre AND $n.Post > $c.Post",
        Axis::Preceding | Axis::PrecedingSibling => "$n.Pre < $c.Pre AND $n.Post < $c.Post",
    }
}

/// A join whose condition bounds `$n.Pre`: a range of Node, or of one name's index entries.
pub fn range(condition: impl Into<String>, naming: Naming) -> Join {
    let sought: &[_] = if naming == Naming::Named { &["Name", "Pre"] } else { &["Pre"] };
    Join::on(condition).seek("n", "Node", sought)
}
