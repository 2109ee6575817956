//! Chosen queries: corners of XPath, what is refused, and what must stay out of the text.

use labelmark_document::Document;
use labelmark_sql::{Error, Origin, Statement, translate};
use labelmark_trait::sql::JoinOrder;

use crate::differential::agree;
use crate::{answer, parse, subject};

fn all_find_something(xml: &str, queries: &[&str]) {
    let queries: Vec<_> = queries.iter().map(|&xpath| xpath.to_owned()).collect();
    assert_eq!(agree(xml, &queries), queries.len());
}

fn statement(xpath: &str) -> Result<Statement, Error> {
    let mapping = subject("prepost").mapping(&Document::parse("<a/>").unwrap());
    translate(&parse(xpath), &*mapping, Origin::Root, JoinOrder::default())
}

#[test]
fn values_compare_as_xpath_says() {
    all_find_something(
        "<r><a>1<b>2</b>3</a><a>x</a><a> 20.10 </a><a>3e2</a><a/><a k=''>-.5</a></r>",
        &[
            "//a[. = 123]",
            "//a[. = 20.1]",
            "//a[. != 300]",
            "//a[not(. >= 0) and not(. < 0)]",
            "//a[. != 'x']",
            "//a[not(. > 'x')]",
            "//a[. = -0.5][@k = '']",
            "//a[b = false()]",
            "//a[b > false()]",
            "/self::node()[. != '']",
            "//a[position() = last() div 2]",
            "//a[-position() mod 2 = -1]",
            "//a[not(position() mod 0)]",
            "//a[true() > '0']['x'][not('')]",
            "//*[@k/self::node() = '' or text() = 3]",
        ],
    );
}

#[test]
fn names_of_different_kinds_and_namespaces_stay_apart() {
    all_find_something(
        "<a xmlns:u='urn:u' xmlns:v='urn:u}x' a='' u:a=''><?a?><u:a/><v:a/><text/>t</a>",
        &["//a", "//@a", "//u:*", "//@u:*", "//processing-instruction('a')", "//text", "//text()"],
    );
}

#[test]
fn a_lone_element_and_a_deep_chain() {
    all_find_something("<a/>", &["/", "/a/..", "//*/ancestor::node()"]);
    let chain = "<a>".repeat(90) + &"</a>".repeat(90);
    all_find_something(&chain, &[&"/a".repeat(90), "//a[not(a)]/ancestor::*[70]"]);
}

#[test]
fn what_is_not_translated_is_refused_with_the_reason() {
    for (xpath, reason) in [
        ("count(//a)", "not a node set"),
        ("//a/namespace::*", "the namespace axis"),
        ("id('x')/a", "the function id()"),
        ("//a[contains(., 'x')]", "the function contains()"),
        ("//a[count(b) > 1]", "the function count()"),
        ("//a[name() = 'a']", "the function name()"),
        ("//a[b = c]", "two node sets"),
        ("//a[b + 1 = 2]", "arithmetic on a node set"),
        ("//a[1 div position()]", "`div`"),
        ("//a[position() mod 1.5]", "`mod`"),
    ] {
        let Err(Error::Unsupported(given)) = statement(xpath) else { panic!("{xpath}") };
        assert!(given.contains(reason), "{xpath}: {given}");
    }
}

#[test]
fn a_statement_past_the_limits_of_sqlite_is_unsupported() {
    let database = subject("prepost").load(&Document::parse("<a/>").unwrap());
    let many = |part: &str, between: &str, count: usize| vec![part; count].join(between);
    for xpath in
        [many("/a", " | ", 600), "//a".repeat(1100), format!("/a[{}]", many("b", " or ", 1200))]
    {
        let outcome = answer(&database, &statement(&xpath).unwrap());
        assert!(matches!(outcome, Err(Error::Unsupported(_))), "{outcome:?}");
    }
}

#[test]
fn names_and_literals_are_parameters() {
    let xpath = "//secret[@hidden = \"it's $n\n--\"][. != 4711]";
    let statement = statement(xpath).unwrap();
    for word in ["secret", "hidden", "it's", "4711"] {
        assert!(!statement.sql().contains(word), "{word}");
    }
    let printed = statement.to_string();
    assert!(printed.contains("-- ?3 = 'it''s $n' || char(10) || '--'"), "{printed}");
    all_find_something("<secret hidden=\"it's $n&#10;--\"/>", &[xpath]);
}
