//! All matches of a tree pattern, as rows with one key for each of its nodes.
//!
//! This is the relational rival in Vagena et al. (2005, §4.3): a join for each edge, and a rank
//! within each partial match for each position.

use std::collections::BTreeMap;

use labelmark_trait::Axis;
use labelmark_trait::sql::{JoinOrder, Mapping, Naming};
use labelmark_xpath::syntax::{self, Expr, Start, Step, Test};

use super::joins::MAX_TABLES;
use super::node_tests::lower;
use super::paths::is_reversed;
use super::predicates::{Focus, is_positional};
use super::select::{Row, Select};
use super::{Translator, unsupported};
use crate::{Error, Statement};

/// The step to one node of a pattern. Nodes are numbered in the order they are written.
struct Edge<'a> {
    /// The node that it starts at; none for the first node, which may be anywhere.
    context: Option<usize>,
    axis: syntax::Axis,
    test: &'a Test,
    position: Option<&'a Expr>,
}

/// The test of each node of a pattern, in the order of a match's keys.
pub fn pattern_tests(pattern: &Expr) -> Result<Vec<Test>, Error> {
    Ok(edges(pattern)?.iter().map(|edge| edge.test.clone()).collect())
}

fn edges(pattern: &Expr) -> Result<Vec<Edge<'_>>, Error> {
    let mut edges = Vec::new();
    match pattern {
        Expr::Path(Start::Context, steps) => add_path(&mut edges, None, steps)?,
        Expr::Path(Start::Root, steps) if steps.first().is_some_and(is_slashes) => {
            add_path(&mut edges, None, steps)?;
        }
        _ => {}
    }
    if edges.is_empty() { unsupported(format!("`{pattern}` as a pattern")) } else { Ok(edges) }
}

fn is_bare(step: &Step, axis: syntax::Axis) -> bool {
    step.axis == axis && step.test == Test::Node && step.predicates.is_empty()
}

fn is_slashes(step: &Step) -> bool {
    is_bare(step, syntax::Axis::DescendantOrSelf)
}

fn add_path<'a>(
    edges: &mut Vec<Edge<'a>>,
    mut context: Option<usize>,
    steps: &'a [Step],
) -> Result<(), Error> {
    let mut steps = steps.iter().filter(|step| !is_bare(step, syntax::Axis::Itself)).peekable();
    while let Some(first) = steps.next() {
        let below = steps.next_if(|next| is_slashes(first) && next.axis == syntax::Axis::Child);
        let step = below.unwrap_or(first);
        let position = step.predicates.first().filter(|predicate| is_positional(predicate));
        let axis = match (below.is_some() || context.is_none(), step.axis, position) {
            (false, axis, _) => axis,
            (true, syntax::Axis::Child, None) => syntax::Axis::Descendant,
            _ => return unsupported(format!("`{step}` first in a pattern, or after `//`")),
        };
        edges.push(Edge { context, axis, test: &step.test, position });
        context = Some(edges.len() - 1);
        for branch in &step.predicates[usize::from(position.is_some())..] {
            let Expr::Path(Start::Context, steps) = branch else {
                return unsupported(format!("`[{branch}]` as a branch of a pattern"));
            };
            add_path(edges, context, steps)?;
        }
    }
    Ok(())
}

/// The matches of the nodes that are joined so far.
struct Partial<'a> {
    edges: &'a [Edge<'a>],
    select: Select,
    rows: BTreeMap<usize, Row>,
}

impl Partial<'_> {
    /// The edges that start at a joined node, and are not joined themselves.
    fn open_edges(&self) -> impl Iterator<Item = (usize, &Edge<'_>)> {
        let is_joined = |node: usize| self.rows.contains_key(&node);
        let edges = self.edges.iter().enumerate();
        edges.filter(move |(node, edge)| !is_joined(*node) && edge.context.is_none_or(is_joined))
    }

    /// A position goes before the branches that would multiply the rows it ranks.
    fn next_node(&self) -> Option<usize> {
        self.open_edges().min_by_key(|(_, edge)| edge.position.is_none()).map(|(node, _)| node)
    }
}

pub(crate) fn translate_matches(pattern: &Expr, mapping: &dyn Mapping) -> Result<Statement, Error> {
    let (edges, mut translator) = (edges(pattern)?, Translator::new(mapping, JoinOrder::default()));
    let select = translator.root(false)?;
    let mut partial = Partial { edges: &edges, select, rows: BTreeMap::new() };
    while let Some(node) = partial.next_node() {
        partial = translator.extend(partial, node)?;
    }
    let key = translator.schema.key();
    let keys: Vec<_> = partial.rows.values().map(|row| row.column(key)).collect();
    Ok(translator.finish(partial.select.block(&keys.join(", "))))
}

impl Translator<'_> {
    fn extend<'a>(&mut self, mut partial: Partial<'a>, node: usize) -> Result<Partial<'a>, Error> {
        let edge = &partial.edges[node];
        if let Some(context) = edge.context {
            partial.select.row = partial.rows[&context].clone();
        }
        let (axis, keep) = lower(edge.axis, edge.test, partial.select.row.kinds)?;
        let by_name = (edge.context.is_none() && keep.naming() == Naming::Named)
            .then(|| self.mapping.reordered(Axis::Descendant, JoinOrder::Product));
        let join = by_name.flatten().unwrap_or_else(|| self.mapping.join(axis, keep.naming()));
        partial.select = self.along_by(partial.select, axis, keep, &join)?;
        partial.select.repeats = self.mapping.repeats(axis);
        partial.rows.insert(node, partial.select.row.clone());
        if partial.select.repeats || partial.select.tables.len() >= MAX_TABLES {
            self.close_matches(&mut partial, "");
        }
        if let Some(position) = edge.position {
            let key = self.schema.key();
            let others = partial.rows.iter().filter(|(other, _)| **other != node);
            let others: Vec<_> = others.map(|(_, row)| row.column(key)).collect();
            let (others, key) = (others.join(", "), partial.rows[&node].column(key));
            let ranks = Focus::columns(Some(&others), &key, is_reversed(axis), position);
            self.close_matches(&mut partial, &ranks);
            let condition = self.position(position, &partial.select.row)?;
            partial.select.conditions.push(condition);
        }
        Ok(partial)
    }

    /// The condition of a predicate that reads nothing but the position and the size.
    fn position(&mut self, predicate: &Expr, ranks: &Row) -> Result<String, Error> {
        let joins = self.accesses.len();
        let condition = self.predicate(predicate, ranks)?;
        if self.accesses.len() > joins {
            return unsupported(format!("`[{predicate}]` as a position in a pattern"));
        }
        Ok(condition)
    }

    /// Closes the matches into one table. A node that no further edge starts at keeps only its key.
    fn close_matches(&mut self, partial: &mut Partial<'_>, further: &str) {
        let mut columns = Vec::new();
        for (&node, row) in &partial.rows {
            let is_context = partial.open_edges().any(|(_, edge)| edge.context == Some(node));
            let kept = if is_context { self.schema.label } else { &self.schema.label[..1] };
            columns
                .extend(kept.iter().map(|name| format!("{} AS m{node}{name}", row.column(name))));
        }
        let sql = partial.select.block(&(columns.join(", ") + further));
        partial.select = self.close(&sql, &partial.select);
        for (node, row) in &mut partial.rows {
            let closed = Row::new(&partial.select.row.alias, row.kinds);
            *row = Row { prefix: format!("m{node}"), ..closed };
        }
    }
}
