//! The performance indexes of Franceschet, "XPathMark: An XPath Benchmark for the XMark Generated
//! Data" (2005), section 3.1.

use labelmark_results::stats::mean;
use labelmark_results::{Dataset, Row, Status};

use super::run::{Case, Run};
use crate::distinct::distinct;

/// Which time an index is computed from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeType {
    /// Evaluating the query alone.
    Processing,
    /// Loading the document, indexing it and evaluating the query.
    Response,
}

impl TimeType {
    /// The paper's word.
    pub fn name(self) -> &'static str {
        match self {
            Self::Processing => "processing",
            Self::Response => "response",
        }
    }
}

/// Nanoseconds on documents of growing size, for a query or for the benchmark.
#[derive(Clone, Debug, Default)]
pub struct Times<'a>(Vec<(&'a Dataset, f64)>);

impl<'a> Times<'a> {
    /// The nanoseconds on each document.
    pub fn times(&self) -> &[(&'a Dataset, f64)] {
        &self.0
    }

    /// Document size over time, in MB/s.
    pub fn speeds(&self) -> impl Iterator<Item = (&'a Dataset, f64)> {
        self.0.iter().map(|&(dataset, ns)| (dataset, dataset.bytes as f64 * 1e3 / ns))
    }

    /// The data scalability factor from each document to the next larger: 1 is linear.
    pub fn scalabilities(&self) -> impl Iterator<Item = (&'a Dataset, &'a Dataset, f64)> {
        let pairs = self.speeds().zip(self.speeds().skip(1));
        let growing = pairs.filter(|((small, _), (large, _))| small.bytes < large.bytes);
        growing.map(|((small, before), (large, after))| (small, large, before / after))
    }

    /// The arithmetic mean of the speeds.
    pub fn average_speed(&self) -> Option<f64> {
        mean(self.speeds().map(|(_, speed)| speed))
    }

    /// The arithmetic mean of the scalability factors.
    pub fn average_scalability(&self) -> Option<f64> {
        mean(self.scalabilities().map(|(_, _, factor)| factor))
    }
}

/// What a contender made of a query, over all documents.
#[derive(Clone, Copy, Debug)]
pub enum Verdict<'r, 'a> {
    /// Every answer that it gave was right.
    Correct,
    /// Its answer in this case was wrong.
    Wrong(&'r Case<'a>),
    /// It met an error, or never answered; with the row that says why.
    Unsupported(Option<&'a Row>),
}

/// One query's indexes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Query<'r, 'a> {
    /// The query on one of the documents.
    pub case: &'r Case<'a>,
    /// Whether it is supported and correct.
    pub verdict: Verdict<'r, 'a>,
    /// Its times, if it is correct.
    pub times: Times<'a>,
}

/// One contender's indexes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Indexes<'r, 'a> {
    /// Each query.
    pub queries: Vec<Query<'r, 'a>>,
    /// Supported queries over all queries.
    pub completeness: f64,
    /// Correct queries over supported queries; 0 if none is supported.
    pub correctness: f64,
    /// The average time of the queries that have a time on every document.
    pub benchmark: Times<'a>,
    /// The number of those queries.
    pub averaged: usize,
}

impl<'r, 'a> Indexes<'r, 'a> {
    /// Judges a contender on all these cases, and times it on their longest series of documents.
    pub fn new(run: &Run<'a>, cases: &[&'r Case<'a>], contender: &str, time: TimeType) -> Self {
        let series = run
            .series(cases)
            .into_iter()
            .max_by_key(|series| (series.len(), series.last().map(|dataset| dataset.bytes)));
        let setup = |dataset: &'a Dataset| match time {
            TimeType::Processing => Some((dataset, 0.0)),
            TimeType::Response => Some((dataset, run.setup(&dataset.name, contender)?.value)),
        };
        let setups: Vec<_> = series.into_iter().flatten().filter_map(setup).collect();

        let names: Vec<String> = cases.iter().map(|case| case.name()).collect();
        let query = |name: &String| {
            let own = cases.iter().zip(&names).filter(|(_, other)| *other == name);
            judge(&own.map(|(case, _)| *case).collect::<Vec<_>>(), contender, &setups)
        };
        let queries: Vec<_> = distinct(&names).into_iter().map(query).collect();

        let count =
            |test: fn(&Verdict) -> bool| queries.iter().filter(|q| test(&q.verdict)).count();
        let supported = count(|verdict| !matches!(verdict, Verdict::Unsupported(_)));
        let correct = count(|verdict| matches!(verdict, Verdict::Correct));

        let timed = queries.iter().flat_map(|query| query.times.times());
        let documents = distinct(timed.map(|(dataset, _)| &dataset.name)).len();
        let complete: Vec<_> = queries.iter().map(|query| query.times.times()).collect();
        let complete: Vec<_> = complete
            .into_iter()
            .filter(|times| documents > 0 && times.len() == documents)
            .collect();
        let average =
            |i: usize| Some((complete.first()?[i].0, mean(complete.iter().map(|t| t[i].1))?));
        Self {
            completeness: supported as f64 / queries.len().max(1) as f64,
            correctness: correct as f64 / supported.max(1) as f64,
            benchmark: Times((0..documents).filter_map(average).collect()),
            averaged: complete.len(),
            queries,
        }
    }
}

/// `cases` is one query on each document, and is not empty.
fn judge<'r, 'a>(
    cases: &[&'r Case<'a>],
    contender: &str,
    setups: &[(&'a Dataset, f64)],
) -> Query<'r, 'a> {
    let with = |status| {
        cases.iter().find(|case| case.row(contender).is_some_and(|row| row.status == status))
    };
    let verdict = match (with(Status::Wrong), with(Status::Error), with(Status::Ok)) {
        (Some(case), _, _) => Verdict::Wrong(case),
        (_, Some(case), _) => Verdict::Unsupported(case.row(contender)),
        (_, _, Some(_)) => Verdict::Correct,
        _ => Verdict::Unsupported(cases.iter().find_map(|case| case.row(contender))),
    };
    let time = |&(dataset, setup_ns): &(&'a Dataset, f64)| {
        let case = cases.iter().find(|case| case.head.dataset == dataset.name)?;
        let ns = case.row(contender)?.median_ns()? + setup_ns;
        (matches!(verdict, Verdict::Correct) && ns > 0.0 && dataset.bytes > 0)
            .then_some((dataset, ns))
    };
    Query { case: cases[0], verdict, times: Times(setups.iter().filter_map(time).collect()) }
}
