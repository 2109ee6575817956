//! The join of a table of pairs with the nodes that pass a test, from either side.

use labelmark_trait::algorithms::{Ranked, gallop, search_near};
use labelmark_trait::{Meter, NodeTest};

use crate::nodes::ENTRIES_PER_ROW;
use crate::{NodeTable, Pre};

/// The nodes that have passed a test so far.
#[derive(Debug)]
pub struct Selection<'a, L> {
    table: &'a NodeTable<L>,
    test: NodeTest,
    /// The test's stretch of the name index, and the place in it that was read last.
    list: &'a [L],
    cursor: usize,
    pub(crate) found: Vec<L>,
}

impl<'a, L: Ranked> Selection<'a, L> {
    pub(crate) fn new(table: &'a NodeTable<L>, test: NodeTest, meter: impl Meter) -> Self {
        Self { table, test, list: table.list(test, meter), cursor: 0, found: Vec::new() }
    }

    /// Adds the nodes with these ascending ranks that pass.
    #[inline]
    pub fn join(&mut self, ranks: &[Pre], meter: impl Meter) {
        if ranks.len() <= ENTRIES_PER_ROW {
            meter.read(ranks);
            let passing = |&pre| self.table.passing(pre, self.test, meter);
            return self.found.extend(ranks.iter().filter_map(passing));
        }
        let (list, mut at) = (self.list, 0);
        self.cursor = search_near(list, self.cursor, meter, |label| label.rank() < ranks[0]);
        while let Some(&pre) = ranks.get(at) {
            self.cursor = gallop(list, self.cursor, meter, |label| label.rank() < pre);
            let Some(&label) = list.get(self.cursor) else { return };
            // Ranks in a run are mostly consecutive, which says where to look first.
            let guess = at + (label.rank() - pre) as usize;
            at = match guess < ranks.len() && meter.at(ranks, guess) == label.rank() {
                true => guess,
                false => gallop(ranks, at, meter, |pre| pre < label.rank()),
            };
            meter.compare();
            if ranks.get(at) == Some(&label.rank()) {
                self.found.push(label);
                (at, self.cursor) = (at + 1, self.cursor + 1);
            }
        }
    }

    /// The same join from the other side, as an optimizer orders it when the pairs are many.
    ///
    /// It reads the name index after `node` while `is_within` holds, and adds each entry whose
    /// `witness` (a leaf or a proxy of it) is among the ascending `witnesses` of `node`.
    #[inline]
    pub fn probe(
        &mut self,
        node: L,
        witnesses: &[Pre],
        is_within: impl Fn(L) -> bool,
        witness: impl Fn(L) -> Pre,
        meter: impl Meter,
    ) {
        let (list, mut at) = (self.list, 0);
        self.cursor = search_near(list, self.cursor, meter, |label| label.rank() <= node.rank());
        while self.cursor < list.len() && is_within(meter.at(list, self.cursor)) {
            let shared = witness(list[self.cursor]);
            at = search_near(witnesses, at, meter, |other| other < shared);
            meter.compare();
            if witnesses.get(at) == Some(&shared) {
                self.found.push(list[self.cursor]);
            }
            self.cursor += 1;
        }
    }
}
