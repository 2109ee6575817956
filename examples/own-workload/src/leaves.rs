//! The workload `leaves`: the elements that have no element below them.

use labelmark::api::{Meter, NodeTest, Off, Plugin, Receiver, Scheme};
use labelmark::bench::{Case, CaseSource, Error, Failure, Measurement, WorkerContext, Workload};
use labelmark::document::{Document, NodeId, NodeKind};
use labelmark::engine::{Compiled, Counting};
use labelmark::results::Row;
use serde::{Deserialize, Serialize};

/// The algorithm, written once for all schemes. In document order, an element's descendants come
/// straight after it.
fn leaves<S: Scheme>(scheme: &S, meter: impl Meter) -> Vec<NodeId> {
    let elements = scheme.scan(NodeTest::Kind(NodeKind::Element), meter);
    meter.read(&elements);
    let has_none_below = |&(at, &element): &(usize, &S::Label)| {
        elements.get(at + 1).is_none_or(|&next| !scheme.is_ancestor(element, next, meter))
    };
    let found = elements.iter().enumerate().filter(has_none_below);
    found.map(|(_, &leaf)| scheme.node(leaf, meter)).collect()
}

/// That algorithm with a built scheme, whose type is forgotten.
type Finder = Box<dyn Fn(Counting<'_>) -> Vec<NodeId>>;

/// Turns a built scheme of any type into a [`Finder`].
#[derive(Default)]
struct IntoFinder;

impl Receiver for IntoFinder {
    type Output = Finder;

    fn receive<S: Scheme>(self, scheme: S) -> Finder {
        Box::new(move |counting| match counting {
            Counting::Off => leaves(&scheme, Off),
            Counting::Into(counter) => leaves(&scheme, counter),
        })
    }
}

/// The section `[leaves]` of a suite, which has no keys of its own.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Leaves {}

impl Workload for Leaves {
    const NAME: &'static str = "leaves";
    type Task = ();
    /// The positions of the leaves.
    type Expected = Vec<u32>;
    type Fixture = Finder;

    fn compile<P: Plugin>(scheme: &mut Compiled) {
        scheme.add::<P, IntoFinder>();
    }

    fn cases(&self, _: &CaseSource<'_>) -> Result<Vec<Case<()>>, Error> {
        Ok(vec![Case::new("all", ()).query("//*[not(*)]")])
    }

    fn expect(&self, (): &(), document: &Document) -> Result<Vec<u32>, Failure> {
        let is_element = |node: &NodeId| document.content.kind(*node) == NodeKind::Element;
        let is_leaf =
            |node: &NodeId| !document.tree.children(*node).any(|child| is_element(&child));
        Ok(document.tree.nodes().filter(is_element).filter(is_leaf).map(NodeId::get).collect())
    }

    fn set_up(&self, worker: &mut WorkerContext) -> Result<Finder, Failure> {
        worker.indexed_for::<IntoFinder>().map(|(finder, _content)| finder)
    }

    fn measure(
        &self,
        find: &mut Finder,
        (): &(),
        expected: &Vec<u32>,
        measurement: &mut Measurement<'_>,
    ) -> Result<(), Failure> {
        let check = |found: Vec<NodeId>, row: &mut Row| {
            row.results = Some(found.len() as u64);
            row.position_sum = Some(found.iter().map(|leaf| u64::from(leaf.get())).sum());
            if found.iter().map(|leaf| leaf.get()).eq(expected.iter().copied()) {
                return Ok(());
            }
            Err(Failure::Wrong(format!("{} leaves, expected {}", found.len(), expected.len())))
        };
        measurement.time(|| find(Counting::Off), check)?;
        measurement.count(|counter| check(find(Counting::Into(counter)), &mut Row::default()))
    }
}
