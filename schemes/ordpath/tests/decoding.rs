//! How many components each operation on prefix labels decodes.

use std::cell::Cell;

use labelmark_dewey::DeweyNumbering;
use labelmark_document::{Document, NodeId, NodeKind};
use labelmark_ordpath::{OrdPath, OrdPathNumbering};
use labelmark_prefix::{Code, Component, Label, Numbering, Ordinal, PrefixScheme, Siblings};
use labelmark_trait::{
    BuildError, Counter, Description, Input, NodeTest, Off, Params, Scheme, SchemeSpec,
};

thread_local!(static DECODED: Cell<u32> = const { Cell::new(0) });

/// A numbering that counts the components whose extent it finds.
struct Counted<N>(N);

impl<N: Numbering> Numbering for Counted<N> {
    fn describe() -> Description {
        N::describe()
    }

    fn new(params: &Params) -> Result<Self, BuildError> {
        N::new(params).map(Self)
    }

    fn siblings(&self) -> Siblings {
        self.0.siblings()
    }

    fn initial(&self, elder: u32) -> Ordinal {
        self.0.initial(elder)
    }

    fn between(&self, left: &[Ordinal], right: &[Ordinal]) -> Vec<Ordinal> {
        self.0.between(left, right)
    }

    fn encode(&self, ordinal: Ordinal) -> Option<Code> {
        self.0.encode(ordinal)
    }

    fn decode(&self, window: u64) -> Ordinal {
        self.0.decode(window)
    }

    fn component(&self, window: u64) -> Component {
        DECODED.set(DECODED.get() + 1);
        self.0.component(window)
    }

    fn last_level(&self, tail: u64) -> Option<u8> {
        self.0.last_level(tail).inspect(|_| DECODED.set(DECODED.get() + 1))
    }

    fn decodes_to_decide(&self) -> bool {
        self.0.decodes_to_decide()
    }
}

/// A chain of 40 elements, keyed by their levels; then 41 beside 40, and 42 beside 3.
struct Chain<N>(PrefixScheme<Counted<N>>);

impl<N: Numbering> Chain<N> {
    fn new(spec: &str) -> Self {
        let xml = "<a>".repeat(40) + "</a><b/>" + &"</a>".repeat(37) + "<c/></a></a>";
        let params = spec.parse::<SchemeSpec>().unwrap().params(&N::describe()).unwrap();
        Self(Scheme::build(&Input::new(&Document::parse(&xml).unwrap()), &params).unwrap())
    }

    fn label(&self, key: u32) -> Label {
        self.0.label(NodeId::new(key), Off)
    }

    /// The key of an ancestor, and the components decoded for it.
    fn ancestor(&self, key: u32, distance: u32) -> (Option<u32>, u32) {
        let (above, count) = decoded(|| self.0.ancestor(self.label(key), distance, Off).unwrap());
        (above.map(|label| self.0.node(label, Off).get()), count)
    }

    fn are_siblings(&self, a: u32, b: u32) -> (bool, u32) {
        decoded(|| self.0.is_following_sibling(self.label(a), self.label(b), Off).unwrap())
    }
}

fn decoded<T>(operation: impl FnOnce() -> T) -> (T, u32) {
    DECODED.set(0);
    (operation(), DECODED.get())
}

#[test]
fn ordpath_decodes_a_label_once_for_an_ancestor() {
    let chain = Chain::<OrdPathNumbering>::new("ordpath");
    assert_eq!(chain.ancestor(12, 1), (Some(11), 12));
    assert_eq!(chain.ancestor(12, 12), (Some(0), 12));
    assert_eq!(chain.ancestor(12, 13), (None, 12));
    assert_eq!(chain.ancestor(40, 32), (Some(8), 40));
    assert_eq!(chain.ancestor(40, 33), (Some(7), 40 + 8));
}

#[test]
fn ordpath_decodes_siblings_only_as_far_as_they_agree() {
    let chain = Chain::<OrdPathNumbering>::new("ordpath");
    assert_eq!(chain.are_siblings(40, 41), (true, 41));
    assert_eq!(chain.are_siblings(40, 42), (false, 3));
    assert_eq!(chain.are_siblings(41, 40), (false, 0));
}

#[test]
fn ordpath_decodes_to_decide_only_when_asked_to() {
    for (spec, count) in [("ordpath", 0), ("ordpath:decide=decoded", 5 + 12)] {
        let chain = Chain::<OrdPathNumbering>::new(spec);
        let is_ancestor = || chain.0.is_ancestor(chain.label(5), chain.label(12), Off);
        assert_eq!(decoded(is_ancestor), (true, count));
    }
}

#[test]
fn dewey_decodes_from_the_right() {
    let chain = Chain::<DeweyNumbering>::new("dewey");
    assert_eq!(decoded(|| chain.0.parent(chain.label(40), Off)).1, 1);
    assert_eq!(chain.ancestor(40, 3), (Some(37), 3));
    assert_eq!(chain.ancestor(4, 5), (None, 4));
    assert_eq!(chain.are_siblings(40, 41), (true, 3));
}

#[test]
fn the_keys_of_many_reconstructed_labels_take_short_searches() {
    let document = Document::parse(&format!("<r>{}</r>", "<a><b/></a>".repeat(1000))).unwrap();
    let scheme: OrdPath = labelmark_trait::build_with_defaults(&Input::new(&document)).unwrap();
    let b = document.content.names().find(NodeKind::Element, "", "b").unwrap();
    let parent = |&label| scheme.parent(label, Off).unwrap().unwrap();
    let parents: Vec<_> = scheme.scan(NodeTest::Tag(b), Off).iter().map(parent).collect();
    let counter = Counter::default();
    let keys = scheme.nodes(&parents, &counter);
    assert!(keys.into_iter().eq((1..=1000).map(|n| NodeId::new(2 * n))));
    // A search of the whole list would take 10 for each.
    assert!(counter.work().comparisons <= 6 * 1000);
}
