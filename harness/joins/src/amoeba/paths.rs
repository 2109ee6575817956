//! The parent-child and ancestor-descendant joins behind `$x/name` and keys.

use labelmark_trait::{Edge, Slot};

use super::domain::Domain;
use super::fetch::Fetcher;
use super::lists::List;
use super::relation::NULL;

/// The list of the last step, and which of its slots each slot of `start` reaches.
pub(super) fn follow<'d>(
    fetcher: &mut Fetcher<'_>,
    start: List,
    steps: impl Iterator<Item = (Edge, &'d Domain)>,
) -> (List, Pairs) {
    let (mut upper, origins) = (start, fetcher.lists.length(start));
    let mut reach: Option<Pairs> = None;
    for (edge, domain) in steps {
        let lower = fetcher.list(domain);
        let lists = &fetcher.lists;
        let pairs = match edge {
            Edge::Child => {
                lists.link_parents(upper, lower).iter().map(|it| (it.upper, it.lower)).collect()
            }
            Edge::Descendant => ((0..).zip(lists.spans(upper, lower)))
                .flat_map(|(upper, span)| (span.start..span.end).map(move |it| (upper, it)))
                .collect(),
        };
        let step = Pairs::new(pairs, lists.length(upper));
        let onward = |&(origin, middle): &(Slot, Slot)| {
            step.of(middle).iter().map(move |&(_, end)| (origin, end))
        };
        let joined = reach.map(|so_far| so_far.pairs.iter().flat_map(onward).collect());
        (upper, reach) = (lower, Some(joined.map_or(step, |pairs| Pairs::new(pairs, origins))));
    }
    (upper, reach.unwrap_or_default())
}

/// A set of pairs of slots, by their first member.
#[derive(Default)]
pub(super) struct Pairs {
    pairs: Vec<(Slot, Slot)>,
    starts: Vec<usize>,
}

impl Pairs {
    fn new(mut pairs: Vec<(Slot, Slot)>, firsts: usize) -> Self {
        pairs.sort();
        pairs.dedup();
        let mut starts = vec![0; firsts + 1];
        pairs.iter().for_each(|&(first, _)| starts[first as usize + 1] += 1);
        (0..firsts).for_each(|first| starts[first + 1] += starts[first]);
        Self { pairs, starts }
    }

    pub(super) fn of(&self, first: Slot) -> &[(Slot, Slot)] {
        match first {
            NULL => &[],
            _ => &self.pairs[self.starts[first as usize]..self.starts[first as usize + 1]],
        }
    }
}
