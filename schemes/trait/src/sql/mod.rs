//! A scheme on a relational database: its tables, their rows, and a join for each axis.
//!
//! Nothing here depends on a database. A scheme opts in with [`Scheme::sql`](crate::Scheme::sql),
//! and the harness creates the tables, translates XPath into the joins, and checks that the
//! database reads each table as the join says.
//!
//! ```
//! use labelmark_trait::sql::{Join, Schema, Table};
//!
//! let node = Table::new("Node", &["Pre"]).integers(&["Pre", "Par"]).content().index(&["Par"]);
//! let schema = Schema::new(node, &["Pre", "Par"]);
//! let child = Join::on("$n.Par = $c.Pre").seek("n", "Node", &["Par"]);
//! assert!(schema.nodes().index_for(child.sources[0].sought).is_some());
//! ```

mod content;
mod join;
mod schema;
mod self_join;

use std::ops::ControlFlow;

use crate::{Axis, BuildError, Input, Params};
pub use content::{Cells, NAME, TYPE, VALUE, name_of, namespace_prefix, type_of};
pub use join::{Join, JoinOrder, Naming, Source};
pub use schema::{Column, Index, Schema, SqlType, Table};
pub use self_join::{SelfJoin, Witnesses};

/// Maps a document to tables under a scheme's parameters.
pub type Mapper = fn(&Input<'_>, &Params) -> Result<Box<dyn Mapping>, BuildError>;

/// Takes one row, and breaks if it wants no more.
pub type Emit<'a> = dyn FnMut(&[Value<'_>]) -> ControlFlow<()> + 'a;

/// One document in a scheme's tables.
pub trait Mapping {
    /// The tables and their indexes.
    fn schema(&self) -> Schema;

    /// Emits the rows of a table of the schema, in the order of its key. `input` is the one that
    /// the mapping was made for.
    fn rows(&self, table: &Table, input: &Input<'_>, emit: &mut Emit<'_>) -> ControlFlow<()>;

    /// Finds the root as `$n`, without a context node.
    fn root(&self) -> Join;

    /// Finds the nodes `$n` on an axis of the context node `$c`. The harness adds the node test.
    /// On the self and child axes no node may come twice.
    fn join(&self, axis: Axis, naming: Naming) -> Join;

    /// The [`Naming::Named`] join with its tables read in another order, if that can be cheaper.
    fn reordered(&self, _axis: Axis, _order: JoinOrder) -> Option<Join> {
        None
    }

    /// Whether a join of the axis can find a node twice for one context node.
    fn repeats(&self, axis: Axis) -> bool {
        !matches!(axis, Axis::Itself | Axis::Child)
    }

    /// The functions that its joins call.
    fn functions(&self) -> Vec<Function> {
        Vec::new()
    }
}

/// A field of a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs, reason = "SQL's own names")]
pub enum Value<'a> {
    Null,
    Integer(i64),
    Text(&'a str),
    Blob(&'a [u8]),
}

impl From<u32> for Value<'_> {
    fn from(number: u32) -> Self {
        Self::Integer(number.into())
    }
}

impl From<Option<u32>> for Value<'_> {
    fn from(number: Option<u32>) -> Self {
        number.map_or(Self::Null, Self::from)
    }
}

/// Computes a label from arguments, or `None` if it is not defined for them.
pub type Body = Box<dyn Fn(&[Value<'_>]) -> Option<Vec<u8>> + Send>;

/// A deterministic function that computes one label from another.
#[non_exhaustive]
pub struct Function {
    /// Its name in SQL.
    pub name: &'static str,
    /// The number of its arguments.
    pub arity: u8,
    /// What it computes.
    pub body: Body,
}

impl Function {
    /// A function of `arity` arguments.
    pub fn new(name: &'static str, arity: u8, body: Body) -> Self {
        Self { name, arity, body }
    }
}
