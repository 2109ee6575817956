//! A `SELECT` that is still being put together.

use labelmark_document::NodeKind;

/// What is known of the kinds of some nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kinds {
    Only(NodeKind),
    NoAttributes,
    Any,
}

impl Kinds {
    pub(super) fn may_be_attribute(self) -> bool {
        matches!(self, Self::Any | Self::Only(NodeKind::Attribute))
    }

    pub(super) fn or(self, other: Self) -> Self {
        if self == other {
            self
        } else if self.may_be_attribute() || other.may_be_attribute() {
            Self::Any
        } else {
            Self::NoAttributes
        }
    }
}

/// The row that stands for a node.
#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) alias: String,
    /// How its columns begin, in a table that holds several nodes in one row.
    pub(super) prefix: String,
    pub(super) kinds: Kinds,
    /// Whether it has the node's value besides its label.
    pub(super) has_value: bool,
}

impl Row {
    /// A row that has only the node's label.
    pub(super) fn new(alias: impl Into<String>, kinds: Kinds) -> Self {
        Self { alias: alias.into(), prefix: String::new(), kinds, has_value: false }
    }

    pub(super) fn column(&self, name: &str) -> String {
        format!("{}.{}{name}", self.alias, self.prefix)
    }
}

/// Tables, from the outermost loop in, and conditions that yield nodes.
#[derive(Clone, Debug)]
pub(super) struct Select {
    pub(super) tables: Vec<String>,
    pub(super) conditions: Vec<String>,
    pub(super) row: Row,
    /// Whether a node can come more than once.
    pub(super) repeats: bool,
    /// Whether it lies in a predicate, and so runs once for each row outside.
    pub(super) is_nested: bool,
}

impl Select {
    /// The one node of a row of an enclosing statement.
    pub(super) fn outer(row: &Row) -> Self {
        let (tables, conditions) = Default::default();
        Self { tables, conditions, row: row.clone(), repeats: false, is_nested: true }
    }

    /// All rows of a table that holds the labels of nodes like these, each once.
    pub(super) fn reading(&self, table: String, alias: String) -> Self {
        let row = Row::new(alias, self.row.kinds);
        Self { tables: vec![table], is_nested: self.is_nested, ..Self::outer(&row) }
    }

    /// The text, with `DISTINCT` if nodes can repeat.
    pub(super) fn block(&self, columns: &str) -> String {
        self.text(&format!("{}{columns}", if self.repeats { "DISTINCT " } else { "" }))
    }

    /// Whether it yields anything.
    pub(super) fn exists(&self) -> String {
        if self.tables.is_empty() && !self.conditions.is_empty() {
            return format!("({})", self.conditions.join(" AND "));
        }
        format!("EXISTS {}", bracketed(&self.text("1")))
    }

    /// `CROSS JOIN` is how SQLite is told the order of its loops.
    fn text(&self, columns: &str) -> String {
        let mut sql = format!("SELECT {columns}");
        for (index, table) in self.tables.iter().enumerate() {
            sql += if index == 0 { "\nFROM " } else { "\nCROSS JOIN " };
            sql += table;
        }
        for (index, condition) in self.conditions.iter().enumerate() {
            sql += if index == 0 { "\nWHERE " } else { "\n  AND " };
            sql += &condition.replace('\n', "\n  ");
        }
        sql
    }
}

/// A subquery in brackets, indented.
pub(super) fn bracketed(sql: &str) -> String {
    format!("(\n  {}\n)", sql.replace('\n', "\n  "))
}
