//! The conformance kit, and the size of the table.

use labelmark_anc_desc::AncDesc;
use labelmark_document::Document;
use labelmark_trait::{BuildError, Input, build_with_defaults};

labelmark_kit::conformance!(AncDesc);

#[test]
fn a_table_past_the_memory_limit_is_refused() {
    let deep = Document::parse(&("<a><b/>".repeat(1000) + &"</a>".repeat(1000))).unwrap();
    let build = |limit| build_with_defaults::<AncDesc>(&Input::new(&deep).with_memory_limit(limit));
    assert!(matches!(build(1 << 20), Err(BuildError::MemoryLimit { .. })));
    assert!(build(16 << 20).is_ok());
}
