//! A batch, on the labels of a scheme.

use labelmark_document::{Names, NodeId, NodeKind};
use labelmark_trait::{
    Axis, Edge, Meter, NodeTest, Nodes, Off, PathStep, Scheme, Selection, Unsupported, algorithms,
};

use super::{Batch, Operation, Relation, record};
use crate::Digest;

/// A batch whose nodes have been turned into labels.
#[derive(Debug)]
pub struct Probe<'a, S: Scheme> {
    scheme: &'a S,
    operation: &'a Operation,
    /// The operation's node tests.
    path: Vec<PathStep>,
    nodes: Vec<S::Label>,
    partners: Vec<S::Label>,
    is_unordered: bool,
}

/// What a [`Probe`] returned: labels, which [`Probe::digest`] turns into keys outside the timer.
#[derive(Debug)]
pub struct Answers<L>(Form<L>);

#[derive(Debug)]
enum Form<L> {
    Numbers(Vec<u32>),
    Labels(Vec<Option<L>>),
    Lists(Vec<Vec<L>>),
}

fn path(operation: &Operation, names: &Names) -> Vec<PathStep> {
    let tests = match operation {
        Operation::Step(_, test) => vec![test.resolve(names)],
        Operation::Suffix(suffix) => suffix.iter().map(|name| name.test(names)).collect(),
        _ => Vec::new(),
    };
    let edges = std::iter::once(Edge::Descendant).chain(std::iter::repeat(Edge::Child));
    edges.zip(tests).map(|(edge, test)| PathStep { edge, test }).collect()
}

/// Writes into a vector that is already there, so that the loop is the operation and a store.
#[inline]
fn fill<I, T: Clone + Default>(
    inputs: impl ExactSizeIterator<Item = I>,
    operation: impl Fn(I) -> Result<T, Unsupported>,
) -> Result<Vec<T>, Unsupported> {
    let mut answers = vec![T::default(); inputs.len()];
    for (answer, input) in answers.iter_mut().zip(inputs) {
        *answer = operation(input)?;
    }
    Ok(answers)
}

impl<'a, S: Scheme> Probe<'a, S> {
    /// Looks up the labels.
    ///
    /// # Panics
    ///
    /// If the batch was drawn from another document.
    pub fn new(scheme: &'a S, batch: &'a Batch, names: &Names) -> Self {
        let [nodes, partners] = [&batch.nodes, &batch.partners]
            .map(|keys| keys.iter().map(|&key| scheme.label(NodeId::new(key), Off)).collect());
        let Batch { ref operation, is_unordered, .. } = *batch;
        Self { scheme, operation, path: path(operation, names), nodes, partners, is_unordered }
    }

