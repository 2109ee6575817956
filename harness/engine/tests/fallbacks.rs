//! Every scheme counts the same auxiliary structure in the same way.

use labelmark_document::Document;
use labelmark_engine::{Catalog, Counting};
use labelmark_trait::{Counter, Input, Role};
use labelmark_xpath::{Bindings, Plan, parse};

#[test]
fn a_map_from_keys_is_a_fallback_but_not_for_the_root() {
    let document = Document::parse("<a><b xml:id='x'/></a>").unwrap();
    for choice in Catalog::builtin().defaults() {
        let scheme = choice.build(&Input::new(&document)).unwrap();
        let falls_back = |xpath| {
            let (query, counter) =
                (parse(xpath, &Bindings::default()).unwrap(), Counter::default());
            let plan = Plan::new(&query, &document.content);
            scheme.evaluate(&plan, &document.content, Counting::Into(&counter));
            counter.work().fallbacks > 0
        };
        let structures = scheme.footprint().structures;
        let has_map =
            structures.iter().any(|s| s.role == Role::Auxiliary && s.name.starts_with("key "));
        assert_eq!(["id('x')", "/"].map(falls_back), [has_map, false], "{}", choice.name());
    }
}
