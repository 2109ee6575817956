//! SQLite's plan, and whether it is the one that the scheme intends.

use labelmark_trait::PAGE_BYTES;
use rusqlite::Statement as Prepared;

use crate::access::Access;
use crate::{Database, Error, Statement};

impl Database {
    /// SQLite's plan for the statement, as an indented list.
    ///
    /// It fails with [`Error::Misplanned`] unless each table is searched in the index, and by
    /// the columns, that the scheme intends. A table of one page may be read whole.
    pub fn plan(&self, statement: &Statement) -> Result<String, Error> {
        let explained =
            self.connection.prepare(&format!("EXPLAIN QUERY PLAN {}", statement.sql))?;
        let lines = read_plan(explained)?;
        let indented = lines.iter().map(|(depth, line)| "  ".repeat(*depth) + line);
        let plan = indented.collect::<Vec<_>>().join("\n");
        let is_large = |table: &str| {
            self.stored().iter().any(|it| it.name == table && it.bytes > PAGE_BYTES as u64)
        };
        let broken = |access: &&Access| {
            is_large(access.table) && lines.iter().any(|(_, line)| access.is_broken_by(line))
        };
        match statement.accesses.iter().find(broken) {
            None => Ok(plan),
            Some(Access { alias, index, columns, .. }) => {
                let intended =
                    format!("search {alias} in its {index} by {}", columns.join(" and "));
                Err(Error::Misplanned { intended, plan })
            }
        }
    }
}

/// Each line with its depth.
fn read_plan(mut explained: Prepared<'_>) -> Result<Vec<(usize, String)>, Error> {
    let (mut rows, mut open, mut lines) = (explained.raw_query(), Vec::new(), Vec::new());
    while let Some(row) = rows.next()? {
        let (id, parent): (i64, i64) = (row.get(0)?, row.get(1)?);
        open.truncate(open.iter().position(|&above| above == parent).map_or(0, |at| at + 1));
        lines.push((open.len(), row.get(3)?));
        open.push(id);
    }
    Ok(lines)
}
