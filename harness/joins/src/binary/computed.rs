//! The join that fetches the lower list alone.

use labelmark_trait::{Meter, Nodes, Scheme, Slot};

use super::pairs::Pairs;
use crate::Digest;
use crate::edge::Joined;
use crate::reconstruct::{self, By};
use crate::streams::Streams;
use crate::summary::Summary;

/// The pairs of a reconstruction, which promises no order.
pub(super) struct Computed<'a, S: Scheme> {
    scheme: &'a S,
    uppers: Nodes<'a, S::Label>,
    lowers: Nodes<'a, S::Label>,
    joined: Joined,
}

impl<'a, S: Scheme> Computed<'a, S> {
    pub(super) fn new(
        streams: &'a Streams<'_, S>,
        summary: &'a Summary,
        meter: impl Meter,
    ) -> Self {
        let (Streams { scheme, twig, .. }, guide) = (streams, &summary.guide);
        let (edge, mut lists) = (twig.edge(1), summary.fetch(streams, meter));
        let lower = lists[1].take().expect("a leaf is fetched");
        let (upper, joined) = match lists[0].take() {
            None => reconstruct::compute(*scheme, guide, twig.test(0), &lower, edge, meter),
            Some(upper) => {
                let by = By::Reconstruction;
                let joined = reconstruct::join(*scheme, guide, &upper, &lower, edge, by, meter);
                (upper, joined)
            }
        };
        Self { scheme, uppers: upper.column.labels, lowers: lower.column.labels, joined }
    }

    pub(super) fn pairs(&self, meter: impl Meter) -> Pairs {
        let uppers = self.scheme.nodes(&self.uppers, meter);
        let lower = |slot: Slot| self.scheme.node(self.lowers[slot as usize], meter).get();
        Pairs { digest: self.digest(|slot| uppers[slot as usize].get(), lower), ..Pairs::default() }
    }

    /// Streams the pairs, given a number for each slot.
    pub(super) fn digest(
        &self,
        upper: impl Fn(Slot) -> u32,
        lower: impl Fn(Slot) -> u32,
    ) -> Digest {
        let Joined { links, nesting } = &self.joined;
        let mut outer: Vec<Option<Slot>> = Vec::new();
        if !nesting.is_empty() {
            outer.resize(self.uppers.len(), None);
            nesting.iter().for_each(|nest| outer[nest.lower as usize] = Some(nest.upper));
        }
        let mut digest = Digest::default();
        for link in links {
            let (mut next, lower) = (Some(link.upper), lower(link.lower));
            while let Some(slot) = next {
                digest.add([upper(slot), lower]);
                next = outer.get(slot as usize).copied().flatten();
            }
        }
        digest
    }
}
