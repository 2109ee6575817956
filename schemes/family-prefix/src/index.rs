//! The stored labels, and the operations on them that need no decoding.

use std::cmp::Ordering;

use labelmark_document::{NodeId, NodeKind};
use labelmark_trait::algorithms::search_near;
use labelmark_trait::{BuildError, Footprint, Input, Meter, NameLists, NodeTest, Off, heap_bytes};

use crate::bits::{BitString, common_prefix, window};
use crate::label::{Heap, INLINE_BITS, MAX_BITS};
use crate::{Label, Numbering};

/// Two tests that every node passes exactly one of.
pub(crate) const EVERY_NODE: [NodeTest; 2] = [NodeTest::Node, NodeTest::Kind(NodeKind::Attribute)];

/// The way from a key to its label.
#[derive(Debug)]
pub(crate) enum KeyMap {
    /// Slots in the lists of [`EVERY_NODE`], one list after the other.
    Slots(Vec<u32>),
    /// Whole labels, once updates move the slots. A deleted node has the root's.
    Labels(Vec<Label>),
}

#[derive(Debug)]
pub(crate) struct Index {
    pub(crate) lists: NameLists<Label>,
    pub(crate) heap: Heap,
    /// The words of the heap that no label uses any more.
    pub(crate) garbage: usize,
    pub(crate) keys: KeyMap,
}

/// Numbers nodes that arrive in document order, below a node whose label is given.
pub(crate) struct Labeler {
    path: BitString,
    /// For each open node: its label's length, and its children so far.
    open: Vec<(u32, u32)>,
}

impl Labeler {
    pub(crate) fn new(top: BitString) -> Self {
        Self { open: vec![(top.length(), 0)], path: top }
    }

    /// The label of the next node, `depth` levels below the top; `None` if it cannot have one.
    #[inline(always)]
    pub(crate) fn next(&mut self, numbering: &impl Numbering, depth: u32) -> Option<&BitString> {
        if depth > 0 {
            self.open.truncate(depth as usize);
            let (length, children) = self.open.last_mut()?;
            self.path.truncate(*length);
            self.path.push(numbering.encode(numbering.initial(*children))?);
            *children += 1;
            self.open.push((self.path.length(), 0));
        }
        (self.path.length() <= MAX_BITS).then_some(&self.path)
    }
}

impl Index {
    pub(crate) fn new(input: &Input<'_>, numbering: &impl Numbering) -> Result<Self, BuildError> {
        let Input { tree, content, .. } = input;
        let too_long = || BuildError::Unsupported("the labels outgrow their encoding".into());
        // Labels grow with depth, so their total is found before any is stored.
        let (mut labeler, mut words) = (Labeler::new(BitString::default()), 0);
        for node in tree.nodes() {
            let bits = labeler.next(numbering, tree.level(node)).ok_or_else(too_long)?;
            words += Heap::words_for(bits.length());
        }
        let bytes_per_node = 3 * size_of::<Label>() + size_of::<u32>();
        input.reserve((tree.node_count() * bytes_per_node + words * size_of::<u64>()) as u64)?;
        if words > Heap::MAX_WORDS {
            return Err(too_long());
        }

        let (mut labeler, mut heap) =
            (Labeler::new(BitString::default()), Heap(Vec::with_capacity(words)));
        let lists = NameLists::new(content, |node| {
            let bits = labeler.next(numbering, tree.level(node));
            heap.store(bits.expect("the first pass labeled this node"), node)
        });
        let mut next = [0, lists.get(NodeTest::Node, Off).len() as u32];
        let slots = content.tags().iter().map(|&tag| {
            let slot = &mut next[usize::from(!NodeTest::Node.matches(tag))];
            std::mem::replace(slot, *slot + 1)
        });
        Ok(Self { keys: KeyMap::Slots(slots.collect()), lists, heap, garbage: 0 })
    }

    #[inline]
    pub(crate) fn label(&self, node: NodeId, meter: impl Meter) -> Label {
        meter.look_up_key(node);
        match &self.keys {
            KeyMap::Labels(labels) => meter.entry(labels, node.index()),
            KeyMap::Slots(slots) => {
                let slot = meter.entry(slots, node.index()) as usize;
                let [others, attributes] = EVERY_NODE.map(|test| self.lists.get(test, meter));
                match slot.checked_sub(others.len()) {
                    None => meter.at(others, slot),
                    Some(slot) => meter.at(attributes, slot),
                }
            }
        }
    }

