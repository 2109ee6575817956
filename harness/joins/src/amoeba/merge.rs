//! Merging the fragments of `AJ*` whose first nodes have the same ubiquitous key.
//!
//! Fragments complete each other if every other column has a node in exactly one of them. A
//! fragment that overlaps another is a different fact, such as another order for the same book.

use std::ops::ControlFlow;

use labelmark_document::{Content, NodeId};
use rustc_hash::FxHashMap;

use super::algorithm::Sink;

type Row<'a> = &'a [Option<NodeId>];

/// Each fragment has `width` output columns and then `keys` key columns.
pub(super) fn merge(
    fragments: &[Option<NodeId>],
    width: usize,
    keys: usize,
    content: &Content,
    sink: Sink<'_>,
) -> ControlFlow<()> {
    let mut classes: FxHashMap<Vec<&str>, usize> = FxHashMap::default();
    let (mut sorted, mut key) = (Vec::new(), Vec::new());
    for row in fragments.chunks(width + keys) {
        let (row, values) = row.split_at(width);
        key.clear();
        key.extend(values.iter().flatten().map(|&node| content.value(node)));
        let fresh = classes.len();
        let class = classes.get(&key).copied();
        let class = class.unwrap_or_else(|| *classes.entry(key.clone()).or_insert(fresh));
        let filled = (1..width).filter(|&column| row[column].is_some());
        sorted.push((class, filled.fold(0_u32, |set, column| set | 1 << column), row));
    }
    sorted.sort_by_key(|&(class, filled, _)| (class, filled));

    let (mut tuple, mut kinds) = (vec![None; width], Vec::new());
    let blank = (1..width).fold(0, |set, column| set | 1 << column);
    for class in sorted.chunk_by(|a, b| a.0 == b.0) {
        kinds.clear();
        kinds.extend(class.chunk_by(|a, b| a.1 == b.1));
        fill(&kinds, blank, &mut tuple, sink)?;
    }
    ControlFlow::Continue(())
}

/// Fills the `blank` columns from the fragments of one class, grouped by the columns they have.
fn fill(
    kinds: &[&[(usize, u32, Row<'_>)]],
    blank: u32,
    tuple: &mut [Option<NodeId>],
    sink: Sink<'_>,
) -> ControlFlow<()> {
    if blank == 0 {
        return sink(tuple);
    }
    let wanted = blank.trailing_zeros() as usize;
    for kind in kinds.iter().filter(|kind| kind[0].1 >> wanted & 1 == 1 && kind[0].1 & !blank == 0)
    {
        for &(_, filled, row) in *kind {
            // The first column comes from the fragment that has the second.
            let from = if wanted == 1 { 0 } else { wanted };
            for column in (from..row.len()).filter(|&column| row[column].is_some()) {
                tuple[column] = row[column];
            }
            fill(kinds, blank & !filled, tuple, sink)?;
        }
    }
    ControlFlow::Continue(())
}
