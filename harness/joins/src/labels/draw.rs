//! Batches drawn from a document.

use std::num::NonZeroUsize;

use labelmark_document::{Document, NodeId, NodeKind, Tree};
use labelmark_trait::Axis;

use super::oracle::{along, sibling};
use super::{Batch, Name, Operation, Relation, Test};
use crate::derive::Random;

/// The first part of each experiment's id.
pub const FAMILIES: [&str; 4] = ["decide", "reconstruct", "step", "retrieve"];

/// A step on `following` or `preceding` returns half the document, so it gets this many times
/// fewer context nodes.
const WIDE_AXIS_SHARE: usize = 16;

/// The elements that a level needs in order to count as the deep one.
const DEEP_LEVEL_ELEMENTS: usize = 10;

/// The draws that are made for each node wanted, when not every node will do.
const ATTEMPTS: usize = 20;

const LEVEL: &str = "level of the node";
const DISTANCE: &str = "distance";

/// How much to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    /// The decisions or reconstructions in a batch.
    pub operations: NonZeroUsize,
    /// The context nodes in a batch of steps.
    pub contexts: NonZeroUsize,
    /// The most points on a curve.
    pub points: NonZeroUsize,
}

/// A place on a curve.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Point {
    /// What is varied.
    pub parameter: &'static str,
    /// Its value.
    pub x: u32,
}

/// A batch with its name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Experiment {
    /// Such as `reconstruct/parent/level/4`.
    pub id: String,
    /// What is done, in words. The points of a curve share it.
    pub title: String,
    /// The step or path in XPath, if it is one.
    pub query: Option<String>,
    /// Its place on a curve, if it has one.
    pub point: Option<Point>,
    /// The operation and its nodes.
    pub batch: Batch,
}

/// Every experiment that the document allows. Each has its own random draws, so none depends on
/// which others there are.
pub fn draw(document: &Document, scale: Scale, seed: u64) -> Vec<Experiment> {
    let Document { tree, content, .. } = document;
    let mut levels = vec![Vec::new(); tree.height() as usize + 1];
    let elements: Vec<_> = tree.nodes().filter(|&n| content.kind(n) == NodeKind::Element).collect();
    elements.iter().for_each(|&element| levels[tree.level(element) as usize].push(element));
    while levels.pop_if(|level| level.is_empty()).is_some() {}
    let deepest = |least| levels.iter().rposition(|level| level.len() >= least);
    let Some(deep) = deepest(DEEP_LEVEL_ELEMENTS).or(deepest(1)) else { return Vec::new() };

    let source = Source { document, tree, elements, levels, deep: deep as u32, scale, seed };
    let mut experiments = Vec::new();
    source.decisions(&mut experiments);
    source.reconstructions(&mut experiments);
    source.steps(&mut experiments);
    source.retrievals(&mut experiments);
    experiments.retain(|experiment| experiment.batch.operations() > 0);
    experiments
}

fn on_curve(id: &str, title: &str, parameter: &'static str, x: u32, batch: Batch) -> Experiment {
    let point = Some(Point { parameter, x });
    Experiment { id: format!("{id}/{x}"), title: title.into(), query: None, point, batch }
}

struct Source<'a> {
    document: &'a Document,
    tree: &'a Tree,
    elements: Vec<NodeId>,
    /// The elements of each level, up to the last that has any.
    levels: Vec<Vec<NodeId>>,
    /// The level that distances are measured from.
    deep: u32,
    scale: Scale,
    seed: u64,
}

