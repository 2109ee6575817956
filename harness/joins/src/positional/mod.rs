//! Joins under positional predicates, after Vagena, Koudas, Srivastava and Tsotras, "Efficient
//! Handling of Positional Predicates Within XML Query Processing", 2005.
//!
//! One pass merges the element lists of all query nodes. A stack holds the open parents and
//! context nodes, and each has a list of the context nodes that may still find matches. The
//! [`Algorithm`]s differ only in how they learn which of those a new node is the n-th match of.
//!
//! ```
//! use labelmark_trait::{Input, Off, build_with_defaults};
//! use labelmark_document::Document;
//! use labelmark_joins::positional::{Algorithm, Pattern, join, oracle};
//! use labelmark_prepost::PrePost;
//! use labelmark_xpath::Bindings;
//!
//! let document = Document::parse("<r><a/><a/><b/><a/><b/></r>")?;
//! let scheme: PrePost = build_with_defaults(&Input::new(&document))?;
//! let pattern = Pattern::parse("a/following-sibling::b[2]", &Bindings::default())?;
//! let pairs = join(&pattern, Algorithm::Groups, &scheme, &document.content, Off);
//! assert_eq!(pairs.count(), 2);
//! assert_eq!(pairs, oracle::join(&pattern, &document));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A match is a tuple with one element for each query node, given by its rank in that node's list.
//!
//! # Departures from the paper
//!
//! - Its labels carry the end of the parent. Here the scheme reconstructs a sibling group's
//!   parent, or else finds all parents with one step, which counts as a fallback.
//! - Step pointers run from a context node to its first and last match, not back. Branches and
//!   mixed axes, which the paper leaves open, can then be read off from the first query node.
//! - The matches of several steps are read off after the pass, so they take space linear in the
//!   input, not in height times fan-out.
//! - Its naive baseline lists the whole query's matches, then groups, sorts and filters them. Here
//!   each step is filtered on its own, with no sort, which is less work.

mod contexts;
pub mod derive;
mod late;
mod matcher;
mod matches;
pub mod oracle;
mod output;
mod parse;
mod pass;
mod pattern;
mod step;

use strum::VariantArray;

use crate::named::UnknownName;
pub use parse::PatternError;
pub use pass::join;
pub use pattern::Pattern;

/// The work count of every algorithm: how often a position was advanced.
pub const COUNTER_UPDATES: &str = "counter updates";

/// The pairs that a step made and then threw away. Only [`Algorithm::Filter`] has any.
pub const PAIRS_DISCARDED: &str = "pairs discarded";

/// How a join finds the position of a match.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    serde::Serialize,
    serde::Deserialize,
    strum::Display,
    strum::EnumString,
    strum::IntoStaticStr,
    VariantArray,
    strum::VariantNames,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[strum(parse_err_ty = UnknownName, parse_err_fn = UnknownName::among::<Algorithm>)]
#[non_exhaustive]
pub enum Algorithm {
    /// The paper's naive baseline: a step makes all its pairs, and they are filtered afterwards.
    Filter,
    /// A counter for each context node. That is linear on the child axis, and quadratic in the
    /// number of siblings on the following-sibling axis.
    Counters,
    /// Context nodes with equal counters form a predicate group, and groups keep only their
    /// differences. That is linear in input plus output.
    Groups,
}

impl Algorithm {
    /// Every one.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The name in suites and results.
    pub fn name(self) -> &'static str {
        self.into()
    }
}
