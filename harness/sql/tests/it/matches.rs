//! The matches of patterns, against tuples that the oracle lists one edge at a time.

use labelmark_document::{Document, NodeId};
use labelmark_sql::{Error, pattern_tests};

use crate::{answer, expected, parse, subject, subjects};

const XML: &str =
    "<r><a k='1'><b/><c/><b><a><b/>t<b/></a></b><c/></a><c/><a><c/><b/><b/></a><b/><c/><b/></r>";

/// Each edge is the node that it starts at, and a step.
fn tuples(document: &Document, first: &str, edges: &[(usize, &str)]) -> Vec<Vec<NodeId>> {
    let starts = expected(document, &format!("//{first}"));
    let mut tuples: Vec<_> = starts.into_iter().map(|node| vec![node]).collect();
    for (context, step) in edges {
        let extend = |tuple: &Vec<NodeId>| {
            let xpath = format!("(/ | //node() | //@*)[{}]/{step}", tuple[*context].get() + 1);
            let ends = expected(document, &xpath).into_iter();
            ends.map(|node| [&tuple[..], &[node]].concat()).collect::<Vec<_>>()
        };
        tuples = tuples.iter().flat_map(extend).collect();
    }
    tuples
}

#[test]
fn every_scheme_lists_each_match_once() {
    let document = Document::parse(XML).unwrap();
    let patterns: [(_, _, &[_]); 7] = [
        ("a//b", "a", &[(0, "descendant::b")]),
        ("//*/b[2]", "*", &[(0, "b[2]")]),
        ("b/preceding-sibling::*[last()]", "b", &[(0, "preceding-sibling::*[last()]")]),
        ("c/following::b[position() <= 2]", "c", &[(0, "following::b[position() <= 2]")]),
        (
            "a/following-sibling::c/following-sibling::b[1]",
            "a",
            &[(0, "following-sibling::c"), (1, "following-sibling::b[1]")],
        ),
        (
            "a[./following-sibling::c]/following-sibling::b[2]",
            "a",
            &[(0, "following-sibling::c"), (0, "following-sibling::b[2]")],
        ),
        (
            "a[descendant::b[2][following::c[1]]]/c",
            "a",
            &[(0, "descendant::b[2]"), (1, "following::c[1]"), (0, "c")],
        ),
    ];
    for subject in subjects() {
        let database = subject.load(&document);
        for (text, first, edges) in patterns {
            let (pattern, right) = (parse(text), tuples(&document, first, edges));
            let statement = database.matches(&pattern).unwrap();
            let nodes = answer(&database, &statement).unwrap();
            let mut given: Vec<_> = nodes.chunks(pattern_tests(&pattern).unwrap().len()).collect();
            given.sort();
            assert!(!right.is_empty(), "{text}");
            assert_eq!(given, right, "{}: {text}\n{statement}", subject.name);
        }
    }
}

#[test]
fn what_is_no_pattern_is_unsupported() {
    let database = subject("prepost").load(&Document::parse(XML).unwrap());
    for text in
        ["1", ".", "/r/a", "a[1]/b", "a//b[1]", "a/b[c][1]", "a/b[. = 1]", "a/b[last() = 1 or c]"]
    {
        assert!(matches!(database.matches(&parse(text)), Err(Error::Unsupported(_))), "{text}");
    }
}
