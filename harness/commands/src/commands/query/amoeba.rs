//! `labelmark query DATASET 'AJ(...)'`

use std::io::{self, Write};
use std::ops::ControlFlow;

use anyhow::ensure;
use labelmark_dispatch::{Choice, Counting};
use labelmark_document::{Document, NodeId, NodeKind, Paths};
use labelmark_joins::amoeba::{Algorithm, Query, Schema, Sink, ValueIndex, digest};
use labelmark_trait::Counter;
use labelmark_xpath::Bindings;

use super::arguments::Options;
use super::output::{Format, write_work};
use super::{Context, Exit};
use crate::console::print;

impl Options {
    /// Whether the query is an amoeba join. It must be if any of these options is given.
    pub(super) fn apply_to(&self, query: &str) -> anyhow::Result<bool> {
        let is_amoeba = Query::is_spelled_by(query);
        let Self { algorithm, dependencies, keys } = self;
        ensure!(
            is_amoeba || (algorithm.is_none() && dependencies.is_empty() && keys.is_empty()),
            "--algorithm, --dependency and --key are for amoeba joins, which start with `AJ(`"
        );
        Ok(is_amoeba)
    }
}

pub(super) fn run(
    command: &super::arguments::Query,
    choice: &Choice,
    context: &Context,
) -> anyhow::Result<Exit> {
    let (names, options, mut bindings) = (&command.names, &command.amoeba, Bindings::default());
    names.namespaces.iter().try_for_each(|(prefix, uri)| bindings.bind_prefix(prefix, uri))?;
    names.variables.iter().try_for_each(|(name, value)| bindings.bind_variable(name, value))?;
    let mut schema = Schema::new(bindings);
    options.dependencies.iter().try_for_each(|rule| schema.add_dependency(rule))?;
    options.keys.iter().try_for_each(|rule| schema.add_key(rule))?;
    let query = Query::parse(&command.xpath, &schema)?;

    let loaded = command.loading.load(&command.dataset, context.console)?;
    let (document, content) = (&loaded.document, &loaded.document.content);
    if let Some(name) = query.missing_name(content) {
        context.console.note(format_args!("hint: the document lacks the name in `{name}`"));
    }
    let (scheme, values) = (command.memory.build(choice, document)?, ValueIndex::new(content));
    let algorithm = options.algorithm.unwrap_or(Algorithm::Sweep);
    let join = |counting: Counting<'_>, sink: Sink<'_>| {
        scheme.amoeba_join(&query, algorithm, content, &values, counting, sink);
    };
    print(|out| {
        if command.explain {
            writeln!(out, "{algorithm}: {query}\n")?;
            out.flush()?;
            let counter = Counter::default();
            let tuples = digest(|sink| join(Counting::Into(&counter), sink));
            writeln!(out, "results: {}", tuples.count())?;
            return write_work(&counter, out);
        } else if let Format::Count = command.format {
            return writeln!(out, "{}", digest(|sink| join(Counting::Off, sink)).count());
        }
        let paths = matches!(command.format, Format::Paths).then(|| Paths::new(document));
        let mut written = Ok(());
        join(Counting::Off, &mut |tuple| {
            written = match (command.format, &paths) {
                (_, Some(paths)) => write_line(tuple, |node| paths.path(node), out),
                (Format::Positions, _) => write_line(tuple, |node| node, out),
                _ => write_xml(tuple, document, out),
            };
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        written
    })?;
    Ok(Exit::Fine)
}

fn write_line<T: std::fmt::Display>(
    tuple: &[Option<NodeId>],
    show: impl Fn(NodeId) -> T,
    out: &mut impl Write,
) -> io::Result<()> {
    for (index, member) in tuple.iter().enumerate() {
        let tab = if index == 0 { "" } else { "\t" };
        match member {
            Some(node) => write!(out, "{tab}{}", show(*node))?,
            None => write!(out, "{tab}null")?,
        }
    }
    writeln!(out)
}

fn write_xml(
    tuple: &[Option<NodeId>],
    document: &Document,
    out: &mut impl Write,
) -> io::Result<()> {
    writeln!(out, "<amoeba>")?;
    for &member in tuple {
        let (start, end) = match member.map(|node| document.content.kind(node)) {
            None => ("<member", "/>"),
            Some(NodeKind::Attribute) => ("<member ", "/>"),
            Some(_) => ("<member>", "</member>"),
        };
        write!(out, "{start}")?;
        member.map_or(Ok(()), |node| document.write_xml(node, out))?;
        writeln!(out, "{end}")?;
    }
    writeln!(out, "</amoeba>")
}
