//! Reading a data file, as suites and query files are read.

use std::fs;
use std::path::Path;

use labelmark_results::text::{NOT_TEXT, decode};

use crate::error::Error;

pub(crate) fn read(path: &Path) -> Result<String, Error> {
    let bytes = fs::read(path).map_err(|cause| Error::Read { path: path.into(), cause })?;
    decode(&bytes).map_err(|line| Error::Malformed {
        file: format!("{}:{line}", path.display()),
        cause: NOT_TEXT.into(),
    })
}
