//! XPath on SQLite, over the tables that a scheme describes in [`labelmark_trait::sql`].
//!
//! A [`Database`] holds one document under one scheme. [`translate`] turns a query into one
//! [`Statement`] that fixes the order of its joins and the index of each table, and
//! [`Database::plan`] checks that SQLite reads them so.
//!
//! ```
//! use std::time::Duration;
//!
//! use labelmark_trait::{Input, Params, Scheme};
//! use labelmark_document::{Document, NodeId};
//! use labelmark_prepost::PrePost;
//! use labelmark_sql::{Database, Origin};
//! use labelmark_xpath::{Bindings, parse};
//!
//! let document = Document::parse("<a><b>1</b><b>2</b></a>")?;
//! let (input, params) = (Input::new(&document), Params::defaults(&PrePost::describe()));
//! let mapping = PrePost::sql().ok_or("no tables")?(&input, &params)?;
//! let database = Database::temporary(mapping, &input, &std::env::temp_dir())?;
//!
//! let (query, limit) = (parse("//b[. > 1]", &Bindings::default())?, Duration::from_secs(10));
//! let statement = database.cheapest(&query, Origin::Root, limit)?;
//! let keys = database.run(&statement, limit)?;
//! assert_eq!(database.nodes(&keys)?, [NodeId::new(4)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod access;
mod database;
mod ddl;
mod error;
mod execute;
mod export;
mod functions;
mod keys;
mod load;
mod plan;
mod raw;
mod statement;
mod translate;
mod watch;

pub use database::{CACHE_PAGES, Database};
pub use error::Error;
pub use execute::Counts;
pub use export::{export_csv, export_database};
pub use keys::Keys;
pub use load::{Stop, Stored};
pub use statement::Statement;
pub use translate::{Origin, pattern_tests, translate};

/// The version of the bundled SQLite, on which the [`Counts`] depend.
pub fn sqlite_version() -> &'static str {
    rusqlite::version()
}
