//! `labelmark labels`

use std::io::Write;

use labelmark_document::Paths;

use crate::arguments::{Loading, Memory};
use crate::console::print;
use crate::context::{Context, Exit};

const AFTER_HELP: &str = "\
Each line has a node's position, its label and its path, with tabs between them.

Examples:
  labelmark labels small.xml --scheme SCHEME
  labelmark labels xmark:0.001 --scheme SCHEME --strip-space | head";

/// Print each node with its label, in the notation of the scheme's paper
#[derive(Debug, clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(crate) struct Labels {
    /// A file, a folder, xmark:FACTOR or tree:key=value,...
    dataset: String,
    /// A name, or name:key=value,...
    #[arg(long)]
    scheme: String,
    #[command(flatten)]
    memory: Memory,
    #[command(flatten)]
    loading: Loading,
}

impl Labels {
    pub(crate) fn run(self, context: &Context) -> anyhow::Result<Exit> {
        let choice = context.runner.schemes().choose(&self.scheme)?;
        let document = &self.loading.load(&self.dataset, context.console)?.document;
        let scheme = self.memory.build(&choice, document)?;
        let paths = Paths::new(document);
        print(|out| {
            document.tree.nodes().try_for_each(|node| {
                writeln!(out, "{node}\t{}\t{}", scheme.notation(node), paths.path(node))
            })
        })?;
        Ok(Exit::Fine)
    }
}