    /// The scheme.
    #[doc(hidden)]
    pub fn scheme(&self) -> &'a S {
        self.scheme
    }

    /// The same, run through another scheme that answers for this one. `labels` gives its view of a list.
    #[doc(hidden)]
    pub fn through<'b, T: Scheme>(
        &'b self,
        scheme: &'b T,
        labels: fn(&[S::Label]) -> &[T::Label],
    ) -> Probe<'b, T> {
        let Self { operation, is_unordered, .. } = *self;
        let [nodes, partners] = [&self.nodes, &self.partners].map(|list| labels(list).to_vec());
        Probe { scheme, operation, path: self.path.clone(), nodes, partners, is_unordered }
    }

    /// Applies the operation to each node.
    pub fn run(&self, meter: impl Meter) -> Result<Answers<S::Label>, Unsupported> {
        let (scheme, nodes) = (self.scheme, self.nodes.iter().copied());
        Ok(Answers(match *self.operation {
            Operation::Decide(relation) => Form::Numbers(self.decide(relation, meter)?),
            Operation::Level => Form::Numbers(fill(nodes, |n| scheme.level(n, meter))?),
            Operation::SubtreeSize => {
                Form::Numbers(fill(nodes, |n| scheme.subtree_size(n, meter))?)
            }
            Operation::Parent => Form::Labels(fill(nodes, |n| scheme.parent(n, meter))?),
            Operation::Ancestor(i) => Form::Labels(fill(nodes, |n| scheme.ancestor(n, i, meter))?),
            Operation::Sibling(i) => Form::Labels(fill(nodes, |n| scheme.sibling(n, i, meter))?),
            _ => Form::Lists(nodes.map(|node| self.retrieve(node, meter)).collect()),
        }))
    }

    fn decide(&self, relation: Relation, meter: impl Meter) -> Result<Vec<u32>, Unsupported> {
        let (s, pairs) = (self.scheme, self.partners.iter().zip(&self.nodes));
        match relation {
            Relation::Order => fill(pairs, |(&a, &b)| Ok(s.order(a, b, meter).is_lt().into())),
            Relation::Ancestor => fill(pairs, |(&a, &b)| Ok(s.is_ancestor(a, b, meter).into())),
            Relation::Parent => fill(pairs, |(&a, &b)| Ok(s.is_parent(a, b, meter).into())),
            Relation::Following => fill(pairs, |(&a, &b)| Ok(s.is_following(a, b, meter).into())),
            Relation::FollowingSibling => {
                fill(pairs, |(&a, &b)| Ok(s.is_following_sibling(a, b, meter)?.into()))
            }
            Relation::NextSibling => {
                fill(pairs, |(&a, &b)| Ok(s.is_next_sibling(a, b, meter)?.into()))
            }
        }
    }

    /// A stretch of an index is copied: pointing at it would retrieve nothing.
    fn retrieve(&self, node: S::Label, meter: impl Meter) -> Vec<S::Label> {
        let scheme = self.scheme;
        if self.is_unordered {
            let selection = match *self.operation {
                Operation::Step(..) => Selection::Descendants(node),
                Operation::DescendantsAt(distance) => Selection::DescendantsAt(node, distance),
                _ => Selection::Path(&self.path),
            };
            let mut out = Vec::new();
            if scheme.stream(selection, meter, |label| out.push(label)).is_ok() {
                return out;
            }
        }
        let list = match *self.operation {
            Operation::Step(axis, _) => scheme.step(&[node], axis, self.path[0].test, meter),
            Operation::DescendantsAt(distance) => scheme
                .descendants_at(node, distance, meter)
                .unwrap_or_else(|_| self.level_by_steps(node, distance, meter)),
            _ => scheme.match_path(&self.path, meter).unwrap_or_else(|_| self.path_by_steps(meter)),
        };
        meter.read(&list);
        list.into_owned()
    }

    fn path_by_steps(&self, meter: impl Meter) -> Nodes<'a, S::Label> {
        let mut nodes = self.scheme.scan(self.path[0].test, meter);
        for step in &self.path[1..] {
            nodes = self.scheme.step(&nodes, Axis::Child, step.test, meter);
        }
        nodes
    }

    fn level_by_steps(
        &self,
        node: S::Label,
        distance: u32,
        meter: impl Meter,
    ) -> Nodes<'a, S::Label> {
        meter.fallback();
        let children = |of: &[S::Label], test| self.scheme.step(of, Axis::Child, test, meter);
        let mut parents = Nodes::from(vec![node]);
        for _ in 1..distance {
            parents = children(&parents, NodeTest::Kind(NodeKind::Element));
        }
        let attributes = children(&parents, NodeTest::Kind(NodeKind::Attribute));
        let others = children(&parents, NodeTest::Node);
        algorithms::union(self.scheme, &attributes, &others, meter).into()
    }

    /// The number and checksum of the answers.
    pub fn digest(&self, Answers(answers): &Answers<S::Label>) -> Digest {
        let (scheme, mut digest) = (self.scheme, Digest::default());
        for index in 0..self.nodes.len() {
            let values = match answers {
                Form::Numbers(numbers) => {
                    record(&mut digest, index, numbers[index..=index].iter().copied());
                    continue;
                }
                Form::Labels(labels) => match self.partners.get(index) {
                    None => scheme.nodes(labels[index].as_slice(), Off),
                    Some(&sibling) => {
                        let is_right = |&label: &_| scheme.order(label, sibling, Off).is_eq();
                        scheme.nodes(
                            labels[index].filter(is_right).and(Some(sibling)).as_slice(),
                            Off,
                        )
                    }
                },
                Form::Lists(lists) if self.is_unordered => {
                    let mut nodes: Vec<_> =
                        lists[index].iter().map(|&it| scheme.node(it, Off)).collect();
                    nodes.sort_unstable();
                    nodes
                }
                Form::Lists(lists) => scheme.nodes(&lists[index], Off),
            };
            record(&mut digest, index, values.into_iter().map(NodeId::get));
        }
        digest
    }
}
