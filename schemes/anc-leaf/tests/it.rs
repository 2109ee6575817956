//! The conformance kit, and the refusal of a table that would not fit.

use labelmark_anc_leaf::AncLeaf;
use labelmark_document::Document;
use labelmark_trait::{BuildError, Input, build_with_defaults};

labelmark_kit::conformance!(AncLeaf);

#[test]
fn a_table_past_the_memory_limit_is_refused() {
    let deep = Document::parse(&("<a><b/>".repeat(1000) + &"</a>".repeat(1000))).unwrap();
    let build = |limit| build_with_defaults::<AncLeaf>(&Input::new(&deep).with_memory_limit(limit));
    assert!(matches!(build(1 << 20), Err(BuildError::MemoryLimit { .. })));
    assert!(build(16 << 20).is_ok());
}
