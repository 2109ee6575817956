//! The errors of this crate.

use std::io;
use std::path::PathBuf;

use crate::built_in;

/// Why a paper or its results could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say what each variant is")]
pub enum Error {
    #[error("unknown paper `{0}`; choose from {names}, or give a data file", names = built_in::names().collect::<Vec<_>>().join(", "))]
    UnknownPaper(String),
    #[error("{file}: {cause}")]
    Malformed { file: String, cause: String },
    #[error("cannot read {}: {cause}", path.display())]
    Read { path: PathBuf, cause: io::Error },
    #[error("cannot write {}: {cause}", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error(transparent)]
    Results(#[from] labelmark_results::FileError),
}
