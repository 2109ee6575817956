//! Query files: lines of `id<TAB>xpath`.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

/// Each query with its line, or the first bad line with the cause.
pub(crate) fn parse(text: &str) -> Result<Vec<(usize, Query)>, (usize, &'static str)> {
    let mut queries = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let line = line.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        if line.is_empty() || line.starts_with('#') {
            continue;
        }
        let Some((id, xpath)) = line.split_once('\t') else {
            return Err((number, "expected an id, a tab and an XPath expression"));
        };
        let query = Query::new(unquote(id.trim()), unquote(xpath.trim()));
        if is_reversed(&query) {
            return Err((number, "the id comes first, and the XPath expression after the tab"));
        }
        if !(queries.is_empty() && is_header(&query)) {
            queries.push((number, query));
        }
    }
    Ok(queries)
}

/// A header would otherwise run as a query for elements named `xpath`.
fn is_header(query: &Query) -> bool {
    let among = |text: &str, words: &[&str]| words.iter().any(|w| w.eq_ignore_ascii_case(text));
    among(&query.id, &["id", "name"]) && among(&query.xpath, &["xpath", "query", "expression"])
}

/// An id is a valid query too, so columns in the wrong order would run and find nothing.
fn is_reversed(query: &Query) -> bool {
    let has_syntax = |text: &str| text.contains(['/', '[', '(', '@']);
    has_syntax(&query.id) && query.xpath.chars().all(|c| c.is_alphanumeric() || "-_".contains(c))
}

/// Undoes a spreadsheet's quoting, which would otherwise turn a path into a string literal.
fn unquote(field: &str) -> Cow<'_, str> {
    match field.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) if !inner.replace("\"\"", "").contains('"') => {
            inner.replace("\"\"", "\"").into()
        }
        _ => field.into(),
    }
}

/// An XPath expression with its id.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Query {
    /// The case's name in the results.
    pub id: String,
    /// The expression.
    pub xpath: String,
}

impl Query {
    /// A query with this id.
    pub fn new(id: impl Into<String>, xpath: impl Into<String>) -> Self {
        Self { id: id.into(), xpath: xpath.into() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Vec<String> {
        let queries = parse(text).unwrap().into_iter();
        queries.map(|(line, query)| format!("{line} {} {}", query.id, query.xpath)).collect()
    }

    #[test]
    fn comments_blanks_headers_and_padding_are_skipped() {
        let text = "# mine\n\nID\tXPath\n a \t\t//b[@c='#'] \t\n\t\t\n  # off\t//d\nid\txpath";
        assert_eq!(read(text), ["4 a //b[@c='#']", "7 id xpath"]);
    }

    #[test]
    fn only_a_wholly_quoted_field_is_unquoted() {
        assert_eq!(read("\"a\"\t\"//b[.=\"\"x\"\"]\""), ["1 a //b[.=\"x\"]"]);
        assert_eq!(read("a\t\"x\" = \"y\""), ["1 a \"x\" = \"y\""]);
    }

    #[test]
    fn a_line_without_a_tab_is_refused() {
        assert_eq!(parse("a\t//a\nb //b").unwrap_err().0, 2);
    }

    #[test]
    fn columns_in_the_wrong_order_are_refused() {
        assert!(parse("//a\tQ1").unwrap_err().1.contains("id comes first"));
        assert_eq!(read("a/b\t//a\nc\tc"), ["1 a/b //a", "2 c c"]);
    }
}