    /// The node of a derived label, which has no row pointer of its own. A hypothetical label
    /// has no node, and gets the one that it was made from.
    #[inline(never)]
    pub(crate) fn find(&self, label: Label, meter: impl Meter) -> NodeId {
        let search = |test| {
            let list = self.lists.get(test, meter);
            let (mut low, mut high) = (0, list.len());
            while low < high {
                let middle = low + (high - low) / 2;
                meter.compare();
                match self.order(meter.at(list, middle), label) {
                    Ordering::Less => low = middle + 1,
                    Ordering::Greater => high = middle,
                    Ordering::Equal => return Some(list[middle]),
                }
            }
            None
        };
        self.heap.source(EVERY_NODE.into_iter().find_map(search).unwrap_or(label))
    }

    /// The same for one of many in document order. Most are ancestors, and so are searched among
    /// the elements, outwards from `at`.
    #[inline]
    pub(crate) fn find_near(&self, label: Label, at: &mut usize, meter: impl Meter) -> NodeId {
        let elements = self.lists.get(NodeTest::Kind(NodeKind::Element), meter);
        let to_label = |entry| {
            meter.compare();
            self.order(entry, label)
        };
        *at = search_near(elements, *at, meter, |entry| to_label(entry).is_lt());
        match elements.get(*at) {
            Some(&entry) if to_label(entry).is_eq() => self.heap.source(entry),
            _ => self.find(label, meter),
        }
    }

    #[inline]
    pub(crate) fn order(&self, a: Label, b: Label) -> Ordering {
        if a.both_inline(b) { a.bits().cmp(&b.bits()) } else { self.order_long(a, b) }
    }

    #[inline(never)]
    fn order_long(&self, a: Label, b: Label) -> Ordering {
        if a.graft().is_some() || b.graft().is_some() {
            return self.string(a).cmp(&self.string(b));
        }
        a.head().cmp(&b.head()).then_with(|| match self.common_prefix(a, b) {
            shared if shared == a.length().min(b.length()) => a.length().cmp(&b.length()),
            shared => (self.window(a, shared) >> 63).cmp(&(self.window(b, shared) >> 63)),
        })
    }

    /// Whether `a` is a proper prefix of `b`.
    #[inline]
    pub(crate) fn is_prefix(&self, a: Label, b: Label) -> bool {
        if a.both_inline(b) { a.is_inline_prefix(b) } else { self.is_prefix_long(a, b) }
    }

    #[inline(never)]
    fn is_prefix_long(&self, a: Label, b: Label) -> bool {
        a.length() < b.length() && self.common_prefix(a, b) == a.length()
    }

    /// The number of leading bits that two labels share.
    #[inline]
    pub(crate) fn common_prefix(&self, a: Label, b: Label) -> u32 {
        let limit = a.length().min(b.length());
        match a.head() ^ b.head() {
            0 if limit > 64 => {
                self.with_words(a, |a| self.with_words(b, |b| common_prefix(a, b, limit)))
            }
            difference => limit.min(difference.leading_zeros()),
        }
    }

    /// The 64 bits from bit `at` on. Those past the label's end are arbitrary.
    #[inline]
    pub(crate) fn window(&self, label: Label, at: u32) -> u64 {
        if label.is_inline() {
            (label.bits() << at >> 64) as u64
        } else {
            window(self.heap.string(label), at)
        }
    }

    /// The first `length` bits of a label.
    #[inline]
    pub(crate) fn prefix(&self, label: Label, length: u32) -> Label {
        let prefix = if label.is_inline() {
            Label::inline(label.bits(), length, NodeId::new(label.pointer()))
        } else if length <= INLINE_BITS {
            let bits = u128::from(label.head()) << 64 | u128::from(self.heap.string(label)[1]);
            Label::inline(bits, length, self.heap.source(label))
        } else {
            Label::spilled(label.head(), length, label.pointer())
        };
        prefix.derived()
    }

    /// A copy of a label's bits.
    pub(crate) fn string(&self, label: Label) -> BitString {
        let graft = label.graft();
        let stem = if graft.is_some() { self.label(self.heap.source(label), Off) } else { label };
        let mut bits = self.with_words(stem, |words| BitString::new(words, label.length()));
        if let Some(code) = graft {
            bits.push(code);
        }
        bits
    }

    #[inline]
    fn with_words<T>(&self, label: Label, read: impl FnOnce(&[u64]) -> T) -> T {
        let inline = label.words();
        read(if label.is_inline() { &inline } else { self.heap.string(label) })
    }

    pub(crate) fn footprint(&self) -> Footprint {
        let labels = EVERY_NODE.into_iter().flat_map(|test| self.lists.get(test, Off));
        let keys = match &self.keys {
            KeyMap::Slots(slots) => heap_bytes(slots),
            KeyMap::Labels(labels) => heap_bytes(labels),
        };
        Footprint::new(labels.map(|label| u64::from(label.length())).collect())
            .structure("name lists", self.lists.bytes())
            .structure("long labels", heap_bytes(&self.heap.0))
            .auxiliary("key map", keys)
    }
}
