//! The counted algorithms, compiled for one type of scheme.

use labelmark_document::Content;
use labelmark_joins::binary::{Join, Pairs};
use labelmark_joins::labels::Probe;
use labelmark_joins::subtree::{self, Subtree};
use labelmark_joins::twig::{Census, Matches, TwigJoin};
use labelmark_joins::{Digest, amoeba, positional};
use labelmark_trait::{Counter, Off, Scheme, Unsupported};
use labelmark_xpath::{Answer, Plan};

/// Whether looking up the keys of a join's answer counts as its work.
#[derive(Clone, Copy)]
pub(crate) enum Keys {
    Counted,
    Free,
}

/// What an amoeba join is asked.
pub(crate) struct AmoebaJoin<'a> {
    pub(crate) query: &'a amoeba::Query,
    pub(crate) algorithm: amoeba::Algorithm,
    pub(crate) content: &'a Content,
    pub(crate) values: &'a amoeba::ValueIndex,
}

type PositionalJoin<'a> = (&'a positional::Pattern, positional::Algorithm);
type Supported<T> = Result<T, Unsupported>;

pub(super) struct Algorithms<T: Scheme> {
    pub(super) evaluate: fn(&T, &Plan<'_>, &Content, &Counter) -> Answer,
    pub(super) amoeba_join: fn(&T, AmoebaJoin<'_>, &Counter, amoeba::Sink<'_>),
    pub(super) positional_join: fn(&T, PositionalJoin<'_>, &Content, &Counter) -> Digest,
    pub(super) document_element: fn(&T, &Content, &Counter) -> std::io::Result<Subtree>,
    pub(super) join: fn(&Join<'_, T>, Keys, &Counter) -> Pairs,
    pub(super) twig_join: fn(&TwigJoin<'_, T>, Keys, &Counter) -> Supported<Matches>,
    pub(super) census: fn(&TwigJoin<'_, T>) -> Supported<Census>,
    pub(super) nodes_read: fn(&TwigJoin<'_, T>) -> Supported<Option<u64>>,
    pub(super) probe: fn(&Probe<'_, T>, &Counter) -> Supported<Digest>,
}

impl<T: Scheme> Algorithms<T> {
    pub(super) const fn new() -> Self {
        Self {
            evaluate: |scheme, plan, content, counter| {
                labelmark_xpath::evaluate(plan, scheme, content, counter)
            },
            amoeba_join: |scheme,
                          AmoebaJoin { query, algorithm, content, values },
                          counter,
                          sink| {
                amoeba::join(query, algorithm, scheme, content, values, counter, sink);
            },
            positional_join: |scheme, (pattern, algorithm), content, counter| {
                positional::join(pattern, algorithm, scheme, content, counter)
            },
            document_element: |scheme, content, counter| {
                subtree::document_element(scheme, content, counter)
            },
            join: |join, keys, counter| match keys {
                Keys::Counted => join.run(counter),
                Keys::Free => join.find(counter).pairs(Off),
            },
            twig_join: |join, keys, counter| match keys {
                Keys::Counted => join.run(counter),
                Keys::Free => Ok(join.find(counter)?.matches(Off)),
            },
            // Counting into nothing spares a further copy of the algorithms without a counter.
            census: |join| join.census_with(&Counter::default()),
            nodes_read: |join| join.nodes_read_with(&Counter::default()),
            probe: |probe, counter| Ok(probe.digest(&probe.run(counter)?)),
        }
    }
}
