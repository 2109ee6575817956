//! How an answer and its work are printed.

use std::io::{self, Write};

use labelmark_document::{Document, Paths};
use labelmark_trait::Counter;
use labelmark_xpath::{Answer, Item};

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
pub(super) enum Format {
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

impl Format {
    pub(super) fn write(
        self,
        answer: &Answer,
        document: &Document,
        out: &mut impl Write,
    ) -> io::Result<()> {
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

pub(super) fn write_work(counter: &Counter, out: &mut impl Write) -> io::Result<()> {
    let work = counter.work();
    let shared = labelmark_runner::work_counts(&work).named();
    shared.chain(work.counts).try_for_each(|(name, count)| writeln!(out, "{name}: {count}"))
}
