//! `labelmark schemes`

use std::io::{self, Write};

use labelmark_trait::{Capabilities, Description, Operation, Params, Support};
use serde_json::{Map, Value, json};

use crate::console::print;
use crate::context::{Context, Exit};

const EXAMPLES: &str = "\
Examples:
  labelmark schemes
  labelmark schemes --json
  labelmark schemes --markdown";

/// The columns that wrapped lists stay within.
const WIDTH: usize = 100;

/// Each kind of support with its letter in the matrix, and what it means.
const SUPPORTS: [(Support, &str, &str); 4] = [
    (Support::Labels, "L", "from labels alone"),
    (Support::Index, "I", "from its index"),
    (Support::Fallback, "F", "by fallback"),
    (Support::Unsupported, "–", "unsupported"),
];

/// List the schemes with their parameters and capabilities
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Schemes {
    /// Print a JSON array with an object for each scheme
    #[arg(long, conflicts_with = "markdown")]
    json: bool,
    /// Print the capability matrix as a Markdown table
    #[arg(long)]
    markdown: bool,
}

impl Schemes {
    pub(crate) fn run(self, context: &Context) -> anyhow::Result<Exit> {
        let schemes: Vec<_> = context.runner.schemes().descriptions().collect();
        print(|out| {
            if self.json {
                writeln!(out, "{:#}", schemes.iter().copied().map(object).collect::<Value>())
            } else if self.markdown {
                matrix(&schemes, out)
            } else {
                schemes.iter().try_for_each(|scheme| paragraph(scheme, out))
            }
        })?;
        Ok(Exit::Fine)
    }
}

fn by_default(scheme: &Description) -> Capabilities {
    scheme.capabilities_under(&Params::defaults(scheme))
}

fn object(scheme: &Description) -> Value {
    let parameters = scheme.parameters.iter();
    let parameters =
        parameters.map(|p| json!({ "name": p.name, "default": p.default, "help": p.help }));
    let capabilities = by_default(scheme);
    let capabilities =
        capabilities.iter().map(|(op, support)| (op.to_string(), support.name().into()));
    let exceptions = scheme.exceptions.iter().map(|e| {
        json!({ "setting": e.setting, "operation": e.operation.to_string(), "support": e.support.name() })
    });
    json!({
        "name": scheme.name,
        "summary": scheme.summary,
        "citation": scheme.citation,
        "parameters": parameters.collect::<Value>(),
        "capabilities": capabilities.collect::<Map<_, _>>(),
        "exceptions": exceptions.collect::<Value>(),
    })
}

fn paragraph(scheme: &Description, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{}\n  {}\n  {}", scheme.name, scheme.summary, scheme.citation)?;
    for parameter in &scheme.parameters {
        writeln!(out, "  parameter {}={}: {}", parameter.name, parameter.default, parameter.help)?;
    }
    let capabilities = by_default(scheme);
    for (support, _, meaning) in SUPPORTS {
        let stated = capabilities.iter().filter(|(_, stated)| *stated == support);
        list(meaning, stated.map(|(operation, _)| operation).collect(), out)?;
    }
    for (support, _, meaning) in SUPPORTS {
        let stated: Vec<_> = scheme.exceptions.iter().filter(|e| e.support == support).collect();
        for group in stated.chunk_by(|a, b| a.setting == b.setting) {
            let heading = format!("with {}, {meaning}", group[0].setting);
            list(&heading, group.iter().map(|exception| exception.operation).collect(), out)?;
        }
    }
    writeln!(out)
}

fn list(heading: &str, operations: Vec<Operation>, out: &mut impl Write) -> io::Result<()> {
    if operations.is_empty() {
        return Ok(());
    }
    let mut line = format!("  {heading}:");
    for operation in operations.iter().map(|operation| format!(" {operation}")) {
        if line.len() + operation.len() > WIDTH {
            writeln!(out, "{}", std::mem::replace(&mut line, "   ".into()))?;
        }
        line += &operation;
    }
    writeln!(out, "{line}")
}

fn matrix(schemes: &[&Description], out: &mut impl Write) -> io::Result<()> {
    let names: String = schemes.iter().map(|scheme| format!(" `{}` |", scheme.name)).collect();
    writeln!(out, "| operation |{names}\n|---|{}", ":-:|".repeat(schemes.len()))?;
    for operation in Operation::all() {
        write!(out, "| `{operation}` |")?;
        for scheme in schemes {
            let stated = by_default(scheme).get(operation);
            let letter = SUPPORTS.iter().find(|(support, ..)| *support == stated);
            write!(out, " {} |", letter.map_or("", |(_, letter, _)| letter))?;
        }
        writeln!(out)?;
    }
    let legend = SUPPORTS.map(|(_, letter, meaning)| format!("{letter} {meaning}"));
    writeln!(out, "\n{}.", legend.join("; "))
}
