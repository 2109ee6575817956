//! The index graph.
//!
//! In a tree, two nodes are k-bisimilar exactly if the last k + 1 tags of their paths agree. So
//! a node's class follows from its parent's class and its own tag.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::num::ParseIntError;
use std::str::FromStr;

use labelmark_document::Tag;
use labelmark_guide::{closure, distinct};
use labelmark_interval::{Cluster, Interval};
use labelmark_trait::{Axis, NodeTest, hash_table_bytes, heap_bytes};
use rustc_hash::{FxHashMap, FxHasher};

/// How many edges of a path its class remembers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum K {
    Edges(u32),
    Max,
}

impl FromStr for K {
    type Err = ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if text == "max" { Ok(Self::Max) } else { text.parse().map(Self::Edges) }
    }
}

/// A node of the index graph: a class of k-bisimilar nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct IndexNode(u32);

impl IndexNode {
    pub(crate) const ROOT: Self = Self(0);

    pub(crate) fn place(self) -> (Cluster, Self) {
        (self.0, self)
    }

    pub(crate) fn clusters(nodes: &[Self]) -> Vec<Cluster> {
        nodes.iter().map(|node| node.0).collect()
    }
}

impl fmt::Display for IndexNode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "&{}", self.0)
    }
}

#[derive(Debug)]
struct Vertex {
    tag: Tag,
    children: Vec<IndexNode>,
    /// The first is older than this node, so following first parents ends at the root.
    parents: Vec<IndexNode>,
}

#[derive(Debug)]
pub(crate) struct IndexGraph {
    k: K,
    vertices: Vec<Vertex>,
    edges: FxHashMap<(IndexNode, Tag), IndexNode>,
    by_tag: Vec<Vec<IndexNode>>,
    /// By the hash of the remembered tags; a collision takes the next free value.
    by_suffix: FxHashMap<u64, IndexNode>,
}

/// The index nodes that a step reaches, ascending, and how many were looked at to find them.
pub(crate) struct Reached {
    pub nodes: Vec<IndexNode>,
    pub visited: u64,
}

impl IndexGraph {
    pub(crate) fn new(k: K) -> Self {
        let (vertices, edges, by_tag, by_suffix) = Default::default();
        let mut graph = Self { k, vertices, edges, by_tag, by_suffix };
        graph.add(Tag::ROOT);
        graph
    }

    /// The class of a node with this tag below a node of that class; added if it is new.
    #[inline]
    pub(crate) fn below(&mut self, parent: IndexNode, tag: Tag) -> IndexNode {
        if let Some(&child) = self.edges.get(&(parent, tag)) {
            return child;
        }
        let child = self.class_of(parent, tag);
        self.connect(parent, child);
        child
    }

    /// Adds an edge, unless it is there.
    #[inline]
    pub(crate) fn connect(&mut self, parent: IndexNode, child: IndexNode) {
        if self.edges.insert((parent, self.tag(child)), child).is_none() {
            self.vertices[parent.0 as usize].children.push(child);
            self.vertices[child.0 as usize].parents.push(parent);
        }
    }

    fn class_of(&mut self, parent: IndexNode, tag: Tag) -> IndexNode {
        let K::Edges(k) = self.k else { return self.add(tag) };
        let wanted = || std::iter::once(tag).chain(self.upward(parent).take(k as usize));
        let mut hasher = FxHasher::default();
        wanted().for_each(|tag| tag.hash(&mut hasher));
        let mut hash = hasher.finish();
        while let Some(&class) = self.by_suffix.get(&hash) {
            if self.upward(class).take((k as usize).saturating_add(1)).eq(wanted()) {
                return class;
            }
            hash = hash.wrapping_add(1);
        }
        let class = self.add(tag);
        self.by_suffix.insert(hash, class);
        class
    }

