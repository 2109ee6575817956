//! From XPath to one SQL statement.
//!
//! Steps become one flat join, as in the papers, until a step can repeat nodes. The join so far
//! is then closed into a `SELECT DISTINCT` that the next step starts from. A predicate is an
//! `EXISTS` over such a join, and positions are numbered by window functions.

mod joins;
mod matches;
mod node_tests;
mod paths;
mod predicates;
mod select;

use labelmark_trait::sql::{JoinOrder, Mapping, Schema};
use labelmark_xpath::syntax::{Expr, Type};

use crate::access::Access;
use crate::statement::Parameter;
use crate::{Error, Statement};
pub use matches::pattern_tests;
pub(crate) use matches::translate_matches;
use select::Select;

/// The table of the nodes that [`Origin::Stored`] stands for.
pub(crate) const CONTEXT_TABLE: &str = "Context";

/// Where a relative path starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// At the root.
    Root,
    /// At each node given to [`Database::store_context`](crate::Database::store_context).
    Stored,
}

/// The statement for a query over a scheme's tables.
pub fn translate(
    query: &Expr,
    mapping: &dyn Mapping,
    origin: Origin,
    order: JoinOrder,
) -> Result<Statement, Error> {
    if query.value_type() != Type::NodeSet {
        return unsupported("a query whose value is not a node set");
    }
    let mut translator = Translator::new(mapping, order);
    let nodes = translator.nodes(query, Scope::Outermost(origin))?;
    let key = nodes.row.column(translator.schema.key());
    Ok(translator.finish(format!("{}\nORDER BY {key}", nodes.block(&key))))
}

fn unsupported<T>(what: impl Into<String>) -> Result<T, Error> {
    Err(Error::Unsupported(what.into()))
}

/// What an expression's context is.
#[derive(Clone, Copy)]
enum Scope<'a> {
    /// The query's.
    Outermost(Origin),
    /// A row of an enclosing statement.
    Predicate(&'a select::Row),
}

struct Translator<'a> {
    mapping: &'a dyn Mapping,
    schema: Schema,
    order: JoinOrder,
    /// The members of the `WITH` clause.
    named: Vec<String>,
    parameters: Vec<Parameter>,
    accesses: Vec<Access>,
    /// The number that ends the newest aliases.
    serial: u32,
}

impl<'a> Translator<'a> {
    fn new(mapping: &'a dyn Mapping, order: JoinOrder) -> Self {
        let (named, parameters, accesses, serial) = Default::default();
        Self { mapping, schema: mapping.schema(), order, named, parameters, accesses, serial }
    }

    fn finish(self, mut sql: String) -> Statement {
        if !self.named.is_empty() {
            sql = format!("WITH {}\n{sql}", self.named.join(",\n"));
        }
        Statement { sql, parameters: self.parameters, accesses: self.accesses, order: self.order }
    }

    fn next_serial(&mut self) -> u32 {
        self.serial += 1;
        self.serial
    }

    /// The placeholder of a value.
    fn bind(&mut self, parameter: Parameter) -> String {
        let known = self.parameters.iter().position(|known| *known == parameter);
        let index = known.unwrap_or_else(|| {
            self.parameters.push(parameter);
            self.parameters.len() - 1
        });
        format!("?{}", index + 1)
    }

    /// SQLite drops the conditions beside a literal `FALSE`, and its plan then shows scans.
    fn truth(&mut self, truth: bool) -> String {
        self.bind(Parameter::Number(u8::from(truth).into()))
    }

    /// The label columns of a row, each under its own name.
    fn label(&self, row: &select::Row) -> String {
        let columns: Vec<_> = self.schema.label.iter().map(|column| row.column(column)).collect();
        columns.join(", ")
    }

    /// A select from the result of `sql`, whose rows are what `like`'s are, without repeats.
    fn close(&mut self, sql: &str, like: &Select) -> Select {
        let (alias, body) = (format!("s{}", self.next_serial()), select::bracketed(sql));
        if like.is_nested {
            return like.reading(format!("{body} AS {alias}"), alias);
        }
        self.named.push(format!("{alias} AS {body}"));
        like.reading(alias.clone(), alias)
    }

    /// The same nodes, each once, as a single table.
    fn distinct(&mut self, mut nodes: Select) -> Select {
        nodes.repeats = true;
        self.close(&nodes.block(&self.label(&nodes.row)), &nodes)
    }

    /// The same nodes, each once.
    fn without_repeats(&mut self, nodes: Select) -> Select {
        if nodes.repeats { self.distinct(nodes) } else { nodes }
    }
}
