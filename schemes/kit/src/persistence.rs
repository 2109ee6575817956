//! The promise that no insertion ever changes a label.

use std::hash::BuildHasher;

use labelmark_document::{Document, DocumentBuilder, NodeId};
use labelmark_trait::{Axis, NodeTest, Updated};
use rustc_hash::FxBuildHasher;

use crate::call::Method;
use crate::editable::{Anchor, EditableDocument};
use crate::examine::{Built, Examiner};
use crate::guard::guard;
use crate::model::Model;
use crate::report::Stop;
use crate::{Failure, edits};

/// `<r><a/><a/></r>`: the insertions go between the two.
const LEFT: NodeId = NodeId::new(2);

/// Where the insertion with an index goes, given the node inserted before it.
type Spot = fn(u32, NodeId) -> Anchor;

const SPOTS: [(&str, Spot); 3] = [
    ("after one node", |_, _| Anchor::After(LEFT)),
    ("before one node", |_, newest| Anchor::After(newest)),
    ("in zig-zag", |index, newest| {
        if index.is_multiple_of(2) { Anchor::After(newest) } else { Anchor::Before(newest) }
    }),
];

impl Examiner<'_> {
    pub(crate) fn check_persistence(&mut self, count: u32) -> Result<(), Box<Failure>> {
        SPOTS.into_iter().try_for_each(|(name, spot)| {
            let (call, problem) = match self.crowd(count, spot) {
                Ok(()) => return Ok(()),
                Err(Stop::Fault(fault)) => (fault.call, fault.problem),
                Err(Stop::Refused(reason)) => ("build".into(), reason),
            };
            let updates = vec![format!("up to {count} insertions {name}")];
            Err(Box::new(Failure {
                updates,
                ..Failure::general(&self.setting.name, &call, problem)
            }))
        })
    }

    fn crowd(&mut self, count: u32, spot: Spot) -> Result<(), Stop> {
        /// Labels can grow with every insertion, so reading them all would be quadratic. The first
        /// are all watched, and then one in so many.
        const WATCHED: u32 = 97;

        let document = tree("r", &["a", "a"]);
        let mut editable = EditableDocument::new(&document);
        let mut built = Built { twin: None, ..self.build(&document)? };
        let print = |built: &Built, node| {
            let notation = guard(|| built.subject.notation(node));
            notation.map(|it| FxBuildHasher.hash_one(it)).map_err(|it| Stop::at("notation", it))
        };
        let mut watched = Vec::new();
        for node in document.tree.nodes() {
            watched.push((node, print(&built, node)?));
        }
        let mut newest = LEFT;
        for index in 0..count {
            // Some insertions bring a new name, and so a new path.
            let from = tree(&if index % 500 == 7 { format!("n{index}") } else { "a".into() }, &[]);
            let insertion =
                editable.insert(spot(index, newest), &from, edits::document_element(&from));
            let insertion = insertion.map_err(|error| Stop::at("insert", error.to_string()))?;
            match guard(|| built.subject.insert(&insertion)).map_err(|it| Stop::at("insert", it))? {
                Ok(Updated::InPlace) => self.tally.updates += 1,
                other => return Err(Stop::at("insert", format!("number {index} gave {other:?}"))),
            }
            newest = insertion.nodes[0].node;
            if index < WATCHED || index.is_multiple_of(WATCHED) {
                watched.push((newest, print(&built, newest)?));
            }
        }
        for (node, first) in watched {
            if print(&built, node)? != first {
                return Err(Stop::at("insert", format!("changed the label of the key {node}")));
            }
        }
        let now = editable.snapshot();
        let (model, last) = (Model::changed(&now), NodeId::new(count + 3));
        for call in [
            Method::Scan(NodeTest::Node).on(&[], &[]),
            Method::Step(Axis::Following, NodeTest::Node).on(&[NodeId::new(count / 2 + 2)], &[]),
            Method::Step(Axis::Parent, NodeTest::Node).on(&[NodeId::new(count / 2 + 2), last], &[]),
        ] {
            self.ask(&mut built, &model, call)?;
        }
        self.release(built)
    }
}

fn tree(top: &str, children: &[&str]) -> Document {
    let mut builder = DocumentBuilder::default();
    builder.open(top);
    for &child in children {
        builder.open(child);
        builder.close();
    }
    builder.finish()
}