    /// The tags from a node up; the first k + 1 are those of all its members.
    fn upward(&self, node: IndexNode) -> impl Iterator<Item = Tag> {
        let above = |&node: &IndexNode| self.parents(node).first().copied();
        std::iter::successors(Some(node), above).map(|node| self.tag(node))
    }

    fn add(&mut self, tag: Tag) -> IndexNode {
        let node = IndexNode(self.vertices.len() as u32);
        self.vertices.push(Vertex { tag, children: Vec::new(), parents: Vec::new() });
        self.by_tag.resize_with(self.by_tag.len().max(tag.index() + 1), Vec::new);
        self.by_tag[tag.index()].push(node);
        node
    }

    #[inline]
    pub(crate) fn tag(&self, node: IndexNode) -> Tag {
        self.vertices[node.0 as usize].tag
    }

    fn parents(&self, node: IndexNode) -> &[IndexNode] {
        &self.vertices[node.0 as usize].parents
    }

    pub(crate) fn passing(&self, test: NodeTest) -> Vec<IndexNode> {
        if let NodeTest::Tag(tag) = test {
            return self.by_tag.get(tag.index()).cloned().unwrap_or_default();
        }
        let all = (0..self.vertices.len() as u32).map(IndexNode);
        all.filter(|&node| test.matches(self.tag(node))).collect()
    }

    /// Where a step can lead. A summary has no order, so a horizontal axis can lead anywhere.
    pub(crate) fn step(
        &self,
        from: impl IntoIterator<Item = IndexNode>,
        axis: Axis,
        test: NodeTest,
    ) -> Reached {
        let from = distinct(from);
        let down = |node: IndexNode| self.vertices[node.0 as usize].children.iter().copied();
        let up = |node| self.parents(node).iter().copied();
        let mut nodes = match (axis, test) {
            (Axis::Child, NodeTest::Tag(tag)) => {
                from.iter().filter_map(|&node| self.edges.get(&(node, tag)).copied()).collect()
            }
            (Axis::Child, _) => from.into_iter().flat_map(down).collect(),
            (Axis::Parent, _) => from.into_iter().flat_map(up).collect(),
            (Axis::Descendant, _) if from == [IndexNode::ROOT] => {
                self.passing(test).into_iter().filter(|&node| node != IndexNode::ROOT).collect()
            }
            (Axis::Descendant | Axis::DescendantOrSelf, _) => {
                closure(&from, axis == Axis::DescendantOrSelf, down)
            }
            (Axis::Ancestor | Axis::AncestorOrSelf, _) => {
                closure(&from, axis == Axis::AncestorOrSelf, up)
            }
            _ => self.passing(test),
        };
        nodes.sort_unstable();
        nodes.dedup();
        let visited = nodes.len() as u64;
        nodes.retain(|&node| test.matches(self.tag(node)));
        Reached { nodes, visited }
    }

    /// How many edges a path can have and still be answered without false positives.
    pub(crate) fn precision(&self) -> usize {
        // A graph that is a tree has stopped refining: it is the 1-index.
        match self.k {
            K::Edges(k) if self.edges.len() >= self.vertices.len() => k as usize,
            _ => usize::MAX,
        }
    }

    pub(crate) fn node_count(&self) -> u64 {
        self.vertices.len() as u64
    }

    pub(crate) fn edge_count(&self) -> u64 {
        self.edges.len() as u64
    }

    pub(crate) fn bytes(&self) -> u64 {
        let adjacent = self.vertices.iter().flat_map(|vertex| [&vertex.children, &vertex.parents]);
        adjacent.chain(&self.by_tag).map(heap_bytes).sum::<u64>()
            + heap_bytes(&self.vertices)
            + heap_bytes(&self.by_tag)
            + hash_table_bytes::<((IndexNode, Tag), IndexNode)>(self.edges.capacity())
            + hash_table_bytes::<(u64, IndexNode)>(self.by_suffix.capacity())
    }
}

/// An entry of an extent.
pub type Label = Interval<IndexNode>;
