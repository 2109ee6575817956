//! The sets of cases, and what a worker is asked in each.

use labelmark_runner::{Case, XPathTask};
use serde::{Deserialize, Serialize};

/// A family of built-in cases of [`Sql`](crate::Sql).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SqlSet {
    /// Luoma's §6.2: six axes from random elements.
    Axes,
    /// Luoma's §6.2: descendants of the root, and of many context nodes.
    Descendants,
    /// Yuen and Poon's §7: answers that stay the same as the document grows.
    InputSize,
    /// Yuen and Poon's §7: answers of many sizes from one document.
    OutputSize,
    /// XPathMark's Q1 to Q47.
    Xpathmark,
}

/// A case of [`Sql`](crate::Sql).
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum SqlTask {
    /// Fill the database.
    Load,
    /// Answer a query from the root.
    Query(XPathTask),
    /// Take a step from nodes that are stored in a table beforehand.
    Step {
        /// The query that the oracle finds the context nodes by.
        from: String,
        /// The step.
        step: String,
    },
    /// List the matches of a pattern.
    Matches(String),
}

pub(super) fn step(id: impl Into<String>, from: &str, step: &str) -> Case<SqlTask> {
    let task = SqlTask::Step { from: from.into(), step: step.into() };
    Case::new(id, task).query(format!("({from})/{step}"))
}

/// The query for the element with this many elements before it.
pub(super) fn nth_element(before: usize) -> String {
    format!("/descendant::*[{}]", before + 1)
}

pub(super) fn query(id: &str, xpath: &str) -> Case<SqlTask> {
    Case::new(id, SqlTask::Query(XPathTask::new(xpath))).query(xpath)
}
