//! `labelmark check`

use std::io::Write;
use std::num::NonZeroU32;

use crate::arguments::{Loading, Memory};
use crate::console::print;
use crate::context::{Context, Exit};

const AFTER_HELP: &str = "\
A scheme named without parameters is checked under each setting that it lists. A failure names the
operation and a small document that shows it, and makes the exit status 3.

Examples:
  labelmark check
  labelmark check --scheme SCHEME --data my.xml
  labelmark check --seed 2 --rounds 20";

/// Run the conformance kit: every operation of a scheme against a walk of the tree
#[derive(Debug, clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(crate) struct Check {
    /// A name, or name:key=value,...; may be repeated
    #[arg(long = "scheme", value_name = "SCHEME", default_value = "all")]
    schemes: Vec<String>,
    /// Check on this document as well as on random trees; may be repeated
    #[arg(long, value_name = "DATASET")]
    data: Vec<String>,
    /// Draw other trees and samples
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
    /// Draw this many times as many trees
    #[arg(long, value_name = "N", default_value = "1")]
    rounds: NonZeroU32,
    #[command(flatten)]
    memory: Memory,
    #[command(flatten)]
    loading: Loading,
}

impl Check {
    pub(crate) fn run(self, context: &Context) -> anyhow::Result<Exit> {
        let choices = context.runner.choose(&self.schemes)?;
        let documents = self.data.iter().map(|source| self.loading.load(source, context.console));
        let documents = documents.collect::<Result<Vec<_>, _>>()?;
        let mut exit = Exit::Fine;
        for choice in choices {
            let kit = choice.kit().with_seed(self.seed).with_rounds(self.rounds.get());
            let kit = kit.with_memory_limit(self.memory.limit());
            let mut report = kit.check();
            for (name, loaded) in self.data.iter().zip(&documents) {
                // After a failure on the small trees, a large document would only repeat it.
                if report.passed() {
                    report.merge(kit.check_document(name, &loaded.document));
                }
            }
            print(|out| writeln!(out, "{report}"))?;
            if !report.passed() {
                exit = Exit::Wrong;
            }
        }
        Ok(exit)
    }
}
