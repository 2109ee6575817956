//! Predicates. Every condition is true or false, never null, so `NOT` needs no care.

use labelmark_document::NodeKind;
use labelmark_trait::Axis;
use labelmark_trait::sql::VALUE;
use labelmark_xpath::syntax::{Arithmetic, Comparison, Expr, Function, Type};

use super::node_tests::Keep;
use super::select::{Kinds, Row, Select, bracketed};
use super::{Scope, Translator, unsupported};
use crate::Error;
use crate::functions::{self, NUMBER};
use crate::statement::Parameter;

/// The columns that hold the context position and size.
pub(super) struct Focus;

impl Focus {
    pub(super) const POSITION: &str = "Place";
    pub(super) const SIZE: &str = "Places";

    /// Those that the predicate needs, to follow other columns. Nodes are counted by their `key`,
    /// within each `group`.
    pub(super) fn columns(
        group: Option<&str>,
        key: &str,
        is_reversed: bool,
        predicate: &Expr,
    ) -> String {
        let partition = group.map(|group| format!("PARTITION BY {group} ")).unwrap_or_default();
        let direction = if is_reversed { " DESC" } else { "" };
        let window = format!("{partition}ORDER BY {key}{direction}");
        let mut columns = format!(",\n  row_number() OVER ({window}) AS {}", Self::POSITION);
        if calls(predicate, Function::Last) {
            columns += &format!(",\n  count(*) OVER ({}) AS {}", partition.trim_end(), Self::SIZE);
        }
        columns
    }
}

/// Whether a predicate depends on the context position or size.
pub(super) fn is_positional(predicate: &Expr) -> bool {
    predicate.value_type() == Type::Number
        || calls(predicate, Function::Position)
        || calls(predicate, Function::Last)
}

/// Whether an expression calls a function outside the predicates within it.
fn calls(expr: &Expr, function: Function) -> bool {
    let any = |operands: &[Expr]| operands.iter().any(|operand| calls(operand, function));
    match expr {
        Expr::Call(called, arguments) => *called == function || any(arguments),
        Expr::Or(operands) | Expr::And(operands) => any(operands),
        Expr::Compare(_, left, right) | Expr::Arithmetic(_, left, right) => {
            calls(left, function) || calls(right, function)
        }
        Expr::Negate(operand) => calls(operand, function),
        _ => false,
    }
}

/// Whether a number is sure to be whole and small, as SQL's `%` needs.
fn is_whole(expr: &Expr) -> bool {
    match expr {
        Expr::Number(number) => number.fract() == 0.0 && number.abs() <= f64::from(u32::MAX),
        Expr::Call(Function::Position | Function::Last, _) => true,
        Expr::Negate(operand) => is_whole(operand),
        Expr::Arithmetic(Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Modulo, a, b) => {
            is_whole(a) && is_whole(b)
        }
        _ => false,
    }
}

fn is_equality(comparison: Comparison) -> bool {
    matches!(comparison, Comparison::Equal | Comparison::NotEqual)
}

fn operator(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Equal => "=",
        Comparison::NotEqual => "<>",
        Comparison::Less => "<",
        Comparison::LessOrEqual => "<=",
        Comparison::Greater => ">",
        Comparison::GreaterOrEqual => ">=",
    }
}

/// Null stands for NaN, which differs from everything and is otherwise never in a relation.
fn compare_numbers(comparison: Comparison, left: &str, right: &str) -> String {
    match comparison {
        Comparison::NotEqual => format!("({left} = {right}) IS NOT TRUE"),
        _ => format!("({left} {} {right}) IS TRUE", operator(comparison)),
    }
}

