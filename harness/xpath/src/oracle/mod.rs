//! The reference evaluator, which every scheme's answers are checked against.
//!
//! It walks the [`Tree`] a node at a time, as the specification reads,
//! and shares only the parser with the evaluator that it checks. To stay affordable on large
//! documents it stops a walk once the answer is known, and within one query it remembers what
//! it would otherwise work out again. It rewrites no query.
//!
//! ```
//! use labelmark_document::Document;
//! use labelmark_xpath::{Answer, Bindings, oracle, parse};
//!
//! let document = Document::parse("<a><b>1</b><b>2</b></a>")?;
//! let expr = parse("sum(//b)", &Bindings::default())?;
//! assert_eq!(oracle::evaluate(&document, &expr), Answer::Number(3.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod axes;
mod cache;
mod compare;
mod context;
mod conversions;
mod functions;
mod nodes;
mod paths;
mod predicates;
mod value;

use labelmark_document::{Content, Document, NodeId, Tree};

use crate::Answer;
use crate::syntax::{Arithmetic, Expr};
use cache::Cache;
use context::Context;
use value::Value;

/// The value of a parsed query, with the root as the context node.
pub fn evaluate(document: &Document, expr: &Expr) -> Answer {
    let oracle =
        Oracle { tree: &document.tree, content: &document.content, cache: Cache::default() };
    match oracle.value(expr, Context::at(NodeId::ROOT.into())) {
        Value::Nodes(nodes) => Answer::Nodes(nodes.items.to_vec()),
        Value::String(text) => Answer::String(text.to_string()),
        Value::Number(number) => Answer::Number(number),
        Value::Boolean(truth) => Answer::Boolean(truth),
    }
}

struct Oracle<'d> {
    tree: &'d Tree,
    content: &'d Content,
    cache: Cache,
}

impl Oracle<'_> {
    fn value(&self, expr: &Expr, context: Context) -> Value {
        if self.cache.needs(expr).nothing() {
            self.cache.constant(expr, || self.compute(expr, context))
        } else {
            self.compute(expr, context)
        }
    }

    fn compute(&self, expr: &Expr, context: Context) -> Value {
        match expr {
            Expr::String(text) => text.as_str().into(),
            Expr::Number(number) => Value::Number(*number),
            Expr::Or(operands) => operands.iter().any(|e| self.boolean(e, context)).into(),
            Expr::And(operands) => operands.iter().all(|e| self.boolean(e, context)).into(),
            Expr::Compare(comparison, left, right) => {
                self.compare(*comparison, left, right, context).into()
            }
            Expr::Arithmetic(operation, left, right) => {
                let (left, right) = (self.number(left, context), self.number(right, context));
                Value::Number(match operation {
                    Arithmetic::Add => left + right,
                    Arithmetic::Subtract => left - right,
                    Arithmetic::Multiply => left * right,
                    Arithmetic::Divide => left / right,
                    Arithmetic::Modulo => left % right,
                })
            }
            Expr::Negate(operand) => Value::Number(-self.number(operand, context)),
            Expr::Union(operands) => operands.iter().flat_map(|e| self.walk(e, context)).collect(),
            Expr::Filter(nodes, predicates) => {
                self.filter(self.walk(nodes, context), predicates).collect()
            }
            Expr::Path(start, steps) => self.path(start, steps, context).into_iter().collect(),
            Expr::Call(function, arguments) => self.call(*function, arguments, context),
        }
    }
}
