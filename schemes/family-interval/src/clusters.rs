//! The clusters, and joins with several of them.

use std::borrow::Cow;

use labelmark_document::NodeId;
use labelmark_trait::algorithms::{self, gallop, join_step};
use labelmark_trait::{Axis, BuildError, Input, LabelBits, Meter, Nodes, Scheme, heap_bytes};

use crate::{Cluster, Interval};

/// Every node's interval, in one cluster each.
#[derive(Clone, Debug)]
pub struct Clusters<C> {
    /// In the order in which they would lie on pages.
    pub(crate) lists: Vec<Vec<Interval<C>>>,
    /// By cluster, the index of its list. Later clusters follow in their own order.
    slots: Vec<u32>,
    /// By key: where to find the node, for `id()`.
    pub(crate) keys: Vec<(Cluster, u32)>,
    /// The distance between successive numbers after a renumbering.
    pub(crate) stride: u32,
}

impl<C: Copy> Clusters<C> {
    /// Numbers the tags of a document with `gap` unused numbers after each, and files each node
    /// where `place` says.
    pub fn new(
        input: &Input<'_>,
        gap: u32,
        place: impl Fn(NodeId) -> (Cluster, C),
    ) -> Result<Self, BuildError> {
        let (tree, stride) = (input.tree, gap.saturating_add(1));
        if 2 * tree.node_count() as u64 * u64::from(stride) > u64::from(u32::MAX) {
            let nodes = tree.node_count();
            let cause =
                format!("{nodes} nodes with gaps of {gap} pass the limit of 32-bit intervals");
            return Err(BuildError::Unsupported(cause));
        }
        let per_node = size_of::<Interval<C>>() + size_of::<(Cluster, u32)>();
        input.reserve((tree.node_count() * per_node) as u64)?;

        let mut counts: Vec<usize> = Vec::new();
        for cluster in tree.nodes().map(|node| place(node).0 as usize) {
            counts.resize(counts.len().max(cluster + 1), 0);
            counts[cluster] += 1;
        }
        let mut lists: Vec<_> = counts.iter().map(|&count| Vec::with_capacity(count)).collect();
        let file = |node: NodeId| {
            let (level, (cluster, class)) = (tree.level(node), place(node));
            // Each earlier node has used two numbers, except the ancestors, whose ends are still to
            // come.
            let first = 2 * node.get() - level;
            let (start, end) = (first * stride, (first + 2 * tree.size(node) + 1) * stride);
            lists[cluster as usize].push(Interval { start, end, level, node, class });
            (cluster, start)
        };
        let keys = tree.nodes().map(file).collect();

        // The clusters of one tag are read together, so they lie together, however their scheme
        // numbers them.
        let mut stored: Vec<_> = lists.into_iter().enumerate().collect();
        let tag = |label: &Interval<C>| input.content.tag(label.node).index();
        stored.sort_by_key(|(_, list)| list.first().map(tag));
        let (mut lists, mut slots) = (Vec::with_capacity(stored.len()), vec![0; stored.len()]);
        for (cluster, list) in stored {
            slots[cluster] = lists.len() as u32;
            lists.push(list);
        }
        Ok(Self { lists, slots, keys, stride })
    }

    #[inline]
    pub(crate) fn slot(&self, cluster: Cluster) -> usize {
        self.slots.get(cluster as usize).copied().unwrap_or(cluster) as usize
    }

    /// Changes nothing: pages are always counted as if the clusters lay one after another.
    #[must_use]
    pub fn packed(self) -> Self {
        self
    }

    /// One cluster, opened on the meter.
    #[inline]
    pub fn list(&self, cluster: Cluster, meter: impl Meter) -> &[Interval<C>] {
        meter.open_packed(&self.lists, self.slot(cluster), Vec::as_slice)
    }

    /// The number of clusters.
    pub fn count(&self) -> Cluster {
        self.lists.len() as Cluster
    }

    /// The label of a node.
    pub fn label(&self, node: NodeId, meter: impl Meter) -> Interval<C> {
        meter.look_up_key(node);
        let (cluster, start) = meter.entry(&self.keys, node.index());
        let list = self.list(cluster, meter);
        list[gallop(list, 0, meter, |label| label.start < start)]
    }

    /// The nodes of these clusters, merged into document order.
    pub fn gather<S: Scheme<Label = Interval<C>>>(
        &self,
        scheme: &S,
        clusters: &[Cluster],
        meter: impl Meter,
    ) -> Nodes<'_, Interval<C>> {
        merged(scheme, clusters.iter().map(|&cluster| self.list(cluster, meter).into()), meter)
    }

    /// The nodes of these clusters that lie on the axis of some context node.
    pub fn join<S: Scheme<Label = Interval<C>>>(
        &self,
        scheme: &S,
        context: &[Interval<C>],
        axis: Axis,
        clusters: &[Cluster],
        meter: impl Meter,
    ) -> Nodes<'_, Interval<C>> {
        let lists = clusters.iter().map(|&cluster| self.list(cluster, meter));
        // A join per cluster reads the context again each time, but merges only results.
        let entries: usize = lists.clone().map(<[_]>::len).sum();
        // Upwards it reads only the context nodes below that cluster.
        let upward = matches!(axis, Axis::Parent | Axis::Ancestor);
        if upward || clusters.len().saturating_sub(1) * context.len() <= entries {
            let joined = lists.map(|list| join_step(scheme, context, axis, list, meter));
            return merged(scheme, joined, meter);
        }
        let candidates = self.gather(scheme, clusters, meter);
        join_step(scheme, context, axis, &candidates, meter).into_owned().into()
    }

    /// The label sizes, with `extra` bits for the scheme's own column.
    pub fn label_bits(&self, extra: impl Fn(C) -> u64) -> LabelBits {
        self.lists.iter().flatten().map(|label| label.bits() + extra(label.class)).collect()
    }

    /// The bytes of the clusters.
    pub fn bytes(&self) -> u64 {
        let lists: u64 = self.lists.iter().map(heap_bytes).sum();
        heap_bytes(&self.lists) + lists + heap_bytes(&self.slots)
    }

    /// The bytes of the index from keys to labels.
    pub fn key_bytes(&self) -> u64 {
        heap_bytes(&self.keys)
    }
}

fn merged<'a, S: Scheme>(
    scheme: &S,
    lists: impl Iterator<Item = Nodes<'a, S::Label>>,
    meter: impl Meter,
) -> Nodes<'a, S::Label> {
    let mut lists: Vec<_> = lists.filter(|list| !list.is_empty()).collect();
    if lists.len() <= 1 {
        return lists.pop().unwrap_or(Cow::Borrowed(&[]));
    }
    lists.iter().for_each(|list| meter.read(list));
    let mut all = lists.concat();
    algorithms::sort(scheme, &mut all, meter);
    all.into()
}
