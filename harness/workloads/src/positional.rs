//! Joins under positional predicates.

use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use labelmark_dispatch::Counting;
use labelmark_document::Document;
use labelmark_joins::Digest;
use labelmark_joins::positional::{Algorithm, Pattern, derive, oracle};
use labelmark_results::{Row, Sweep};
use serde::{Deserialize, Serialize};

use crate::patterns::{check_algorithms, judge};
use crate::selection::{self, DERIVED, Origin, Written};
use labelmark_runner::{
    Case, CaseSource, Error, Failure, Indexed, Measurement, WorkerContext, Workload,
};

/// The workload `positional`: the matches of steps with positions.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Positional {
    /// The algorithms.
    pub algorithms: Vec<Algorithm>,
    /// The ids of the built-in cases to run. By default all, or none if there are `cases`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub built_in: Option<Vec<String>>,
    /// The user's own patterns.
    pub cases: Vec<PositionalCase>,
    /// Cases are derived from a document until it has this many.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_least: Option<usize>,
    /// The URI of each prefix that `cases` use.
    pub namespaces: BTreeMap<String, String>,
}

impl Default for Positional {
    fn default() -> Self {
        let (built_in, cases, at_least, namespaces) = Default::default();
        Self { algorithms: Algorithm::ALL.into(), built_in, cases, at_least, namespaces }
    }
}

/// A pattern with its id.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PositionalCase {
    /// The case's name in the results.
    pub id: String,
    /// The [`Pattern`].
    pub pattern: String,
    /// What it asks, in words.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// The values of `$n` in the pattern. Each is a case `ID/N`, and together they are a curve.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub positions: Vec<u32>,
    /// Confines it to one series of generated documents, which is its curve if it has no other.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub series: Option<String>,
}

impl Written for PositionalCase {
    fn id(&self) -> &str {
        &self.id
    }
}

impl PositionalCase {
    /// The id, pattern and place of each case that it stands for.
    fn points(&self) -> Vec<(String, String, Option<Sweep>)> {
        let Self { id, pattern, positions, .. } = self;
        let point = |&n: &u32| {
            let sweep = Sweep::new(id, "n", n.into());
            (format!("{id}/{n}"), pattern.replace("$n", &n.to_string()), Some(sweep))
        };
        match positions.is_empty() {
            true => vec![(id.clone(), pattern.clone(), None)],
            false => positions.iter().map(point).collect(),
        }
    }
}

impl Positional {
    fn chosen(&self) -> Result<Vec<(Origin, PositionalCase)>, Error> {
        let file = include_str!("../patterns/positional.toml");
        selection::chosen(file, self.built_in.as_deref(), &self.cases)
    }

    fn parse(&self, pattern: &str) -> Result<Pattern, Error> {
        let bindings = selection::bindings(&self.namespaces);
        let bindings = bindings.map_err(|cause| Error::invalid("`namespaces`", cause))?;
        Pattern::parse(pattern, &bindings).map_err(|cause| Error::Invalid(cause.to_string()))
    }

    /// Where two algorithms are the same code, it gets one row.
    fn case(&self, id: String, text: String, pattern: &Pattern) -> Case<String> {
        let runs = |&&algorithm: &&Algorithm| {
            let effective = pattern.effective(algorithm);
            effective == algorithm || !self.algorithms.contains(&effective)
        };
        Case::new(id, text.clone()).query(text).algorithms(self.algorithms.iter().filter(runs))
    }
}

impl Workload for Positional {
    const NAME: &'static str = "positional";
    /// The pattern.
    type Task = String;
    type Expected = Digest;
    type Fixture = Rc<Indexed>;

    fn resolve(&mut self, _: &Path) -> Result<(), Error> {
        check_algorithms(&self.algorithms)?;
        for (_, case) in self.chosen()? {
            if !case.positions.is_empty() && !case.pattern.contains("$n") {
                return Err(selection::invalid(&case, "it has `positions`, but no `$n`"));
            }
            for (_, pattern, _) in case.points() {
                self.parse(&pattern).map_err(|cause| selection::invalid(&case, cause))?;
            }
        }
        Ok(())
    }

    fn cases(&self, source: &CaseSource<'_>) -> Result<Vec<Case<String>>, Error> {
        let (mut cases, mut is_made_for_it) = (Vec::new(), false);
        for (origin, written) in self.chosen()? {
            let place =
                written.series.as_ref().map(|it| selection::place_in(it, source, &written.id));
            if place == Some(None) {
                continue;
            }
            is_made_for_it |= place.is_some();
            for (id, text, sweep) in written.points() {
                let pattern = self.parse(&text)?;
                let fits = pattern.fits(&source.document.content);
                if fits || origin == Origin::Given {
                    let case = self.case(id, text, &pattern).category(origin.category());
                    let case = written.description.iter().fold(case, Case::description);
                    let case =
                        sweep.or(place.clone().flatten()).into_iter().fold(case, Case::sweep);
                    let warning = "the document lacks a name of this pattern, so nothing matches";
                    cases.push(case.warning((!fits).then(|| warning.into())));
                }
            }
        }
        let wanted = selection::missing(self.at_least, &self.cases, cases.len());
        if wanted > 0 && !is_made_for_it {
            for (shape, text) in derive::patterns(source.document, wanted, source.seed) {
                let pattern = self.parse(&text)?;
                cases.push(
                    self.case(format!("{DERIVED}/{shape}"), text, &pattern).category(DERIVED),
                );
            }
        }
        Ok(cases)
    }

    fn expect(&self, pattern: &String, document: &Document) -> Result<Digest, Failure> {
        Ok(oracle::join(&self.parse(pattern)?, document))
    }

    fn set_up(&self, worker: &mut WorkerContext) -> Result<Rc<Indexed>, Failure> {
        worker.indexed()
    }

    fn measure(
        &self,
        indexed: &mut Rc<Indexed>,
        pattern: &String,
        &expected: &Digest,
        measurement: &mut Measurement<'_>,
    ) -> Result<(), Failure> {
        let Indexed { scheme, content, .. } = &**indexed;
        let (pattern, algorithm) = (self.parse(pattern)?, measurement.algorithm()?);
        let run =
            |counting: Counting<'_>| scheme.positional_join(&pattern, algorithm, content, counting);
        measurement.time(|| run(Counting::Off), |matches, row| judge(matches, expected, row))?;
        measurement
            .count(|counter| judge(run(Counting::Into(counter)), expected, &mut Row::default()))
    }
}
