//! The built-in cases.

use chacha20::ChaCha8Rng;
use labelmark_document::{Document, NodeKind};
use labelmark_runner::{Case, CaseSource, Workload, XPathTask};
use rand::SeedableRng;
use rand::seq::index;

use super::sweeps;
use super::task::{SqlSet, SqlTask, nth_element, query, step};
use crate::{PatternCase, XPathMark};

/// As in Luoma's §6.2.
const RANDOM_CONTEXTS: usize = 20;
const AXES: [&str; 6] =
    ["parent", "child", "ancestor", "descendant", "following-sibling", "preceding-sibling"];

/// The cases of a set. Those that name XMark's elements are left out on other documents.
pub(super) fn of(set: SqlSet, source: &CaseSource<'_>) -> Vec<Case<SqlTask>> {
    let is_auction = source.document.content.names().find(NodeKind::Element, "", "open_auctions");
    let (category, cases) = match set {
        SqlSet::Axes => ("axes from random elements", axes(source)),
        SqlSet::OutputSize => ("output size", sweeps::cases(source.document)),
        _ if is_auction.is_none() => return Vec::new(),
        SqlSet::Descendants => ("descendants", descendants()),
        SqlSet::InputSize => ("input size", input_size()),
        SqlSet::Xpathmark => {
            let all = XPathMark::default().cases(source).unwrap_or_default().into_iter();
            (
                "xpathmark",
                all.filter(|case| case.row().case.starts_with('Q')).map(from_root).collect(),
            )
        }
    };
    cases.into_iter().map(|case| case.category(category)).collect()
}

/// The case of another workload, as one of this.
pub(super) fn from_root(case: Case<XPathTask>) -> Case<SqlTask> {
    case.map_task(SqlTask::Query)
}

pub(super) fn pattern(given: &PatternCase) -> Case<SqlTask> {
    let case = Case::new(&given.id, SqlTask::Matches(given.pattern.clone())).query(&given.pattern);
    given.description.iter().fold(case.category("patterns"), Case::description)
}

fn element_count(document: &Document) -> usize {
    document.content.tags().iter().filter(|tag| tag.kind() == NodeKind::Element).count()
}

fn axes(source: &CaseSource<'_>) -> Vec<Case<SqlTask>> {
    let (elements, mut random) =
        (element_count(source.document), ChaCha8Rng::seed_from_u64(source.seed));
    let mut drawn = index::sample(&mut random, elements, RANDOM_CONTEXTS.min(elements)).into_vec();
    drawn.sort_unstable();
    let from = drawn.iter().copied().map(nth_element).collect::<Vec<_>>().join(" | ");
    let case = |axis| {
        (step(format!("random/{axis}"), &from, &format!("{axis}::node()")))
            .query(format!("$random/{axis}::node()"))
            .description(format!("One step from {} random elements together", drawn.len()))
    };
    AXES.map(case).into()
}

fn descendants() -> Vec<Case<SqlTask>> {
    vec![
        query("descendants/root", "/descendant-or-self::open_auction")
            .description("A descendant step from the root"),
        step("descendants/many", "//open_auction", "descendant-or-self::description")
            .description("A descendant step from many stored context nodes"),
        query("descendants/both", "//open_auction//description")
            .description("Both steps in one statement"),
    ]
}

fn input_size() -> Vec<Case<SqlTask>> {
    vec![
        query("input/descendant", "/descendant::open_auctions")
            .description("One result at any size"),
        step("input/ancestor", "/descendant::africa", "ancestor::*")
            .description("Two ancestors of a stored node near the start of the document"),
        step("input/middle-ancestor", "/descendant::person[1]", "ancestor::*")
            .description("Two ancestors of a stored node in the midst of the document"),
        step("input/late-ancestor", "/descendant::closed_auction[last()]", "ancestor::*")
            .description("Two ancestors of a stored node near the end of the document"),
    ]
}
