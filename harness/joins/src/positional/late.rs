//! The paper's naive baseline: a step ignores its predicate, and its pairs are filtered afterwards.

use super::matches::Matches;
use super::output::{BLOCK, Pair};
use super::pattern::Positions;

/// The pairs of one context node come in the order of the axis, so grouping them needs a count and
/// no sort.
pub(super) struct LateFilter {
    positions: Positions,
    block: Vec<Pair>,
    seen: Vec<u32>,
    pub(super) examined: u64,
    pub(super) discarded: u64,
}

impl LateFilter {
    pub(super) fn new(positions: Positions, contexts: usize) -> Self {
        Self { positions, block: Vec::new(), seen: vec![0; contexts], examined: 0, discarded: 0 }
    }

    #[inline]
    pub(super) fn write(&mut self, pairs: impl Iterator<Item = Pair>, matches: &mut Matches) {
        self.block.extend(pairs);
        if self.block.len() > BLOCK {
            self.flush(matches);
        }
    }

    /// Applies the predicate to the waiting pairs.
    pub(super) fn flush(&mut self, matches: &mut Matches) {
        let (positions, seen, written) = (self.positions, &mut self.seen[..], self.block.len());
        let mut position_of = |[context, _]: Pair| {
            seen[context as usize] += 1;
            seen[context as usize]
        };
        match positions {
            Positions::All => {}
            Positions::Between { low, high } => {
                self.block.retain(|&pair| (low..=high).contains(&position_of(pair)));
            }
            Positions::Except(excluded) => self.block.retain(|&pair| {
                let passes = position_of(pair) != excluded;
                if !passes {
                    matches.exclude(&[pair[0]], pair[1]);
                }
                passes
            }),
        }
        self.examined += written as u64;
        self.discarded += (written - self.block.len()) as u64;
        matches.add(&self.block);
        self.block.clear();
    }
}
