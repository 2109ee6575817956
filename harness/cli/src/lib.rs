//! The `labelmark` command line, for a program that adds schemes or workloads of its own.
//!
//! ```no_run
//! use labelmark::{Catalog, Harness};
//!
//! fn main() -> std::process::ExitCode {
//!     // `Catalog::builtin().with::<MyScheme>()` adds a scheme.
//!     labelmark::main_with(Harness::new(Catalog::builtin()))
//! }
//! ```
//!
//! The program then has every command, with its own scheme beside the built-in ones.
//! `examples/own-scheme` and `examples/own-workload` in the repository are whole ones. This crate
//! re-exports the others, so it is the only part of labelmark that a program depends on.

use std::process::ExitCode;

pub use labelmark_api as api;
pub use labelmark_bench as bench;
pub use labelmark_bench::Harness;
pub use labelmark_document as document;
pub use labelmark_engine as engine;
pub use labelmark_engine::Catalog;
pub use labelmark_generate as generate;
pub use labelmark_joins as joins;
pub use labelmark_report as report;
pub use labelmark_reproduce as reproduce;
pub use labelmark_results as results;
pub use labelmark_sql as sql;
pub use labelmark_xpath as xpath;

/// Runs the command line of this process.
///
/// Call it first in `main`: a run starts further copies of the program as its workers.
pub fn main_with(harness: Harness) -> ExitCode {
    labelmark_commands::main(harness.into(), this_build())
}

fn this_build() -> results::Build {
    let mut build = results::Build::default();
    build.version = env!("CARGO_PKG_VERSION").into();
    build.commit = env!("LABELMARK_COMMIT").into();
    build.compiler = env!("LABELMARK_COMPILER").into();
    build.profile = env!("LABELMARK_PROFILE").into();
    build.flags = env!("LABELMARK_FLAGS").into();
    build
}
