//! Holds labelmark to its two promises: programs written against a release keep compiling, and
//! what users stored with one keeps opening. The release is commit 95413db.
//!
//! | what | checks |
//! |---|---|
//! | `tests/it/paths.rs`, `shapes.rs` | Every public path, by compiling |
//! | [`members`] | Every field, variant and method, by links that `cargo doc` must resolve |
//! | `src/own_scheme` | The release's example scheme, unchanged |
//! | `tests/fixtures` | A result folder, a reproduction folder, and suite, query and paper files |
//!
//! None of these may be edited to make a test pass.

#![deny(rustdoc::broken_intra_doc_links)]

pub mod members;
