//! Schemes by name, behind one trait object.
//!
//! This is the only crate in which generic algorithms meet concrete schemes, so a change to the
//! runner or the command line compiles none of them again. A [`Catalog`] turns a name into a
//! [`Choice`], and that builds a [`Built`] scheme, which takes one dynamic call per query.
//!
//! ```
//! use labelmark_trait::Input;
//! use labelmark_document::{Document, NodeId};
//! use labelmark_engine::Catalog;
//!
//! let document = Document::parse("<a><b/><c/></a>")?;
//! for choice in Catalog::builtin().defaults() {
//!     let scheme = choice.build(&Input::new(&document))?;
//!     assert_ne!(scheme.notation(NodeId::new(2)), scheme.notation(NodeId::new(3)));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Adding a facet
//!
//! Write an object-safe trait in a file of its own, implement it for `Erased<S>`, and add it to
//! the supertraits of [`Built`]. Each method should do a whole timed unit of work.

mod amoebas;
mod built;
mod catalog;
mod joins;
mod labels;
mod positions;
mod queries;
mod subtrees;
mod updates;

pub use amoebas::Amoebas;
pub use built::{Built, Counting};
pub use catalog::{Catalog, Choice, ChoiceError};
pub use joins::{Joins, ReadyJoin, ReadyProbe, ReadyTwigJoin};
pub use labels::Labels;
pub use positions::Positions;
pub use queries::Queries;
pub use subtrees::Subtrees;
pub use updates::Updates;
