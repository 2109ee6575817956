use labelmark_document::Document;
use labelmark_joins::derive::Random;
use labelmark_joins::positional::{
    Algorithm, COUNTER_UPDATES, PAIRS_DISCARDED, Pattern, derive, join, oracle,
};
use labelmark_prepost::PrePost;
use labelmark_region::Region;
use labelmark_trait::{Counter, Off, Scheme, Work};
use labelmark_xpath::{Answer, Bindings};

use crate::support::{Bird, build, generate, random_document};

const AXES: [&str; 5] =
    ["child", "descendant", "following", "following-sibling", "preceding-sibling"];
const PREDICATES: [&str; 12] = [
    "",
    "[1]",
    "[2]",
    "[3]",
    "[0]",
    "[position() <= 2]",
    "[position() < 4]",
    "[position() > 1]",
    "[3 <= position()]",
    "[position() != 1]",
    "[position() != 2]",
    "[position() > 1 and position() <= 3]",
];

fn pattern(text: &str) -> Pattern {
    Pattern::parse(text, &Bindings::default()).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn random_step(random: &mut Random) -> String {
    let parts = [&AXES[..], &["::"], &["a", "b", "c", "*"], &PREDICATES];
    parts.iter().filter_map(|choices| random.pick(choices)).collect()
}

fn agree<S: Scheme>(text: &str, document: &Document) -> u64 {
    let (pattern, scheme) = (pattern(text), build::<S>(document));
    let expected = oracle::join(&pattern, document);
    for &algorithm in Algorithm::ALL {
        let found = join(&pattern, algorithm, &scheme, &document.content, Off);
        assert_eq!(found, expected, "{algorithm}: {text}");
    }
    expected.count()
}

fn work(text: &str, algorithm: Algorithm, document: &Document) -> Work {
    let counter = Counter::default();
    join(&pattern(text), algorithm, &build::<PrePost>(document), &document.content, &counter);
    counter.work()
}

#[test]
fn one_step_has_the_matches_that_xpath_finds_from_each_context_node() {
    let document = random_document(&mut Random::new(3), 120);
    let count = |xpath: String| {
        let expr = labelmark_xpath::parse(&format!("count({xpath})"), &Bindings::default());
        match labelmark_xpath::oracle::evaluate(&document, &expr.unwrap()) {
            Answer::Number(count) => count as u64,
            other => panic!("{other:?}"),
        }
    };
    for (axis, predicate) in AXES.iter().flat_map(|axis| PREDICATES.map(|it| (axis, it))) {
        let step = format!("{axis}::b{predicate}");
        let expected = (1..=count("//a".into())).map(|nth| count(format!("(//a)[{nth}]/{step}")));
        assert_eq!(agree::<PrePost>(&format!("a/{step}"), &document), expected.sum(), "{step}");
    }
}

#[test]
fn random_patterns_agree_with_the_oracle() {
    let (mut random, mut with_matches) = (Random::new(1), 0);
    for round in 0..900 {
        let document = random_document(&mut random, 70);
        let [x, y, z] = [(); 3].map(|()| random_step(&mut random));
        let text = match round % 4 {
            0 => format!("*/{x}"),
            1 => format!("a/{x}/{y}"),
            2 => format!("//b[{x}]/{y}"),
            _ => format!("*/{x}[./{y}]/{z}"),
        };
        let agree = [agree::<PrePost>, agree::<Bird>, agree::<Region>][round % 3];
        with_matches += u32::from(agree(&text, &document) > 0);
    }
    assert!(with_matches > 400, "{with_matches}");
}

#[test]
fn a_position_counts_siblings_that_fail_a_later_step() {
    let document = Document::parse("<r><a/><b/><b><c/></b></r>").unwrap();
    assert_eq!(agree::<PrePost>("a/following-sibling::b[1][c]", &document), 0);
    assert_eq!(agree::<PrePost>("a/following-sibling::b[2][c]", &document), 1);
}

#[test]
fn only_predicate_groups_are_linear_in_the_number_of_siblings() {
    let [small, large] = [300, 3000].map(|n| generate(&format!("tree:size={n},depth=2,tags=2")));
    let growth = |text, algorithm| {
        let [small, large] = [&small, &large].map(|document| {
            let work = work(text, algorithm, document);
            (work.comparisons + work.entries + work.counts[COUNTER_UPDATES]) as f64
        });
        large / small
    };
    for text in [
        "a1/following-sibling::a2[1]",
        "a1/following-sibling::a2[position() <= 3]",
        "a1/following-sibling::a2[1]/following-sibling::a1[2]",
    ] {
        assert!(growth(text, Algorithm::Groups) < 11.0, "{text}");
        assert!(growth(text, Algorithm::Counters) > 60.0, "{text}");
        assert!(growth(text, Algorithm::Filter) > 60.0, "{text}");
    }
    assert!(growth("a1/preceding-sibling::a2[1]", Algorithm::Groups) < 11.0);
    assert!(growth("a1/preceding-sibling::a2[1]", Algorithm::Filter) > 60.0);
    assert!(growth("*/a2[7]", Algorithm::Counters) < 11.0);
}

#[test]
fn each_entry_is_read_once() {
    let document = generate("pairs:ancestors=40,descendants=400,nesting=4,axis=following-sibling");
    let entries = work("a/following-sibling::d[2]", Algorithm::Groups, &document).entries;
    assert_eq!(entries, 40 + 400 + 10, "both lists, and the parent of each group");
}

#[test]
fn derived_patterns_have_matches_and_follow_the_seed() {
    let document = generate("xmark:0.002");
    let derived = derive::patterns(&document, 9, 1);
    assert_eq!(derived.len(), 8);
    assert!(derived.iter().all(|(_, text)| agree::<PrePost>(text, &document) > 0));
    assert_eq!(derived, derive::patterns(&document, 9, 1));
    assert_ne!(derived, derive::patterns(&document, 9, 2));

    let spaced = Document::parse("<r xmlns='urn:x'><a/><a/><a/></r>").unwrap();
    assert_eq!(derive::patterns(&spaced, 9, 1)[0].1, "Q{urn:x}r/Q{urn:x}a[2]");
    assert_eq!(derive::patterns(&Document::parse("<r/>").unwrap(), 9, 1), []);
}

#[test]
fn what_is_no_pattern_is_refused_with_its_cause() {
    for (text, cause) in [
        ("a/b[", "column 5"),
        ("a", "at least one step"),
        ("/a/b", "at least one step"),
        ("a[1]/b", "no context to count from"),
        ("a/parent::b", "the axes are"),
        ("a/text()", "element name"),
        ("a//b[1]", "descendant::name[1]"),
        ("a/b[last()]", "one position first"),
        ("a/b[1.5]", "one position first"),
        ("a/b[c][1]", "one position first"),
        (&["a"; 33].join("/"), "at most 32"),
    ] {
        let error = Pattern::parse(text, &Bindings::default()).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn only_late_filtering_makes_pairs_that_it_throws_away() {
    // In each of 10 groups, 4 context nodes precede 40 targets.
    let document = generate("pairs:ancestors=40,descendants=400,nesting=4,axis=following-sibling");
    for (position, kept) in [("<= 1", 1), ("<= 30", 30), ("<= 40", 40), ("!= 2", 39)] {
        let text = format!("a/following-sibling::d[position() {position}]");
        let discarded = |algorithm| {
            work(&text, algorithm, &document).counts.get(PAIRS_DISCARDED).copied().unwrap_or(0)
        };
        assert_eq!(agree::<PrePost>(&text, &document), 40 * kept);
        assert_eq!(discarded(Algorithm::Filter), 40 * (40 - kept));
        assert_eq!((discarded(Algorithm::Counters), discarded(Algorithm::Groups)), (0, 0));
    }
}

#[test]
fn pairs_that_fill_several_blocks_all_arrive() {
    let document = generate("tree:size=500,depth=2,tags=2");
    for axis in ["following-sibling", "preceding-sibling"] {
        let text = format!("a1/{axis}::a2[position() != 3]");
        assert!(agree::<PrePost>(&text, &document) > 20_000);
    }
}
