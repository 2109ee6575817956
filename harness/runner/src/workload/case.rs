//! What a workload plans.

use std::fmt::Display;

use labelmark_document::Document;
use labelmark_results::{Row, Sweep};

use crate::{Dataset, PeerTask};

/// The dataset that cases are planned for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct CaseSource<'a> {
    /// The dataset, as the suite or the workload named it.
    pub dataset: &'a Dataset,
    /// Its document.
    pub document: &'a Document,
    /// The suite's seed, for cases that are drawn at random.
    pub seed: u64,
}

/// One question with one right answer. It gets a row for each scheme and algorithm, and they
/// are all measured on one machine.
#[derive(Clone, Debug)]
pub struct Case<T> {
    /// The fields that its rows share.
    pub(crate) row: Row,
    /// `[None]` in a workload without algorithms.
    pub(crate) algorithms: Vec<Option<String>>,
    pub(crate) task: T,
    pub(crate) peer_task: Option<PeerTask>,
    pub(crate) warning: Option<String>,
}

impl<T> Case<T> {
    /// A case with this id, which a worker runs from `task`.
    pub fn new(id: impl Into<String>, task: T) -> Self {
        Self {
            row: Row::new("", "", id, ""),
            algorithms: vec![None],
            task,
            peer_task: None,
            warning: None,
        }
    }

    /// What its rows have in common, such as its id.
    pub fn row(&self) -> &Row {
        &self.row
    }

    /// What a worker runs it from.
    pub fn task(&self) -> &T {
        &self.task
    }

    /// The same case as one of another workload. Peers take no part in it.
    pub fn map_task<U>(self, convert: impl FnOnce(T) -> U) -> Case<U> {
        let Self { row, algorithms, task, warning, .. } = self;
        Case { row, algorithms, task: convert(task), peer_task: None, warning }
    }

    /// Shows this query or pattern in the reports.
    #[must_use]
    pub fn query(mut self, query: impl Into<String>) -> Self {
        self.row.query = Some(query.into());
        self
    }

    /// Puts it in a category.
    #[must_use]
    pub fn category(mut self, category: impl Into<String>) -> Self {
        self.row.category = Some(category.into());
        self
    }

    /// Says in words what it asks.
    #[must_use]
    pub fn description(mut self, description: impl Into<String>) -> Self {
        self.row.description = Some(description.into());
        self
    }

    /// Gives outside engines a row too, for which they do this.
    #[must_use]
    pub fn for_peers(self, task: PeerTask) -> Self {
        Self { peer_task: Some(task), ..self }
    }

    /// Places it on a curve.
    #[must_use]
    pub fn sweep(mut self, sweep: Sweep) -> Self {
        self.row.sweep = Some(sweep);
        self
    }

    /// Tells the user something about it, if there is anything, before the measuring starts.
    #[must_use]
    pub fn warning(self, warning: Option<String>) -> Self {
        Self { warning, ..self }
    }

    /// Measures it once with each of these; [`Measurement::algorithm`](crate::Measurement::algorithm) says which.
    #[must_use]
    pub fn algorithms(mut self, algorithms: impl IntoIterator<Item: Display>) -> Self {
        self.algorithms = algorithms.into_iter().map(|name| Some(name.to_string())).collect();
        self
    }
}
