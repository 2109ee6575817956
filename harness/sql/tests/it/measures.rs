//! Tuples, counts, plans and time limits.

use std::ops::ControlFlow;
use std::path::Path;
use std::time::Duration;

use labelmark_document::{Document, LoadOptions, Whitespace};
use labelmark_generate::Generator;
use labelmark_sql::{Counts, Database, Error, Origin, translate};
use labelmark_trait::sql::{JoinOrder, Value};
use labelmark_trait::{BuildError, Input};

use crate::random::Random;
use crate::{LIMIT, answer, expected, parse, seeds, subject, subjects};

fn flat(children: usize) -> Document {
    Document::parse(&format!("<r>{}<z/></r>", "<a><b>t</b></a>".repeat(children))).unwrap()
}

fn counts(database: &Database, xpath: &str) -> Counts {
    let statement = database.cheapest(&parse(xpath), Origin::Root, LIMIT).unwrap();
    database.count(&statement, LIMIT).unwrap().1
}

/// By how much the steps grow when the document is eight times as large.
fn growth(scheme: &str, xpath: &str) -> f64 {
    let [small, large] = [40, 320].map(|size| counts(&subject(scheme).load(&flat(size)), xpath));
    large.steps as f64 / small.steps as f64
}

#[test]
fn each_design_has_the_cost_that_its_paper_gives_it() {
    assert!(growth("prepost:window=plain", "//a//b") > 40.0);
    assert!(growth("prepost", "//z/ancestor::*") > 6.0);
    assert!(growth("region:key=start", "//z") > 6.0);
    for scheme in ["prepost", "anc-desc", "anc-leaf", "proxy", "ri-tree", "ordpath", "region"] {
        assert!(growth(scheme, "//a//b") < 9.0, "{scheme}");
        assert!(growth(scheme, "//z") < 1.1, "{scheme}");
    }
    for scheme in ["anc-desc", "anc-leaf", "proxy", "ri-tree", "ordpath"] {
        assert!(growth(scheme, "//z/ancestor::*") < 1.5, "{scheme}");
    }
}

#[test]
fn the_tables_hold_the_tuples_of_their_definitions() {
    // The leaves 1 and 2 have the proxy s, which does not reach k. That has r.
    let document = Document::parse("<r><s k=''><t>1</t><t>2</t></s></r>").unwrap();
    for (scheme, tuples) in
        [("prepost", 8), ("anc-desc", 8 + 28), ("anc-leaf", 8 + 14), ("proxy", 8 + 7 + 4)]
    {
        let database = subject(scheme).load(&document);
        let stored = database.stored().iter();
        assert_eq!(
            stored.clone().filter_map(|table| table.tuples).sum::<u64>(),
            tuples,
            "{scheme}"
        );
        assert!(stored.clone().all(|table| table.bytes > 0));
        assert!(stored.map(|table| table.bytes).sum::<u64>() < database.bytes());
    }
}

#[test]
fn counts_do_not_depend_on_what_ran_before() {
    let (scheme, document) = (subject("ri-tree"), flat(500));
    let (used, fresh) = (scheme.load(&document), scheme.load(&document));
    let few = counts(&used, "//z");
    let many = counts(&used, "//a/b");
    assert!(few.pages > 0 && many.pages > few.pages && many.steps > 500);
    assert_eq!((counts(&used, "//a/b"), counts(&fresh, "//a/b")), (many, many));
}

#[test]
fn the_race_picks_the_order_with_the_fewest_steps() {
    let (scheme, document) = (subject("anc-desc"), flat(400));
    let (database, mapping) = (scheme.load(&document), scheme.mapping(&document));
    let mut winners = Vec::new();
    for xpath in ["/r/z//b", "/r//z", "/r/a//z"] {
        let steps = |order| {
            let statement = translate(&parse(xpath), &*mapping, Origin::Root, order).unwrap();
            database.count(&statement, LIMIT).unwrap().1.steps
        };
        let winner = database.cheapest(&parse(xpath), Origin::Root, LIMIT).unwrap().order();
        assert_eq!(Some(winner), JoinOrder::ALL.into_iter().min_by_key(|&order| steps(order)));
        winners.push(winner);
    }
    assert_eq!(winners, JoinOrder::ALL);
}

