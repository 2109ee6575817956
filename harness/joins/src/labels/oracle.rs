//! The answers to a batch, by walking the tree.

use labelmark_document::{Document, NodeId, Tree};
use labelmark_trait::Axis;

use super::{Batch, Operation, Relation, record};
use crate::Digest;

/// The right answers.
pub fn digest(document: &Document, batch: &Batch) -> Digest {
    let Document { tree, content, .. } = document;
    let mut digest = Digest::default();
    for (index, node) in batch.nodes.iter().copied().map(NodeId::new).enumerate() {
        let keys = |nodes: &mut dyn Iterator<Item = NodeId>| nodes.map(NodeId::get).collect();
        let answer: Vec<u32> = match &batch.operation {
            Operation::Decide(relation) => {
                vec![holds(tree, *relation, NodeId::new(batch.partners[index]), node).into()]
            }
            Operation::Parent => keys(&mut tree.parent(node).into_iter()),
            Operation::Ancestor(distance) => {
                keys(&mut tree.ancestors(node).skip(*distance as usize - 1).take(1))
            }
            Operation::Sibling(offset) => keys(&mut sibling(tree, node, *offset).into_iter()),
            Operation::Level => vec![tree.ancestors(node).count() as u32],
            Operation::SubtreeSize => vec![tree.size(node)],
            Operation::Step(axis, test) => {
                let test = test.resolve(content.names());
                keys(&mut along(tree, node, *axis).filter(|&at| test.matches(content.tag(at))))
            }
            Operation::DescendantsAt(distance) => {
                let level = tree.level(node) + distance;
                keys(&mut tree.descendants(node).filter(|&at| tree.level(at) == level))
            }
            Operation::Suffix(names) => keys(&mut tree.nodes().filter(|&at| {
                let upwards = std::iter::once(at).chain(tree.ancestors(at)).take(names.len());
                upwards.map(|at| content.tag(at).index()).eq(names.iter().rev().map(|name| name.0))
            })),
        };
        record(&mut digest, index, answer.into_iter());
    }
    digest
}

fn holds(tree: &Tree, relation: Relation, a: NodeId, b: NodeId) -> bool {
    let is_ancestor = || tree.ancestors(b).any(|above| above == a);
    match relation {
        Relation::Order => a < b,
        Relation::Ancestor => is_ancestor(),
        Relation::Parent => tree.parent(b) == Some(a),
        Relation::Following => a < b && !is_ancestor(),
        Relation::FollowingSibling => a < b && tree.parent(a) == tree.parent(b),
        Relation::NextSibling => sibling(tree, a, 1) == Some(b),
    }
}

fn next_sibling(tree: &Tree, node: NodeId) -> Option<NodeId> {
    let next = NodeId::new(node.get() + tree.size(node) + 1);
    (next.index() < tree.node_count() && tree.parent(next) == tree.parent(node)).then_some(next)
}

fn previous_sibling(tree: &Tree, node: NodeId) -> Option<NodeId> {
    let before = NodeId::new(node.get().checked_sub(1)?);
    let upwards = std::iter::once(before).chain(tree.ancestors(before));
    upwards.take_while(|&at| tree.level(at) >= tree.level(node)).last()
}

pub(super) fn sibling(tree: &Tree, node: NodeId, offset: i32) -> Option<NodeId> {
    let neighbour = if offset < 0 { previous_sibling } else { next_sibling };
    (0..offset.unsigned_abs()).try_fold(node, |at, _| neighbour(tree, at))
}

/// The nodes on an axis, in document order.
pub(super) fn along(
    tree: &Tree,
    node: NodeId,
    axis: Axis,
) -> Box<dyn Iterator<Item = NodeId> + '_> {
    let ancestors = || tree.ancestors(node).collect::<Vec<_>>().into_iter().rev();
    let siblings = tree.parent(node).into_iter().flat_map(|parent| tree.children(parent));
    let last = |at: NodeId| at.get() + tree.size(at);
    match axis {
        Axis::Itself => Box::new([node].into_iter()),
        Axis::Child => Box::new(tree.children(node)),
        Axis::Parent => Box::new(tree.parent(node).into_iter()),
        Axis::Descendant => Box::new(tree.descendants(node)),
        Axis::DescendantOrSelf => Box::new([node].into_iter().chain(tree.descendants(node))),
        Axis::Ancestor => Box::new(ancestors()),
        Axis::AncestorOrSelf => Box::new(ancestors().chain([node])),
        Axis::FollowingSibling => {
            Box::new(std::iter::successors(next_sibling(tree, node), |&at| next_sibling(tree, at)))
        }
        Axis::PrecedingSibling => Box::new(siblings.take_while(move |&at| at != node)),
        Axis::Following => Box::new((last(node) + 1..tree.node_count() as u32).map(NodeId::new)),
        Axis::Preceding => {
            Box::new((0..node.get()).map(NodeId::new).filter(move |&at| last(at) < node.get()))
        }
    }
}
