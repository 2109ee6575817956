//! The join of one edge, kept in linear space.

use labelmark_trait::{Edge, Link, Meter, Nodes, Scheme, Slot};

/// The pairs of one edge, in the encoding that Stack-Tree's and PathStack's stacks have.
#[derive(Clone, Debug, Default)]
pub(crate) struct Joined {
    /// Each lower node that has a partner, with the nearest one, in the order of the lower.
    pub(crate) links: Vec<Link>,
    /// Each upper node that lies in another, with the nearest one, in the order of the inner.
    /// Along a descendant edge, those are the further partners.
    pub(crate) nesting: Vec<Link>,
}

impl Joined {
    /// Which of the upper nodes have a partner.
    pub(crate) fn partnered(&self, edge: Edge, uppers: usize) -> Vec<bool> {
        let mut partnered = vec![false; uppers];
        self.links.iter().for_each(|link| partnered[link.upper as usize] = true);
        for nest in self.nesting(edge).iter().rev() {
            partnered[nest.upper as usize] |= partnered[nest.lower as usize];
        }
        partnered
    }

    /// The nesting, if it makes pairs along this edge.
    pub(crate) fn nesting(&self, edge: Edge) -> &[Link] {
        if edge == Edge::Descendant { &self.nesting } else { &[] }
    }

    /// For each link, the sum of the weights of all partners of its lower node.
    pub(crate) fn sums(&self, edge: Edge, mut weights: Vec<u64>) -> impl Iterator<Item = u64> {
        for nest in self.nesting(edge) {
            let outer = weights[nest.upper as usize];
            weights[nest.lower as usize] = weights[nest.lower as usize].saturating_add(outer);
        }
        self.links.iter().map(move |link| weights[link.upper as usize])
    }
}

/// The candidates of a twig node, and which of them the joins so far have left.
#[derive(Debug)]
pub(crate) struct Column<'a, L: Copy> {
    pub(crate) labels: Nodes<'a, L>,
    pub(crate) alive: Alive,
}

/// `None` before the first join.
#[derive(Debug, Default)]
pub(crate) struct Alive(Option<Vec<Slot>>);

impl Alive {
    pub(crate) fn keep_uppers(&mut self, joined: &Joined, edge: Edge, uppers: usize) {
        let partnered = joined.partnered(edge, uppers);
        let slots = self.0.get_or_insert_with(|| (0..uppers as Slot).collect());
        slots.retain(|&slot| partnered[slot as usize]);
    }

    pub(crate) fn keep_lowers(&mut self, joined: &Joined) {
        self.0 = Some(joined.links.iter().map(|link| link.lower).collect());
    }
}

impl<'a, L: Copy> Column<'a, L> {
    pub(crate) fn new(labels: Nodes<'a, L>) -> Self {
        Self { labels, alive: Alive::default() }
    }

    /// The survivors of a join are an intermediate result, so only the first pass reads the index.
    #[inline]
    pub(crate) fn iter(&self, meter: impl Meter) -> impl Iterator<Item = (Slot, L)> {
        let (labels, alive) = (&self.labels[..], self.alive.0.as_deref());
        (0..alive.map_or(labels.len(), <[_]>::len)).map(move |index| match alive {
            None => (index as Slot, meter.at(labels, index)),
            Some(slots) => (slots[index], labels[slots[index] as usize]),
        })
    }
}

/// Stack-Tree, writing down its stack in place of the pairs.
#[inline(never)]
pub(crate) fn decide<S: Scheme>(
    scheme: &S,
    upper: &Column<'_, S::Label>,
    lower: &Column<'_, S::Label>,
    edge: Edge,
    meter: impl Meter,
) -> Joined {
    let mut joined = Joined::default();
    let mut stack: Vec<(Slot, S::Label)> = Vec::new();
    let mut uppers = upper.iter(meter);
    let mut head = uppers.next();
    for (slot, node) in lower.iter(meter) {
        while stack.pop_if(|(_, top)| !scheme.is_ancestor(*top, node, meter)).is_some() {}
        while let Some((inner, next)) = head
            && scheme.order(next, node, meter).is_lt()
        {
            if scheme.is_ancestor(next, node, meter) {
                if let Some(&(outer, _)) = stack.last() {
                    joined.nesting.push(Link { upper: outer, lower: inner });
                }
                stack.push((inner, next));
            }
            head = uppers.next();
        }
        match stack.last() {
            Some(&(_, top)) if edge == Edge::Child && !scheme.is_parent(top, node, meter) => {}
            Some(&(upper, _)) => joined.links.push(Link { upper, lower: slot }),
            None if head.is_none() => break,
            None => {}
        }
    }
    joined
}
