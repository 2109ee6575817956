//! Tables for the relational schemes, which count the entries and pages that are read.
//!
//! A table is a sorted array: what the leaves of a bulk-loaded B+-tree would hold.

mod closure;
pub mod luoma;
mod nodes;
mod runs;
mod selection;

pub use closure::{Closure, between, descend, step, texts};
pub use nodes::{NodeTable, Pre, PrePar};
pub use runs::Runs;
pub use selection::Selection;
