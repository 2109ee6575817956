//! What the oracle remembers during one query, keyed by places in the syntax tree.

use std::cell::RefCell;
use std::hash::Hash;
use std::ops::BitOr;
use std::rc::Rc;

use labelmark_document::NodeId;
use rustc_hash::FxHashMap;

use super::context::Context;
use super::value::Value;
use crate::Item;
use crate::syntax::{Expr, Function, Start, Step};

#[derive(Default)]
pub(super) struct Cache {
    needs: Table<*const Expr, Needs>,
    constants: Table<*const Expr, Value>,
    verdicts: Table<(*const Expr, Context), bool>,
    candidates: Table<(*const Step, NodeId), Rc<[Item]>>,
}

/// What it takes to evaluate an expression.
#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    pub(super) node: bool,
    pub(super) position: bool,
    pub(super) size: bool,
    /// Whether there is a predicate somewhere inside.
    pub(super) predicates: bool,
}

impl Needs {
    /// Whether the value is the same in every context.
    pub(super) fn nothing(self) -> bool {
        !(self.node || self.position || self.size)
    }
}

impl BitOr for Needs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            node: self.node | other.node,
            position: self.position | other.position,
            size: self.size | other.size,
            predicates: self.predicates | other.predicates,
        }
    }
}

impl Cache {
    pub(super) fn needs(&self, expr: &Expr) -> Needs {
        self.needs.recall(expr, || self.analyze(expr))
    }

    /// The value of an expression that needs nothing.
    pub(super) fn constant(&self, expr: &Expr, compute: impl FnOnce() -> Value) -> Value {
        self.constants.recall(expr, compute)
    }

    /// Whether a predicate holds in a context.
    pub(super) fn verdict(&self, expr: &Expr, at: Context, decide: impl FnOnce() -> bool) -> bool {
        self.verdicts.recall((expr, at), decide)
    }

    /// The nodes within `scope` that a step may select.
    pub(super) fn candidates(
        &self,
        step: &Step,
        scope: NodeId,
        find: impl FnOnce() -> Rc<[Item]>,
    ) -> Rc<[Item]> {
        self.candidates.recall((step, scope), find)
    }

    /// A predicate has a context of its own, so its needs are not those of the expression.
    fn analyze(&self, expr: &Expr) -> Needs {
        let none = Needs::default();
        let all = |operands: &[Expr]| operands.iter().fold(none, |sum, e| sum | self.needs(e));
        match expr {
            Expr::String(_) | Expr::Number(_) => none,
            Expr::Or(operands) | Expr::And(operands) | Expr::Union(operands) => all(operands),
            Expr::Compare(_, left, right) | Expr::Arithmetic(_, left, right) => {
                self.needs(left) | self.needs(right)
            }
            Expr::Negate(operand) => self.needs(operand),
            Expr::Filter(nodes, _) => Needs { predicates: true, ..self.needs(nodes) },
            Expr::Path(start, steps) => {
                let predicates = steps.iter().any(|step| !step.predicates.is_empty());
                let start = match start {
                    Start::Root => none,
                    Start::Context => Needs { node: true, ..none },
                    Start::Nodes(nodes) => self.needs(nodes),
                };
                start | Needs { predicates, ..none }
            }
            Expr::Call(function, arguments) => match function {
                Function::Position => Needs { position: true, ..none },
                Function::Last => Needs { size: true, ..none },
                Function::True | Function::False => none,
                Function::Lang => Needs { node: true, ..all(arguments) },
                _ if arguments.is_empty() => Needs { node: true, ..none },
                _ => all(arguments),
            },
        }
    }
}

struct Table<K, V>(RefCell<FxHashMap<K, V>>);

impl<K, V> Default for Table<K, V> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: Hash + Eq, V: Clone> Table<K, V> {
    /// The table is not borrowed while `compute` runs, which may use it too.
    fn recall(&self, key: K, compute: impl FnOnce() -> V) -> V {
        if let Some(known) = self.0.borrow().get(&key) {
            return known.clone();
        }
        let value = compute();
        self.0.borrow_mut().insert(key, value.clone());
        value
    }
}
