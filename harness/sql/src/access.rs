//! How a table is meant to be searched.

use labelmark_trait::Role;
use labelmark_trait::sql::Table;

use crate::{Error, ddl};

/// How one table of a statement is meant to be searched, in the words of SQLite's plans.
#[derive(Clone, Debug)]
pub(crate) struct Access {
    pub(crate) alias: String,
    pub(crate) table: &'static str,
    pub(crate) index: String,
    pub(crate) columns: Vec<&'static str>,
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
    pub(crate) fn is_broken_by(&self, line: &str) -> bool {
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
