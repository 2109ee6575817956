//! Paths, unions and filters.

use labelmark_document::NodeKind;
use labelmark_trait::Axis;
use labelmark_trait::sql::{JoinOrder, Naming};
use labelmark_xpath::syntax::{self, Expr, Start, Step, Test};

use super::node_tests::{Keep, lower};
use super::predicates::{Focus, is_positional};
use super::select::{Kinds, Row, Select};
use super::{CONTEXT_TABLE, Origin, Scope, Translator, unsupported};
use crate::Error;

/// The sequences that positions are counted in.
struct Groups {
    /// The key of the context node, which each has in common. Without it there is one sequence.
    context: Option<String>,
    is_reversed: bool,
}

impl Translator<'_> {
    /// The nodes of an expression whose value is a node set.
    pub(super) fn nodes(&mut self, expr: &Expr, scope: Scope<'_>) -> Result<Select, Error> {
        match expr {
            Expr::Path(start, steps) => {
                let context = self.start(start, scope)?;
                self.steps(context, steps)
            }
            Expr::Union(operands) => self.union(operands, scope),
            Expr::Filter(_, predicates)
                if matches!(scope, Scope::Outermost(Origin::Stored))
                    && predicates.iter().any(is_positional) =>
            {
                unsupported("a position in a filter that starts at stored context nodes")
            }
            Expr::Filter(nodes, predicates) => {
                let nodes = self.nodes(nodes, scope)?;
                self.filter(nodes, predicates, Groups { context: None, is_reversed: false })
            }
            Expr::Call(function, _) => unsupported(format!("the function {}()", function.name())),
            _ => unsupported(format!("`{expr}` as a node set")),
        }
    }

    fn start(&mut self, start: &Start, scope: Scope<'_>) -> Result<Select, Error> {
        match (start, scope) {
            (Start::Nodes(expr), _) => self.nodes(expr, scope),
            (Start::Context, Scope::Predicate(row)) => Ok(Select::outer(row)),
            (Start::Context, Scope::Outermost(Origin::Stored)) => {
                let row = Row::new(CONTEXT_TABLE, Kinds::Any);
                let tables = vec![CONTEXT_TABLE.into()];
                Ok(Select { tables, is_nested: false, ..Select::outer(&row) })
            }
            _ => self.root(matches!(scope, Scope::Predicate(_))),
        }
    }

    fn union(&mut self, operands: &[Expr], scope: Scope<'_>) -> Result<Select, Error> {
        let (mut blocks, mut all) = (Vec::new(), None::<Select>);
        for operand in operands {
            let mut nodes = self.nodes(operand, scope)?;
            nodes.repeats = false;
            blocks.push(nodes.block(&self.label(&nodes.row)));
            nodes.row.kinds = all.map_or(nodes.row.kinds, |all| all.row.kinds.or(nodes.row.kinds));
            all = Some(nodes);
        }
        let Some(all) = all else { return unsupported("a union of nothing") };
        Ok(self.close(&blocks.join("\nUNION\n"), &all))
    }

    fn steps(&mut self, mut nodes: Select, steps: &[Step]) -> Result<Select, Error> {
        let is_bare = |step: &Step, axis| {
            step.axis == axis && step.test == Test::Node && step.predicates.is_empty()
        };
        let mut steps = steps.iter().filter(|step| !is_bare(step, syntax::Axis::Itself)).peekable();
        while let Some(first) = steps.next() {
            // Without positions, `//x` is one descendant step.
            let merged = steps.next_if(|next| {
                is_bare(first, syntax::Axis::DescendantOrSelf)
                    && matches!(next.axis, syntax::Axis::Child | syntax::Axis::Attribute)
                    && !next.predicates.iter().any(is_positional)
            });
            let step = merged.unwrap_or(first);
            let (axis, keep) = lower(step.axis, &step.test, nodes.row.kinds)?;
            let axis = if merged.is_some() { Axis::Descendant } else { axis };
            nodes = self.step(nodes, axis, keep, &step.predicates)?;
        }
        Ok(nodes)
    }

    fn step(
        &mut self,
        context: Select,
        axis: Axis,
        keep: Keep,
        predicates: &[Expr],
    ) -> Result<Select, Error> {
        let context = self.joinable(context);
        let mut key = context.row.column(self.schema.key());
        // From the root every node with the name is a result, so none is tried in vain.
        let order = match (context.row.kinds, context.is_nested) {
            (Kinds::Only(NodeKind::Root), _) if is_downward(axis) => JoinOrder::Product,
            (_, true) => JoinOrder::ContextFirst,
            (_, false) => self.order,
        };
        let reordered =
            (keep.naming() == Naming::Named).then(|| self.mapping.reordered(axis, order));
        let nodes = match reordered.flatten() {
            None => self.along(context, axis, keep)?,
            Some(join) => {
                let nodes = self.along_by(context, axis, keep, &join)?;
                if order == JoinOrder::NameFirst {
                    key = format!("c{}.{}", &nodes.row.alias[1..], self.schema.key());
                }
                nodes
            }
        };
        self.filter(
            nodes,
            predicates,
            Groups { context: Some(key), is_reversed: is_reversed(axis) },
        )
    }

    fn filter(
        &mut self,
        mut nodes: Select,
        predicates: &[Expr],
        mut groups: Groups,
    ) -> Result<Select, Error> {
        let counted = predicates.iter().rposition(is_positional).map_or(0, |last| last + 1);
        let (counted, others) = predicates.split_at(counted);
        if !counted.is_empty() {
            let shares_nodes = nodes.repeats && groups.context.is_some();
            if nodes.repeats {
                nodes = self.regroup(&nodes, &mut groups, "");
            }
            for predicate in counted {
                if is_positional(predicate) {
                    nodes = self.numbered(&nodes, &mut groups, predicate);
                }
                let condition = self.predicate(predicate, &nodes.row)?;
                nodes.conditions.push(condition);
            }
            nodes.repeats = shares_nodes;
        }
        for predicate in others {
            nodes = self.without_repeats(nodes);
            let condition = self.predicate(predicate, &nodes.row)?;
            nodes.conditions.push(condition);
        }
        Ok(nodes)
    }

    /// The nodes with the columns of [`Focus`].
    fn numbered(&mut self, nodes: &Select, groups: &mut Groups, predicate: &Expr) -> Select {
        let (group, key) = (groups.context.as_deref(), nodes.row.column(self.schema.key()));
        let columns = Focus::columns(group, &key, groups.is_reversed, predicate);
        self.regroup(nodes, groups, &columns)
    }

    /// Closes the select into each group's nodes, once each, with further columns.
    fn regroup(&mut self, nodes: &Select, groups: &mut Groups, further: &str) -> Select {
        let context = groups.context.as_ref().map(|key| format!("{key} AS Origin, "));
        let columns = format!("{}{}{further}", context.unwrap_or_default(), self.label(&nodes.row));
        let closed = self.close(&nodes.block(&columns), nodes);
        groups.context = groups.context.as_ref().map(|_| closed.row.column("Origin"));
        closed
    }
}

pub(super) fn is_reversed(axis: Axis) -> bool {
    matches!(axis, Axis::Ancestor | Axis::AncestorOrSelf | Axis::Preceding | Axis::PrecedingSibling)
}

fn is_downward(axis: Axis) -> bool {
    matches!(axis, Axis::Descendant | Axis::DescendantOrSelf)
}