impl Translator<'_> {
    /// The condition under which a row passes.
    pub(super) fn predicate(&mut self, predicate: &Expr, row: &Row) -> Result<String, Error> {
        if predicate.value_type() != Type::Number {
            return self.boolean(predicate, row);
        }
        Ok(format!("{} IS {}", row.column(Focus::POSITION), self.number(predicate, row)?))
    }

    fn boolean(&mut self, expr: &Expr, row: &Row) -> Result<String, Error> {
        match expr {
            Expr::Or(operands) | Expr::Union(operands) => self.connect(operands, "OR", row),
            Expr::And(operands) => self.connect(operands, "AND", row),
            Expr::Compare(comparison, left, right) => self.compare(*comparison, left, right, row),
            Expr::Call(Function::True, _) => Ok(self.truth(true)),
            Expr::Call(Function::False, _) => Ok(self.truth(false)),
            Expr::Call(Function::Boolean, arguments) => self.connect(arguments, "AND", row),
            Expr::Call(Function::Not, arguments) => {
                Ok(format!("NOT {}", self.connect(arguments, "AND", row)?))
            }
            Expr::String(text) => Ok(format!("{} <> ''", self.bind(Parameter::Text(text.clone())))),
            _ if expr.value_type() == Type::Number => Ok(compare_numbers(
                Comparison::Greater,
                &format!("abs({})", self.number(expr, row)?),
                "0",
            )),
            _ => Ok(self.nodes(expr, Scope::Predicate(row))?.exists()),
        }
    }

    fn connect(&mut self, operands: &[Expr], word: &str, row: &Row) -> Result<String, Error> {
        let conditions: Result<Vec<_>, _> = operands.iter().map(|e| self.boolean(e, row)).collect();
        Ok(format!("({})", conditions?.join(&format!(" {word} "))))
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        left: &Expr,
        right: &Expr,
        row: &Row,
    ) -> Result<String, Error> {
        let types = [left.value_type(), right.value_type()];
        if types == [Type::NodeSet; 2] {
            return unsupported("a comparison of two node sets");
        }
        if types.contains(&Type::Boolean)
            && (is_equality(comparison) || types.contains(&Type::NodeSet))
        {
            let (left, right) = (self.boolean(left, row)?, self.boolean(right, row)?);
            return Ok(format!("({left}) {} ({right})", operator(comparison)));
        }
        let as_strings = is_equality(comparison) && !types.contains(&Type::Number);
        let mut nodes = None;
        let mut operand = |expr: &Expr| match expr {
            _ if expr.value_type() == Type::NodeSet => {
                let found = self.nodes(expr, Scope::Predicate(row))?;
                let found = nodes.insert(self.without_repeats(found));
                let text = self.string_value(&found.row)?;
                Ok(if as_strings { text } else { format!("{NUMBER}({text})") })
            }
            Expr::String(text) if as_strings => Ok(self.bind(Parameter::Text(text.clone()))),
            _ => self.number(expr, row),
        };
        let (left, right) = (operand(left)?, operand(right)?);
        let condition = match as_strings {
            true => format!("{left} {} {right}", operator(comparison)),
            false => compare_numbers(comparison, &left, &right),
        };
        let Some(mut nodes) = nodes else { return Ok(condition) };
        nodes.conditions.push(condition);
        Ok(nodes.exists())
    }

    fn number(&mut self, expr: &Expr, row: &Row) -> Result<String, Error> {
        Ok(match expr {
            Expr::Number(number) => self.bind(Parameter::Number(*number)),
            Expr::String(text) => {
                self.bind(Parameter::Number(functions::number(text).unwrap_or(f64::NAN)))
            }
            Expr::Call(Function::Position, _) => row.column(Focus::POSITION),
            Expr::Call(Function::Last, _) => row.column(Focus::SIZE),
            Expr::Negate(operand) => format!("(-{})", self.number(operand, row)?),
            Expr::Arithmetic(operation, left, right) => {
                let operands = (self.number(left, row)?, self.number(right, row)?);
                // In SQL, division by zero is null, and a remainder is that of whole numbers.
                let is_divisor = matches!(**right, Expr::Number(number) if number != 0.0);
                let operator = match operation {
                    Arithmetic::Add => "+",
                    Arithmetic::Subtract => "-",
                    Arithmetic::Multiply => "*",
                    Arithmetic::Divide if is_divisor => "/",
                    Arithmetic::Divide => {
                        return unsupported("`div` by other than a literal above 0");
                    }
                    Arithmetic::Modulo if is_whole(expr) => "%",
                    Arithmetic::Modulo => {
                        return unsupported("`mod` of numbers that may not be whole");
                    }
                };
                format!("({} {operator} {})", operands.0, operands.1)
            }
            _ if expr.value_type() == Type::Boolean => format!("({})", self.boolean(expr, row)?),
            Expr::Call(function, _) => {
                return unsupported(format!("the function {}()", function.name()));
            }
            _ => return unsupported("arithmetic on a node set"),
        })
    }

    /// Elements store no value, so theirs is joined from the text nodes below.
    fn string_value(&mut self, row: &Row) -> Result<String, Error> {
        Ok(match row.kinds {
            Kinds::Only(kind) if kind.can_have_children() => {
                format!("coalesce({}, '')", self.text_below(row)?)
            }
            Kinds::Only(_) => self.own_value(row)?,
            _ => format!("coalesce({}, {}, '')", self.own_value(row)?, self.text_below(row)?),
        })
    }

    fn own_value(&mut self, row: &Row) -> Result<String, Error> {
        if row.has_value {
            return Ok(row.column(VALUE));
        }
        let itself = self.along(Select::outer(row), Axis::Itself, Keep::All)?;
        if !itself.row.has_value {
            return Err(Error::Mapping(format!("the self axis leads to no column {VALUE}")));
        }
        Ok(bracketed(&itself.block(&itself.row.column(VALUE))))
    }

    fn text_below(&mut self, row: &Row) -> Result<String, Error> {
        let text = Keep::unnamed_kind(NodeKind::Text);
        let texts = self.along(Select::outer(row), Axis::Descendant, text)?;
        let (key, value) = (texts.row.column(self.schema.key()), self.own_value(&texts.row)?);
        let sorted = format!("{}\nORDER BY {key}", texts.block(&format!("{key}, {value} AS Part")));
        Ok(format!("(SELECT group_concat(Part, '') FROM {})", bracketed(&sorted)))
    }
}
