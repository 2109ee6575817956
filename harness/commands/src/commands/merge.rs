//! `labelmark merge`

use std::path::PathBuf;

use labelmark_runner::Existing;

use super::report;
use crate::context::{Context, Exit};

const EXAMPLES: &str = "\
Examples:
  labelmark merge shard-1 shard-2 shard-3 --out results
  labelmark merge shard-* --partial --out so-far";

/// Join the shards of a run
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Merge {
    /// The result folder of each shard
    #[arg(value_name = "DIR", required = true)]
    shards: Vec<PathBuf>,
    /// The folder for the joined results
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Join them even if some shards are missing; the reports say which
    #[arg(long)]
    partial: bool,
    /// Overwrite the results in that folder
    #[arg(long)]
    force: bool,
}

impl Merge {
    pub(crate) fn run(self, context: &Context) -> anyhow::Result<Exit> {
        let mut parts = Vec::new();
        for folder in &self.shards {
            // An unfinished shard is skipped here, so that the merge names all missing shards at
            // once.
            if labelmark_runner::is_unfinished(folder) {
                context.console.warn(report::unfinished(folder));
            } else {
                parts.push((folder.display().to_string(), report::read(folder)?));
            }
        }
        let merge =
            if self.partial { labelmark_results::merge_partial } else { labelmark_results::merge };
        let results = merge(parts)?;
        let existing = if self.force { Existing::Replace } else { Existing::Refuse };
        labelmark_runner::store(&results, &self.out, existing)?;
        report::publish(&results, &self.out, context.console)?;
        Ok(Exit::of(&results))
    }
}
