//! `labelmark completions`

use std::io::Write;

use clap_complete::Shell;

use crate::console::print;
use crate::context::Exit;

const EXAMPLES: &str = "\
Examples:
  labelmark completions bash > ~/.local/share/bash-completion/completions/labelmark
  labelmark completions fish > ~/.config/fish/completions/labelmark.fish";

/// Print a completion script for a shell
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Completions {
    /// The shell
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(self, mut program: clap::Command) -> anyhow::Result<Exit> {
        // The generator panics if a write fails, so it must not meet a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut program, "labelmark", &mut script);
        print(|out| out.write_all(&script))?;
        Ok(Exit::Fine)
    }
}
