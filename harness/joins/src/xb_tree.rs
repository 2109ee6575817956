//! The bounds of an XB-tree (Bruno, Koudas and Srivastava, *Holistic Twig Joins*, 2002).
//!
//! A list in document order can be searched for where a node starts, but not for the first
//! entry that has not ended by then: an ancestor may stand anywhere before it. So each block of
//! entries is bounded by the one that ends last, and each block of bounds likewise. A bound is a
//! label, which makes the tree work with every scheme.
//!
//! A tree for memory has small blocks over the scheme's own list. A tree for a disk, as in the
//! paper, has a page for each block, and holds the entries in leaves of its own.

use labelmark_trait::{Meter, Nodes, Off, PAGE_BYTES, Scheme};

/// Small, because a block is searched entry by entry and no disk is read.
const FAN_OUT: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct XbTree<'a, L: Copy> {
    /// Every level above the list, the lowest first.
    bounds: Nodes<'a, L>,
    /// Where each level starts, and where the last ends.
    starts: Vec<usize>,
    /// The entries, if each block is a page.
    leaves: Option<Nodes<'a, L>>,
}

impl<L: Copy> XbTree<'_, L> {
    const PER_PAGE: usize = match PAGE_BYTES.checked_div(size_of::<L>()) {
        Some(entries @ 2..) => entries,
        _ => 2,
    };

    pub(crate) fn new<S: Scheme<Label = L>>(scheme: &S, list: &[L]) -> Self {
        Self::with_fan_out(scheme, list, FAN_OUT)
    }

    /// A tree whose blocks are full pages.
    pub(crate) fn paged<S: Scheme<Label = L>>(scheme: &S, list: &[L]) -> Self {
        Self {
            leaves: Some(list.to_vec().into()),
            ..Self::with_fan_out(scheme, list, Self::PER_PAGE)
        }
    }

    fn with_fan_out<S: Scheme<Label = L>>(scheme: &S, list: &[L], fan_out: usize) -> Self {
        let ends_last = |block: &[L]| {
            let later =
                |bound, &next| if scheme.is_ancestor(bound, next, Off) { bound } else { next };
            block[1..].iter().fold(block[0], later)
        };
        let mut tree = Self { bounds: Vec::new().into(), starts: vec![0], leaves: None };
        loop {
            let below = tree.level(list, tree.starts.len() - 1);
            if below.len() <= fan_out {
                return tree;
            }
            let level: Vec<L> = below.chunks(fan_out).map(ends_last).collect();
            tree.bounds.to_mut().extend(level);
            tree.starts.push(tree.bounds.len());
        }
    }

    /// The same tree, where it lies, with another view of its labels.
    pub(crate) fn viewed<M: Copy>(&self, labels: fn(&[L]) -> &[M]) -> XbTree<'_, M> {
        let leaves = self.leaves.as_deref().map(|leaves| labels(leaves).into());
        XbTree { bounds: labels(&self.bounds).into(), starts: self.starts.clone(), leaves }
    }

    pub(crate) fn is_paged(&self) -> bool {
        self.leaves.is_some()
    }

    /// The bytes of the bounds.
    pub(crate) fn bytes(&self) -> u64 {
        size_of_val(&self.bounds[..]) as u64
    }

    /// The entries of a paged tree. Each block is opened as a table, so that it counts as one page.
    pub(crate) fn open_pages(&self, meter: impl Meter) -> Option<&[L]> {
        let leaves = self.leaves.as_deref()?;
        for height in 0..self.starts.len() {
            for block in self.level(leaves, height).chunks(Self::PER_PAGE) {
                meter.open(block);
            }
        }
        Some(leaves)
    }

    #[inline]
    fn level<'a>(&'a self, list: &'a [L], height: usize) -> &'a [L] {
        match height {
            0 => list,
            _ => &self.bounds[self.starts[height - 1]..self.starts[height]],
        }
    }

    /// The first index from `from` on whose entry does not end before `target` starts.
    pub(crate) fn skip<S: Scheme<Label = L>>(
        &self,
        scheme: &S,
        list: &[L],
        from: usize,
        target: L,
        meter: impl Meter,
    ) -> usize {
        if self.is_paged() {
            return self.search(scheme, list, from, target, Self::PER_PAGE, meter);
        }
        meter.open(&self.bounds);
        self.search(scheme, list, from, target, FAN_OUT, meter)
    }

    /// Always inlined, so that it divides by a constant.
    #[inline(always)]
    fn search<S: Scheme<Label = L>>(
        &self,
        scheme: &S,
        list: &[L],
        from: usize,
        target: L,
        fan_out: usize,
        meter: impl Meter,
    ) -> usize {
        let (mut height, mut level, mut at) = (0, list, from);
        while at < level.len() {
            if scheme.is_following(meter.at(level, at), target, meter) {
                at += 1;
                if !at.is_multiple_of(fan_out) || height + 1 == self.starts.len() {
                    continue;
                }
                (height, at) = (height + 1, at / fan_out);
            } else if height == 0 {
                return at;
            } else {
                (height, at) = (height - 1, at * fan_out);
            }
            level = self.level(list, height);
        }
        list.len()
    }
}
