//! The matches of a pattern, judged as the workload `positional` judges them.

use labelmark_document::{Document, NodeId};
use labelmark_joins::Digest;
use labelmark_joins::positional::{self, Pattern};
use labelmark_results::Row;
use labelmark_xpath::syntax::{Axis, Expr, Start, Step};
use labelmark_xpath::{Answer, Bindings, oracle};
use serde::{Deserialize, Serialize};

use crate::patterns::judge;
use labelmark_runner::Failure;

/// The right matches, and the lists whose ranks a [`Digest`] is made of.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct ExpectedTuples {
    digest: Digest,
    /// For each node of the pattern, the positions of the elements that pass its test.
    lists: Vec<Vec<u32>>,
}

fn error(cause: impl ToString) -> Failure {
    Failure::Error(cause.to_string())
}

pub(super) fn parse(pattern: &str) -> Result<Expr, Failure> {
    labelmark_xpath::parse(pattern, &Bindings::default()).map_err(error)
}

impl ExpectedTuples {
    pub(super) fn new(text: &str, document: &Document) -> Result<Self, Failure> {
        let pattern = Pattern::parse(text, &Bindings::default()).map_err(error)?;
        let list = |test| {
            let step = Step { axis: Axis::Descendant, test, predicates: Vec::new() };
            match oracle::evaluate(document, &Expr::Path(Start::Root, vec![step])) {
                Answer::Nodes(items) => items.iter().map(|item| item.node.get()).collect(),
                _ => Vec::new(),
            }
        };
        let tests = labelmark_sql::pattern_tests(&parse(text)?).map_err(error)?;
        let lists = tests.into_iter().map(list).collect();
        Ok(Self { digest: positional::oracle::join(&pattern, document), lists })
    }

    /// `nodes` are the matches, one after another.
    pub(super) fn judge(&self, nodes: &[NodeId], row: &mut Row) -> Result<(), Failure> {
        let mut given = Digest::default();
        for tuple in nodes.chunks(self.lists.len()) {
            // No list is long enough for the rank that stands for a stray node.
            let rank = |(node, list): (&NodeId, &Vec<u32>)| {
                list.binary_search(&node.get()).map_or(u32::MAX, |rank| rank as u32)
            };
            given.add(tuple.iter().zip(&self.lists).map(rank));
        }
        judge(given, self.digest, row)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_partner_a_stray_node_or_a_missing_match_is_wrong() {
        let document = Document::parse("<r><a/><b/><a/><b/></r>").unwrap();
        let expected = ExpectedTuples::new("a/following-sibling::b[1]", &document).unwrap();
        let passes = |nodes: &[u32]| {
            let nodes: Vec<_> = nodes.iter().copied().map(NodeId::new).collect();
            expected.judge(&nodes, &mut Row::default()).is_ok()
        };
        assert!(passes(&[4, 5, 2, 3]));
        assert!(!passes(&[2, 5, 4, 3]) && !passes(&[1, 3, 4, 5]) && !passes(&[2, 3]));
    }
}
