//! `labelmark generate`

use std::fs::{self, File};
use std::path::PathBuf;

use anyhow::{Context as _, bail};
use labelmark_generate::{Generator, Seed};

use crate::console::print;
use crate::context::Exit;

const EXAMPLES: &str = "\
Examples:
  labelmark generate xmark:0.1 --out auction.xml
  labelmark generate xmark:10 --seed 7 --out - | xz > auction.xml.xz";

/// Write a generated document
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Generate {
    /// A generator, such as xmark:FACTOR or tree:key=value,...
    dataset: String,
    /// The same seed gives the same bytes on every machine
    #[arg(long, value_name = "N", default_value_t)]
    seed: Seed,
    /// The file to write, or - for standard output
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

impl Generate {
    pub(crate) fn run(self) -> anyhow::Result<Exit> {
        let generator: Generator = self.dataset.parse()?;
        let path = self.out.display();
        if self.out.as_os_str() == "-" {
            print(|out| generator.write(self.seed, out))?;
        } else if self.out.extension().is_some_and(|ending| ending == "gz" || ending == "xz") {
            bail!("{path} would hold plain XML; use `--out -` and a pipe to compress it");
        } else {
            let file = File::create(&self.out).with_context(|| format!("cannot create {path}"))?;
            let written = generator.write(self.seed, file);
            if written.is_err() && self.out.symlink_metadata().is_ok_and(|out| out.is_file()) {
                // Half a document is of no use, and fills the disk.
                let _ = fs::remove_file(&self.out);
            }
            written.with_context(|| format!("cannot write {path}"))?;
        }
        Ok(Exit::Fine)
    }
}
