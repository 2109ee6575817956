//! `labelmark query`

mod amoeba;

use std::io::{self, Write};

use anyhow::Context as _;
use labelmark_bench::workloads::XPathTask;
use labelmark_document::{Content, Document, Paths};
use labelmark_engine::{Built, Counting};
use labelmark_trait::{Counter, Input};
use labelmark_xpath::{Answer, Item, Plan};

use super::{Context, Verdict};
use crate::arguments::{Loading, Memory, Names};
use crate::console::print;

const EXAMPLES: &str = "\
Examples:
  labelmark query xmark:0.01 '//person[@id=\"person0\"]/name'
  labelmark query auction.xml 'count(//keyword)'
  labelmark query page.xml '//h:a[@href = $to]' --ns h=http://www.w3.org/1999/xhtml --var to=/
  labelmark query xmark:0.01 '//item[following::item]' --explain
  labelmark query xmark:0.01 'AJ(item, @id = \"item7\", keyword)' --format paths
  labelmark query xmark:0.01 '//keyword/ancestor::item' --scheme ri-tree --sql";

/// Answer one XPath 1.0 query or amoeba join
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Query {
    /// A file, a folder, xmark:FACTOR or tree:key=value,...
    dataset: String,
    /// The query, whose context is the root; or an amoeba join, AJ(...)
    #[arg(allow_hyphen_values = true)]
    xpath: String,
    /// A name, or name:key=value,... [default: the first that `labelmark schemes` lists]
    #[arg(long)]
    scheme: Option<String>,
    #[command(flatten)]
    names: Names,
    /// How to print a node set
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Print the plan and the scheme's work counts in place of the answer
    #[arg(long)]
    explain: bool,
    /// Print the scheme's SQL in place of the answer; with --explain, SQLite's plan and counts too
    #[arg(long, conflicts_with = "format")]
    sql: bool,
    #[command(flatten)]
    amoeba: amoeba::Options,
    #[command(flatten)]
    memory: Memory,
    #[command(flatten)]
    loading: Loading,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    /// Each node as XML
    #[default]
    Xml,
    /// The number of nodes
    Count,
    /// Each node's rank in document order
    Positions,
    /// A path to each node
    Paths,
}

impl Query {
    pub(crate) fn run(self, context: &Context) -> anyhow::Result<Verdict> {
        let catalog = context.harness.catalog();
        let choice = match &self.scheme {
            Some(spec) => catalog.choose(spec)?,
            None => catalog.defaults().next().context("this program has no schemes")?,
        };
        if self.sql {
            super::export::require_tables(&choice, catalog)?;
        } else if self.amoeba.apply_to(&self.xpath)? {
            return amoeba::run(&self, &choice, context);
        }
        let mut task = XPathTask::new(self.xpath);
        task.namespaces.extend(self.names.namespaces);
        task.variables.extend(self.names.variables);
        let query = task.parse()?;

        let loaded = self.loading.load(&self.dataset, context.console)?;
        let (document, content) = (&loaded.document, &loaded.document.content);
        if let Some(hint) = labelmark_xpath::hint(content, &query) {
            context.console.note(format_args!("hint: {hint}"));
        }
        if self.sql {
            let input = Input::new(document).with_memory_limit(self.memory.limit());
            let text = super::sql::describe(&query, choice.tables(&input)?, &input, self.explain)?;
            print(|out| writeln!(out, "{text}"))?;
            return Ok(Verdict::Fine);
        }
        let scheme = self.memory.build(&choice, document)?;
        let plan = Plan::new(&query, content);
        if self.explain {
            print(|out| explain(&plan, scheme.as_ref(), content, out))?;
        } else {
            let answer = scheme.evaluate(&plan, content, Counting::Off);
            print(|out| self.format.write(&answer, document, out))?;
        }
        // The process ends here, which frees them faster.
        drop(plan);
        std::mem::forget((scheme, loaded.document));
        Ok(Verdict::Fine)
    }
}

impl Format {
    fn write(self, answer: &Answer, document: &Document, out: &mut impl Write) -> io::Result<()> {
        let Answer::Nodes(items) = answer else {
            return writeln!(out, "{}", answer.to_scalar_string().unwrap_or_default());
        };
        let namespace = |item: &Item| {
            item.namespace.map(|index| document.content.namespaces(item.node)[index as usize])
        };
        match self {
            Self::Count => writeln!(out, "{}", items.len()),
            Self::Positions => items.iter().try_for_each(|item| writeln!(out, "{}", item.node)),
            Self::Xml => items.iter().try_for_each(|item| {
                match namespace(item) {
                    Some(namespace) => namespace.write_xml(out)?,
                    None => document.write_xml(item.node, out)?,
                }
                writeln!(out)
            }),
            Self::Paths => {
                let paths = Paths::new(document);
                items.iter().try_for_each(|item| {
                    let path = paths.path(item.node);
                    match namespace(item).map(|namespace| namespace.prefix) {
                        None => writeln!(out, "{path}"),
                        Some("") => writeln!(out, "{path}/namespace::*[not(name())]"),
                        Some(prefix) => writeln!(out, "{path}/namespace::{prefix}"),
                    }
                })
            }
        }
    }
}

fn explain(
    plan: &Plan<'_>,
    scheme: &dyn Built,
    content: &Content,
    out: &mut impl Write,
) -> io::Result<()> {
    // The plan comes first, since it is most wanted of a query that does not finish.
    writeln!(out, "{}\n", plan.to_string().trim_end())?;
    out.flush()?;
    let counter = Counter::default();
    if let Answer::Nodes(items) = scheme.evaluate(plan, content, Counting::Into(&counter)) {
        writeln!(out, "results: {}", items.len())?;
    }
    write_work(&counter, out)
}

fn write_work(counter: &Counter, out: &mut impl Write) -> io::Result<()> {
    let work = counter.work();
    let shared = labelmark_bench::work_counts(&work).named();
    shared.chain(work.counts).try_for_each(|(name, count)| writeln!(out, "{name}: {count}"))
}
