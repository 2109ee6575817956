//! The evaluator against the specification and the oracle, and the growth of its work.

use labelmark_document::Document;
use labelmark_prepost::PrePost;
use labelmark_trait::{Counter, Input, Off, build_with_defaults};
use labelmark_xpath::syntax::{Expr, NESTING_LIMIT};
use labelmark_xpath::{Answer, Plan, evaluate, oracle};

use crate::cases::{self, notation, parsed};
use crate::corpus;
use crate::random::Random;

fn labeled(document: &Document) -> PrePost {
    build_with_defaults(&Input::new(document)).unwrap()
}

fn answer(document: &Document, query: &Expr) -> Answer {
    evaluate(&Plan::new(query, &document.content), &labeled(document), &document.content, Off)
}

#[test]
fn conforms_to_the_specification() {
    cases::check(answer);
}

#[test]
#[ignore = "needs LABELMARK_CORPUS"]
fn agrees_with_outside_engines_on_the_corpus() {
    corpus::check(|document| {
        let (scheme, content) = (labeled(&document), document.content);
        move |query: &_| evaluate(&Plan::new(query, &content), &scheme, &content, Off)
    });
}

#[test]
fn agrees_with_the_oracle_on_random_queries() {
    let rounds = std::env::var("LABELMARK_ROUNDS").map_or(200, |rounds| rounds.parse().unwrap());
    let mut random = Random::new(1);
    for round in 0..rounds {
        let xml = random.document(4 + round % 30);
        let document = Document::parse(&xml).unwrap();
        for _ in 0..25 {
            let query = random.query();
            let expr = parsed(&query);
            let [found, expected] = [answer(&document, &expr), oracle::evaluate(&document, &expr)];
            let [found, expected] = [found, expected].map(|answer| notation(&document, &answer));
            assert_eq!(found, expected, "{query} on {xml}");
        }
    }
}

#[test]
fn predicates_take_work_linear_in_the_document() {
    let work = |width: usize, query: &str| {
        let xml = format!("<r>{}<c>1</c></r>", "<a x='1'><b/></a>".repeat(width));
        let document = Document::parse(&xml).unwrap();
        let (counter, query) = (Counter::default(), parsed(query));
        let plan = Plan::new(&query, &document.content);
        evaluate(&plan, &labeled(&document), &document.content, &counter);
        counter.work().comparisons + counter.work().entries
    };
    for query in [
        "//a[following::a]",
        "//a[preceding::a[100]]",
        "//a[@x = /r/c]",
        "//a/following-sibling::a[1]",
        "//a[count(preceding-sibling::a) = count(following::b)]",
        "//b[ancestor::r/c]",
    ] {
        let (small, large) = (work(300, query), work(3000, query));
        assert!(large > small && large < 12 * small, "{query}: {small}, then {large}");
    }
}

#[test]
fn the_largest_queries_fit_a_small_stack() {
    let run = || {
        let document = Document::parse("<r><a/><a/></r>").unwrap();
        let levels = NESTING_LIMIT - 4;
        let nested =
            [("../a[", "]"), ("(../a)[", "]"), ("not(", ")"), ("string(", ")"), ("", "=1")].map(
                |(open, close)| format!("//a[{}b{}]", open.repeat(levels), close.repeat(levels)),
            );
        let long =
            ["/../a", "[1]", "[.]", " | r/a"].map(|link| format!("r/a{}", link.repeat(5000)));
        for query in nested.iter().chain(&long).map(|query| parsed(query)) {
            assert_eq!(answer(&document, &query), oracle::evaluate(&document, &query));
            assert!(!Plan::new(&query, &document.content).to_string().is_empty());
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap();
}
