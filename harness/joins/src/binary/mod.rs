//! Structural joins: the ancestor–descendant or parent–child pairs of two lists.
//!
//! A join is a [`Twig`] of two nodes, so [`twig::oracle`](crate::twig::oracle) checks it.

mod baselines;
mod computed;
mod stack_tree;

use std::hint::black_box;

use labelmark_document::{Content, NodeId};
use labelmark_trait::{Meter, Scheme, Unsupported};

use crate::Digest;
use crate::named::named_enum;
use crate::pattern::Twig;
use crate::streams::Streams;
use crate::summary::Summary;
use crate::xb_tree::XbTree;
use computed::Computed;
use stack_tree::Skips;

named_enum! {
    /// A way to join two lists.
    Algorithm {
        /// Tests every pair.
        NestedLoop = "nested-loop",
        /// Tree-Merge-Anc: for each ancestor, scans the stretch of the other list below it.
        TreeMerge = "tree-merge",
        /// Stack-Tree-Desc of Al-Khalifa et al., *Structural Joins*, 2002.
        StackTreeDesc = "stack-tree-desc",
        /// Stack-Tree-Anc, whose output is in the order of the ancestors.
        StackTreeAnc = "stack-tree-anc",
        /// The indexed join of Chien et al., *Efficient Structural Joins on Indexed XML
        /// Documents*, 2002. It skips to the first possible descendant, and over the
        /// ancestors inside one that has ended.
        Skip = "skip",
        /// The same with an XB-tree, which skips every ancestor that has ended.
        XbTree = "xb-tree",
        /// Fetches the lower list alone, and computes parents or ancestors from it.
        Reconstruct = "reconstruct",
    }
}

/// The output of a join: pairs of keys, the upper first.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pairs {
    digest: Digest,
    last: u64,
    is_disordered: bool,
}

impl Pairs {
    /// Their number and checksum.
    pub fn digest(&self) -> Digest {
        self.digest
    }

    /// Whether they came in the order that the algorithm promises. Keys must be positions.
    pub fn is_in_order(&self) -> bool {
        !self.is_disordered
    }

    #[inline]
    fn add_by_ancestor(&mut self, upper: NodeId, lower: NodeId) {
        self.expect_after(upper, lower);
        self.digest.add([upper.get(), lower.get()]);
    }

    #[inline]
    fn add_by_descendant(&mut self, upper: NodeId, lower: NodeId) {
        self.expect_after(lower, upper);
        self.digest.add([upper.get(), lower.get()]);
    }

    #[inline]
    fn expect_after(&mut self, major: NodeId, minor: NodeId) {
        let rank = u64::from(major.get()) << 32 | u64::from(minor.get());
        self.is_disordered |= rank <= std::mem::replace(&mut self.last, rank);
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
    xb_tree: Option<XbTree<S::Label>>,
    /// If the algorithm reconstructs.
    summary: Option<Summary>,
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
        let summary = reconstructs.then(|| Summary::new(&streams, content)).transpose()?;
        let xb_tree = (algorithm == Algorithm::XbTree).then(|| streams.xb_tree(0));
        Ok(Self { streams, algorithm, xb_tree, summary })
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
        // Slots stand for their labels, so that the output costs what it would with keys.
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
