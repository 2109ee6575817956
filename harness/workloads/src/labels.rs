//! Single operations on labels.

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::Path;
use std::rc::Rc;

use labelmark_dispatch::Counting;
use labelmark_document::Document;
use labelmark_joins::Digest;
use labelmark_joins::labels::{Batch, Experiment, Scale, draw, oracle, subtree_near, suffix_path};
use labelmark_results::{Metric, Row, Sweep};
use serde::{Deserialize, Serialize};

use crate::patterns::judge;
use labelmark_runner::{
    Case, CaseSource, Error, Failure, Indexed, Measurement, WorkerContext, Workload,
};

/// The longest batch. Its nodes travel to every worker.
const MOST_OPERATIONS: usize = 1_000_000;

/// A document on which every kind of case exists, for checking `only`.
const SPECIMEN: &str = "<a><a><a/><a/></a><a/></a>";

/// The workload `labels`: decisions, reconstructions, single steps and retrievals.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Labels {
    /// The cases whose ids start with one of these, such as `step` or `decide/parent`; all if
    /// it is empty.
    pub only: Vec<String>,
    /// See [`Scale::operations`].
    pub operations: NonZeroUsize,
    /// See [`Scale::contexts`].
    pub contexts: NonZeroUsize,
    /// See [`Scale::points`].
    pub points: NonZeroUsize,
    /// Further subtrees to retrieve, by their number of elements and attributes.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub subtrees: BTreeSet<u32>,
    /// Further suffix paths to retrieve: `a/b` for `//a/b`.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub suffixes: BTreeSet<String>,
    /// Whether subtrees, levels and suffix paths are also retrieved in any order.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unordered: bool,
}

impl Default for Labels {
    fn default() -> Self {
        Self {
            only: Vec::new(),
            operations: const { NonZeroUsize::new(4096).unwrap() },
            contexts: const { NonZeroUsize::new(64).unwrap() },
            points: const { NonZeroUsize::new(12).unwrap() },
            subtrees: BTreeSet::new(),
            suffixes: BTreeSet::new(),
            unordered: false,
        }
    }
}

fn starts_with(id: &str, start: &str) -> bool {
    id.strip_prefix(start).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

impl Workload for Labels {
    const NAME: &'static str = "labels";
    type Task = Batch;
    type Expected = Digest;
    type Fixture = Rc<Indexed>;

    fn resolve(&mut self, _: &Path) -> Result<(), Error> {
        if self.operations.max(self.contexts).get() > MOST_OPERATIONS {
            let cause = format!("a batch has at most {MOST_OPERATIONS} operations");
            return Err(Error::invalid("`operations` and `contexts`", cause));
        }
        let is_name =
            |name: &str| !name.is_empty() && !name.contains(['*', '@', '[', '(', ':', ' ']);
        if let Some(path) = self.suffixes.iter().find(|path| !path.split('/').all(is_name)) {
            let cause = format!("`{path}` is not of the form a/b/c, with names of elements");
            return Err(Error::invalid("`suffixes`", cause));
        }
        let one = NonZeroUsize::MIN;
        let scale = Scale { operations: one, contexts: one, points: one };
        let known = draw(&Document::parse(SPECIMEN)?, scale, 0);
        let without_x = |id: &str| id.trim_end_matches(|c: char| c.is_ascii_digit()).to_owned();
        let kinds: Vec<_> = known.iter().map(|known| without_x(&known.id)).collect();
        for start in &self.only {
            if !kinds.iter().any(|kind| starts_with(kind, start) || *kind == without_x(start)) {
                let valid = kinds.iter().map(|kind| kind.trim_end_matches('/'));
                return Err(Error::unknown("kind of case in `only`", start, valid));
            }
        }
        Ok(())
    }

    fn cases(&self, source: &CaseSource<'_>) -> Result<Vec<Case<Batch>>, Error> {
        let Self { operations, contexts, points, ref only, .. } = *self;
        let mut experiments =
            draw(source.document, Scale { operations, contexts, points }, source.seed);
        experiments
            .retain(|e| only.is_empty() || only.iter().any(|start| starts_with(&e.id, start)));
        experiments
            .extend(self.subtrees.iter().filter_map(|&it| subtree_near(source.document, it)));
        experiments.extend(self.suffixes.iter().filter_map(|it| suffix_path(source.document, it)));
        if self.unordered {
            let again: Vec<_> = experiments.iter().filter_map(Experiment::unordered).collect();
            experiments.extend(again);
        }
        let case = |Experiment { id, title, query, point, batch, .. }: Experiment| {
            let family = id.split('/').next().unwrap_or_default();
            let title = match batch.operations() {
                1 => title,
                operations => format!("{title}, {operations} times"),
            };
            let case = Case::new(&id, batch).category(family);
            let case = query.iter().fold(case, Case::query);
            match point {
                Some(point) => case.sweep(Sweep::new(title, point.parameter, point.x.into())),
                None => case.description(title),
            }
        };
        Ok(experiments.into_iter().map(case).collect())
    }

    fn expect(&self, batch: &Batch, document: &Document) -> Result<Digest, Failure> {
        Ok(oracle::digest(document, batch))
    }

    fn set_up(&self, worker: &mut WorkerContext) -> Result<Rc<Indexed>, Failure> {
        worker.indexed()
    }

    fn measure(
        &self,
        indexed: &mut Rc<Indexed>,
        batch: &Batch,
        &expected: &Digest,
        measurement: &mut Measurement<'_>,
    ) -> Result<(), Failure> {
        let probe = indexed.scheme.probe(batch, indexed.content.names());
        measurement
            .time(|| probe.run(Counting::Off), |digest, row| judge(digest?(), expected, row))?;
        measurement
            .row()
            .metrics
            .insert("operations".into(), Metric::count(batch.operations() as u64));
        measurement.count(|counter| {
            judge(probe.run(Counting::Into(counter))?(), expected, &mut Row::default())
        })
    }
}
