use std::ops::ControlFlow;

use labelmark_document::{Document, NodeId};
use labelmark_joins::amoeba::{
    Algorithm, Query, Schema, Sink, ValueIndex, derive, digest, join, oracle,
};
use labelmark_joins::derive::Random;
use labelmark_prepost::PrePost;
use labelmark_region::Region;
use labelmark_trait::{Counter, Off, Scheme};
use labelmark_xerial_mdi::XerialMdi;

use crate::support::{Bird, build, generate, random_document};

const STORE: [&str; 3] = ["book, customer -> order", "order -> book", "order -> customer"];

/// Rules with a bracket on the left are keys, as are those that start with `key`.
fn schema(rules: &[&str]) -> Schema {
    let mut schema = Schema::default();
    for rule in rules {
        match rule.strip_prefix("key ").or(rule.starts_with('[').then_some(rule)) {
            Some(key) => schema.add_key(key).unwrap(),
            None => schema.add_dependency(rule).unwrap(),
        }
    }
    schema
}

fn query(text: &str, rules: &[&str]) -> Query {
    Query::parse(text, &schema(rules)).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn agree<S: Scheme>(query: &Query, algorithms: &[Algorithm], document: &Document) -> u64 {
    let (scheme, content) = (build::<S>(document), &document.content);
    let values = ValueIndex::new(content);
    let expected = digest(|sink| oracle::join(query, document, sink));
    for &algorithm in algorithms {
        let found = digest(|sink| join(query, algorithm, &scheme, content, &values, Off, sink));
        assert_eq!(found, expected, "{algorithm}: {query}");
    }
    expected.count()
}

/// The sorted tuples, as positions with 0 for a null, once all algorithms agree on them.
fn tuples(text: &str, rules: &[&str], xml: &str) -> Vec<Vec<u32>> {
    let (query, document) = (query(text, rules), Document::parse(xml).unwrap());
    agree::<PrePost>(&query, Algorithm::ALL, &document);
    let mut tuples = Vec::new();
    oracle::join(&query, &document, &mut |tuple| {
        tuples.push(tuple.iter().map(|member| member.map_or(0, NodeId::get)).collect());
        ControlFlow::Continue(())
    });
    tuples.sort();
    tuples
}

#[test]
fn any_member_may_be_the_root_but_one_must_be() {
    let xml = "<r><a><b/><c/></a><c><b><a/></b></c><a/><b/><c/></r>";
    assert_eq!(tuples("AJ(a, b, c)", &[], xml), [[2, 3, 4], [7, 6, 5]]);
    assert_eq!(tuples("AJ(a, a)", &[], "<a><a/></a>"), [[1, 2], [2, 1]]);
    assert_eq!(tuples("AJ*(b, a)", &[], xml), [[3, 2], [6, 7], [9, 0]]);
}

#[test]
fn values_and_variables_select_what_the_thesis_says() {
    let xml = "<r><a k='1'><b> x  y </b></a><a k='2'><c><b>x</b></c></a></r>";
    assert_eq!(tuples("AJ(a, @k = '2')", &[], xml), [[6, 7]]);
    assert_eq!(tuples("AJ(a, @k < 2)", &[], xml), [[2, 3]]);
    assert_eq!(tuples("AJ(a, 'x y')", &[], xml), [[2, 5]]);
    assert_eq!(tuples("AJ(r, a => 'x')", &[], xml), [[1, 6]]);
    assert_eq!(tuples("AJ($x = a, $x/b, r)", &[], xml), [[2, 4, 1]]);
    assert_eq!(tuples("AJ($x := a, $x//b = 'x')", &[], xml), [[6, 9]]);
}

#[test]
fn a_key_merges_fragments_that_complete_each_other() {
    let xml = "<r><book isbn='1'><title/></book>\
        <pending><order><book isbn='1'/></order><order><book isbn='2'/></order></pending>\
        <order><book isbn='1'/></order></r>";
    let rules = ["order -> book", "[book@isbn] -> book"];
    assert_eq!(tuples("AJ*F(book, [pending, order, title])", &rules, xml), [[7, 5, 6, 4]]);
    // Without the dependency, the book also goes with its neighbour's order.
    assert_eq!(tuples("AJ*(book, [pending, order, title])", &rules, xml).len(), 2);
}

#[test]
fn a_key_may_rest_on_other_keys() {
    let xml = "<r><o><b k='1'/><c>x</c><paid/></o><c>x<o><b k='1'/><sent/></o></c>\
        <o><b k='1'/><c>y</c><sent/></o></r>";
    let rules = ["o -> b", "o -> c", "key b, c -> o", "[b@k] -> b", "[c] -> c"];
    assert_eq!(tuples("AJ*(o, [paid, sent])", &rules, xml), [[2, 7, 13]]);
}

#[test]
fn the_schedules_are_those_of_the_thesis() {
    let schedule = |text, rules| query(text, rules).to_string();
    assert_eq!(
        schedule("AJF(order, book, customer)", &STORE),
        "AJ{order, customer}(AJ(order, book), customer)"
    );
    assert_eq!(
        schedule("AJ*F(book, [order, pending, title])", &["order -> book", "[book@isbn] -> book"]),
        "AJ*{book, order, pending, title}(AJ*{book, order}(PC(book, book@isbn), order), pending, \
         title) merged by book@isbn"
    );
    // The closure brings in `order`, and the projection takes it out again.
    let xml = "<customer><order><book/></order><book/></customer>";
    assert_eq!(tuples("AJF(book, customer)", &STORE, xml), [[3, 1]]);
}

#[test]
fn the_book_store_gives_the_result_sizes_of_figure_6_8() {
    let document = generate("bookstore:scale=1");
    let keyed = ["order -> book", "[book@isbn] -> book"];
    for (text, rules, published) in [
        ("AJ(book, order)", &[][..], 9403),
        ("AJ(customer, order)", &[], 9403),
        ("AJF(order, book, customer)", &STORE, 9403),
        ("AJ*(book, order)", &[], 16_094),
        ("AJ*(book, [order, pending, title])", &keyed, 66_094),
        ("AJ*F(book, [order, pending, title])", &keyed, 16_594),
    ] {
        let query = query(text, rules).unmerged();
        assert_eq!(agree::<PrePost>(&query, &[Algorithm::Sweep], &document), published, "{text}");
    }
}

#[test]
fn random_documents_agree_with_the_oracle() {
    let rules = ["a -> b", "a -> c", "[a@k] -> a"];
    let mut queries: Vec<Query> = [
        "AJ(a)",
        "AJ(a, b)",
        "AJ(a, b, c)",
        "AJ(a, a, *)",
        "AJ(/, b)",
        "AJ(a, @k = 'x', b)",
        "AJ(b => 'x', c, 'y')",
        "AJ(a/b | c[1], @k != 'x')",
        "AJ(AJ(a, b), AJ(c, a))",
        "AJ($x = a, $x/b, c)",
        "AJ($x = *, $y = $x//*//b[1], $y/@k)",
        "AJF(a, @k)",
        "AJ*(a, b, c)",
        "AJ*(a, a, nonesuch)",
        "AJ*(AJ*(c, a), AJ(b, a), @k)",
        "AJ*(a, [b, c])",
        "AJ*F(a, [b, c])",
    ]
    .map(|text| query(text, &rules))
    .into();
    // Here `b` and `c` enter a join without being an amoeba of their own.
    let loose = ["a -> b", "a -> c", "b, c -> d"];
    queries.extend(["AJF(a, b, c)", "AJ*F(a, b, c)"].map(|text| query(text, &loose)));
    queries.push(query("AJF(a, b, c)", &["a -> b", "b -> c", "c -> a"]));

    let mut random = Random::new(1);
    for query in &queries {
        let mut tuples = 0;
        for round in 0..12 {
            let xml = random_document(&mut random, 50).to_xml(NodeId::ROOT);
            let xml = format!("<d>{}</d>", xml.replace("<c/>", "<d><c/><a/></d>"));
            let agree =
                [agree::<PrePost>, agree::<Bird>, agree::<Region>, agree::<XerialMdi>][round % 4];
            tuples += agree(query, Algorithm::ALL, &Document::parse(&xml).unwrap());
        }
        assert!(tuples > 0, "{query}");
    }
}

#[test]
fn decomposition_keeps_exactly_the_tuples_that_meet_every_dependency() {
    let mut random = Random::new(2);
    for rules in
        [&["a -> b", "b -> c"][..], &["a, b -> c", "c -> a"], &["b -> a", "a -> c", "b -> c"]]
    {
        let document = random_document(&mut random, 60);
        let named = |name| {
            let nodes = document.tree.nodes();
            nodes.filter(|&node| document.content.qualified_name(node) == name).collect::<Vec<_>>()
        };
        let holds = |rule: &&str, tuple: [NodeId; 3]| {
            let members = ['a', 'b', 'c'].into_iter().zip(tuple).filter(|it| rule.contains(it.0));
            let members: Vec<NodeId> = members.map(|it| it.1).collect();
            let root = *members.iter().min().unwrap();
            members.iter().all(|&it| it == root || document.tree.ancestors(it).any(|up| up == root))
        };
        let mut expected = 0;
        for a in named("a") {
            for (b, c) in
                named("b").into_iter().flat_map(|b| named("c").into_iter().map(move |c| (b, c)))
            {
                expected += u64::from(rules.iter().all(|rule| holds(rule, [a, b, c])));
            }
        }
        assert!(expected > 0);
        assert_eq!(
            agree::<PrePost>(&query("AJF(a, b, c)", rules), Algorithm::ALL, &document),
            expected
        );
    }
}

#[test]
fn at_ten_times_the_size_the_sweep_is_linear_and_quicker_hardly_grows() {
    let documents = ["xmark:0.002", "xmark:0.02"].map(generate);
    let work = |text, algorithm| {
        documents.each_ref().map(|document| {
            let (counter, content) = (Counter::default(), &document.content);
            let (scheme, values) = (build::<PrePost>(document), ValueIndex::new(content));
            let query = query(text, &[]);
            digest(|sink| join(&query, algorithm, &scheme, content, &values, &counter, sink));
            (counter.work().comparisons + counter.work().entries) as f64
        })
    };
    let [small, large] = work("AJ(item, mail)", Algorithm::Sweep);
    assert!((7.0..13.0).contains(&(large / small)), "{small} {large}");
    let [small, large] = work("AJ(item, mail)", Algorithm::BruteForce);
    assert!(large / small > 70.0, "{small} {large}");

    let selective = "AJ(item, @id = 'item40', description)";
    let [[small, large], [_, swept]] =
        [Algorithm::Quicker, Algorithm::Sweep].map(|it| work(selective, it));
    assert!(large < 2.0 * small && large * 3.0 < swept, "{small} {large} {swept}");
}

#[test]
fn a_scan_reads_each_node_once_however_many_domains_there_are() {
    let document = generate("xmark:0.002");
    let (counter, content) = (Counter::default(), &document.content);
    let (scheme, values) = (build::<Region>(&document), ValueIndex::new(content));
    let query = query("AJ(item, @id = 'item4', description, location, text)", &[]);
    let run = |sink: Sink<'_>| {
        join(&query, Algorithm::SweepScan, &scheme, content, &values, &counter, sink)
    };
    assert!(digest(run).count() > 0);
    assert_eq!(counter.work().entries, document.tree.node_count() as u64);
}

