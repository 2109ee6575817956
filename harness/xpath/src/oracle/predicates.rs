//! Predicates (section 2.4).

use labelmark_document::NodeId;

use super::Oracle;
use super::context::{Context, Walk};
use crate::Item;
use crate::syntax::{Comparison, Expr, Function, Step, Type};

impl Oracle<'_> {
    /// A step's predicates, split before the first that looks at positions.
    pub(super) fn split<'s>(&self, step: &'s Step) -> (&'s [Expr], &'s [Expr]) {
        let plain = step.predicates.iter().take_while(|predicate| {
            let needs = self.cache.needs(predicate);
            !(needs.position || needs.size || predicate.value_type() == Type::Number)
        });
        step.predicates.split_at(plain.count())
    }

    /// Whether a node passes the part of a step that is the same from every context node:
    /// the node test, and the predicates before the [split](Self::split).
    pub(super) fn admits(&self, step: &Step, item: Item) -> bool {
        if !self.passes(item, step.axis, &step.test) {
            return false;
        }
        for predicate in self.split(step).0 {
            if !self.holds(predicate, Context::at(item)) {
                return false;
            }
        }
        true
    }

    /// The nodes that pass each predicate in turn, counted in the order of the walk.
    pub(super) fn filter<'a>(&'a self, mut walk: Walk<'a>, predicates: &'a [Expr]) -> Walk<'a> {
        for (index, predicate) in predicates.iter().enumerate() {
            // Walks stacked on walks would recurse once for each predicate.
            if index > 0 {
                walk = counted(walk);
            }
            walk = self.filter_by(walk, predicate);
        }
        walk
    }

    fn filter_by<'a>(&'a self, mut walk: Walk<'a>, predicate: &'a Expr) -> Walk<'a> {
        let needs = self.cache.needs(predicate);
        // The size is read only if the predicate needs it, and then it is exact.
        if needs.size && walk.size_hint().1 != Some(walk.size_hint().0) {
            walk = counted(walk);
        }
        let size = if needs.size { walk.size_hint().0 } else { 1 };
        let anywhere = Context { size, ..Context::at(NodeId::ROOT.into()) };

        if predicate.value_type() == Type::Number && !needs.node && !needs.position {
            let position = self.number(predicate, anywhere);
            let whole = position >= 1.0 && position.fract() == 0.0;
            return Box::new(whole.then(|| walk.nth(position as usize - 1)).flatten().into_iter());
        }
        let numbered = walk.take(self.last_position(predicate, anywhere)).zip(1..);
        Box::new(numbered.filter_map(move |(item, position)| {
            self.holds(predicate, Context { item, position, size }).then_some(item)
        }))
    }

    /// A position past which the predicate cannot hold, as with `position() <= 3`.
    fn last_position(&self, predicate: &Expr, anywhere: Context) -> usize {
        use Comparison::*;
        let is_position = |expr: &Expr| matches!(expr, Expr::Call(Function::Position, _));
        let bound = match predicate {
            Expr::And(operands) => {
                let bounds = operands.iter().map(|operand| self.last_position(operand, anywhere));
                return bounds.min().unwrap_or(usize::MAX);
            }
            Expr::Compare(Equal | Less | LessOrEqual, left, bound) if is_position(left) => bound,
            Expr::Compare(Equal | Greater | GreaterOrEqual, bound, right) if is_position(right) => {
                bound
            }
            _ => return usize::MAX,
        };
        let fixed = bound.value_type() == Type::Number && self.cache.needs(bound).nothing();
        if fixed { self.number(bound, anywhere) as usize } else { usize::MAX }
    }

    fn holds(&self, predicate: &Expr, context: Context) -> bool {
        let decide = || match predicate.value_type() {
            Type::Number => self.number(predicate, context) == context.position as f64,
            _ => self.boolean(predicate, context),
        };
        // Forgetting these would make the time exponential in the nesting of predicates.
        if self.cache.needs(predicate).predicates {
            self.cache.verdict(predicate, context, decide)
        } else {
            decide()
        }
    }
}

/// The same nodes, all found now.
fn counted(walk: Walk<'_>) -> Walk<'_> {
    Box::new(Vec::from_iter(walk).into_iter())
}
