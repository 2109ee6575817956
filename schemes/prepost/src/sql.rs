//! The relation Node and the conditions of Luoma's §4.1, under the plans that a database may choose.

use std::ops::ControlFlow;

use labelmark_document::NodeId;
use labelmark_table::luoma::{self, Ranks};
use labelmark_trait::sql::Value::{Integer, Null};
use labelmark_trait::sql::{Cells, Emit, Join, Mapping, Naming, Schema, Table};
use labelmark_trait::{Axis, BuildError, Input, Params};

use crate::plan::{Ancestors, NameTest, Window};

struct Relations {
    window: Window,
    names: NameTest,
    ancestors: Ancestors,
    height: u32,
}

pub(crate) fn map(input: &Input<'_>, params: &Params) -> Result<Box<dyn Mapping>, BuildError> {
    Ok(Box::new(Relations {
        window: params.get("window")?,
        names: params.get("names")?,
        ancestors: params.get("ancestors")?,
        height: input.tree.height(),
    }))
}

impl Relations {
    /// The part of the plane that a global axis searches.
    fn region(&self, axis: Axis) -> String {
        let (quadrant, height) = (luoma::quadrant(axis), self.height);
        match (axis, self.window) {
            (Axis::Descendant | Axis::DescendantOrSelf, Window::Tight) => format!(
                "{quadrant} AND $n.Pre <= $c.Post + {height} AND $n.Post >= $c.Pre - {height}"
            ),
            (Axis::Descendant, Window::Stretched) => "$n.Pre > $c.Pre AND $n.Pre < $c.Post".into(),
            (Axis::DescendantOrSelf, Window::Stretched) => {
                "$n.Pre >= $c.Pre AND $n.Pre < $c.Post".into()
            }
            (Axis::Following, Window::Stretched) => "$n.Pre > $c.Post".into(),
            _ => quadrant.into(),
        }
    }

    fn range(&self, axis: Axis, naming: Naming) -> Join {
        let region = self.region(axis);
        match (naming, self.names) {
            // The plus keeps SQLite from searching by the key that ends the index.
            (Naming::Named, NameTest::Index) => {
                Join::on(region.replace("$n.Pre", "+$n.Pre")).seek("n", "Node", &["Name"])
            }
            (_, NameTest::Filter) => luoma::range(region, Naming::Unnamed),
            _ => luoma::range(region, naming),
        }
    }
}

/// The chain of parents that begins with the rank `first`.
fn climb(first: &str) -> Join {
    let chain = format!(
        "WITH RECURSIVE Up(Pre) AS (SELECT {first} UNION ALL \
         SELECT $x.Par FROM Up CROSS JOIN @x WHERE $x.Pre = Up.Pre) SELECT Pre FROM Up"
    );
    let join = Join::on(format!("$n.Pre IN ({chain})")).seek("n", "Node", &["Pre"]);
    join.seek_inside("x", "Node", &["Pre"])
}

/// The rows of Node, with both ranks from one counter.
fn stretched_rows(input: &Input<'_>, emit: &mut Emit<'_>) -> ControlFlow<()> {
    let (tree, cells) = (input.tree, Cells::new(input.content));
    let pre = |node: NodeId| 2 * i64::from(node.get()) - i64::from(tree.level(node));
    tree.nodes().try_for_each(|node| {
        let post = pre(node) + 2 * i64::from(tree.size(node)) + 1;
        let par = tree.parent(node).map_or(Null, |parent| Integer(pre(parent)));
        let [kind, name, value] = cells.node(node);
        emit(&[Integer(pre(node)), Integer(post), par, kind, name, value])
    })
}

impl Mapping for Relations {
    fn schema(&self) -> Schema {
        Ranks::PrePost.schema()
    }

    fn rows(&self, _: &Table, input: &Input<'_>, emit: &mut Emit<'_>) -> ControlFlow<()> {
        match self.window {
            Window::Plain | Window::Tight => Ranks::PrePost.rows(input, emit),
            Window::Stretched => stretched_rows(input, emit),
        }
    }

    fn root(&self) -> Join {
        luoma::root()
    }

    fn join(&self, axis: Axis, naming: Naming) -> Join {
        match (axis, self.ancestors) {
            (Axis::Ancestor, Ancestors::Recursive) => climb("$c.Par"),
            (Axis::AncestorOrSelf, Ancestors::Recursive) => climb("$c.Pre"),
            (Axis::Ancestor | Axis::AncestorOrSelf, Ancestors::Post) => {
                Join::on(self.region(axis)).seek("n", "Node", &["Post"])
            }
            _ => luoma::local(axis).unwrap_or_else(|| self.range(axis, naming)),
        }
    }

    fn repeats(&self, _: Axis) -> bool {
        false
    }
}
