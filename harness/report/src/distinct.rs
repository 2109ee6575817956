//! Removing repeats without sorting.

use std::collections::BTreeSet;

/// Each value once, in order of first appearance.
pub fn distinct<T: Ord + Clone>(values: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = BTreeSet::new();
    values.into_iter().filter(|value| seen.insert(value.clone())).collect()
}