#[test]
fn a_sink_can_stop_a_join() {
    let document = generate("tree:size=3000,depth=2");
    let (content, mut seen) = (&document.content, 0);
    let (scheme, values) = (build::<PrePost>(&document), ValueIndex::new(content));
    join(
        &query("AJ(*, *, *, *, *)", &[]),
        Algorithm::Sweep,
        &scheme,
        content,
        &values,
        Off,
        &mut |_| {
            seen += 1;
            if seen < 5 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        },
    );
    assert_eq!(seen, 5);
}

#[test]
fn derived_queries_have_tuples_and_follow_the_seed() {
    let document = generate("xmark:0.001");
    let derived = derive::queries(&document, 9, 1);
    assert_eq!(derived.len(), 6);
    for (_, text) in &derived {
        assert!(
            agree::<PrePost>(&query(text, &[]), &[Algorithm::Quicker], &document) > 0,
            "{text}"
        );
    }
    assert_eq!(derived, derive::queries(&document, 9, 1));
    assert_ne!(derived, derive::queries(&document, 9, 2));
    assert_eq!(derive::queries(&Document::parse("<r/>").unwrap(), 9, 1), []);
}

#[test]
fn a_deep_document_gets_no_query_with_a_huge_inner_join() {
    assert_eq!(derive::queries(&generate("tree:size=1500,depth=1500,tags=3"), 1, 1), []);
}

