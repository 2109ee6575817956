//! The syntax of the thesis's section 2.5.1, and of its Figure 6.9 for `AJ*` and `AJF`.

use labelmark_xpath::syntax::{Expr, Start, Type};

use super::Schema;
use super::domain::Domain;
use super::error::QueryError;
use super::query::{Column, Nulls, Query, Schedule};
use super::schedule::Planner;

type Result<T> = std::result::Result<T, QueryError>;

const MAX_NESTING: usize = 16;

/// What a join is called.
#[derive(Clone, Copy)]
pub(super) struct Head {
    nulls: Nulls,
    uses_dependencies: bool,
}

impl Query {
    /// Whether a query is meant as an amoeba join and not as XPath.
    pub fn is_spelled_by(text: &str) -> bool {
        head(text).is_some()
    }
}

/// The name of a join, and what follows its opening parenthesis.
pub(super) fn head(text: &str) -> Option<(Head, &str)> {
    let (name, rest) = text.split_once('(')?;
    let name = name.trim().strip_prefix("AJ")?;
    let (nulls, name) =
        name.strip_prefix('*').map_or((Nulls::Refused, name), |it| (Nulls::Allowed, it));
    matches!(name, "" | "F" | "_F")
        .then_some((Head { nulls, uses_dependencies: !name.is_empty() }, rest))
}

impl Query {
    /// Parses a query, and schedules it by the schema's dependencies and keys.
    pub fn parse(text: &str, schema: &Schema) -> Result<Self> {
        let mut parser =
            Parser { planner: Planner::new(schema), variables: Vec::new(), key: Vec::new() };
        let (schedule, output) = parser.join(text.trim(), 0)?;
        let Parser { planner: Planner { columns, amoebas, .. }, key, .. } = parser;
        Ok(Self { columns, schedule, output, key, amoebas })
    }
}

struct Parser<'a> {
    planner: Planner<'a>,
    variables: Vec<(&'a str, Column)>,
    key: Vec<Column>,
}

impl<'a> Parser<'a> {
    /// The schedule of one `AJ(...)`, and the columns that it names.
    fn join(&mut self, text: &'a str, nesting: usize) -> Result<(Schedule, Vec<Column>)> {
        let fail = |cause: &str| Err(QueryError::at(text, cause));
        let Some((head, rest)) = head(text) else {
            return fail("expected AJ(...), AJ*(...), AJF(...) or AJ*F(...)");
        };
        let Some(mut parts) = rest.strip_suffix(')').and_then(|inner| split(inner, ",")) else {
            return fail("a bracket or a quote is not closed, or text follows the last `)`");
        };
        if nesting == MAX_NESTING {
            return fail(&format!("joins nest at most {MAX_NESTING} deep"));
        }
        let is_list = |part: &&str| part.starts_with('[') && part.ends_with(']');
        let merges = parts.iter().any(is_list);
        if merges {
            let listed =
                parts.pop().filter(is_list).and_then(|it| split(&it[1..it.len() - 1], ","));
            match listed {
                Some(listed)
                    if parts.len() == 1 && head.nulls == Nulls::Allowed && nesting == 0 =>
                {
                    parts.extend(listed);
                }
                _ => return fail("a list belongs in an outermost AJ*(first, [second, third])"),
            }
        }
        if parts.contains(&"") {
            return fail("an argument is empty");
        }

        let (mut inputs, mut named) = (Vec::new(), Vec::new());
        for part in parts {
            if self::head(part).is_some() {
                let (input, columns) = self.join(part, nesting + 1)?;
                inputs.push(input);
                named.extend(columns);
            } else {
                named.push(self.argument(part, &mut inputs)?);
            }
        }
        if merges {
            self.key = self.planner.add_key(&mut inputs[0], named[0], &mut Vec::new())?;
        }
        let schedule = if head.uses_dependencies {
            if self.planner.schema.dependencies.is_empty() {
                return fail("this join resolves functional dependencies, but none are given");
            }
            self.planner.resolve(inputs, &named, head.nulls)?
        } else {
            self.planner.require(&named, head.nulls);
            Schedule::Join { inputs, on: named.clone(), nulls: head.nulls }
        };
        Ok((schedule, named))
    }

