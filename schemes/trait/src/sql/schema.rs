//! Tables and indexes.

use super::{NAME, TYPE, VALUE};
use crate::Role;

/// The type of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "SQL's own names")]
pub enum SqlType {
    Integer,
    Text,
    Blob,
}

/// A column of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Column {
    /// Its name.
    pub name: &'static str,
    /// Its type.
    pub sql_type: SqlType,
}

/// A B+-tree on some columns of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Index {
    /// The columns that it is sorted by.
    pub columns: &'static [&'static str],
    /// Whether the paper has it.
    pub role: Role,
}

/// A table, stored in the order of its primary key.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    /// Its name.
    pub name: &'static str,
    /// Its columns, in the order of a row's fields.
    pub columns: Vec<Column>,
    /// The primary key. Its role is the table's.
    pub key: Index,
    /// The secondary indexes. Each is sorted by its own columns, then by the rest of the key.
    pub indexes: Vec<Index>,
}

impl Table {
    /// A table with this primary key, whose columns are still to be added.
    pub fn new(name: &'static str, key: &'static [&'static str]) -> Self {
        let key = Index { columns: key, role: Role::Paper };
        Self { name, columns: Vec::new(), key, indexes: Vec::new() }
    }

    /// Adds a column.
    #[must_use]
    pub fn column(mut self, name: &'static str, sql_type: SqlType) -> Self {
        self.columns.push(Column { name, sql_type });
        self
    }

    /// Adds integer columns.
    #[must_use]
    pub fn integers(self, names: &[&'static str]) -> Self {
        names.iter().fold(self, |table, name| table.column(name, SqlType::Integer))
    }

    /// Adds the columns that node tests read: [`TYPE`] and [`NAME`].
    #[must_use]
    pub fn tag(self) -> Self {
        self.column(TYPE, SqlType::Text).column(NAME, SqlType::Text)
    }

    /// Adds those, and then [`VALUE`].
    #[must_use]
    pub fn content(self) -> Self {
        self.tag().column(VALUE, SqlType::Text)
    }

    /// Adds an index that the paper has.
    #[must_use]
    pub fn index(mut self, columns: &'static [&'static str]) -> Self {
        self.indexes.push(Index { columns, role: Role::Paper });
        self
    }

    /// Adds an index that the paper lacks.
    #[must_use]
    pub fn auxiliary_index(mut self, columns: &'static [&'static str]) -> Self {
        self.indexes.push(Index { columns, role: Role::Auxiliary });
        self
    }

    /// Marks the table as one that the paper lacks.
    #[must_use]
    pub fn auxiliary(mut self) -> Self {
        self.key.role = Role::Auxiliary;
        self
    }

    /// Whether it has a column of this name.
    pub fn has(&self, column: &str) -> bool {
        self.columns.iter().any(|known| known.name == column)
    }

    /// The key, or else the first index, whose order begins with these columns.
    pub fn index_for(&self, sought: &[&str]) -> Option<&Index> {
        std::iter::once(&self.key).chain(&self.indexes).find(|index| {
            let rest = self.key.columns.iter().filter(|column| !index.columns.contains(column));
            index.columns.iter().chain(rest).take(sought.len()).eq(sought)
        })
    }
}

/// A scheme's tables.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Schema {
    /// Every table, beginning with [`nodes`](Self::nodes).
    pub tables: Vec<Table>,
    /// The columns that joins read of a context node, and so find of a result node. The first
    /// is the node's key, which is unique and sorts in document order.
    pub label: &'static [&'static str],
}

impl Schema {
    /// A schema whose table `nodes` has one row for each node, with the columns of `label`.
    ///
    /// # Panics
    ///
    /// If `label` is empty, or names a column that the table lacks.
    pub fn new(nodes: Table, label: &'static [&'static str]) -> Self {
        let complete = !label.is_empty() && label.iter().all(|column| nodes.has(column));
        assert!(complete, "table {} must hold the label {label:?}", nodes.name);
        Self { tables: vec![nodes], label }
    }

    /// Adds a table.
    #[must_use]
    pub fn with(mut self, table: Table) -> Self {
        self.tables.push(table);
        self
    }

    /// The table with one row for each node.
    pub fn nodes(&self) -> &Table {
        &self.tables[0]
    }

    /// The column that tells nodes apart and sorts them in document order.
    pub fn key(&self) -> &'static str {
        self.label[0]
    }

    /// The table of this name.
    pub fn table(&self, name: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.name == name)
    }
}
