//! The input's first line is tried as a twig, a positional pattern and an amoeba query. Its other
//! lines are the amoeba's dependencies and keys. Whatever parses must give its oracle's answer.

#![no_main]

use labelmark_trait::Off;
use labelmark_fuzz::{DOCUMENT, SCHEME, bindings};
use labelmark_joins::{amoeba, pattern, positional, twig};

/// The oracles try every combination of nodes.
const MAX_EFFORT: f64 = 1e4;

fn check_twig(text: &str) {
    let Ok(pattern) = pattern::Pattern::parse(text, &bindings()) else { return };
    let Ok(twig) = pattern.resolve(DOCUMENT.content.names()) else { return };
    if pattern.node_count() <= 6 {
        let algorithm = twig::Algorithm::TwigStack;
        let join = twig::TwigJoin::new(&*SCHEME, &twig, &DOCUMENT.content, algorithm).unwrap();
        assert_eq!(join.run(Off).unwrap(), twig::oracle::matches(&DOCUMENT, &twig), "{text}");
    }
}

fn check_positional(text: &str) {
    let Ok(pattern) = positional::Pattern::parse(text, &bindings()) else { return };
    if positional::oracle::effort(&pattern, &DOCUMENT) <= MAX_EFFORT {
        let algorithm = positional::Algorithm::Groups;
        let found = positional::join(&pattern, algorithm, &*SCHEME, &DOCUMENT.content, Off);
        assert_eq!(found, positional::oracle::join(&pattern, &DOCUMENT), "{text}");
    }
}

fn check_amoeba(text: &str, rules: &str) {
    let mut schema = amoeba::Schema::new(bindings());
    for rule in rules.lines() {
        _ = schema.add_dependency(rule).or_else(|_| schema.add_key(rule));
    }
    let Ok(query) = amoeba::Query::parse(text, &schema) else { return };
    let sizes = amoeba::oracle::domain_sizes(&query, &DOCUMENT);
    if sizes.iter().map(|&size| size as f64 + 1.0).product::<f64>() <= MAX_EFFORT {
        let (content, values) = (&DOCUMENT.content, amoeba::ValueIndex::new(&DOCUMENT.content));
        let expected = amoeba::digest(|sink| amoeba::oracle::join(&query, &DOCUMENT, sink));
        for algorithm in [amoeba::Algorithm::Sweep, amoeba::Algorithm::Quicker] {
            let found = amoeba::digest(|sink| {
                amoeba::join(&query, algorithm, &*SCHEME, content, &values, Off, sink);
            });
            assert_eq!(found, expected, "{algorithm:?}: {text}\n{rules}");
        }
    }
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    let (text, rules) = input.split_once('\n').unwrap_or((input, ""));
    check_twig(text);
    check_positional(text);
    check_amoeba(text, rules);
});
