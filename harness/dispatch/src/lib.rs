//! Where generic algorithms meet a scheme's type, and forget it.
//!
//! [`Compiled::new`] compiles every shared algorithm for one scheme. [`Schemes`] turns a name into
//! a [`Choice`], and that builds a [`Built`] scheme, which takes one dynamic call per query.
//!
//! This crate names no scheme, so a change to one compiles nothing here, nor in the runner.

mod amoebas;
mod built;
mod choice;
mod compiled;
mod counted;
mod erased;
mod joins;
mod labels;
mod positions;
mod queries;
mod schemes;
mod subtrees;
mod updates;

pub use amoebas::Amoebas;
pub use built::Built;
pub use choice::{Choice, ChoiceError};
pub use compiled::Compiled;
pub use erased::Counting;
pub use joins::{Joins, ReadyJoin, ReadyProbe, ReadyTwigJoin};
pub use labels::Labels;
pub use positions::Positions;
pub use queries::Queries;
pub use schemes::Schemes;
pub use subtrees::Subtrees;
pub use updates::Updates;
