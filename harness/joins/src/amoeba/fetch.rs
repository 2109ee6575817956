//! Finding the nodes of a domain, through the indexes or by reading every node.

use labelmark_document::{Content, Tag};
use labelmark_trait::{NodeTest, Slot};
use labelmark_xpath::Plan;

use super::domain::{Domain, Lookup};
use super::lists::{Filter, Lazy, List, Lists};
use super::{Query, ValueIndex};

pub(super) struct Fetcher<'a> {
    pub(super) lists: &'a mut dyn Lists,
    pub(super) content: &'a Content,
    /// `None` where the algorithm scans.
    values: Option<&'a ValueIndex>,
    /// What the scan has kept, where the algorithm scans.
    scanned: Vec<(Filter<'a>, List)>,
}

impl<'a> Fetcher<'a> {
    /// Without `values`, it reads every node once, for all domains of the query.
    pub(super) fn new(
        query: &'a Query,
        lists: &'a mut dyn Lists,
        content: &'a Content,
        values: Option<&'a ValueIndex>,
    ) -> Self {
        let mut filters = Vec::new();
        if values.is_none() {
            let domains = query.columns.iter().chain(query.schedule.passed_domains());
            let lookups = domains.filter_map(|domain| domain.lookup.as_ref());
            filters.extend(lookups.flat_map(|lookup| filters_of(lookup, content)).flatten());
        }
        let sifted = if filters.is_empty() { Vec::new() } else { lists.sift(&filters) };
        Self { lists, content, values, scanned: filters.into_iter().zip(sifted).collect() }
    }

    pub(super) fn list(&mut self, domain: &Domain) -> List {
        let lazy = self.lazy(domain);
        self.read(lazy)
    }

    pub(super) fn read(&mut self, lazy: Lazy) -> List {
        match lazy {
            Lazy::Stored(test) => self.lists.scan(test),
            Lazy::Listed(list) => list,
        }
    }

    /// The size of a domain, without reading it.
    pub(super) fn frequency(&self, lazy: Lazy) -> usize {
        match (lazy, self.values) {
            (Lazy::Stored(NodeTest::Tag(tag)), Some(values)) => values.frequency(tag),
            (Lazy::Stored(_), _) => usize::MAX,
            (Lazy::Listed(list), _) => self.lists.length(list),
        }
    }

    pub(super) fn lazy(&mut self, domain: &Domain) -> Lazy {
        let content = self.content;
        let list = match &domain.lookup {
            None => Some(self.lists.evaluate(&Plan::new(&domain.xpath, content))),
            Some(Lookup::Named(name)) => match name.find(content) {
                Some(tag) if self.values.is_some() => return Lazy::Stored(NodeTest::Tag(tag)),
                tag => tag.map(|tag| self.scan(tag, None)),
            },
            Some(Lookup::Text(value)) => Some(self.valued(Tag::TEXT, value)),
            Some(Lookup::Attribute(name, value)) => {
                name.find(content).map(|tag| self.valued(tag, value))
            }
            Some(Lookup::Containing(name, value)) => {
                name.find(content).map(|tag| self.containing(tag, value))
            }
        };
        Lazy::Listed(list.unwrap_or(List::EMPTY))
    }

    fn valued(&mut self, tag: Tag, value: &str) -> List {
        let Some(values) = self.values else { return self.scan(tag, Some(value)) };
        self.lists.look_up(values, tag, value)
    }

    fn containing(&mut self, tag: Tag, value: &str) -> List {
        let texts = self.valued(Tag::TEXT, value);
        if self.values.is_some() {
            return self.lists.ancestors(texts, NodeTest::Tag(tag));
        }
        let named = self.scan(tag, None);
        let spans = (0..).zip(self.lists.spans(named, texts));
        let slots: Vec<Slot> = spans.filter(|(_, it)| it.start < it.end).map(|it| it.0).collect();
        self.lists.select(named, &slots)
    }

    fn scan(&self, tag: Tag, value: Option<&str>) -> List {
        let kept = self.scanned.iter().find(|(filter, _)| *filter == (tag, value));
        kept.expect("the scan had the filters of every domain").1
    }
}

/// What a scan must keep for a lookup.
fn filters_of<'a>(lookup: &'a Lookup, content: &Content) -> [Option<Filter<'a>>; 2] {
    match lookup {
        Lookup::Named(name) => [name.find(content).map(|tag| (tag, None)), None],
        Lookup::Attribute(name, value) => {
            [name.find(content).map(|tag| (tag, Some(&**value))), None]
        }
        Lookup::Text(value) => [Some((Tag::TEXT, Some(value))), None],
        Lookup::Containing(name, value) => {
            [name.find(content).map(|tag| (tag, None)), Some((Tag::TEXT, Some(value)))]
        }
    }
}
