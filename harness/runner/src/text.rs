//! Reading the text files that people write by hand.

use std::fs;
use std::path::Path;

use labelmark_results::text::{NOT_TEXT, decode};

use crate::Error;

/// Reads UTF-8, or the UTF-16 that a byte-order mark announces. Every line end becomes `\n`.
pub fn read(path: &Path) -> Result<String, Error> {
    let bytes = fs::read(path).map_err(Error::file("read", path))?;
    decode(&bytes)
        .map_err(|line| Error::invalid(format_args!("{}:{line}", path.display()), NOT_TEXT))
}
