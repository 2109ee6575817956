//! `labelmark query --sql`

use std::env;
use std::time::Duration;

use labelmark_sql::{Database, Error, Origin, translate};
use labelmark_trait::Input;
use labelmark_trait::sql::{JoinOrder, Mapping};
use labelmark_xpath::syntax::Expr;

/// The statement. To `explain` it takes a database, and gives the join order that is measured.
pub(super) fn describe(
    query: &Expr,
    mapping: Box<dyn Mapping>,
    input: &Input<'_>,
    explain: bool,
) -> Result<String, Error> {
    let statement = translate(query, &*mapping, Origin::Root, JoinOrder::default())?;
    if !explain {
        return Ok(statement.to_string());
    }
    let database = Database::temporary(mapping, input, &env::temp_dir())?;
    let statement = database.cheapest(query, Origin::Root, Duration::MAX)?;
    let plan = database.plan(&statement)?;
    let (keys, counts) = database.count(&statement, Duration::MAX)?;
    Ok(format!(
        "{statement}\n\n{plan}\n\njoin order: {}\nresults: {}\nVM steps: {}\npages read: {}",
        statement.order().name(),
        keys.len(),
        counts.steps,
        counts.pages
    ))
}
