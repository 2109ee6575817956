//! Answers against the oracle's, in every join order, with the plan checked each time.

use labelmark_document::Document;
use labelmark_sql::{Origin, translate};
use labelmark_trait::sql::JoinOrder;
use labelmark_xpath::syntax::Axis;

use crate::random::Random;
use crate::{answer, expected, parse, subjects};

/// Returns how many of the queries find something.
pub fn agree(xml: &str, queries: &[String]) -> usize {
    let document = Document::parse(xml).unwrap();
    let answers: Vec<_> = queries.iter().map(|xpath| expected(&document, xpath)).collect();
    for subject in subjects() {
        let (database, mapping) = (subject.load(&document), subject.mapping(&document));
        for (xpath, nodes) in queries.iter().zip(&answers) {
            let (query, mut seen) = (parse(xpath), Vec::new());
            for order in JoinOrder::ALL {
                let place = format!("{} on {xml}\n{xpath}", subject.name);
                let statement = translate(&query, &*mapping, Origin::Root, order)
                    .unwrap_or_else(|error| panic!("{place}\n{error}"));
                if !seen.iter().any(|sql| sql == statement.sql()) {
                    let given = answer(&database, &statement)
                        .unwrap_or_else(|error| panic!("{place}\n{statement}\n{error}"));
                    assert_eq!(&given, nodes, "{place}\n{statement}");
                    seen.push(statement.sql().to_owned());
                }
            }
        }
    }
    answers.iter().filter(|nodes| !nodes.is_empty()).count()
}

#[test]
fn random_queries_on_random_documents() {
    let seeds = crate::seeds();
    let mut fruitful = 0;
    for seed in 0..seeds {
        let mut random = Random::new(seed);
        let xml = random.document(14);
        fruitful += agree(&xml, &(0..30).map(|_| random.query()).collect::<Vec<_>>());
    }
    assert!(fruitful as u64 >= seeds * 10, "only {fruitful} queries find anything");
}

#[test]
fn every_axis_from_every_single_node() {
    let document = Document::parse(&Random::new(7).document(9)).unwrap();
    let axes = Axis::ALL.into_iter().filter(|&axis| axis != Axis::Namespace);
    let steps: Vec<_> =
        axes.flat_map(|axis| ["node()", "a"].map(|test| format!("{axis}::{test}"))).collect();
    let subjects: Vec<_> = subjects().into_iter().map(|s| (s.load(&document), s)).collect();
    for node in document.tree.nodes() {
        let from = format!("(/ | //node() | //@*)[{}]", node.get() + 1);
        let answers: Vec<_> =
            steps.iter().map(|step| expected(&document, &format!("{from}/{step}"))).collect();
        for (database, subject) in &subjects {
            database.store_context(&[node]).unwrap();
            for (step, nodes) in steps.iter().zip(&answers) {
                let statement =
                    database.cheapest(&parse(step), Origin::Stored, crate::LIMIT).unwrap();
                let given = answer(database, &statement).unwrap();
                assert_eq!(&given, nodes, "{}: {from}/{step}\n{statement}", subject.name);
            }
        }
    }
}
