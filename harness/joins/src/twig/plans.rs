//! Plans that join one edge at a time, each on what the joins before it have left.

use labelmark_trait::{Edge, Meter, Scheme};

use super::algorithm::Algorithm;
use super::matches::Partial;
use crate::edge::{self, Column, Joined};
use crate::pattern::Twig;
use crate::reconstruct::{self, By};
use crate::streams::Streams;
use crate::summary::Summary;

/// Fetches every list, and decides every edge.
#[inline(never)]
pub(super) fn decide<'a, S: Scheme>(
    streams: &'a Streams<'_, S>,
    algorithm: Algorithm,
    meter: impl Meter,
) -> Partial<'a, S::Label> {
    let Streams { scheme, twig, .. } = *streams;
    let mut columns: Vec<_> = streams.fetch_all(meter).into_iter().map(Column::new).collect();
    let sizes: Vec<_> = columns.iter().map(|column| column.labels.len()).collect();
    let mut edges = vec![Joined::default(); columns.len()];
    for (upper, lower) in schedule(twig, algorithm, &sizes) {
        let (edge, (before, rest)) = (twig.edge(lower), columns.split_at_mut(lower));
        let (above, below) = (&mut before[upper], &mut rest[0]);
        edges[lower] = edge::decide(scheme, above, below, edge, meter);
        keep_partners(above, below, &edges[lower], edge);
    }
    let lists = columns.into_iter().map(|column| column.labels).collect();
    Partial { lists, edges, candidates: None }
}

/// Fetches the leaves, and computes each inner node from its first branch.
#[inline(never)]
pub(super) fn reconstruct<'a, S: Scheme>(
    streams: &'a Streams<'_, S>,
    summary: &'a Summary,
    algorithm: Algorithm,
    meter: impl Meter,
) -> Partial<'a, S::Label> {
    let (Streams { scheme, twig, .. }, guide) = (streams, &summary.guide);
    let mut columns = summary.fetch(streams, meter);
    let mut edges = vec![Joined::default(); columns.len()];
    for (upper, lower) in schedule(twig, algorithm, &[]) {
        let edge = twig.edge(lower);
        let mut below = columns[lower].take().expect("a subtree is joined before its edge");
        let (mut above, joined) = match columns[upper].take() {
            None => reconstruct::compute(*scheme, guide, twig.test(upper), &below, edge, meter),
            Some(above) => {
                let computes =
                    algorithm == Algorithm::ReconstructAlways || twig.children(upper)[0] == lower;
                let by = if computes { By::Reconstruction } else { By::Decision };
                let joined = reconstruct::join(*scheme, guide, &above, &below, edge, by, meter);
                (above, joined)
            }
        };
        keep_partners(&mut above.column, &mut below.column, &joined, edge);
        (columns[upper], columns[lower], edges[lower]) = (Some(above), Some(below), joined);
    }
    let lists = columns.into_iter().flatten().map(|traced| traced.column.labels).collect();
    Partial { lists, edges, candidates: None }
}

fn keep_partners<L: Copy>(
    above: &mut Column<'_, L>,
    below: &mut Column<'_, L>,
    joined: &Joined,
    edge: Edge,
) {
    above.alive.keep_uppers(joined, edge, above.labels.len());
    below.alive.keep_lowers(joined);
}

/// The edges in the order of their joins.
fn schedule(twig: &Twig, algorithm: Algorithm, sizes: &[usize]) -> Vec<(usize, usize)> {
    match algorithm {
        Algorithm::TopDown => twig.edges().collect(),
        Algorithm::SmallestFirst => smallest_first(twig, sizes),
        _ => {
            let mut edges = Vec::new();
            bottom_up(twig, 0, &mut edges);
            edges
        }
    }
}

fn bottom_up(twig: &Twig, node: usize, edges: &mut Vec<(usize, usize)>) {
    for &child in twig.children(node) {
        bottom_up(twig, child, edges);
        edges.push((node, child));
    }
}

/// A left-deep plan: it starts at the shortest list, and always adds the shortest next to it.
fn smallest_first(twig: &Twig, sizes: &[usize]) -> Vec<(usize, usize)> {
    let mut is_joined = vec![false; sizes.len()];
    is_joined[(0..sizes.len()).min_by_key(|&node| sizes[node]).unwrap_or(0)] = true;
    std::iter::from_fn(|| {
        let frontier = twig.edges().filter(|&(upper, lower)| is_joined[upper] != is_joined[lower]);
        let added = |&(upper, lower): &(usize, usize)| if is_joined[upper] { lower } else { upper };
        let edge = frontier.min_by_key(|edge| sizes[added(edge)])?;
        (is_joined[edge.0], is_joined[edge.1]) = (true, true);
        Some(edge)
    })
    .collect()
}
