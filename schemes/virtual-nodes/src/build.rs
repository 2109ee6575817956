//! The complete tree, and the ranks of the real nodes in it.

use labelmark_document::{NodeId, NodeKind};
use labelmark_trait::{
    BuildError, Description, Footprint, Input, NameLists, NodeTest, Off, Params, Plugin, Receiver,
    heap_bytes,
};
use labelmark_wide::{Divisor, Integer, Narrow, Unbounded, Wide, Width};

use crate::Label;
use crate::description::{Climb, description};
use crate::label::Level;

/// Virtual Nodes, with the narrowest numbers that hold the document.
#[derive(Debug)]
#[non_exhaustive]
pub struct VirtualNodes;

/// A document's ranks in the complete tree, at one width.
#[derive(Debug)]
pub struct Ranks<W: Width> {
    pub(crate) lists: NameLists<Label<W::Number>>,
    pub(crate) keys: KeyMap<W::Number>,
    pub(crate) width: W,
    /// By level.
    pub(crate) levels: Vec<Level<W::Value>>,
    pub(crate) climb: Climb,
}

/// Two tests that every node passes exactly one of.
pub(crate) const EVERY_NODE: [NodeTest; 2] = [NodeTest::Node, NodeTest::Kind(NodeKind::Attribute)];

/// The way from a key to its label.
#[derive(Debug)]
pub(crate) enum KeyMap<N> {
    Rows(Vec<Row>),
    /// Whole labels, once updates move the rows.
    Labels(Vec<Label<N>>),
}

/// Where a node's label is in the lists of [`EVERY_NODE`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Row {
    Node(u32),
    Attribute(u32),
}

/// The complete tree that holds a document.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) fan_out: u64,
    pub(crate) height: u32,
}

impl Shape {
    pub(crate) fn new(input: &Input<'_>) -> Self {
        let tree = input.tree;
        let fan_out = tree.nodes().map(|node| tree.children(node).count()).fold(1, usize::max);
        // Level 1 is tabulated even for a lone root, because its size is the fan-out.
        Self { fan_out: fan_out as u64, height: tree.height().max(1) }
    }

    /// Enough bits for every rank down to `level`. The levels sum to a geometric series, or with
    /// a fan-out of 1 to a node count.
    pub(crate) fn bits(self, level: u32) -> u64 {
        const ROUNDING: f64 = 1e-3;
        if self.fan_out == 1 {
            return u32::BITS.into();
        }
        let k = self.fan_out as f64;
        (f64::from(level) * k.log2() + (k / (k - 1.0)).log2() + ROUNDING) as u64 + 1
    }
}

/// Tabulates the levels down to the height of the shape.
pub(crate) fn extend_levels<V: Integer>(levels: &mut Vec<Level<V>>, shape: Shape) {
    for above in levels.len() - 1..shape.height as usize {
        let Level { first, size } = &levels[above];
        let (first, size) = (first.plus(size.value()), size.value().times(&shape.fan_out.into()));
        // A clone has no spare capacity.
        levels.push(Level { first: first.clone(), size: Divisor::new(size.clone()) });
    }
}

impl Plugin for VirtualNodes {
    fn description() -> Description {
        description()
    }

    fn build_for<R: Receiver>(
        input: &Input<'_>,
        params: &Params,
        receiver: R,
    ) -> Result<R::Output, BuildError> {
        let shape = Shape::new(input);
        let bits = shape.bits(shape.height);
        Ok(if Narrow::holds(bits) {
            receiver.receive(Ranks::<Narrow>::new(input, shape, params)?)
        } else if Wide::holds(bits) {
            receiver.receive(Ranks::<Wide>::new(input, shape, params)?)
        } else {
            receiver.receive(Ranks::<Unbounded>::new(input, shape, params)?)
        })
    }
}

impl<W: Width> Ranks<W> {
    pub(crate) fn new(
        input: &Input<'_>,
        shape: Shape,
        params: &Params,
    ) -> Result<Self, BuildError> {
        let climb = params.get("climb")?;
        let Input { tree, content, .. } = input;
        let (bits, most) = (shape.bits(shape.height), W::Value::BITS);
        if !W::holds(bits) {
            let cause = format!("the virtual nodes need {bits} bits, not {most}");
            return Err(BuildError::Unsupported(cause));
        }
        let listed = (3 * size_of::<Label<W::Number>>() + size_of::<Row>()) as u64;
        let pooled = |level| W::pooled_bytes(shape.bits(level));
        let nodes = tree.nodes().map(|node| listed + pooled(tree.level(node)));
        let tables = (0..=shape.height).map(|level| 2 * pooled(level));
        input.reserve(nodes.chain(tables).fold(0, u64::saturating_add))?;

        let one = W::Value::from(1);
        let mut levels = Vec::with_capacity(shape.height as usize + 1);
        levels.push(Level { first: one.clone(), size: Divisor::new(one.clone()) });
        extend_levels(&mut levels, shape);

        let (mut width, mut rows) = (W::default(), Vec::with_capacity(tree.node_count()));
        // The latest rank on each level, down to that of the last node.
        let mut open: Vec<W::Value> = Vec::new();
        let mut attributes = 0;
        let lists = NameLists::new(content, |node: NodeId| {
            let level = tree.level(node);
            let rank = match (open.get(level as usize), open.last()) {
                (Some(left), _) => left.plus(&one),
                (None, Some(parent)) => levels[1].first_below(parent),
                (None, None) => one.clone(),
            };
            open.truncate(level as usize);
            open.push(rank.clone());
            let is_attribute = content.kind(node) == NodeKind::Attribute;
            let others = rows.len() as u32 - attributes;
            rows.push(if is_attribute { Row::Attribute(attributes) } else { Row::Node(others) });
            attributes += u32::from(is_attribute);
            Label::stored(width.keep(rank), level, node)
        });
        Ok(Self { lists, keys: KeyMap::Rows(rows), width, levels, climb })
    }

    pub(crate) fn fan_out(&self) -> u64 {
        self.levels[1].size.value().low_word()
    }

    pub(crate) fn measure(&self) -> Footprint {
        let keys = match &self.keys {
            KeyMap::Rows(rows) => heap_bytes(rows),
            KeyMap::Labels(labels) => heap_bytes(labels),
        };
        let labels = EVERY_NODE.into_iter().flat_map(|test| self.lists.get(test, Off));
        let digits = self.levels.iter().map(|l| l.first.heap_bytes() + l.size.value().heap_bytes());
        let footprint = Footprint::new(labels.map(|label| self.rank(label).bits()).collect())
            .structure("name lists", self.lists.bytes())
            .structure("level table", heap_bytes(&self.levels) + digits.sum::<u64>())
            .auxiliary("key map", keys)
            .count("fan-out", self.fan_out());
        self.width.measure(footprint)
    }
}
