//! How a suite names one of the paper's data sets.

use toml::{Table, Value};

/// The key that holds the DATASET where a suite writes one with options.
pub(crate) const SOURCE: &str = "source";

/// The name in `"$name"` or in `{ source = "$name" }`.
pub(crate) fn placeholder(value: &Value) -> Option<&str> {
    value.get(SOURCE).unwrap_or(value).as_str()?.strip_prefix('$')
}

/// The data sets that a suite names.
pub(crate) fn placeholders(suite: &Table) -> Vec<&str> {
    let (mut names, mut open): (_, Vec<&Value>) = (Vec::new(), suite.values().collect());
    while let Some(value) = open.pop() {
        match value {
            Value::Table(table) => open.extend(table.values()),
            Value::Array(items) => {
                names.extend(items.iter().filter_map(placeholder));
                open.extend(items);
            }
            _ => {}
        }
    }
    names
}
