//! The matches of a twig, by walking the tree. It shares no code with the joins.

use labelmark_document::{Document, NodeId, NodeKind, Tree};
use labelmark_trait::Edge;

use super::matches::Matches;
use crate::pattern::Twig;

/// For each twig node, how many nodes of the document pass its test and have its value.
pub fn instances(document: &Document, twig: &Twig) -> Vec<u64> {
    let count = |node| document.tree.nodes().filter(|&n| passes(document, twig, node, n)).count();
    (0..twig.nodes().len()).map(|node| count(node) as u64).collect()
}

/// The number of matches, in linear time however large it is. It saturates.
pub fn count(document: &Document, twig: &Twig) -> u64 {
    ways(document, twig, |_, _| {})[NodeId::ROOT.index()]
}

/// The matches, one by one.
pub fn matches(document: &Document, twig: &Twig) -> Matches {
    let size = twig.nodes().len();
    let mut search = Search {
        tree: &document.tree,
        twig,
        viable: vec![Vec::new(); size],
        seen: vec![vec![false; document.tree.node_count()]; size],
        bound: Vec::new(),
        matches: Matches::default(),
    };
    ways(document, twig, |node, at| search.viable[node].push(at));
    for (node, viable) in search.viable.iter_mut().enumerate() {
        match twig.edge(node) {
            Edge::Child => viable.sort_by_key(|&at| (document.tree.parent(at), at)),
            Edge::Descendant => viable.sort(),
        }
    }
    search.extend();
    search.matches
}

fn passes(Document { tree, content, .. }: &Document, twig: &Twig, node: usize, at: NodeId) -> bool {
    twig.test(node).matches(content.tag(at))
        && twig.value(node).is_none_or(|value| match content.kind(at) {
            NodeKind::Element => {
                let texts = tree.descendants(at).filter(|&n| content.kind(n) == NodeKind::Text);
                texts.flat_map(|text| content.value(text).bytes()).eq(value.bytes())
            }
            _ => content.value(at) == value,
        })
}

/// For each node of the document, the matches of the twig hung below it. `viable` is told each
/// twig node and document node at which that part of the twig matches.
fn ways(document: &Document, twig: &Twig, mut viable: impl FnMut(usize, NodeId)) -> Vec<u64> {
    let tree = &document.tree;
    let mut below: Vec<Vec<u64>> = vec![Vec::new(); twig.nodes().len()];
    for node in (0..below.len()).rev() {
        let branches: Vec<_> =
            twig.children(node).iter().map(|&child| std::mem::take(&mut below[child])).collect();
        let mut sums = vec![0u64; tree.node_count()];
        for at in tree.nodes().rev() {
            let Some(parent) = tree.parent(at) else { continue };
            let mut here = u64::from(passes(document, twig, node, at));
            if here > 0 {
                here = branches.iter().fold(1, |all, one| all.saturating_mul(one[at.index()]));
            }
            if here > 0 {
                viable(node, at);
            }
            if twig.edge(node) == Edge::Descendant {
                here = here.saturating_add(sums[at.index()]);
            }
            sums[parent.index()] = sums[parent.index()].saturating_add(here);
        }
        below[node] = sums;
    }
    below.swap_remove(0)
}

struct Search<'a> {
    tree: &'a Tree,
    twig: &'a Twig,
    /// Sorted by parent for a child edge, and by position otherwise.
    viable: Vec<Vec<NodeId>>,
    seen: Vec<Vec<bool>>,
    bound: Vec<NodeId>,
    matches: Matches,
}

impl Search<'_> {
    fn extend(&mut self) {
        let (tree, node) = (self.tree, self.bound.len());
        let Some(twig_node) = self.twig.nodes().get(node) else {
            return self.matches.digest.add(self.bound.iter().map(|at| at.get()));
        };
        let above = twig_node.parent.map_or(NodeId::ROOT, |parent| self.bound[parent]);
        let rank = |is_before: &dyn Fn(NodeId) -> bool| {
            self.viable[node].partition_point(|&at| is_before(at))
        };
        let range = match twig_node.step.edge {
            Edge::Child => {
                rank(&|at| tree.parent(at) < Some(above))..rank(&|at| {
                    tree.parent(at) <= Some(above)
                })
            }
            Edge::Descendant => {
                rank(&|at| at <= above)..rank(&|at| at.get() <= above.get() + tree.size(above))
            }
        };
        for index in range {
            let at = self.viable[node][index];
            let was_seen = std::mem::replace(&mut self.seen[node][at.index()], true);
            self.matches.nodes += u64::from(!was_seen);
            self.bound.push(at);
            self.extend();
            self.bound.pop();
        }
    }
}