    /// Adds a domain to `inputs`, or a path to the input that has its variable.
    fn argument(&mut self, text: &'a str, inputs: &mut Vec<Schedule>) -> Result<Column> {
        let binding = variable(text).and_then(|(name, rest)| {
            let rest = rest.strip_prefix(":=").or(rest.strip_prefix('='))?;
            (!rest.starts_with('>')).then(|| (name, rest.trim()))
        });
        let body = binding.map_or(text, |(_, body)| body);
        let start = variable(body).and_then(|(name, rest)| Some((self.column_of(name)?, rest)));
        let column = if let Some((from, path)) = start {
            let input = inputs.iter_mut().find(|input| input.has(from));
            let input =
                input.ok_or_else(|| QueryError::at(body, "the variable is of another join"))?;
            let (expr, condition) = self.conditioned(&format!(".{path}"), body)?;
            let (Expr::Path(Start::Context, steps), true) = (expr, path.starts_with('/')) else {
                return Err(QueryError::at(body, "expected a path, as in `$x/name`"));
            };
            let column = self.planner.add_path(input, from, body, &steps)?;
            let domain = &mut self.planner.columns[column];
            *domain = condition.apply(domain.clone());
            column
        } else {
            let domain = match self.conditioned(body, body)? {
                (Expr::String(value), Condition::None) => Domain::texts(body, &value),
                (Expr::Number(value), Condition::None) => Domain::texts(body, &value.to_string()),
                (expr, condition) if expr.value_type() == Type::NodeSet => {
                    condition.apply(Domain::nodes(body, expr))
                }
                _ => return Err(QueryError::at(body, EXPECTED_DOMAIN)),
            };
            let column = self.planner.add_column(domain)?;
            inputs.push(Schedule::Domain(column));
            column
        };
        if let Some((name, _)) = binding {
            if self.column_of(name).is_some() {
                return Err(QueryError::at(text, format_args!("${name} is bound twice")));
            }
            self.variables.push((name, column));
        }
        Ok(column)
    }

    fn column_of(&self, variable: &str) -> Option<Column> {
        self.variables.iter().find(|(name, _)| *name == variable).map(|&(_, column)| column)
    }

    /// An expression, and the comparison with a value that follows it.
    fn conditioned(&self, text: &str, shown: &str) -> Result<(Expr, Condition)> {
        let parse = |text: &str| {
            labelmark_xpath::parse(text, &self.planner.schema.bindings)
                .map_err(|cause| QueryError::at(shown, cause))
        };
        let is_value = |expr: &Expr| match expr {
            Expr::Negate(operand) => matches!(**operand, Expr::Number(_)),
            _ => matches!(expr, Expr::String(_) | Expr::Number(_)),
        };
        if let Some([nodes, value]) = split(text, "=>").as_deref() {
            return match parse(value)? {
                Expr::String(value) => Ok((parse(nodes)?, Condition::Contains(value))),
                Expr::Number(value) => Ok((parse(nodes)?, Condition::Contains(value.to_string()))),
                _ => Err(QueryError::at(shown, "expected a quoted text after `=>`")),
            };
        }
        Ok(match parse(text)? {
            Expr::Compare(comparison, nodes, value) if is_value(&value) => {
                (*nodes, Condition::Compares(comparison, *value))
            }
            expr => (expr, Condition::None),
        })
    }
}

const EXPECTED_DOMAIN: &str = "expected a path, a path compared with a value, or a quoted text";

enum Condition {
    None,
    Compares(labelmark_xpath::syntax::Comparison, Expr),
    Contains(String),
}

impl Condition {
    fn apply(self, domain: Domain) -> Domain {
        match self {
            Self::None => domain,
            Self::Compares(comparison, value) => domain.compared(comparison, value),
            Self::Contains(value) => domain.containing(&value),
        }
    }
}

/// The name of a leading `$name`, and the rest.
fn variable(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('$')?;
    let end = text.find(|c: char| !c.is_alphanumeric() && !"_-.".contains(c)).unwrap_or(text.len());
    (end > 0).then(|| (&text[..end], text[end..].trim_start()))
}

/// The trimmed parts between the separators that are outside brackets and quotes, unless those
/// are unbalanced.
fn split<'t>(text: &'t str, separator: &str) -> Option<Vec<&'t str>> {
    let (mut parts, mut start, mut depth, mut quote) = (Vec::new(), 0, 0_usize, None);
    for (at, character) in text.char_indices() {
        match (quote, character) {
            (Some(open), _) => quote = Some(open).filter(|&open| open != character),
            (None, '"' | '\'') => quote = Some(character),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.checked_sub(1)?,
            _ if depth == 0 && text[at..].starts_with(separator) => {
                parts.push(text[start..at].trim());
                start = at + separator.len();
            }
            _ => {}
        }
    }
    parts.push(text[start..].trim());
    (depth == 0 && quote.is_none()).then_some(parts)
}
