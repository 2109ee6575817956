//! Lists of labels behind a trait object, so that only their operations are compiled per scheme.

use std::ops::ControlFlow;

use labelmark_document::{Content, NodeId, NodeKind, Tag};
use labelmark_trait::{
    Axis, Link, Meter, NodeTest, Nodes, Scheme, Selection, Slot, Span, algorithms,
};
use labelmark_xpath::{Answer, Plan};

use super::ValueIndex;
use super::algorithm::Algorithm;
use super::kernels::{self, Emit, Source};
use super::query::Nulls;
use super::values::has_value;

/// A list of labels in document order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct List(usize);

impl List {
    pub(super) const EMPTY: Self = Self(0);
}

/// A domain that may not have been read yet.
#[derive(Clone, Copy)]
pub(super) enum Lazy {
    Stored(NodeTest),
    Listed(List),
}

/// The nodes with a tag, and with a value if one is given.
pub(super) type Filter<'a> = (Tag, Option<&'a str>);

pub(super) trait Lists {
    fn scan(&mut self, test: NodeTest) -> List;
    fn evaluate(&mut self, plan: &Plan<'_>) -> List;
    /// A list for each filter, from one pass over all nodes.
    fn sift(&mut self, filters: &[Filter<'_>]) -> Vec<List>;
    fn look_up(&mut self, values: &ValueIndex, tag: Tag, value: &str) -> List;
    fn ancestors(&mut self, list: List, test: NodeTest) -> List;
    fn select(&mut self, list: List, slots: &[Slot]) -> List;
    fn union(&mut self, one: List, other: List) -> List;
    /// What [`kernels::localize`] leaves of each source.
    fn localize(&mut self, pivots: List, sources: &[Lazy], nulls: Nulls) -> Vec<List>;

    fn length(&self, list: List) -> usize;
    fn node(&self, list: List, slot: Slot) -> NodeId;
    fn is_ancestor(&self, upper: (List, Slot), lower: (List, Slot)) -> bool;
    fn spans(&self, context: List, list: List) -> Vec<Span>;
    fn link_parents(&self, upper: List, lower: List) -> Vec<Link>;
    fn join(&self, lists: &[List], how: Algorithm, nulls: Nulls, emit: Emit<'_>)
    -> ControlFlow<()>;
}

pub(super) struct SchemeLists<'a, S: Scheme, M> {
    scheme: &'a S,
    content: &'a Content,
    meter: M,
    lists: Vec<Nodes<'a, S::Label>>,
}

impl<'a, S: Scheme, M: Meter> SchemeLists<'a, S, M> {
    pub(super) fn new(scheme: &'a S, content: &'a Content, meter: M) -> Self {
        Self { scheme, content, meter, lists: vec![Nodes::Borrowed(&[])] }
    }

    fn add(&mut self, labels: Nodes<'a, S::Label>) -> List {
        self.lists.push(labels);
        List(self.lists.len() - 1)
    }

    fn labels(&mut self, nodes: &[NodeId]) -> List {
        self.add(nodes.iter().map(|&node| self.scheme.label(node, self.meter)).collect())
    }

    fn get(&self, list: List) -> &[S::Label] {
        &self.lists[list.0]
    }
}

impl<S: Scheme, M: Meter> Lists for SchemeLists<'_, S, M> {
    fn scan(&mut self, test: NodeTest) -> List {
        self.add(self.scheme.scan(test, self.meter))
    }

    fn evaluate(&mut self, plan: &Plan<'_>) -> List {
        self.labels(&keys(labelmark_xpath::evaluate(plan, self.scheme, self.content, self.meter)))
    }

    fn sift(&mut self, filters: &[Filter<'_>]) -> Vec<List> {
        let Self { scheme, content, meter, .. } = *self;
        let mut is_wanted = vec![false; content.names().tag_count()];
        filters.iter().for_each(|(tag, _)| is_wanted[tag.index()] = true);
        let mut found = vec![Vec::new(); filters.len()];
        let mut sift = |label, node| {
            let own = content.tag(node);
            if is_wanted[own.index()] {
                for (&(tag, value), found) in filters.iter().zip(&mut found) {
                    if value.map_or(own == tag, |value| has_value(content, node, tag, value)) {
                        found.push(label);
                    }
                }
            }
        };
        if scheme.stream(Selection::All, meter, |it| sift(it, scheme.node(it, meter))).is_ok() {
            found.iter_mut().for_each(|list| algorithms::sort(scheme, list, meter));
        } else {
            for test in [NodeTest::Node, NodeTest::Kind(NodeKind::Attribute)] {
                if filters.iter().any(|&(tag, _)| test.matches(tag)) {
                    let all = scheme.scan(test, meter);
                    all.iter()
                        .zip(scheme.nodes(&all, meter))
                        .for_each(|(&it, node)| sift(it, node));
                }
            }
        }
        found.into_iter().map(|list| self.add(list.into())).collect()
    }

    fn look_up(&mut self, values: &ValueIndex, tag: Tag, value: &str) -> List {
        let candidates = values.candidates(value, self.meter);
        let nodes = candidates.filter(|&node| has_value(self.content, node, tag, value));
        self.labels(&nodes.collect::<Vec<_>>())
    }

    fn ancestors(&mut self, list: List, test: NodeTest) -> List {
        self.add(self.scheme.step(self.get(list), Axis::Ancestor, test, self.meter))
    }

    fn select(&mut self, list: List, slots: &[Slot]) -> List {
        let list = self.get(list);
        self.add(slots.iter().map(|&slot| self.meter.at(list, slot as usize)).collect())
    }

    fn union(&mut self, one: List, other: List) -> List {
        self.add(algorithms::union(self.scheme, self.get(one), self.get(other), self.meter).into())
    }

    fn localize(&mut self, pivots: List, sources: &[Lazy], nulls: Nulls) -> Vec<List> {
        let open = |source: &Lazy| match *source {
            Lazy::Stored(test) => Source::Stored(test),
            Lazy::Listed(list) => Source::Listed(self.get(list)),
        };
        let opened: Vec<_> = sources.iter().map(open).collect();
        let pivots = self.get(pivots);
        let queues =
            kernels::localize(self.scheme, self.content, pivots, &opened, nulls, self.meter);
        let keep = |(source, queue): (&Lazy, Vec<S::Label>)| match *source {
            Lazy::Stored(_) => self.add(queue.into()),
            Lazy::Listed(list) => list,
        };
        sources.iter().zip(queues).map(keep).collect()
    }

    fn length(&self, list: List) -> usize {
        self.get(list).len()
    }

    fn node(&self, list: List, slot: Slot) -> NodeId {
        self.scheme.node(self.get(list)[slot as usize], self.meter)
    }

    fn is_ancestor(&self, upper: (List, Slot), lower: (List, Slot)) -> bool {
        let label = |(list, slot): (List, Slot)| self.get(list)[slot as usize];
        self.scheme.is_ancestor(label(upper), label(lower), self.meter)
    }

    fn spans(&self, context: List, list: List) -> Vec<Span> {
        self.scheme.spans(self.get(context), self.get(list), self.meter)
    }

    fn link_parents(&self, upper: List, lower: List) -> Vec<Link> {
        self.scheme.link_parents(self.get(upper), self.get(lower), self.meter)
    }

    fn join(
        &self,
        lists: &[List],
        how: Algorithm,
        nulls: Nulls,
        emit: Emit<'_>,
    ) -> ControlFlow<()> {
        let lists: Vec<_> = lists.iter().map(|&list| self.get(list)).collect();
        match (how.is_brute_force(), nulls) {
            (true, Nulls::Refused) => kernels::brute_force(self.scheme, &lists, self.meter, emit),
            (true, Nulls::Allowed) => kernels::nested_loops(self.scheme, &lists, self.meter, emit),
            (false, _) => kernels::sweep(self.scheme, &lists, nulls, self.meter, emit),
        }
    }
}

/// The nodes of an answer. Namespace nodes have no labels, and are in no amoeba.
pub(super) fn keys(answer: Answer) -> Vec<NodeId> {
    let Answer::Nodes(items) = answer else { return Vec::new() };
    items.iter().filter(|item| item.namespace.is_none()).map(|item| item.node).collect()
}
