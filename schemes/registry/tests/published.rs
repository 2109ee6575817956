//! The papers' counts on XMark at factor 1. They are here because unpacking it compiles C, which
//! a scheme's own tests do without.

use labelmark_anc_desc::AncDesc;
use labelmark_bird::Numbering;
use labelmark_document::{Document, LoadOptions, NodeId, Whitespace};
use labelmark_proxy::Proxy;
use labelmark_trait::{Input, Off, Scheme, SchemeSpec, build_with_defaults};
use labelmark_wide::Narrow;

fn xmark(whitespace: Whitespace) -> Document {
    let corpus = std::path::PathBuf::from(std::env::var_os("LABELMARK_CORPUS").unwrap());
    let mut options = LoadOptions::default();
    options.whitespace = whitespace;
    Document::load(&corpus.join("data/xmark/xmark-1.xml.xz"), &options).unwrap()
}

#[test]
#[ignore = "needs LABELMARK_CORPUS"]
fn corpus_large_xmark_has_the_tuples_of_luomas_table_7() {
    let document = xmark(Whitespace::Strip);
    let input = Input::new(&document);

    // Each node's pair with the root stands for its row of Node, which the paper counts.
    let counts = build_with_defaults::<AncDesc>(&input).unwrap().footprint().counts;
    assert!(counts.contains(&("AncDesc tuples", 23_134_059 + 1)));

    // The paper has no root above the document element.
    let nodes = document.tree.node_count() as u64 - 1;
    for (level, published) in [(0, 13_952_004), (2, 8_339_906)] {
        let spec: SchemeSpec = format!("proxy:i={level}").parse().unwrap();
        let scheme = Proxy::build(&input, &spec.params(&Proxy::describe()).unwrap()).unwrap();
        let counts = scheme.footprint().counts;
        let count = |name| counts.iter().find(|count| count.0 == name).unwrap().1;
        let tuples = nodes + count("ProxyReach tuples") - count("proxies");
        assert!(tuples.abs_diff(published) <= 25, "level {level}: {tuples}");
    }
}

#[test]
#[ignore = "needs LABELMARK_CORPUS"]
fn corpus_large_xmark_needs_51_bits_of_bird_and_one_for_the_root() {
    let document = xmark(Whitespace::Keep);
    let scheme: Numbering<Narrow> = build_with_defaults(&Input::new(&document)).unwrap();
    let number = |key: usize| -> u64 {
        scheme.notation(scheme.label(NodeId::new(key as u32), Off)).parse().unwrap()
    };
    let from_document_element = number(document.tree.node_count() - 1) - number(1);
    assert_eq!((scheme.footprint().label_bits.max, from_document_element.ilog2() + 1), (52, 51));
}
