use labelmark_document::NodeId;
use labelmark_joins::derive::Random;
use labelmark_joins::subtree::{Subtree, document_element};
use labelmark_prepost::PrePost;
use labelmark_trait::Off;

use crate::support::{Bird, build, random_document};

#[test]
fn a_rebuilt_subtree_is_what_the_tree_writes() {
    let document = random_document(&mut Random::new(1), 300);
    let expected = Subtree::Rebuilt(document.to_xml(NodeId::new(1)).into());
    let content = &document.content;
    assert_eq!(document_element(&build::<PrePost>(&document), content, Off).unwrap(), expected);
    assert_eq!(document_element(&build::<Bird>(&document), content, Off).unwrap(), expected);
}
