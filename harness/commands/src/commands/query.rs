//! `labelmark query`

mod amoeba;
mod arguments;
mod output;

use std::io::{self, Write};

use anyhow::Context as _;
use labelmark_dispatch::{Built, Counting};
use labelmark_document::Content;
use labelmark_trait::{Counter, Input};
use labelmark_workloads::XPathTask;
use labelmark_xpath::{Answer, Plan};

use crate::console::print;
use crate::context::{Context, Exit};
pub(crate) use arguments::Query;
use output::write_work;

impl Query {
    pub(crate) fn run(self, context: &Context) -> anyhow::Result<Exit> {
        let catalog = context.runner.schemes();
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
            return Ok(Exit::Fine);
        }
        let scheme = self.memory.build(&choice, document)?;
        let plan = Plan::new(&query, content);
        if self.explain {
            print(|out| explain(&plan, scheme.as_ref(), content, out))?;
        } else {
            let answer = scheme.evaluate(&plan, content, Counting::Off);
            print(|out| self.format.write(&answer, document, out))?;
        }
        // The process is about to exit, which frees memory faster than dropping does.
        drop(plan);
        std::mem::forget((scheme, loaded.document));
        Ok(Exit::Fine)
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
