//! The condition of an axis, and how its tables are meant to be read.

/// Whether a step's node test gives the column [`NAME`](super::NAME) one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    /// It does: a name, `text()`, `comment()`, or a processing instruction's target.
    Named,
    /// It does not: `*`, `prefix:*`, `node()` or `processing-instruction()`.
    Unnamed,
}

/// The nesting of a join's loops, from the outermost in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum JoinOrder {
    /// Each context node, and from it the way to its results.
    #[default]
    ContextFirst,
    /// Each context node, each node with the name, and then whether the two are related.
    Product,
    /// Each node with the name, and from it the way back to a context node. The join finds that
    /// as a source `c` of its own.
    NameFirst,
}

impl JoinOrder {
    /// Every order.
    pub const ALL: [Self; 3] = [Self::ContextFirst, Self::Product, Self::NameFirst];

    /// The words that reports use.
    pub fn name(self) -> &'static str {
        match self {
            Self::ContextFirst => "context first",
            Self::Product => "context, then name",
            Self::NameFirst => "name first",
        }
    }
}

/// A table that a join reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Source {
    /// The letters that stand for its row in the condition.
    pub alias: &'static str,
    /// The table's name.
    pub table: &'static str,
    /// The leading columns of its key or of an index that the search must use. With none, the
    /// table is meant to be read whole.
    pub sought: &'static [&'static str],
}

/// A condition in SQL, with the tables that it reads.
///
/// In the condition, `$x` stands for the row of the source `x`. The result node is `$n`, and the
/// context node is `$c`. In the `FROM` clause of a subquery, `@x` stands for the table of `x`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Join {
    /// The condition.
    pub condition: String,
    /// The tables, from the outermost loop in.
    pub sources: Vec<Source>,
    /// The tables of the condition's subqueries.
    pub inner: Vec<Source>,
    /// The source that the node test applies to.
    pub tested: &'static str,
}

impl Join {
    /// A condition whose tables are still to be added.
    pub fn on(condition: impl Into<String>) -> Self {
        Self { condition: condition.into(), sources: Vec::new(), inner: Vec::new(), tested: "n" }
    }

    /// Adds to the condition.
    #[must_use]
    pub fn and(mut self, condition: &str) -> Self {
        self.condition = format!("{} AND {condition}", self.condition);
        self
    }

    /// Adds a table that is searched by these columns.
    #[must_use]
    pub fn seek(
        mut self,
        alias: &'static str,
        table: &'static str,
        sought: &'static [&'static str],
    ) -> Self {
        self.sources.push(Source { alias, table, sought });
        self
    }

    /// Adds a small table that is read whole.
    #[must_use]
    pub fn scan(self, alias: &'static str, table: &'static str) -> Self {
        self.seek(alias, table, &[])
    }

    /// Adds a table that a subquery searches by these columns.
    #[must_use]
    pub fn seek_inside(
        mut self,
        alias: &'static str,
        table: &'static str,
        sought: &'static [&'static str],
    ) -> Self {
        self.inner.push(Source { alias, table, sought });
        self
    }

    /// Has the node test applied to another source than `n`: a table of tags or of paths.
    #[must_use]
    pub fn testing(self, tested: &'static str) -> Self {
        Self { tested, ..self }
    }
}
