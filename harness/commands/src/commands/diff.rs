//! `labelmark diff`

use std::io::Write;
use std::path::PathBuf;

use super::report;
use crate::console::print;
use crate::context::Exit;

const AFTER_HELP: &str = "\
The exit status is 3 if answers, work counts or sizes differ, or if no rows can be compared.
Changes in time alone leave it 0.

Examples:
  labelmark diff before after";

/// Compare two runs: times beyond the noise, and any change in answers, work counts or sizes
#[derive(Debug, clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(crate) struct Diff {
    /// The earlier result folder
    before: PathBuf,
    /// The later result folder
    after: PathBuf,
}

impl Diff {
    pub(crate) fn run(self) -> anyhow::Result<Exit> {
        let (before, after) = (report::read(&self.before)?, report::read(&self.after)?);
        let diff = labelmark_results::diff(&before, &after);
        print(|out| writeln!(out, "{}", diff.to_string().trim_end()))?;
        Ok(if diff.is_identical() { Exit::Fine } else { Exit::Wrong })
    }
}
