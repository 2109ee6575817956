//! The parameters that choose a plan: each has the cost that it is there to show.

use labelmark_document::Document;
use labelmark_sql::Origin;

use crate::{LIMIT, answer, expected, parse, subject};

/// Whether the steps from the nodes of `from` are `constant`, `linear` or `quadratic` in the size
/// of the document.
fn growth(scheme: &str, from: &str, step: &str) -> &'static str {
    let [small, large] = [20, 160].map(|size| {
        let many = "<a><b><i>t</i></b></a>".repeat(size);
        let document = Document::parse(&format!("<r><y/><s>{many}</s><z/></r>")).unwrap();
        let database = subject(scheme).load(&document);
        database.store_context(&expected(&document, from)).unwrap();
        let statement = database.cheapest(&parse(step), Origin::Stored, LIMIT).unwrap();
        let right = expected(&document, &format!("({from})/{step}"));
        assert_eq!(answer(&database, &statement).unwrap(), right, "{scheme}");
        database.count(&statement, LIMIT).unwrap().1.steps as f64
    });
    ["constant", "linear", "quadratic"][(large / small).log(8.0).round() as usize]
}

#[test]
fn a_range_of_either_rank_is_linear_for_some_ancestors_and_recursion_for_none() {
    let costs = |scheme| ["//y", "//z"].map(|from| growth(scheme, from, "ancestor::*"));
    assert_eq!(costs("prepost"), ["constant", "linear"]);
    assert_eq!(costs("prepost:ancestors=post"), ["linear", "constant"]);
    assert_eq!(costs("prepost:ancestors=recursive"), ["constant", "constant"]);
}

#[test]
fn only_a_search_by_name_and_rank_suits_both_the_root_and_many_context_nodes() {
    let costs = |scheme| {
        [("/", "descendant::z"), ("//a", "descendant::b")]
            .map(|(from, to)| growth(scheme, from, to))
    };
    assert_eq!(costs("prepost"), ["constant", "linear"]);
    assert_eq!(costs("prepost:names=filter"), ["linear", "linear"]);
    assert_eq!(costs("prepost:names=index"), ["constant", "quadratic"]);
}

#[test]
fn stretched_ranks_skip_the_subtree_before_the_following_nodes() {
    assert_eq!(growth("prepost", "//s", "following::*"), "linear");
    assert_eq!(growth("prepost:window=stretched", "//s", "following::*"), "constant");
}

#[test]
fn one_witness_spares_the_repeats_of_a_large_subtree() {
    for (from, step) in [("//s", "ancestor::*"), ("/r", "descendant::s")] {
        for scheme in ["anc-leaf", "proxy"] {
            assert_eq!(growth(scheme, from, step), "linear", "{scheme}");
            let one = format!("{scheme}:witnesses=one");
            assert_eq!(growth(&one, from, step), "constant", "{one}");
        }
    }
}
