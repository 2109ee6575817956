//! The amoeba join of Saito, "Purifying XML Structures", 2006, chapters 2 to 4.
//!
//! A tuple of nodes is an amoeba if one of them is a proper ancestor of all the others, whichever
//! that is. `AJ(order, book, customer)` therefore finds related nodes however they are nested.
//! An attribute is a child of its element.
//!
//! ```
//! use labelmark_trait::{Input, Off, build_with_defaults};
//! use labelmark_document::Document;
//! use labelmark_joins::amoeba::{Algorithm, Query, Schema, ValueIndex, digest, join, oracle};
//! use labelmark_prepost::PrePost;
//!
//! let document = Document::parse("<r><a><b/></a><b><a/></b><a/></r>")?;
//! let scheme: PrePost = build_with_defaults(&Input::new(&document))?;
//! let (content, values) = (&document.content, ValueIndex::new(&document.content));
//! let query = Query::parse("AJ(a, b)", &Schema::default())?;
//! let pairs = digest(|sink| join(&query, Algorithm::Sweep, &scheme, content, &values, Off, sink));
//! assert_eq!(pairs.count(), 2);
//! assert_eq!(pairs, digest(|sink| oracle::join(&query, &document, sink)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! `docs/workloads.md` has the syntax, and what is decided where the thesis is silent.

mod algorithm;
mod dependencies;
pub mod derive;
mod domain;
mod error;
mod execute;
mod fetch;
mod kernels;
mod lists;
mod merge;
pub mod oracle;
mod parse;
mod paths;
mod query;
mod relation;
mod schedule;
mod values;

use std::ops::ControlFlow;

use labelmark_document::{Content, NodeId};
use labelmark_trait::{Meter, Scheme};

use crate::Digest;
pub use algorithm::{Algorithm, Sink};
pub use dependencies::Schema;
pub use error::QueryError;
pub use query::Query;
pub use values::ValueIndex;

/// Sends the tuples of a query to `sink`. The scheme and the index must be built for `content`.
pub fn join<S: Scheme>(
    query: &Query,
    algorithm: Algorithm,
    scheme: &S,
    content: &Content,
    values: &ValueIndex,
    meter: impl Meter,
    sink: Sink<'_>,
) {
    let mut lists = lists::SchemeLists::new(scheme, content, meter);
    execute::run(query, algorithm, &mut lists, content, values, sink);
}

/// The count and checksum of the tuples that `produce` sends.
pub fn digest(produce: impl FnOnce(Sink<'_>)) -> Digest {
    let mut digest = Digest::default();
    produce(&mut |tuple| {
        digest.add(tuple.iter().map(|member| member.map_or(u32::MAX, NodeId::get)));
        ControlFlow::Continue(())
    });
    digest
}
