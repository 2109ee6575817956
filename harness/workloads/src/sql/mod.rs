//! The schemes that describe tables, on SQLite.

mod cases;
mod matches;
mod measure;
mod sweeps;
mod task;

use std::path::Path;

use labelmark_document::{Document, NodeId};
use labelmark_joins::positional::Pattern;
use labelmark_runner::{
    Case, CaseSource, Error, ExpectedAnswer, Failure, Measurement, WorkerContext, Workload,
    XPathTask,
};
use labelmark_xpath::{Answer, Bindings};
use serde::{Deserialize, Serialize};

use crate::{PatternCase, Queries, selection};
use matches::ExpectedTuples;
use measure::Loaded;
pub use task::{SqlSet, SqlTask};

/// The workload `sql`: loading into SQLite, and XPath translated to SQL.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Sql {
    /// The built-in cases to run besides `load`.
    pub sets: Vec<SqlSet>,
    /// The user's own queries.
    pub queries: Queries,
    /// Patterns as [`Positional`](super::Positional) takes them, whose matches are listed as tuples.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub patterns: Vec<PatternCase>,
}

impl Default for Sql {
    fn default() -> Self {
        use SqlSet::*;
        let sets = vec![Axes, Descendants, InputSize, OutputSize, Xpathmark];
        Self { sets, queries: Queries::default(), patterns: Vec::new() }
    }
}

/// The right answer to a case of [`Sql`], with the context nodes that it starts at.
#[derive(Debug, Serialize, Deserialize)]
pub struct Expected(Right);

#[derive(Debug, Serialize, Deserialize)]
enum Right {
    Answer { context: Vec<u32>, answer: ExpectedAnswer },
    Matches(ExpectedTuples),
}

impl Workload for Sql {
    const NAME: &'static str = "sql";
    type Task = SqlTask;
    type Expected = Expected;
    type Fixture = Loaded;

    fn resolve(&mut self, folder: &Path) -> Result<(), Error> {
        for (_, case) in selection::chosen("cases = []", None, &self.patterns)? {
            let pattern = Pattern::parse(&case.pattern, &Bindings::default());
            pattern.map_err(|cause| selection::invalid(&case, cause))?;
        }
        self.queries.resolve(folder)
    }

    fn cases(&self, source: &CaseSource<'_>) -> Result<Vec<Case<SqlTask>>, Error> {
        let load = Case::new(labelmark_results::LOAD, SqlTask::Load);
        let mut cases = vec![load.description("Label the document, fill and index the tables")];
        for (index, set) in self.sets.iter().enumerate() {
            if !self.sets[..index].contains(set) {
                cases.extend(cases::of(*set, source));
            }
        }
        cases.extend(self.queries.cases(source)?.into_iter().map(cases::from_root));
        cases.extend(self.patterns.iter().map(cases::pattern));
        Ok(cases)
    }

    fn expect(&self, task: &SqlTask, document: &Document) -> Result<Expected, Failure> {
        let (mut context, nodes) = (Vec::new(), document.tree.node_count());
        let answer = match task {
            SqlTask::Load => ExpectedAnswer(Answer::Number(nodes as f64)),
            SqlTask::Query(query) => query.expect(document)?,
            SqlTask::Step { from, step } => {
                if let Answer::Nodes(items) = XPathTask::new(from).expect(document)?.0 {
                    context.extend(items.iter().map(|item| item.node.get()));
                }
                XPathTask::new(format!("({from})/{step}")).expect(document)?
            }
            SqlTask::Matches(pattern) => {
                return Ok(Expected(Right::Matches(ExpectedTuples::new(pattern, document)?)));
            }
        };
        Ok(Expected(Right::Answer { context, answer }))
    }

    fn set_up(&self, worker: &mut WorkerContext) -> Result<Loaded, Failure> {
        Loaded::new(worker)
    }

    fn measure(
        &self,
        loaded: &mut Loaded,
        task: &SqlTask,
        expected: &Expected,
        measurement: &mut Measurement<'_>,
    ) -> Result<(), Failure> {
        match (task, &expected.0) {
            (SqlTask::Load, Right::Answer { answer, .. }) => loaded.describe(answer, measurement),
            (SqlTask::Query(query), Right::Answer { answer, .. }) => {
                loaded.query(query, None, answer, measurement)
            }
            (SqlTask::Step { step, .. }, Right::Answer { context, answer }) => {
                let context: Vec<_> = context.iter().copied().map(NodeId::new).collect();
                loaded.query(&XPathTask::new(step), Some(&context), answer, measurement)
            }
            (SqlTask::Matches(pattern), Right::Matches(tuples)) => {
                loaded.matches(pattern, tuples, measurement)
            }
            _ => Err(Failure::Error("the expected answer is of another case".into())),
        }
    }
}
