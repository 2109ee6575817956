//! What the reconstructing joins cost, on each scheme that can compute an ancestor.

use labelmark_document::Document;
use labelmark_joins::binary::{self, Join};
use labelmark_joins::twig::{Algorithm, TwigJoin, oracle};
use labelmark_ordpath::OrdPath;
use labelmark_trait::{Counter, Off, Scheme, Work};

use crate::support::{Bird, Pid, build, generate, twig};

const COMPUTING: [Algorithm; 2] = [Algorithm::ReconstructAlways, Algorithm::ReconstructFirst];

fn work<S: Scheme>(document: &Document, pattern: &str, algorithm: Algorithm) -> Work {
    let (scheme, twig, counter) =
        (build::<S>(document), twig(pattern, document), Counter::default());
    let join = TwigJoin::new(&scheme, &twig, &document.content, algorithm).unwrap();
    let matches = join.find(&counter).unwrap().matches(Off);
    assert!(matches.digest.count() > 0, "{pattern}");
    assert_eq!(matches, oracle::matches(document, &twig), "{algorithm} on {pattern}");
    counter.work()
}

fn few_descendants() -> Document {
    generate("pairs:ancestors=1000,descendants=10,nesting=2,ancestor-selectivity=0.02")
}

#[test]
fn every_scheme_reads_the_leaves_alone() {
    let document = few_descendants();
    for work in [work::<Bird>, work::<Pid>, work::<OrdPath>] {
        for pattern in ["//a/d", "//a//d"] {
            for algorithm in COMPUTING {
                let work = work(&document, pattern, algorithm);
                assert!(work.entries == 10 && work.reconstructions >= 10, "{algorithm}: {work:?}");
            }
            let work = work(&document, pattern, Algorithm::ReconstructNever);
            assert!(work.entries > 500 && work.reconstructions == 0, "{work:?}");
        }
    }
}

#[test]
fn every_scheme_does_the_same_work_and_none_needs_a_rank() {
    let document = generate("xmark:0.005");
    for pattern in [
        "//closed_auction[annotation//listitem//keyword/bold]/price",
        "//item[mailbox/mail/from][.//keyword]/name",
    ] {
        for algorithm in COMPUTING {
            let [bird, pid, ordpath] = [work::<Bird>, work::<Pid>, work::<OrdPath>]
                .map(|work| work(&document, pattern, algorithm));
            let counts = |work: &Work| (work.entries, work.comparisons, work.reconstructions);
            assert_eq!([counts(&pid), counts(&ordpath)], [counts(&bird); 2], "{pattern}");
            // At most one for each leaf, whose list may span paths.
            assert!((1..=3).contains(&pid.fallbacks) && bird.fallbacks == 0, "{pid:?}");
        }
    }
}

#[test]
fn only_ancestors_with_the_name_are_computed() {
    let xml = format!("<r><a>{}<d/>{}</a><y><d/></y></r>", "<x>".repeat(20), "</x>".repeat(20));
    let work = work::<Bird>(&Document::parse(&xml).unwrap(), "//a//d", COMPUTING[0]);
    assert_eq!(work.reconstructions, 1);
}

#[test]
fn a_later_branch_is_read_no_further_than_the_nodes_above_it() {
    let xml = format!("<r><a><b/><c/></a>{}</r>", "<a><c/></a>".repeat(100));
    for algorithm in COMPUTING {
        assert_eq!(work::<Bird>(&Document::parse(&xml).unwrap(), "//a[b]/c", algorithm).entries, 3);
    }
}

#[test]
fn the_lookup_of_keys_is_counted_where_it_is_done() {
    let document = few_descendants();
    let (scheme, twig) = (build::<Bird>(&document), twig("//a/d", &document));
    let entries = |run: &dyn Fn(&Counter)| {
        let counter = Counter::default();
        run(&counter);
        counter.work().entries
    };
    let join = TwigJoin::new(&scheme, &twig, &document.content, COMPUTING[0]).unwrap();
    assert!(entries(&|counter| assert!(join.run(counter).is_ok())) >= 20);
    let join =
        Join::new(&scheme, &twig, &document.content, binary::Algorithm::Reconstruct).unwrap();
    assert_eq!(entries(&|counter| drop(join.find(counter))), 10);
    assert!(entries(&|counter| assert_eq!(join.run(counter).digest().count(), 10)) >= 20);
}

#[test]
fn a_list_by_value_inherits_the_fallback_of_its_order() {
    let document = Document::parse("<r><a k='x'><b>x</b></a><c>y</c></r>").unwrap();
    let fallbacks = |pattern| work::<Pid>(&document, pattern, COMPUTING[0]).fallbacks;
    assert_eq!([fallbacks("//a[@k = 'x']"), fallbacks("//b[text() = 'x']")], [0, 1]);
}
