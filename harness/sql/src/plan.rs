//! SQLite's plan, and whether it is the one that the scheme intends.

use labelmark_trait::sql::Table;
use labelmark_trait::{PAGE_BYTES, Role};
use rusqlite::Statement as Prepared;

use crate::{Database, Error, Statement, ddl};

/// How one table of a statement is meant to be searched, in the words of SQLite's plans.
#[derive(Clone, Debug)]
pub(crate) struct Access {
    alias: String,
    table: &'static str,
    index: String,
    columns: Vec<&'static str>,
    /// Whether the scheme's paper lacks the table or the index.
    pub(crate) is_auxiliary: bool,
}

impl Access {
    /// A search by the columns `sought`, with the clause that keeps SQLite to its index.
    pub(crate) fn new(
        alias: &str,
        table: &Table,
        sought: &[&'static str],
    ) -> Result<(Self, String), Error> {
        let Some(index) = table.index_for(sought) else {
            let columns = sought.join(", ");
            return Err(Error::Mapping(format!("{} has no index on ({columns})", table.name)));
        };
        let is_auxiliary = [&table.key, index].iter().any(|part| part.role == Role::Auxiliary);
        let (by_rowid, name) = (ddl::is_keyed_by_rowid(table), ddl::index_name(table, index));
        let (index, clause) = match (*index == table.key, by_rowid) {
            (true, true) => ("INTEGER PRIMARY KEY".into(), "NOT INDEXED".into()),
            (true, false) => ("PRIMARY KEY".into(), format!("INDEXED BY {name}")),
            (false, _) => (format!("INDEX {name}"), format!("INDEXED BY {name}")),
        };
        let called =
            |&column| if by_rowid && table.key.columns == [column] { "rowid" } else { column };
        Ok((
            Self {
                alias: alias.into(),
                table: table.name,
                index,
                columns: sought.iter().map(called).collect(),
                is_auxiliary,
            },
            clause,
        ))
    }

    /// Whether a line of a plan reads this table in another way.
    fn is_broken_by(&self, line: &str) -> bool {
        let reads = |verb: &&str| {
            let rest = line.strip_prefix(verb).and_then(|rest| rest.strip_prefix(&self.alias));
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(' '))
        };
        // A Bloom filter is built by reading the whole table.
        let verb = ["SEARCH ", "SCAN ", "BLOOM FILTER ON "].into_iter().find(reads);
        if verb.is_none() || self.columns.is_empty() {
            return false;
        }
        let Some((_, terms)) = line.split_once(&format!(" {} (", self.index)) else { return true };
        let bounded = |column: &&str| {
            let mut operators = terms.split(" AND ").filter_map(|term| term.strip_prefix(column));
            operators.any(|rest| rest.starts_with(['=', '<', '>']))
        };
        verb != Some("SEARCH ") || !self.columns.iter().all(bounded)
    }
}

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scan_another_index_or_a_missing_bound_breaks_the_intent() {
        let table = Table::new("Node", &["Pre"]).integers(&["Pre"]).tag().index(&["Name"]);
        let (access, clause) = Access::new("n1", &table, &["Name", "Pre"]).unwrap();
        assert_eq!(clause, "INDEXED BY Node_Name");
        for kept in [
            "SEARCH n1 USING INDEX Node_Name (Name=? AND rowid>? AND rowid<?)",
            "SEARCH n1 EXISTS USING COVERING INDEX Node_Name (Name=? AND rowid<?)",
            "SCAN n12",
        ] {
            assert!(!access.is_broken_by(kept), "{kept}");
        }
        for broken in [
            "SCAN n1",
            "SCAN n1 USING INDEX Node_Name",
            "SEARCH n1 USING INDEX Node_Name (Name=?)",
            "SEARCH n1 USING INDEX Node_Name (ANY(Name) AND rowid>?)",
            "SEARCH n1 USING INTEGER PRIMARY KEY (rowid>?)",
            "BLOOM FILTER ON n1 (Name=?)",
        ] {
            assert!(access.is_broken_by(broken), "{broken}");
        }
    }
}
