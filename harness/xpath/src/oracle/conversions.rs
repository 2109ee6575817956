//! The value of an expression as a boolean, a number, a string or nodes.

use std::rc::Rc;

use super::Oracle;
use super::context::{Context, Walk};
use super::value::{Suffix, Value, parse_number};
use crate::Item;
use crate::syntax::Expr;

impl Oracle<'_> {
    /// The nodes of an expression in document order. The parser has checked its type.
    pub(super) fn nodes(&self, expr: &Expr, context: Context) -> Rc<[Item]> {
        match self.value(expr, context) {
            Value::Nodes(nodes) => Rc::clone(&nodes.items),
            _ => Rc::default(),
        }
    }

    pub(super) fn walk(&self, expr: &Expr, context: Context) -> Walk<'static> {
        Box::new(Suffix { items: self.nodes(expr, context), start: 0 })
    }

    pub(super) fn boolean(&self, expr: &Expr, context: Context) -> bool {
        match expr {
            Expr::Path(start, steps) if self.varies(expr) => self.exists(start, steps, context),
            Expr::Union(operands) => operands.iter().any(|e| self.boolean(e, context)),
            _ => match self.value(expr, context) {
                Value::Nodes(nodes) => !nodes.items.is_empty(),
                Value::String(text) => !text.is_empty(),
                Value::Number(number) => number != 0.0 && !number.is_nan(),
                Value::Boolean(truth) => truth,
            },
        }
    }

    pub(super) fn number(&self, expr: &Expr, context: Context) -> f64 {
        self.number_of(&self.first_only(expr, context))
    }

    pub(super) fn string(&self, expr: &Expr, context: Context) -> Rc<str> {
        self.string_of(&self.first_only(expr, context))
    }

    /// The value, except that a node set may lack all but its first node.
    pub(super) fn first_only(&self, expr: &Expr, context: Context) -> Value {
        match expr {
            Expr::Path(start, steps) if self.varies(expr) => {
                self.first(start, steps, context).into_iter().collect()
            }
            _ => self.value(expr, context),
        }
    }

    pub(super) fn number_of(&self, value: &Value) -> f64 {
        match value {
            Value::Number(number) => *number,
            Value::Boolean(truth) => f64::from(u8::from(*truth)),
            Value::Nodes(_) | Value::String(_) => parse_number(&self.string_of(value)),
        }
    }

    pub(super) fn string_of(&self, value: &Value) -> Rc<str> {
        match value {
            Value::Nodes(nodes) => Rc::clone(nodes.first_string.get_or_init(|| {
                nodes.items.first().map_or_else(Rc::default, |&first| self.string_value(first))
            })),
            Value::String(text) => Rc::clone(text),
            Value::Number(number) if *number == 0.0 => "0".into(),
            // Rust prints the shortest digits that identify the number, and no exponent.
            Value::Number(number) => number.to_string().replace("inf", "Infinity").into(),
            Value::Boolean(truth) => truth.to_string().into(),
        }
    }

    /// A constant is better evaluated once and in full than often and in part.
    pub(super) fn varies(&self, expr: &Expr) -> bool {
        !self.cache.needs(expr).nothing()
    }
}
