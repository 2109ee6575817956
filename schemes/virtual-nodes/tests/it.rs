//! The ranks of a complete tree, and the widths.

use labelmark_document::{Document, NodeId};
use labelmark_kit::{Anchor, EditableDocument, Insertion, Kit};
use labelmark_trait::{
    BuildError, Counter, Input, Off, Params, Plugin, Receiver, Scheme, SchemeSpec, UpdateError,
    Updated, build_with_defaults,
};
use labelmark_virtual_nodes::{Ranks, VirtualNodes};
use labelmark_wide::{Unbounded, Wide};

labelmark_kit::conformance!(VirtualNodes, Ranks<Wide>, Ranks<Unbounded>);

fn build(xml: &str) -> Ranks<Wide> {
    build_with_defaults(&Input::new(&Document::parse(xml).unwrap())).unwrap()
}

/// A binary tree that always goes on to the right.
fn comb(depth: usize) -> Document {
    Document::parse(&("<a><b/>".repeat(depth) + &"</a>".repeat(depth))).unwrap()
}

#[test]
fn a_chain_is_numbered_by_level() {
    let scheme = build(&("<a>".repeat(1000) + &"</a>".repeat(1000)));
    assert_eq!(scheme.notation(scheme.label(NodeId::new(1000), Off)), "1001");
}

#[test]
fn consecutive_ranks_of_different_parents_are_not_siblings() {
    let scheme = build("<a><b><c/><c/></b><b><c/></b></a>");
    let [last, first] = [4, 6].map(|key| scheme.label(NodeId::new(key), Off));
    assert_eq!([last, first].map(|label| scheme.notation(label)), ["9", "10"]);
    assert_eq!(scheme.is_next_sibling(last, first, Off), Ok(false));

    let virtual_node = scheme.sibling(first, 1, Off).unwrap().unwrap();
    assert_eq!(scheme.notation(virtual_node), "11");
    assert!(scheme.sibling(first, 2, Off).unwrap().is_none());
}

#[test]
fn every_width_is_chosen_and_right_at_its_edge() {
    struct LabelBytes;
    impl Receiver for LabelBytes {
        type Output = usize;

        fn receive<S: Scheme>(self, _: S) -> usize {
            size_of::<S::Label>()
        }
    }

    let params = Params::defaults(&VirtualNodes::description());
    for (depth, bytes) in [(61, 16), (62, 40), (253, 40), (254, 12), (300, 12)] {
        let chosen = VirtualNodes::build_for(&Input::new(&comb(depth)), &params, LabelBytes);
        assert_eq!(chosen.unwrap(), bytes, "{depth}");
        let report = Kit::new::<VirtualNodes>().check_document("a comb", &comb(depth));
        report.assert_passed();
        assert!(report.skipped.is_empty());
    }
}

#[test]
fn the_parent_formula_takes_a_division_a_level_and_the_powers_one() {
    for (spec, divisions) in [("virtual-nodes", 1), ("virtual-nodes:climb=parents", 7)] {
        let params = spec.parse::<SchemeSpec>().unwrap().params(&VirtualNodes::description());
        let scheme = Ranks::<Wide>::build(&Input::new(&comb(10)), &params.unwrap()).unwrap();
        let counter = Counter::default();
        let above = scheme.ancestor(scheme.label(NodeId::new(19), Off), 7, &counter);
        assert_eq!(scheme.node(above.unwrap().unwrap(), Off), NodeId::new(5));
        assert_eq!(counter.work().reconstructions, divisions);
    }
}

#[test]
fn ranks_that_outgrow_the_limit_are_refused() {
    let document = comb(10_000);
    let input = Input::new(&document).with_memory_limit(8 << 20);
    let refusal = build_with_defaults::<Ranks<Unbounded>>(&input).unwrap_err();
    assert!(matches!(refusal, BuildError::MemoryLimit { .. }));
}

#[test]
fn insertions_take_virtual_places_until_a_node_has_k_children() {
    // k is 3: c is 6, so its children are 17 to 19, and theirs start at 50.
    let document = Document::parse("<a><b/><c><e><f/></e></c><d/></a>").unwrap();
    let mut scheme: Ranks<Wide> = build_with_defaults(&Input::new(&document)).unwrap();
    let mut editable = EditableDocument::new(&document);
    let [b, c, e, f] = [2, 3, 4, 5].map(NodeId::new);
    for (expected, ranks) in [
        (Ok(Updated::InPlace), ["18", "53"]),
        (Ok(Updated::InPlace), ["19", "56"]),
        (Err(UpdateError::Overflow), ["19", "56"]),
    ] {
        let Insertion { place, nodes, .. } =
            editable.insert(Anchor::FirstIn(c), &document, b).unwrap();
        assert_eq!(scheme.insert(place.map(|node| scheme.label(node, Off)), &nodes), expected);
        assert_eq!([e, f].map(|node| scheme.notation(scheme.label(node, Off))), ranks);
    }
}
