//! Patterns drawn from a document's own paths.

use labelmark_document::Document;
use labelmark_xpath::Bindings;
use labelmark_xpath::syntax::Test;

use super::{Pattern, oracle};
use crate::derive::{PathSummary, Random};

/// `{a}`, `{b}` and `{c}` stand for names that occur as children of `{p}`.
const SHAPES: [(&str, &str); 8] = [
    ("child", "{p}/{a}[{n}]"),
    ("following-sibling", "{a}/following-sibling::{b}[{n}]"),
    ("preceding-sibling", "{a}/preceding-sibling::{b}[{n}]"),
    ("two-steps", "{a}/following-sibling::{b}[1]/following-sibling::{c}[position() <= {n}]"),
    ("child-range", "{p}/{a}[position() >= {n}]"),
    ("following-sibling-range", "{a}/following-sibling::{b}[position() <= {n}]"),
    ("preceding-sibling-range", "{a}/preceding-sibling::{b}[position() <= {n}]"),
    ("both-ways", "{a}[preceding-sibling::{b}[1]]/following-sibling::{c}[{n}]"),
];

const ATTEMPTS: usize = 12;

/// Filtering afterwards must finish too, so a pattern may cost this much for each node of the
/// document, and small documents count as [`LEAST_NODES`].
const EFFORT_PER_NODE: f64 = 20.0;
const LEAST_NODES: usize = 10_000;

/// A pattern with matches for each of the first `wanted` shapes that the document allows, with the
/// shape's name.
pub fn patterns(document: &Document, wanted: usize, seed: u64) -> Vec<(&'static str, String)> {
    let (summary, mut random) = (PathSummary::new(document), Random::new(seed));
    let limit = EFFORT_PER_NODE * document.tree.node_count().max(LEAST_NODES) as f64;
    let names = document.content.names();
    let mut draw = |shape: &str, position: usize| {
        let first = summary.draw(&mut random, |path| path.parent.is_some())?;
        let parent = summary.paths()[first].parent;
        let mut sibling = || summary.draw(&mut random, |path| path.parent == parent);
        let paths = [("{p}", parent?), ("{a}", first), ("{b}", sibling()?), ("{c}", sibling()?)];
        let mut text = shape.replace("{n}", &position.to_string());
        for (placeholder, path) in paths {
            let tag = summary.paths()[path].tag;
            let test = Test::Name { uri: names.uri(tag).into(), local: names.local(tag).into() };
            text = text.replace(placeholder, &test.to_string());
        }
        let pattern = Pattern::parse(&text, &Bindings::default()).ok()?;
        let is_useful = oracle::effort(&pattern, document) <= limit
            && oracle::join(&pattern, document).count() > 0;
        is_useful.then_some(text)
    };
    // Position 2 is the harder test, but needs a repeated name. Later attempts use position 1.
    let position = |attempt| if attempt < ATTEMPTS / 2 { 2 } else { 1 };
    let derive = |(name, shape)| {
        (0..ATTEMPTS).find_map(|attempt| draw(shape, position(attempt))).map(|text| (name, text))
    };
    SHAPES.into_iter().filter_map(derive).take(wanted).collect()
}
