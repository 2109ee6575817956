//! The statements that create tables and indexes, and the names that they give.

use labelmark_trait::sql::{Index, SqlType, Table};

/// Whose SQL to write.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Sqlite,
    Standard,
}

/// Whether the key is SQLite's row id. Other tables are declared without one, so every table is
/// stored in the order of its key.
pub(crate) fn is_keyed_by_rowid(table: &Table) -> bool {
    let is_key = |name| table.key.columns == [name];
    table.columns.iter().any(|column| is_key(column.name) && column.sql_type == SqlType::Integer)
}

pub(crate) fn index_name(table: &Table, index: &Index) -> String {
    if *index == table.key {
        format!("sqlite_autoindex_{}_1", table.name)
    } else {
        format!("{}_{}", table.name, index.columns.join("_"))
    }
}

pub(crate) fn create_table(table: &Table, dialect: Dialect) -> String {
    let columns = table.columns.iter().map(|column| {
        let sql_type = match (column.sql_type, dialect) {
            (SqlType::Integer, Dialect::Sqlite) => "INTEGER",
            (SqlType::Integer, Dialect::Standard) => "BIGINT",
            (SqlType::Text, _) => "TEXT",
            (SqlType::Blob, _) => "BLOB",
        };
        format!("{} {sql_type}, ", column.name)
    });
    let clustered = dialect == Dialect::Sqlite && !is_keyed_by_rowid(table);
    format!(
        "CREATE TABLE {} ({}PRIMARY KEY ({})){};",
        table.name,
        columns.collect::<String>(),
        table.key.columns.join(", "),
        if clustered { " WITHOUT ROWID" } else { "" }
    )
}

/// SQLite ends every index with the table's key; other systems must be told to.
pub(crate) fn create_index(table: &Table, index: &Index, dialect: Dialect) -> String {
    let mut columns = index.columns.to_vec();
    if dialect == Dialect::Standard {
        columns.extend(table.key.columns.iter().filter(|column| !index.columns.contains(column)));
    }
    format!("CREATE INDEX {} ON {} ({});", index_name(table, index), table.name, columns.join(", "))
}
