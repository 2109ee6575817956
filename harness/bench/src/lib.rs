//! The runner, with the built-in workloads.
//!
//! A [`Suite`] says what to measure, and a [`Harness`] measures it: each dataset and scheme in
//! worker processes of its own, every answer checked, every row journaled as it comes. A
//! [`Workload`] supplies the cases.
//!
//! ```standalone_crate
//! use labelmark_bench::{Harness, Request, Suite};
//! use labelmark_engine::Catalog;
//!
//! let harness = Harness::new(Catalog::builtin());
//! harness.serve_if_worker();
//!
//! let out = tempfile::tempdir()?;
//! let toml = "data = 'xmark:0.001'\nworkloads = 'xpathmark'\nsamples = 1\nxpathmark.only = ['Q3']";
//! let mut request = Request::new(Suite::parse("keywords", toml, ".".as_ref(), &harness)?);
//! request.out = Some(out.path().into());
//! let results = harness.run(&request, &mut ())?.results;
//! assert!(results.rows.iter().all(|row| row.case == "Q3" && row.median_ns().is_some()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod harness;

pub use harness::Harness;
pub use labelmark_runner::*;
pub use labelmark_workloads as workloads;
// The names of the first release.
#[doc(hidden)]
pub use {CaseSource as Site, Measurement as Trial, WorkerContext as Stage};
