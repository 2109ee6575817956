//! Join algorithms, written once over [`Scheme`](labelmark_trait::Scheme), each family with an
//! oracle that walks the tree.
//!
//! An output can be far larger than its document, so it is streamed into a [`Digest`].
//!
//! ```
//! use labelmark_trait::{Input, Off, build_with_defaults};
//! use labelmark_document::Document;
//! use labelmark_joins::pattern::Pattern;
//! use labelmark_joins::twig::{Algorithm, TwigJoin, oracle};
//! use labelmark_prepost::PrePost;
//!
//! let document = Document::parse("<r><a><b/><c/><c/></a><a><c/></a></r>")?;
//! let scheme: PrePost = build_with_defaults(&Input::new(&document))?;
//! let twig = Pattern::parse("//a[b]//c", &Default::default())?.resolve(document.content.names())?;
//!
//! let matches = TwigJoin::new(&scheme, &twig, &document.content, Algorithm::TwigStack)?.run(Off)?;
//! assert_eq!(matches.digest.count(), 2);
//! assert_eq!(matches, oracle::matches(&document, &twig));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod amoeba;
pub mod binary;
pub mod derive;
mod digest;
mod edge;
pub mod labels;
mod named;
pub mod pattern;
pub mod positional;
mod reconstruct;
mod streams;
pub mod subtree;
mod summary;
pub mod twig;
mod xb_tree;

pub use digest::{Digest, TupleHash};
pub use named::UnknownName;

/// The count under which a join reports the size of its XB-trees, which no scheme's bytes include.
const XB_TREE_BYTES: &str = "XB-tree bytes";
