//! Structural joins: the ancestor–descendant or parent–child pairs of two lists.
//!
//! A join is a [`Twig`] of two nodes, so [`twig::oracle`](crate::twig::oracle) checks it.

mod baselines;
mod computed;
mod pairs;
mod stack_tree;

use std::hint::black_box;
use std::sync::Arc;

use labelmark_document::Content;
use labelmark_trait::{Meter, Scheme, Unsupported};
use strum::VariantArray;

use crate::named::UnknownName;
use crate::pattern::Twig;
use crate::streams::Streams;
use crate::summary::Summary;
use crate::xb_tree::XbTree;
use computed::Computed;
pub use pairs::Pairs;
use stack_tree::Skips;

/// A way to join two lists.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    serde::Serialize,
    serde::Deserialize,
    strum::Display,
    strum::EnumString,
    strum::IntoStaticStr,
    VariantArray,
    strum::VariantNames,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[strum(parse_err_ty = UnknownName, parse_err_fn = UnknownName::among::<Algorithm>)]
#[non_exhaustive]
pub enum Algorithm {
    /// Tests every pair.
    NestedLoop,
    /// Tree-Merge-Anc: for each ancestor, scans the stretch of the other list below it.
    TreeMerge,
    /// Stack-Tree-Desc of Al-Khalifa et al., *Structural Joins*, 2002.
    StackTreeDesc,
    /// Stack-Tree-Anc, whose output is in the order of the ancestors.
    StackTreeAnc,
    /// The indexed join of Chien et al., *Efficient Structural Joins on Indexed XML
    /// Documents*, 2002. It skips to the first possible descendant, and over the
    /// ancestors inside one that has ended.
    Skip,
    /// The same with an XB-tree, which skips every ancestor that has ended.
    XbTree,
    /// Fetches the lower list alone, and computes parents or ancestors from it.
    Reconstruct,
}

impl Algorithm {
    /// Every one.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The name in suites and results.
    pub fn name(self) -> &'static str {
        self.into()
    }
}

/// The output of a join, in which a computed label still lacks its key.
pub struct Found<'a, S: Scheme>(Output<'a, S>);

enum Output<'a, S: Scheme> {
    Keys(Pairs),
    Labels(Computed<'a, S>),
}

impl<S: Scheme> std::fmt::Debug for Found<'_, S> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Found").finish_non_exhaustive()
    }
}

impl<S: Scheme> Found<'_, S> {
    /// Looks up the keys that are missing, and digests the pairs.
    pub fn pairs(&self, meter: impl Meter) -> Pairs {
        match &self.0 {
            Output::Keys(pairs) => *pairs,
            Output::Labels(computed) => computed.pairs(meter),
        }
    }
}

/// A join that is ready to run.
#[derive(Debug)]
pub struct Join<'a, S: Scheme> {
    streams: Streams<'a, S>,
    algorithm: Algorithm,
    xb_tree: Option<XbTree<'a, S::Label>>,
    /// If the algorithm reconstructs.
    summary: Option<Arc<Summary>>,
}

impl<'a, S: Scheme> Join<'a, S> {
    /// Builds the indexes that the algorithm assumes, alike for every scheme: lists by value, the
    /// XB-tree and a DataGuide. It fails if the scheme cannot serve the algorithm, or the twig is
    /// not two nodes.
    pub fn new(
        scheme: &'a S,
        twig: &'a Twig,
        content: &Content,
        algorithm: Algorithm,
    ) -> Result<Self, Unsupported> {
        if twig.nodes().len() != 2 {
            return Err(Unsupported);
        }
        let streams = Streams::new(scheme, twig, content);
        let reconstructs = algorithm == Algorithm::Reconstruct;
        let summary =
            reconstructs.then(|| Summary::new(&streams, content)).transpose()?.map(Arc::new);
        let xb_tree = (algorithm == Algorithm::XbTree).then(|| streams.xb_tree(0));
        Ok(Self { streams, algorithm, xb_tree, summary })
    }

    /// The scheme.
    #[doc(hidden)]
    pub fn scheme(&self) -> &'a S {
        self.streams.scheme
    }

    /// The same, run through another scheme that answers for this one. `labels` gives its view of a list.
    #[doc(hidden)]
    pub fn through<'b, T: Scheme>(
        &'b self,
        scheme: &'b T,
        labels: fn(&[S::Label]) -> &[T::Label],
    ) -> Join<'b, T> {
        Join {
            streams: self.streams.through(scheme, labels),
            algorithm: self.algorithm,
            xb_tree: self.xb_tree.as_ref().map(|tree| tree.viewed(labels)),
            summary: self.summary.clone(),
        }
    }

    /// Fetches the lists, joins them, and looks up the keys of the pairs.
    pub fn run(&self, meter: impl Meter) -> Pairs {
        match &self.summary {
            Some(summary) => Computed::new(&self.streams, summary, meter).pairs(meter),
            None => self.decide(meter),
        }
    }

    /// [`run`](Self::run) without the keys of computed labels, which take a search.
    pub fn find(&self, meter: impl Meter) -> Found<'_, S> {
        let Some(summary) = &self.summary else { return Found(Output::Keys(self.decide(meter))) };
        let computed = Computed::new(&self.streams, summary, meter);
        // The output is written with slots in place of keys, so that writing it is still timed.
        black_box(computed.digest(|upper| upper, |lower| lower));
        Found(Output::Labels(computed))
    }

    fn decide(&self, meter: impl Meter) -> Pairs {
        let Streams { scheme, twig, .. } = self.streams;
        let (edge, lowers) = (twig.edge(1), self.streams.fetch(1, meter));
        let fetch = || self.streams.fetch(0, meter);
        let skips = match (self.algorithm, &self.xb_tree) {
            (Algorithm::NestedLoop, _) => {
                return baselines::nested_loop(scheme, &fetch(), &lowers, edge, meter);
            }
            (Algorithm::TreeMerge, _) => {
                return baselines::tree_merge(scheme, &fetch(), &lowers, edge, meter);
            }
            (Algorithm::StackTreeAnc, _) => {
                return stack_tree::by_ancestor(scheme, &fetch(), &lowers, edge, meter);
            }
            (Algorithm::Skip, _) => Skips::Search,
            (_, Some(tree)) => {
                meter.count(crate::XB_TREE_BYTES, tree.bytes());
                Skips::Bounds(tree)
            }
            (_, None) => Skips::None,
        };
        stack_tree::by_descendant(scheme, &fetch(), &lowers, edge, skips, meter)
    }
}

#[cfg(test)]
mod tests {
    use labelmark_document::NodeId;

    use super::*;

    #[test]
    fn a_pair_out_of_order_is_noticed() {
        let [a, b, c] = [1, 2, 3].map(NodeId::new);
        let (mut by_ancestor, mut by_descendant) = (Pairs::default(), Pairs::default());
        for (upper, lower) in [(b, b), (a, c)] {
            by_ancestor.add_by_ancestor(upper, lower);
            by_descendant.add_by_descendant(upper, lower);
        }
        assert!(!by_ancestor.is_in_order() && by_descendant.is_in_order());
    }
}
