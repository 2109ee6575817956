//! Witnesses for what the paper's Table 2 denies to BIRD's rivals. In each, the same labels have
//! different right answers in two documents, so no algorithm can answer from the labels alone.

use labelmark_document::{Document, NodeId};
use labelmark_kit::{Anchor, EditableDocument};
use labelmark_ordpath::OrdPath;
use labelmark_pid::Identifiers;
use labelmark_prepost::PrePost;
use labelmark_trait::{Input, Off, Scheme, build_with_defaults};
use labelmark_wide::Narrow;

fn build<S: Scheme>(xml: &str) -> (Document, S) {
    let document = Document::parse(xml).unwrap();
    let scheme = build_with_defaults(&Input::new(&document)).unwrap();
    (document, scheme)
}

fn notation(scheme: &impl Scheme, node: NodeId) -> String {
    scheme.notation(scheme.label(node, Off))
}

/// In a document without attributes.
fn next_sibling(Document { tree, .. }: &Document, node: NodeId) -> Option<NodeId> {
    tree.children(tree.parent(node)?).find(|&sibling| sibling > node)
}

#[test]
fn ordpath_keeps_two_labels_while_a_sibling_comes_between_them() {
    let (document, mut scheme) = build::<OrdPath>("<a><b/><c/></a>");
    let [b, c] = [2, 3].map(NodeId::new);
    let before = [b, c].map(|node| notation(&scheme, node));
    assert_eq!(next_sibling(&document, b), Some(c));

    let mut editable = EditableDocument::new(&document);
    let new = editable.insert(Anchor::After(b), &document, b).unwrap();
    scheme.insert(new.place.map(|node| scheme.label(node, Off)), &new.nodes).unwrap();
    let changed = editable.snapshot();
    let next = changed.keys[next_sibling(&changed.document, b).unwrap().index()];
    assert_eq!([b, c].map(|node| notation(&scheme, node)), before);
    assert_ne!(notation(&scheme, next), before[1]);
}

/// The first `a` fixes the DataGuide, which is therefore the same in both documents.
#[test]
fn pid_gives_the_same_labels_to_two_siblings_in_either_order() {
    let [first, second] = [6, 7].map(NodeId::new);
    let siblings = |children: &str| {
        let xml = format!("<r><a><b/><c/></a><a>{children}</a></r>");
        let (document, scheme) = build::<Identifiers<Narrow>>(&xml);
        assert_eq!(next_sibling(&document, first), Some(second));
        [first, second].map(|node| notation(&scheme, node))
    };
    let [b, c] = siblings("<b/><c/>");
    assert_eq!(siblings("<c/><b/>"), [c, b]);
}

#[test]
fn pre_post_gives_one_label_to_nodes_whose_parents_have_different_ones() {
    let b = NodeId::new(2);
    let [(child, parent), (same_child, other_parent)] =
        ["<a><b/></a>", "<a><b/><c/></a>"].map(|xml| {
            let (document, scheme) = build::<PrePost>(xml);
            (notation(&scheme, b), notation(&scheme, document.tree.parent(b).unwrap()))
        });
    assert_eq!(child, same_child);
    assert_ne!(parent, other_parent);
}
