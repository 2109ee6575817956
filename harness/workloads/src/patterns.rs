//! What `joins` and `twigs` share: built-in, given and derived patterns.

use std::collections::BTreeMap;

use labelmark_document::Names;
use labelmark_joins::Digest;
use labelmark_joins::pattern::{Pattern, Shape, Twig, derive};
use labelmark_results::Row;
use serde::{Deserialize, Serialize};

use crate::selection::{DERIVED, Origin, Written, bindings, chosen, invalid, missing};
use labelmark_runner::{Case, CaseSource, Error, Failure};

/// A tree pattern with its id.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PatternCase {
    /// The case's name in the results.
    pub id: String,
    /// The [`Pattern`].
    pub pattern: String,
    /// What it asks, in words.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
}

impl Written for PatternCase {
    fn id(&self) -> &str {
        &self.id
    }
}

/// A tree pattern, ready for a worker.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PatternTask {
    pattern: String,
    namespaces: BTreeMap<String, String>,
}

impl PatternTask {
    pub(crate) fn new(pattern: &str, namespaces: &BTreeMap<String, String>) -> Self {
        Self { pattern: pattern.into(), namespaces: namespaces.clone() }
    }

    fn parse(&self) -> Result<Pattern, Box<dyn std::error::Error>> {
        Ok(Pattern::parse(&self.pattern, &bindings(&self.namespaces)?)?)
    }

    /// It fails if the document lacks a name: there would be no list to join.
    pub(crate) fn twig(&self, names: &Names) -> Result<Twig, Failure> {
        let pattern = self.parse().map_err(|cause| Failure::Error(cause.to_string()))?;
        pattern.resolve(names).map_err(|cause| Failure::Unsupported(cause.to_string()))
    }
}

/// The keys of a section that choose its cases.
pub(crate) struct Selection<'a> {
    /// A file of built-in cases.
    pub(crate) file: &'static str,
    pub(crate) shape: Shape,
    pub(crate) built_in: Option<&'a [String]>,
    pub(crate) cases: &'a [PatternCase],
    pub(crate) at_least: Option<usize>,
    pub(crate) namespaces: &'a BTreeMap<String, String>,
}

impl Selection<'_> {
    pub(crate) fn check(&self) -> Result<(), Error> {
        for (_, case) in chosen(self.file, self.built_in, self.cases)? {
            let task = PatternTask::new(&case.pattern, self.namespaces);
            let nodes = task.parse().map_err(|cause| invalid(&case, cause))?.node_count();
            if self.shape == Shape::Pair && nodes != 2 {
                let rule = "a join has two steps, as in `//a//d` or `//a/d`";
                return Err(invalid(&case, format!("{rule}; this has {nodes}, so use [twigs]")));
            }
        }
        Ok(())
    }

    /// The built-in cases that fit, the given ones, and derived ones to make up the number.
    pub(crate) fn cases(&self, source: &CaseSource<'_>) -> Result<Vec<Case<PatternTask>>, Error> {
        let names = source.document.content.names();
        let mut cases = Vec::new();
        for (origin, written) in chosen(self.file, self.built_in, self.cases)? {
            let PatternCase { id, pattern, description } = written;
            let task = PatternTask::new(&pattern, self.namespaces);
            let misfit = task.parse().ok().and_then(|pattern| pattern.resolve(names).err());
            if misfit.is_none() || origin == Origin::Given {
                let case = Case::new(id, task).query(pattern).category(origin.category());
                let case = description.into_iter().fold(case, Case::description);
                cases.push(case.warning(misfit.map(|cause| cause.to_string())));
            }
        }
        let wanted = missing(self.at_least, self.cases, cases.len());
        for (number, found) in (1..).zip(derive(source.document, self.shape, wanted, source.seed)) {
            let task = PatternTask::new(&found.pattern, &found.namespaces);
            let prefixes = found.namespaces.iter().map(|(p, uri)| format!("; {p} is {uri}"));
            let text = format!("From the document's paths{}", String::from_iter(prefixes));
            let case = Case::new(format!("{DERIVED}/{number}"), task).query(found.pattern);
            cases.push(case.category(DERIVED).description(text));
        }
        Ok(cases)
    }
}

/// Fails on an empty list, or one that names an algorithm twice.
pub(crate) fn check_algorithms<A: PartialEq + std::fmt::Display>(list: &[A]) -> Result<(), Error> {
    let repeated = list.iter().enumerate().find(|(index, one)| list[..*index].contains(one));
    match repeated {
        Some((_, one)) => Err(Error::invalid("`algorithms`", format_args!("`{one}` stands twice"))),
        None if list.is_empty() => Err(Error::invalid("`algorithms`", "the list is empty")),
        None => Ok(()),
    }
}

/// Describes a streamed answer in the row, and fails unless it is the expected one.
pub(crate) fn judge(given: Digest, expected: Digest, row: &mut Row) -> Result<(), Failure> {
    (row.results, row.position_sum) = (Some(given.count()), Some(given.checksum()));
    if given == expected {
        Ok(())
    } else {
        Err(Failure::Wrong(format!("{given}, expected {expected}")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_right_count_is_not_enough() {
        let [mut given, mut expected] = [Digest::default(); 2];
        given.add([1, 3]);
        expected.add([2, 3]);
        assert!(matches!(judge(given, expected, &mut Row::default()), Err(Failure::Wrong(_))));
        assert_eq!(judge(given, given, &mut Row::default()), Ok(()));
    }
}
