//! Structural joins on generated lists, one property varied at a time.

use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use labelmark_document::Document;
use labelmark_generate::Generator;
use labelmark_joins::Digest;
use labelmark_joins::binary::Algorithm;
use labelmark_results::Sweep;
use serde::{Deserialize, Serialize};

use crate::joins::{self, NESTED_LOOP_LIMIT};
use crate::patterns::{PatternTask, check_algorithms};
use labelmark_runner::{
    Case, CaseSource, Dataset, Error, Failure, Indexed, Measurement, WorkerContext, Workload,
};

const DESCENDANTS: &str = "//a//d";
const CHILDREN: &str = "//a/d";

/// The workload `join-sweeps`: the algorithms of [`Joins`](super::Joins) on `pairs:` documents.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct JoinSweeps {
    /// The algorithms.
    pub algorithms: Vec<Algorithm>,
    /// The mean length of the two lists.
    pub length: u64,
    /// The shares of each list that join, with the other nodes in runs of one name.
    pub selectivity: Vec<f64>,
    /// The same, with the other nodes shuffled.
    pub shuffled_selectivity: Vec<f64>,
    /// The lengths of the lower list over those of the upper.
    pub ratio: Vec<f64>,
    /// The numbers of ancestors inside one another.
    pub nesting: Vec<u64>,
    /// See [`Joins::nested_loop_limit`](super::Joins::nested_loop_limit).
    pub nested_loop_limit: u64,
}

impl Default for JoinSweeps {
    fn default() -> Self {
        Self {
            algorithms: Algorithm::ALL.into(),
            length: 50_000,
            selectivity: vec![0.0001, 0.001, 0.01, 0.1, 1.0],
            shuffled_selectivity: vec![0.001, 0.1, 1.0],
            ratio: vec![0.001, 0.03, 1.0, 30.0, 1000.0],
            nesting: vec![1, 4, 16, 64],
            nested_loop_limit: NESTED_LOOP_LIMIT,
        }
    }
}

struct Point {
    id: String,
    source: String,
    pattern: &'static str,
    sweep: Sweep,
}

impl JoinSweeps {
    fn points(&self) -> Vec<Point> {
        let mut points = Vec::new();
        let mut add = |key: &str, (title, parameter), x: f64, pattern, source: &str| {
            let sweep = Sweep::new(format!("{pattern} against {title}"), parameter, x);
            points.push(Point { id: format!("{key}/{x}"), source: source.into(), pattern, sweep });
        };
        let lists = |uppers, lowers| format!("pairs:ancestors={uppers},descendants={lowers}");
        let even = lists(self.length, self.length);
        let share = "share of each list that joins";
        for &x in &self.selectivity {
            let source = format!("{even},selectivity={x}");
            add("selectivity", ("selectivity", share), x, DESCENDANTS, &source);
        }
        for &x in &self.shuffled_selectivity {
            let source = format!("{even},selectivity={x},order=mixed");
            add("shuffled-selectivity", ("selectivity, shuffled", share), x, DESCENDANTS, &source);
        }
        for &x in &self.ratio {
            // Each node of the shorter list has one partner.
            let total = self.length.saturating_mul(2);
            let uppers = (total as f64 / (1.0 + x)).round() as u64;
            let lowers = total.saturating_sub(uppers);
            let [upper_share, lower_share] =
                [uppers, lowers].map(|length| uppers.min(lowers) as f64 / length as f64);
            let shares = format!("selectivity={lower_share},ancestor-selectivity={upper_share}");
            let source = format!("{},{shares}", lists(uppers, lowers));
            add("ratio", ("the ratio of the lists", "d for each a"), x, DESCENDANTS, &source);
        }
        for &depth in &self.nesting {
            let source = format!("{even},nesting={depth}");
            for (key, pattern) in [("nesting", DESCENDANTS), ("child-nesting", CHILDREN)] {
                add(key, ("nesting", "a inside one another"), depth as f64, pattern, &source);
            }
        }
        points
    }
}

impl Workload for JoinSweeps {
    const NAME: &'static str = "join-sweeps";
    type Task = PatternTask;
    type Expected = Digest;
    type Fixture = Rc<Indexed>;

    fn resolve(&mut self, _: &Path) -> Result<(), Error> {
        check_algorithms(&self.algorithms)?;
        let points = self.points();
        for (index, Point { id, source, .. }) in points.iter().enumerate() {
            let place = format!("the point {id}, with lists of {}", self.length);
            source.parse::<Generator>().map_err(|cause| Error::invalid(&place, cause))?;
            if points[..index].iter().any(|earlier| earlier.id == *id) {
                return Err(Error::invalid(place, "it stands twice"));
            }
        }
        Ok(())
    }

    fn datasets(&self) -> Result<Option<Vec<Dataset>>, Error> {
        Ok(Some(self.points().into_iter().map(|point| Dataset::new(point.source)).collect()))
    }

    fn cases(&self, source: &CaseSource<'_>) -> Result<Vec<Case<PatternTask>>, Error> {
        let case = |Point { id, pattern, sweep, .. }| {
            let task = PatternTask::new(pattern, &BTreeMap::new());
            let case = Case::new(id, task).query(pattern).sweep(sweep);
            joins::assign(case, &self.algorithms, self.nested_loop_limit, source)
        };
        let points = self.points().into_iter();
        Ok(points.filter(|point| point.source == source.dataset.source).map(case).collect())
    }

    fn expect(&self, task: &PatternTask, document: &Document) -> Result<Digest, Failure> {
        joins::expect(task, document)
    }

    fn set_up(&self, worker: &mut WorkerContext) -> Result<Rc<Indexed>, Failure> {
        worker.indexed()
    }

    fn measure(
        &self,
        indexed: &mut Rc<Indexed>,
        task: &PatternTask,
        expected: &Digest,
        measurement: &mut Measurement<'_>,
    ) -> Result<(), Failure> {
        joins::measure(indexed, task, *expected, measurement)
    }
}
