//! Tests of the result format, its statistics, `merge` and `diff`.

mod coverage;
mod diff;
mod file;
mod merge;
mod stats;

use labelmark_results::Results;

/// Frozen: every later version must open this file. Add a fixture for a new version instead.
const VERSION_1: &str = include_str!("../fixtures/version-1.json");

fn example() -> Results {
    Results::from_json(VERSION_1).unwrap()
}
