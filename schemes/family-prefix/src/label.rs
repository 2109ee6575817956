//! The 16-byte label.
//!
//! ```text
//!            head          tail, from its high end                       pointer
//! inline     bits 0..64    bits 64..87 | length: 7 | DERIVED | 0         key
//! spilled    bits 0..64    length: 29 | 0          | DERIVED | OUTSIDE   heap address
//! grafted    last code     length: 29 | GRAFTED    | DERIVED | OUTSIDE   key
//! ```
//!
//! A derived label was cut from a longer one and keeps that one's pointer. A grafted label is a
//! reconstructed sibling too long to be inline: the first `length` bits of the key's label, then
//! a code whose own length is in the low byte of `head`.

use labelmark_document::NodeId;

use crate::Code;
use crate::bits::{BitString, word_count};

pub(crate) const INLINE_BITS: u32 = 87;
/// Leaves room in the length field for whatever one update appends.
pub(crate) const MAX_BITS: u32 = 1 << 28;

const OUTSIDE: u32 = 1;
const DERIVED: u32 = 2;
const GRAFTED: u32 = 4;

/// A prefix label, or a handle to a long one. Only its scheme can compare it.
#[derive(Clone, Copy, Debug)]
pub struct Label {
    head: u64,
    tail: u32,
    pointer: u32,
}

impl Label {
    /// The empty string.
    pub(crate) const ROOT: Self = Self { head: 0, tail: 0, pointer: NodeId::ROOT.get() };

    /// The first `length` of `bits`.
    #[inline]
    pub(crate) fn inline(bits: u128, length: u32, node: NodeId) -> Self {
        let bits = bits & mask(length);
        let tail = (bits >> 32) as u32 | length << 2;
        Self { head: (bits >> 64) as u64, tail, pointer: node.get() }
    }

    #[inline]
    pub(crate) fn spilled(head: u64, length: u32, address: u32) -> Self {
        Self { head, tail: length << 3 | OUTSIDE, pointer: address }
    }

    /// The derived label `parent` followed by a code of at most 56 bits.
    #[inline]
    pub(crate) fn grafted(parent: Self, code: Code, source: NodeId) -> Self {
        let length = parent.length() + code.length();
        if length <= INLINE_BITS {
            let last = u128::from(code.window()) << 64 >> parent.length();
            let bits = parent.bits() & mask(parent.length()) | last;
            return Self::inline(bits, length, source).derived();
        }
        let tail = parent.length() << 3 | GRAFTED | DERIVED | OUTSIDE;
        Self { head: code.window() | u64::from(code.length()), tail, pointer: source.get() }
    }

    /// The last code of a grafted label.
    #[inline]
    pub(crate) fn graft(self) -> Option<Code> {
        (self.tail & (GRAFTED | OUTSIDE) == GRAFTED | OUTSIDE).then(|| {
            let length = u32::from(self.head as u8);
            Code::new(self.head >> (64 - length), length)
        })
    }

    #[inline]
    pub(crate) fn derived(self) -> Self {
        Self { tail: self.tail | DERIVED, ..self }
    }

    #[inline]
    pub(crate) fn is_derived(self) -> bool {
        self.tail & DERIVED != 0
    }

    #[inline]
    pub(crate) fn is_inline(self) -> bool {
        self.tail & OUTSIDE == 0
    }

    #[inline]
    pub(crate) fn both_inline(self, other: Self) -> bool {
        (self.tail | other.tail) & OUTSIDE == 0
    }

    #[inline]
    pub(crate) fn length(self) -> u32 {
        if self.is_inline() { self.inline_length() } else { self.tail >> 3 }
    }

    #[inline]
    fn inline_length(self) -> u32 {
        self.tail >> 2 & 0x7f
    }

    #[inline]
    pub(crate) fn head(self) -> u64 {
        self.head
    }

    #[inline]
    pub(crate) fn pointer(self) -> u32 {
        self.pointer
    }

    /// An inline label's string and then its length: a number that sorts in document order.
    #[inline]
    pub(crate) fn bits(self) -> u128 {
        (self.head as u128) << 64 | ((self.tail & !DERIVED) as u128) << 32
    }

    /// The string of an inline label.
    #[inline]
    pub(crate) fn words(self) -> [u64; 2] {
        [self.head, (self.bits() & mask(INLINE_BITS)) as u64]
    }

    /// For inline labels: whether this is a proper prefix of `other`.
    #[inline]
    pub(crate) fn is_inline_prefix(self, other: Self) -> bool {
        let agree = (self.bits() ^ other.bits()) & mask(self.inline_length()) == 0;
        agree & (self.inline_length() < other.inline_length())
    }
}

#[inline]
fn mask(length: u32) -> u128 {
    !(u128::MAX >> length)
}

/// The strings that do not fit a label. A record is a word with the node's key, then the string.
#[derive(Debug)]
pub(crate) struct Heap(pub(crate) Vec<u64>);

impl Heap {
    /// The most words that a label can address.
    pub(crate) const MAX_WORDS: usize = u32::MAX as usize;

    /// The words that a label of this length takes here.
    #[inline]
    pub(crate) fn words_for(length: u32) -> usize {
        if length <= INLINE_BITS { 0 } else { 1 + word_count(length) }
    }

    /// Makes the label of a node.
    #[inline]
    pub(crate) fn store(&mut self, bits: &BitString, node: NodeId) -> Label {
        let word = |index| bits.words().get(index).copied().unwrap_or(0);
        if bits.length() <= INLINE_BITS {
            return Label::inline((word(0) as u128) << 64 | word(1) as u128, bits.length(), node);
        }
        let address = self.0.len() as u32;
        self.0.push(node.get().into());
        self.0.extend_from_slice(bits.words());
        Label::spilled(word(0), bits.length(), address)
    }

    /// The words from a spilled label's string on.
    #[inline]
    pub(crate) fn string(&self, label: Label) -> &[u64] {
        &self.0[label.pointer as usize + 1..]
    }

    /// The node that a label was stored for, or cut from.
    #[inline]
    pub(crate) fn source(&self, label: Label) -> NodeId {
        let is_key = label.is_inline() || label.tail & GRAFTED != 0;
        NodeId::new(if is_key { label.pointer } else { self.0[label.pointer as usize] as u32 })
    }
}
