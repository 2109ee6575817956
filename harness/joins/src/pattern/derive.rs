//! Patterns drawn from a document's own paths.

use std::collections::BTreeMap;

use labelmark_document::{Document, Names};
use labelmark_xpath::Bindings;

use super::Pattern;
use crate::derive::{PathSummary, Random};
use crate::twig::oracle;

/// Draws for each pattern that is wanted. A small document has few different ones.
const ATTEMPTS: usize = 20;

/// The most matches of a pattern, per node of the document. Branches multiply, and a case that
/// spends its time on output tells no algorithm from another.
const MATCHES_PER_NODE: u64 = 8;

/// What to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// Two nodes, with a descendant and a child edge by turns.
    Pair,
    /// Paths and branching twigs of up to five nodes by turns, with edges of both kinds.
    Twig,
}

/// A pattern that has matches in the document it was drawn from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Derived {
    /// Its text.
    pub pattern: String,
    /// The URI of each prefix in it.
    pub namespaces: BTreeMap<String, String>,
}

/// Up to `wanted` different patterns. A seed always gives the same ones.
pub fn derive(document: &Document, shape: Shape, wanted: usize, seed: u64) -> Vec<Derived> {
    if wanted == 0 {
        return Vec::new();
    }
    let (summary, mut random) = (PathSummary::new(document), Random::new(seed));
    let usual_depth = usual_depth(&summary);
    let mut found: Vec<Derived> = Vec::new();
    for turn in 0..wanted {
        for attempt in 0..ATTEMPTS {
            let mut draft = Draft {
                summary: &summary,
                names: document.content.names(),
                random: &mut random,
                is_tight: attempt >= ATTEMPTS * 3 / 4,
                text: Derived { pattern: String::new(), namespaces: BTreeMap::new() },
            };
            // The first half of the attempts insists on this turn's form and the usual depth. The
            // rest accept either form, at any depth.
            let is_strict = attempt < ATTEMPTS / 2;
            let is_even = (if is_strict { turn } else { attempt }).is_multiple_of(2);
            let depth = if is_strict { usual_depth } else { 2 };
            let drawn = match shape {
                Shape::Pair => draft.pair(is_even, depth.min(3)),
                Shape::Twig => draft.twig(is_even, depth),
            };
            if drawn.is_some() && !found.contains(&draft.text) && fits(&draft.text, document) {
                found.push(draft.text);
                break;
            }
        }
        if found.len() + 1 < turn {
            break;
        }
    }
    found
}

/// The depth, from 2 to 4, that a tenth of the elements still reach. Below it, a flat document
/// has only its exceptions.
fn usual_depth(summary: &PathSummary) -> u32 {
    let reaching = |depth| -> u64 {
        let paths = summary.paths().iter().filter(|path| path.depth >= depth);
        paths.map(|path| u64::from(path.elements)).sum()
    };
    (3..=4).rfind(|&depth| reaching(depth) * 10 >= reaching(0)).unwrap_or(2)
}

fn fits(derived: &Derived, document: &Document) -> bool {
    let matches = || {
        let mut bindings = Bindings::default();
        for (prefix, uri) in &derived.namespaces {
            bindings.bind_prefix(prefix, uri).ok()?;
        }
        let pattern = Pattern::parse(&derived.pattern, &bindings).ok()?;
        Some(oracle::count(document, &pattern.resolve(document.content.names()).ok()?))
    };
    let most = MATCHES_PER_NODE * document.tree.node_count() as u64;
    matches().is_some_and(|matches| (1..=most).contains(&matches))
}

struct Draft<'a> {
    summary: &'a PathSummary,
    names: &'a Names,
    random: &'a mut Random,
    /// Whether to keep to child edges: on deep recursion, any other has too many matches.
    is_tight: bool,
    text: Derived,
}

impl Draft<'_> {
    /// A path of at least this depth, and its prefixes, longest first. The document element
    /// joins with everything, so it is left out where `least` others remain.
    fn spine(&mut self, depth: u32, least: usize) -> Option<Vec<usize>> {
        let leaf = self.summary.draw(self.random, |path| path.depth >= depth)?;
        let mut spine: Vec<_> = std::iter::once(leaf).chain(self.summary.ancestors(leaf)).collect();
        if spine.len() > least {
            spine.pop();
        }
        Some(spine)
    }

    fn pair(&mut self, is_descendant: bool, depth: u32) -> Option<()> {
        let spine = self.spine(depth, 2)?;
        let upper = if is_descendant { self.random.pick(&spine[1..])? } else { spine[1] };
        self.step("//", upper);
        self.step(if is_descendant { "//" } else { "/" }, spine[0]);
        Some(())
    }

    fn twig(&mut self, is_branching: bool, depth: u32) -> Option<()> {
        let spine = self.spine(depth, if is_branching { 2 } else { 3 })?;
        let inner = if is_branching { 1 + self.random.below(2) } else { 2 + self.random.below(3) };
        let reach = if self.is_tight { inner } else { spine.len() };
        let mut chosen = self.random.sample(spine[1..].iter().copied().take(reach), inner);
        chosen.reverse();
        let fork = is_branching.then(|| self.random.pick(&chosen)).flatten();
        let mut above = None;
        for path in chosen.into_iter().chain([spine[0]]) {
            let edge = self.edge(above, path);
            self.step(edge, path);
            if fork == Some(path) {
                self.branch(path, &spine)?;
            }
            above = Some(path);
        }
        Some(())
    }

    fn branch(&mut self, fork: usize, spine: &[usize]) -> Option<()> {
        let paths = self.summary.paths();
        let aside = paths[fork].children.iter().copied().filter(|child| !spine.contains(child));
        let mut end = self.random.pick(&aside.collect::<Vec<_>>())?;
        if self.random.below(2) == 0 {
            end = self.random.pick(&paths[end].children).unwrap_or(end);
        }
        let opening = if self.edge(Some(fork), end) == "/" { "[" } else { "[.//" };
        self.step(opening, end);
        self.text.pattern.push(']');
        Some(())
    }

    fn edge(&mut self, above: Option<usize>, path: usize) -> &'static str {
        let is_child = above.is_some() && self.summary.paths()[path].parent == above;
        if is_child && (self.is_tight || self.random.below(3) > 0) { "/" } else { "//" }
    }

    fn step(&mut self, edge: &str, path: usize) {
        let tag = self.summary.paths()[path].tag;
        let Derived { pattern, namespaces } = &mut self.text;
        pattern.push_str(edge);
        let uri = self.names.uri(tag);
        if !uri.is_empty() {
            let known = namespaces.iter().find(|(_, known)| *known == uri);
            let prefix = known.map_or(format!("n{}", namespaces.len() + 1), |(p, _)| p.clone());
            pattern.extend([&prefix, ":"]);
            namespaces.insert(prefix, uri.to_owned());
        }
        pattern.push_str(self.names.local(tag));
    }
}
