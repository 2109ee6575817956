//! The conformance kit, and the tuple counts of the paper.

use labelmark_document::Document;
use labelmark_proxy::Proxy;
use labelmark_trait::{Input, Scheme, SchemeSpec};

labelmark_kit::conformance!(Proxy);

/// The numbers of proxies and of tuples.
fn counts(document: &Document, level: u32) -> [u64; 2] {
    let spec: SchemeSpec = format!("proxy:i={level}").parse().unwrap();
    let scheme = Proxy::build(&Input::new(document), &spec.params(&Proxy::describe()).unwrap());
    let counts = scheme.unwrap().footprint().counts;
    ["proxies", "ProxyReach tuples"].map(|name| counts.iter().find(|c| c.0 == name).unwrap().1)
}

#[test]
fn a_proxy_reaches_the_paths_to_its_own_leaves() {
    let document = Document::parse("<a><b><d><g/><h/></d></b><c><e/><f><i/><j/></f></c></a>");
    let document = document.unwrap();
    // Level 0 is the ancestor/leaf index.
    assert_eq!(counts(&document, 0), [5, 5 + 5 + 4 + 5 + 5]);
    // b has g and h, a has e, and c has i and j.
    assert_eq!(counts(&document, 2), [3, 6 + 4 + 6]);
    // Every leaf is nearer to the root than that.
    assert_eq!(counts(&document, 9), [1, 11]);
}
