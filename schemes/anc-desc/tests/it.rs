//! The conformance kit, and the size of the table.

use labelmark_anc_desc::AncDesc;
use labelmark_document::{Document, LoadOptions, Whitespace};
use labelmark_trait::{BuildError, Input, Scheme, build_with_defaults};

labelmark_kit::conformance!(AncDesc);

#[test]
fn a_table_past_the_memory_limit_is_refused() {
    let deep = Document::parse(&("<a><b/>".repeat(1000) + &"</a>".repeat(1000))).unwrap();
    let build = |limit| build_with_defaults::<AncDesc>(&Input::new(&deep).with_memory_limit(limit));
    assert!(matches!(build(1 << 20), Err(BuildError::MemoryLimit { .. })));
    assert!(build(16 << 20).is_ok());
}

#[test]
#[ignore = "needs LABELMARK_CORPUS"]
fn corpus_large_xmark_has_the_tuples_of_table_7() {
    let corpus = std::path::PathBuf::from(std::env::var_os("LABELMARK_CORPUS").unwrap());
    let mut options = LoadOptions::default();
    options.whitespace = Whitespace::Strip;
    let document = Document::load(&corpus.join("data/xmark/xmark-1.xml.xz"), &options).unwrap();
    let scheme: AncDesc = build_with_defaults(&Input::new(&document)).unwrap();
    // Each node's pair with the root stands for its row of Node, which the paper counts.
    assert!(scheme.footprint().counts.contains(&("AncDesc tuples", 23_134_059 + 1)));
}