#[test]
fn a_bad_query_is_refused_with_its_part_and_cause() {
    let deep = format!("{}a{}", "AJ(".repeat(99), ")".repeat(99));
    for (text, message) in [
        ("AJ(a, b", "is not closed"),
        ("AJ(a) | AJ(b)", "text follows"),
        ("AJ(a, )", "an argument is empty"),
        ("AJ(a, b/)", "in `b/`: column 3"),
        ("AJ(a, count(b))", "in `count(b)`: expected a path"),
        ("AJ(a => b)", "quoted text after"),
        ("AJ($x = a, $x = b)", "$x is bound twice"),
        ("AJ($x = a, $x/..)", "goes down"),
        ("AJ($x = a, AJ($x/b, c))", "of another join"),
        ("AJ($x/a)", "in `$x/a`"),
        ("AJF(a, b)", "none are given"),
        ("AJ(a, [b])", "a list belongs"),
        ("AJ*(b, [c])", "in `b`: merging needs a key"),
        ("AJ*(a, [c])", "depends on itself"),
        (&deep, "at most 16 deep"),
        (&format!("AJ({})", ["a"; 33].join(",")), "at most 32 domains"),
    ] {
        let error = Query::parse(text, &schema(&["key a -> a"])).unwrap_err().to_string();
        assert!(error.contains(message), "{text}: {error}");
    }
    for rule in ["a", "a -> ", "a/b -> c", "@k -> a", "[a] -> b"] {
        assert!(Schema::default().add_dependency(rule).is_err(), "{rule}");
    }
}
