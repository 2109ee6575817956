//! A parsed query: its columns, and the schedule of joins that fills them.

use std::fmt;

use labelmark_document::Content;
use labelmark_trait::Edge;

use super::domain::Domain;

/// An index into [`Query::columns`]: what the thesis calls a node label.
pub(super) type Column = usize;

/// An amoeba join such as `AJ(item, @id = "item7", description)`. It displays as its schedule.
#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    pub(super) columns: Vec<Domain>,
    pub(super) schedule: Schedule,
    /// The columns that were asked for. Dependencies and keys add others.
    pub(super) output: Vec<Column>,
    /// The columns whose values identify the first one. If there are any, fragments are merged.
    pub(super) key: Vec<Column>,
    /// The sets of columns that must be amoebas in every tuple, whatever the schedule.
    pub(super) amoebas: Vec<Vec<Column>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Schedule {
    Domain(Column),
    /// Adds the column `to`: what the steps `through` and then `edge` reach from `from`.
    Path {
        input: Box<Schedule>,
        from: Column,
        through: Vec<(Edge, Domain)>,
        edge: Edge,
        to: Column,
    },
    /// The combinations of input rows in which the columns `on` are an amoeba.
    Join {
        inputs: Vec<Schedule>,
        on: Vec<Column>,
        nulls: Nulls,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Nulls {
    /// `AJ`
    Refused,
    /// `AJ*`: any input but the first may be missing.
    Allowed,
}

impl Schedule {
    pub(super) fn columns(&self) -> Vec<Column> {
        match self {
            Self::Domain(column) => vec![*column],
            Self::Path { input, to, .. } => [input.columns(), vec![*to]].concat(),
            Self::Join { inputs, .. } => inputs.iter().flat_map(Self::columns).collect(),
        }
    }

    /// The domains that its paths pass through, which are no columns.
    pub(super) fn passed_domains(&self) -> Vec<&Domain> {
        match self {
            Self::Domain(_) => Vec::new(),
            Self::Path { input, through, .. } => {
                through.iter().map(|step| &step.1).chain(input.passed_domains()).collect()
            }
            Self::Join { inputs, .. } => inputs.iter().flat_map(Self::passed_domains).collect(),
        }
    }

    pub(super) fn has(&self, column: Column) -> bool {
        self.columns().contains(&column)
    }
}

impl Query {
    /// The same query, stopping at the fragments that a key would merge.
    #[must_use]
    pub fn unmerged(self) -> Self {
        Self { key: Vec::new(), ..self }
    }

    /// Whether the document has every name that the query's domains end in.
    pub fn fits(&self, content: &Content) -> bool {
        self.missing_name(content).is_none()
    }

    /// A domain that ends in a name that the document lacks, as it was written.
    pub fn missing_name(&self, content: &Content) -> Option<&str> {
        let is_missing =
            |domain: &&Domain| domain.name().is_some_and(|n| n.find(content).is_none());
        self.columns.iter().find(is_missing).map(|domain| domain.text.as_str())
    }

    fn write(&self, schedule: &Schedule, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match schedule {
            Schedule::Domain(column) => f.write_str(&self.columns[*column].text),
            Schedule::Path { input, through, edge, to, .. } => {
                let is_child = through.is_empty() && *edge == Edge::Child;
                f.write_str(if is_child { "PC(" } else { "path(" })?;
                self.write(input, f)?;
                write!(f, ", {})", self.columns[*to].text)
            }
            Schedule::Join { inputs, on, nulls } => {
                f.write_str(if *nulls == Nulls::Allowed { "AJ*" } else { "AJ" })?;
                if schedule.columns().len() > inputs.len() {
                    write!(f, "{{{}}}", self.names(on))?;
                }
                for (index, input) in inputs.iter().enumerate() {
                    f.write_str(if index == 0 { "(" } else { ", " })?;
                    self.write(input, f)?;
                }
                f.write_str(")")
            }
        }
    }

    fn names(&self, columns: &[Column]) -> String {
        let names: Vec<_> = columns.iter().map(|&it| self.columns[it].text.as_str()).collect();
        names.join(", ")
    }
}

impl fmt::Display for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(&self.schedule, f)?;
        if !self.key.is_empty() {
            write!(f, " merged by {}", self.names(&self.key))?;
        }
        Ok(())
    }
}