#[test]
fn a_timeout_interrupts_the_statement_and_leaves_the_database_usable() {
    let document = flat(500);
    let database = subject("anc-desc").load(&document);
    let endless = "//a[following::a[following::a[following::r]]]";
    let statement = database.cheapest(&parse(endless), Origin::Root, LIMIT).unwrap();
    assert!(matches!(database.run(&statement, Duration::from_millis(5)), Err(Error::Interrupted)));
    let race = database.cheapest(&parse(&format!("{endless}//b")), Origin::Root, Duration::ZERO);
    assert!(matches!(race, Err(Error::Interrupted)));
    let statement = database.cheapest(&parse("//z"), Origin::Root, LIMIT).unwrap();
    assert_eq!(answer(&database, &statement).unwrap(), expected(&document, "//z"));
}

#[test]
fn tables_that_grow_with_the_square_of_the_depth_respect_the_memory_limit() {
    let document = Document::parse(&("<a><b/>".repeat(900) + &"</a>".repeat(900))).unwrap();
    let input = Input::new(&document).with_memory_limit(500_000);
    for scheme in ["anc-desc", "anc-leaf", "proxy", "ordpath"].map(subject) {
        let refused = (scheme.mapper)(&input, &scheme.params);
        assert!(matches!(refused, Err(BuildError::MemoryLimit { .. })), "{}", scheme.name);
    }
}

/// Statistics of a document with skew are what tempts the planner.
#[test]
fn the_intended_indexes_are_used_on_auction_data() {
    let mut xml = Vec::new();
    "xmark:0.0003".parse::<Generator>().unwrap().write(Default::default(), &mut xml).unwrap();
    let document = Document::parse(str::from_utf8(&xml).unwrap()).unwrap();
    let mut random = Random::new(0);
    let chosen = [
        "/site/*/*/*/*/*/*/*/*/*/keyword",
        "//listitem//keyword/ancestor::mail/following-sibling::*",
        "//*[.//*/*/*/*/*/parent::text/@id]",
        "//item[preceding::*/*/following::*/name = 'x']/@id",
    ];
    let random = (0..8 * seeds()).map(|_| random.query());
    let queries: Vec<_> = chosen.map(String::from).into_iter().chain(random).collect();
    for subject in subjects() {
        let (database, mapping) = (subject.load(&document), subject.mapping(&document));
        for (xpath, order) in queries.iter().flat_map(|xpath| JoinOrder::ALL.map(|o| (xpath, o))) {
            let statement = translate(&parse(xpath), &*mapping, Origin::Root, order).unwrap();
            database.plan(&statement).unwrap_or_else(|e| panic!("{}, {xpath}: {e}", subject.name));
        }
    }
}

/// Luoma's Table 7 counts Node with the pairs, has no root, and has 7 more nodes than this copy.
#[test]
#[ignore = "needs LABELMARK_CORPUS"]
fn corpus_large_the_pairs_of_xmark_are_those_of_luomas_table_7() {
    let corpus = std::env::var_os("LABELMARK_CORPUS").expect("LABELMARK_CORPUS is set");
    let mut options = LoadOptions::default();
    options.whitespace = Whitespace::Strip;
    let path = Path::new(&corpus).join("data/xmark/xmark-1.xml.xz");
    let document = Document::load(&path, &options).unwrap();
    for (scheme, published) in
        [("anc-desc", 23_134_116), ("anc-leaf", 13_952_004), ("proxy", 8_339_906)]
    {
        let (mapping, mut tuples) = (subject(scheme).mapping(&document), 3_221_932_u64);
        let _ = mapping.rows(&mapping.schema().tables[1], &Input::new(&document), &mut |pair| {
            tuples += u64::from(!pair.contains(&Value::Integer(0)));
            ControlFlow::Continue(())
        });
        assert!(tuples.abs_diff(published) <= 50, "{scheme}: {tuples}");
    }
}
