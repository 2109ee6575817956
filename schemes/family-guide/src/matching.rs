//! Matching patterns on the summary, in one pass over it for each step.

use labelmark_trait::{Edge, PathStep, TwigNode};

use crate::{DataGuide, PathId};

/// A flag for each path.
type PathSet = Vec<bool>;

impl DataGuide {
    /// The paths that a pattern reaches from the root, in ascending order. Their nodes are
    /// exactly the pattern's answer.
    pub fn match_path(&self, pattern: &[PathStep]) -> Vec<PathId> {
        self.members(&pattern.iter().fold(self.root_set(), |set, &step| self.down(&set, step)))
    }

    /// For each twig node, the paths that take part in a match of the whole twig on the summary,
    /// in ascending order. Their nodes include every match in the document.
    pub fn match_twig(&self, twig: &[TwigNode]) -> Vec<Vec<PathId>> {
        let passing = |node: &TwigNode| -> PathSet {
            self.paths().map(|path| node.step.test.matches(self.tag(path))).collect()
        };
        let mut sets: Vec<PathSet> = twig.iter().map(passing).collect();
        for (at, node) in twig.iter().enumerate().rev() {
            if let Some(parent) = node.parent {
                let above = self.up(&sets[at], node.step.edge);
                intersect(&mut sets[parent], &above);
            }
        }
        let root = self.root_set();
        for (at, node) in twig.iter().enumerate() {
            let below = self.down(node.parent.map_or(&root, |parent| &sets[parent]), node.step);
            intersect(&mut sets[at], &below);
        }
        sets.iter().map(|set| self.members(set)).collect()
    }

    fn root_set(&self) -> PathSet {
        self.paths().map(|path| path == PathId::ROOT).collect()
    }

    fn members(&self, set: &[bool]) -> Vec<PathId> {
        self.paths().filter(|path| set[path.index()]).collect()
    }

    fn edges(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        self.paths().filter_map(|path| Some((self.parent(path)?.index(), path.index())))
    }

    fn down(&self, from: &[bool], step: PathStep) -> PathSet {
        let mut below = vec![false; from.len()];
        for (parent, child) in self.edges() {
            below[child] = from[parent] | (step.edge == Edge::Descendant && below[parent]);
        }
        for (path, reached) in self.paths().zip(&mut below) {
            *reached = *reached && step.test.matches(self.tag(path));
        }
        below
    }

    fn up(&self, from: &[bool], edge: Edge) -> PathSet {
        let mut above = vec![false; from.len()];
        for (parent, child) in self.edges().rev() {
            above[parent] |= from[child] | (edge == Edge::Descendant && above[child]);
        }
        above
    }
}

fn intersect(set: &mut [bool], other: &[bool]) {
    set.iter_mut().zip(other).for_each(|(flag, other)| *flag &= other);
}

#[cfg(test)]
mod tests {
    use labelmark_document::{Document, NodeKind};

    use super::*;
    use labelmark_trait::NodeTest;

    #[test]
    fn a_twig_keeps_only_paths_that_have_every_branch() {
        let document = Document::parse("<r><a><b/><x><c/></x></a><y><a><b/></a></y></r>").unwrap();
        let (guide, paths) = DataGuide::new(&document.tree, &document.content);
        let node = |parent, edge, name| {
            let tag = document.content.names().find(NodeKind::Element, "", name).unwrap();
            TwigNode { parent, step: PathStep { edge, test: NodeTest::Tag(tag) } }
        };
        let twig = |edge| {
            [
                node(None, Edge::Descendant, "a"),
                node(Some(0), Edge::Child, "b"),
                node(Some(0), edge, "c"),
            ]
        };
        assert_eq!(guide.match_twig(&twig(Edge::Descendant)), [[paths[2]], [paths[3]], [paths[5]]]);
        assert!(guide.match_twig(&twig(Edge::Child)).iter().all(Vec::is_empty));
    }
}
