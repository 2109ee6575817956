//! The records, and moving among them.

use labelmark_document::{NodeId, Tag};
use labelmark_trait::{BuildError, Footprint, Input, Meter, NewNode, Off, Place, heap_bytes};

/// Where a node's record is stored. Records are never moved, so it doubles as the node's key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Address(u32);

impl Address {
    pub(crate) const ROOT: Self = Self(0);

    #[inline]
    pub(crate) fn of(node: NodeId) -> Self {
        Self(node.get())
    }

    #[inline]
    pub(crate) fn key(self) -> NodeId {
        NodeId::new(self.0)
    }
}

/// A link to a child or sibling. The root is neither, so its address can stand for none.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hop(u32);

impl Hop {
    fn to(target: Option<Address>) -> Self {
        Self(target.map_or(0, |target| target.0))
    }

    #[inline]
    pub(crate) fn get(self) -> Option<Address> {
        (self.0 != 0).then_some(Address(self.0))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    pub(crate) tag: Tag,
    /// The root has its own address here.
    pub(crate) parent: Address,
    pub(crate) first: Hop,
    pub(crate) last: Hop,
    pub(crate) previous: Hop,
    pub(crate) next: Hop,
}

impl Record {
    fn new(tag: Tag, parent: Address) -> Self {
        let (first, last, previous, next) = Default::default();
        Self { tag, parent, first, last, previous, next }
    }
}

/// The pointer baseline.
#[derive(Debug)]
pub struct Pointer {
    records: Vec<Record>,
    /// The records below this address lie in document order.
    clustered: Address,
}

impl Pointer {
    pub(crate) fn new(input: &Input<'_>) -> Result<Self, BuildError> {
        let Input { tree, content, .. } = input;
        input.reserve((tree.node_count() * size_of::<Record>()) as u64)?;
        let mut records = Vec::with_capacity(tree.node_count());
        records.push(Record::new(Tag::ROOT, Address::ROOT));
        let mut store = Self { records, clustered: Address(tree.node_count() as u32) };
        for node in tree.nodes() {
            if let Some(parent) = tree.parent(node) {
                store.append(content.tag(node), Address::of(parent));
            }
        }
        Ok(store)
    }

    #[inline]
    pub(crate) fn is_clustered(&self, node: Address) -> bool {
        node < self.clustered
    }

    #[inline]
    pub(crate) fn record(&self, node: Address, meter: impl Meter) -> Record {
        meter.entry(&self.records, node.0 as usize)
    }

    #[inline]
    pub(crate) fn up(&self, node: Address, meter: impl Meter) -> Option<Address> {
        (node != Address::ROOT).then(|| self.record(node, meter).parent)
    }

    /// Nearest first. A record is read only when its parent is asked for.
    #[inline]
    pub(crate) fn ancestors(
        &self,
        mut node: Address,
        meter: impl Meter,
    ) -> impl Iterator<Item = Address> {
        std::iter::from_fn(move || self.up(node, meter).inspect(|&parent| node = parent))
    }

    /// A node and the siblings after it.
    #[inline]
    pub(crate) fn chain(
        &self,
        mut link: Hop,
        meter: impl Meter,
    ) -> impl Iterator<Item = (Address, Record)> {
        std::iter::from_fn(move || {
            let node = link.get()?;
            let record = self.record(node, meter);
            link = record.next;
            Some((node, record))
        })
    }

    /// The first node below `top` that follows the subtree of the node with this record.
    #[inline]
    pub(crate) fn after(
        &self,
        mut record: Record,
        top: Address,
        meter: impl Meter,
    ) -> Option<Address> {
        while record.next.get().is_none() && record.parent != top {
            record = self.record(record.parent, meter);
        }
        record.next.get()
    }

    /// `start` and the nodes after it in document order, as far as they lie below `top`.
    #[inline]
    pub(crate) fn walk(
        &self,
        mut start: Option<Address>,
        top: Address,
        meter: impl Meter,
    ) -> impl Iterator<Item = (Address, Tag)> {
        std::iter::from_fn(move || {
            let node = start?;
            let record = self.record(node, meter);
            start = record.first.get().or_else(|| self.after(record, top, meter));
            Some((node, record.tag))
        })
    }

    /// The descendants of `top`, in document order.
    #[inline]
    pub(crate) fn below(
        &self,
        top: Address,
        meter: impl Meter,
    ) -> impl Iterator<Item = (Address, Tag)> {
        self.walk(self.record(top, meter).first.get(), top, meter)
    }

    pub(crate) fn graft(&mut self, place: Place<Address>, subtree: &[NewNode]) {
        let mut open = Vec::new();
        for new in subtree {
            open.truncate(new.depth as usize);
            let node = match open.last() {
                Some(&parent) => self.append(new.tag, parent),
                None => self.add(new.tag, place),
            };
            debug_assert_eq!(node.key(), new.node);
            open.push(node);
        }
    }

    pub(crate) fn unlink(&mut self, node: Address) {
        let Record { parent, previous, next, .. } = self.record(node, Off);
        self.join(parent, previous.get(), next.get());
    }

    fn append(&mut self, tag: Tag, parent: Address) -> Address {
        self.add(tag, Place { parent, left: self.record(parent, Off).last.get(), right: None })
    }

    fn add(&mut self, tag: Tag, Place { parent, left, right }: Place<Address>) -> Address {
        let node = Address(self.records.len() as u32);
        self.records.push(Record::new(tag, parent));
        self.join(parent, left, Some(node));
        self.join(parent, Some(node), right);
        node
    }

    /// Makes two children neighbours; `None` is either end.
    fn join(&mut self, parent: Address, left: Option<Address>, right: Option<Address>) {
        match left {
            Some(left) => self.records[left.0 as usize].next = Hop::to(right),
            None => self.records[parent.0 as usize].first = Hop::to(right),
        }
        match right {
            Some(right) => self.records[right.0 as usize].previous = Hop::to(left),
            None => self.records[parent.0 as usize].last = Hop::to(left),
        }
    }

    pub(crate) fn measure(&self) -> Footprint {
        let nodes = self.below(Address::ROOT, Off).count() + 1;
        Footprint::new(std::iter::repeat_n(u32::BITS.into(), nodes).collect())
            .structure("node records", heap_bytes(&self.records))
    }
}