impl Source<'_> {
    /// The first, the last, and evenly spread others of these values; if only one, the last.
    fn spread(&self, values: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let (values, points) = (Vec::from_iter(values), self.scale.points.get());
        let Some(last) = values.len().checked_sub(1).filter(|&last| last >= points) else {
            return values;
        };
        (0..points).rev().map(|back| values[last - back * last / (points - 1).max(1)]).collect()
    }

    fn levels(&self) -> Vec<u32> {
        self.spread(2..self.levels.len() as u32)
    }

    /// `wanted` nodes of the pool, each with what `partner` finds for it; or none. Every batch of
    /// a curve must be as long as the others, so nodes may repeat.
    fn pairs(
        &self,
        pool: &[NodeId],
        wanted: usize,
        mut partner: impl FnMut(NodeId, &mut Random) -> Option<NodeId>,
    ) -> (Vec<NodeId>, Vec<NodeId>) {
        let mut random = Random::new(self.seed);
        let draws = (0..wanted.saturating_mul(ATTEMPTS)).filter_map(|_| {
            let node = random.pick(pool)?;
            Some((node, partner(node, &mut random)?))
        });
        let found: Vec<_> = draws.take(wanted).collect();
        found.into_iter().cycle().take(wanted).unzip()
    }

    fn at_level(
        &self,
        level: u32,
        operation: Operation,
        partner: impl FnMut(NodeId, &mut Random) -> Option<NodeId>,
    ) -> Batch {
        let pool = &self.levels[level as usize];
        let (nodes, partners) = self.pairs(pool, self.scale.operations.get(), partner);
        let needs_partners = matches!(operation, Operation::Decide(_) | Operation::Sibling(_));
        Batch::new(operation, &nodes, if needs_partners { &partners } else { &[] })
    }

    /// Half the pairs are related. The others take the like relative of another node of the same
    /// level, so that the level alone decides nothing.
    fn decisions(&self, out: &mut Vec<Experiment>) {
        let tree = self.tree;
        let decide = |relation, level: u32, distance: Option<u32>| {
            self.at_level(level, Operation::Decide(relation), |node, random| {
                let other = random.pick(&self.levels[level as usize])?;
                let of = if random.below(2) == 0 { node } else { other };
                let up =
                    distance.map_or_else(|| random.below(level as usize - 1), |d| d as usize - 1);
                Some(match relation {
                    Relation::Order | Relation::Following => other,
                    Relation::Ancestor => tree.ancestors(of).nth(up)?,
                    Relation::Parent => tree.parent(of)?,
                    Relation::NextSibling => sibling(tree, of, -1).unwrap_or(other),
                    Relation::FollowingSibling => {
                        let far = sibling(tree, of, -1 - random.below(4) as i32);
                        far.or_else(|| sibling(tree, of, -1)).unwrap_or(other)
                    }
                })
            })
        };
        for &relation in Relation::ALL {
            let (id, title) = (format!("decide/{relation}/level"), format!("Deciding {relation}"));
            for level in self.levels() {
                out.push(on_curve(&id, &title, LEVEL, level, decide(relation, level, None)));
            }
        }
        let title = format!("Deciding ancestor from level {}", self.deep);
        for distance in self.spread(1..self.deep) {
            let batch = decide(Relation::Ancestor, self.deep, Some(distance));
            out.push(on_curve("decide/ancestor/distance", &title, DISTANCE, distance, batch));
        }
    }

    fn reconstructions(&self, out: &mut Vec<Experiment>) {
        let tree = self.tree;
        for (name, title, operation) in [
            ("parent", "Reconstructing the parent", Operation::Parent),
            ("sibling", "Reconstructing the sibling before", Operation::Sibling(-1)),
            ("level", "Finding the level", Operation::Level),
            ("subtree-size", "Finding the size of the subtree", Operation::SubtreeSize),
        ] {
            for level in self.levels() {
                let batch = self.at_level(level, operation.clone(), |node, _| match operation {
                    Operation::Sibling(offset) => sibling(tree, node, offset),
                    _ => Some(node),
                });
                out.push(on_curve(
                    &format!("reconstruct/{name}/level"),
                    title,
                    LEVEL,
                    level,
                    batch,
                ));
            }
        }
        let title = format!("Reconstructing an ancestor from level {}", self.deep);
        for distance in self.spread(1..self.deep) {
            let batch = self.at_level(self.deep, Operation::Ancestor(distance), |n, _| Some(n));
            out.push(on_curve("reconstruct/ancestor/distance", &title, DISTANCE, distance, batch));
        }

        // One family serves every distance, so that nothing else varies along the curve.
        let widest = self.elements.iter().max_by_key(|&&parent| tree.children(parent).count());
        let family: Vec<_> = widest.into_iter().flat_map(|&p| tree.children(p)).collect();
        let powers = (0..15).map(|power| 1 << power).filter(|&d| (d as usize) < family.len());
        for distance in self.spread(powers) {
            let pool = &family[..family.len() - distance as usize];
            let (nodes, partners) = self.pairs(pool, self.scale.operations.get(), |node, _| {
                Some(family[family.binary_search(&node).ok()? + distance as usize])
            });
            let batch = Batch::new(Operation::Sibling(distance as i32), &nodes, &partners);
            let title = "Reconstructing a later sibling";
            out.push(on_curve("reconstruct/sibling/distance", title, DISTANCE, distance, batch));
        }
    }

    /// From elements whose axis has an element. The name is the one that the steps meet most.
    fn steps(&self, out: &mut Vec<Experiment>) {
        let content = &self.document.content;
        for axis in Axis::ALL {
            let elements = |node| {
                along(self.tree, node, axis).filter(|&at| content.kind(at) == NodeKind::Element)
            };
            let share = match axis {
                Axis::Following | Axis::Preceding => WIDE_AXIS_SHARE,
                _ => 1,
            };
            let wanted = self.scale.contexts.get().div_ceil(share);
            let (nodes, _) = self.pairs(&self.elements, wanted, |node, _| elements(node).next());
            let mut met = vec![0u64; content.names().tag_count()];
            let reached = nodes.iter().flat_map(|&node| elements(node));
            reached.for_each(|at| met[content.tag(at).index()] += 1);
            let Some(tag) = content.names().tags().max_by_key(|tag| met[tag.index()]) else {
                continue;
            };
            let named = ("name", content.names().local(tag), Test::Named(Name::of(tag)));
            for (kind, written, test) in [("any", "*", Test::Element), named] {
                out.push(Experiment {
                    id: format!("step/{}/{kind}", axis.name()),
                    title: "One step from each context node in turn".into(),
                    query: Some(format!("{}::{written}", axis.name())),
                    point: None,
                    batch: Batch::new(Operation::Step(axis, test), &nodes, &[]),
                });
            }
        }
    }

    fn retrievals(&self, out: &mut Vec<Experiment>) {
        let Document { tree, content, .. } = self.document;
        let single = |operation, node| Batch::new(operation, &[node], &[]);

        let mut sizes = Vec::new();
        for power in self.spread(1..=tree.node_count().ilog10() + 1) {
            let off = |node: &&NodeId| u64::from(tree.size(**node)).abs_diff(10u64.pow(power));
            let Some(&top) = self.elements.iter().min_by_key(off) else { continue };
            let size = tree.size(top);
            if size > 0 && !sizes.contains(&size) {
                sizes.push(size);
                let batch = single(Operation::Step(Axis::Descendant, Test::Node), top);
                let title = "Retrieving a subtree";
                out.push(on_curve("retrieve/subtree/size", title, "nodes below", size, batch));
            }
        }

        for level in self.levels() {
            let batch = single(Operation::DescendantsAt(level), NodeId::ROOT);
            out.push(on_curve("retrieve/level", "Retrieving a whole level", "level", level, batch));
        }

        let deep = &self.levels[self.deep as usize];
        let title = format!("Retrieving the ancestors of a node at level {}", self.deep);
        for percent in self.spread((0..=100).step_by(10)) {
            let node = deep[percent as usize * (deep.len() - 1) / 100];
            let batch = single(Operation::Step(Axis::Ancestor, Test::Node), node);
            let parameter = "place of the node in its level (%)";
            out.push(on_curve("retrieve/ancestors/place", &title, parameter, percent, batch));
        }

        let Some(end) = Random::new(self.seed).pick(deep) else { return };
        let upwards = std::iter::once(end).chain(tree.ancestors(end));
        let mut tags: Vec<_> = upwards.take(self.deep as usize).map(|at| content.tag(at)).collect();
        tags.reverse();
        for length in self.spread(1..=self.deep) {
            let suffix = &tags[tags.len() - length as usize..];
            let names: Vec<_> = suffix.iter().map(|&tag| content.names().local(tag)).collect();
            let operation = Operation::Suffix(suffix.iter().copied().map(Name::of).collect());
            let (title, batch) = ("Retrieving a suffix path", single(operation, NodeId::ROOT));
            let experiment = on_curve("retrieve/suffix/length", title, "steps", length, batch);
            out.push(Experiment { query: Some(format!("//{}", names.join("/"))), ..experiment });
        }
    }
}
