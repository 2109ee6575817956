//! `labelmark stats`

use std::io::{self, Write};

use labelmark_document::{Spread, Statistics};

use crate::arguments::Loading;
use crate::console::print;
use crate::context::{Context, Exit};

const EXAMPLES: &str = "\
Examples:
  labelmark stats dblp.xml.gz
  labelmark stats xmark:0.1 --strip-space --json";

/// Describe a document: nodes by kind, depth, fan-out, distinct names and paths
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Stats {
    /// A file, a folder, xmark:FACTOR or tree:key=value,...
    dataset: String,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    loading: Loading,
}

impl Stats {
    pub(crate) fn run(self, context: &Context) -> anyhow::Result<Exit> {
        let statistics = self.loading.load(&self.dataset, context.console)?.document.statistics();
        if self.json {
            let json = serde_json::to_string_pretty(&statistics)?;
            print(|out| writeln!(out, "{json}"))?;
        } else {
            print(|out| table(&statistics, out))?;
        }
        Ok(Exit::Fine)
    }
}

fn table(statistics: &Statistics, out: &mut impl Write) -> io::Result<()> {
    let nodes = &statistics.nodes;
    let counts = [
        ("bytes of XML", statistics.source_bytes.unwrap_or(0)),
        ("bytes of values", statistics.value_bytes),
        ("nodes, with the root", nodes.total),
        ("  elements", nodes.elements),
        ("  attributes", nodes.attributes),
        ("  text nodes", nodes.texts),
        ("    of whitespace alone", nodes.whitespace_texts),
        ("  comments", nodes.comments),
        ("  processing instructions", nodes.processing_instructions),
        ("element names", statistics.element_names),
        ("attribute names", statistics.attribute_names),
        ("element paths", statistics.element_paths),
        ("paths with attributes", statistics.paths_with_attributes),
    ];
    for (name, count) in counts {
        writeln!(out, "{name:<26}{count:>12}")?;
    }
    let spreads = [
        ("element depth", statistics.depth),
        ("fan-out in elements", statistics.fan_out),
        ("fan-out in nodes", statistics.node_fan_out),
    ];
    for (name, Spread { mean, max, .. }) in spreads {
        writeln!(out, "{name:<26}{max:>12} at most, {mean:.2} on average")?;
    }
    Ok(())
}
