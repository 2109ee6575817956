//! The right answers, from the tree. Domains come from the XPath oracle, and each join is worked
//! out from its definition.
//!
//! It follows the query's schedule, on which the meaning of `AJ*` depends. It also holds every
//! tuple against every dependency, so that a schedule cannot lose one unnoticed.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use labelmark_document::{Document, NodeId};
use labelmark_trait::Edge;

use super::Query;
use super::algorithm::Sink;
use super::domain::Domain;
use super::lists::keys;
use super::query::{Column, Nulls, Schedule};

/// A node or a null for each column of the query.
type Row = Vec<Option<NodeId>>;

/// Sends the tuples of a query to `sink`.
pub fn join(query: &Query, document: &Document, sink: Sink<'_>) {
    let oracle = Oracle { query, document };
    let project = |row: &[_]| query.output.iter().map(|&column| row[column]).collect::<Row>();
    let mut classes: BTreeMap<Vec<&str>, Vec<Row>> = BTreeMap::new();
    let _ = oracle.run(&query.schedule, &mut |row| {
        let mut sets = query.amoebas.iter().map(|columns| nodes(row, columns));
        if !sets.all(|nodes| nodes.is_empty() || oracle.is_amoeba(&nodes)) {
            return ControlFlow::Continue(());
        } else if query.key.is_empty() {
            return sink(&project(row));
        }
        let key = nodes(row, &query.key).into_iter().map(|node| document.content.value(node));
        classes.entry(key.collect()).or_default().push(project(row));
        ControlFlow::Continue(())
    });
    let _ = classes.values().try_for_each(|class| {
        class.iter().filter(|row| row[1].is_some()).try_for_each(|row| complete(row, class, sink))
    });
}

/// The size of each domain that the query names, in order.
pub fn domain_sizes(query: &Query, document: &Document) -> Vec<usize> {
    let oracle = Oracle { query, document };
    query.columns.iter().map(|domain| oracle.domain(domain).len()).collect()
}

/// The most combinations that brute force would test, given the [`domain_sizes`].
pub fn combinations(query: &Query, sizes: &[usize]) -> f64 {
    fn count(schedule: &Schedule, sizes: &[usize]) -> f64 {
        match schedule {
            Schedule::Domain(_) => 0.0,
            Schedule::Path { input, .. } => count(input, sizes),
            Schedule::Join { inputs, on, nulls } => {
                let lengths = inputs.iter().map(|input| {
                    on.iter().filter(|&&it| input.has(it)).map(|&it| sizes[it] as f64).sum::<f64>()
                });
                let all: f64 = lengths.clone().sum();
                let own: f64 = match nulls {
                    Nulls::Refused => lengths.product(),
                    Nulls::Allowed => lengths.map(|length| length * (all - length)).sum(),
                };
                own + inputs.iter().map(|input| count(input, sizes)).sum::<f64>()
            }
        }
    }
    count(&query.schedule, sizes)
}

/// Fills the first blank of `row` from each fragment that has it and no other column of `row`.
fn complete(row: &Row, class: &[Row], sink: Sink<'_>) -> ControlFlow<()> {
    let Some(blank) = row.iter().position(Option::is_none) else { return sink(row) };
    let is_apart = |other: &Row| (1..row.len()).all(|it| row[it].is_none() || other[it].is_none());
    let mut fitting = class.iter().filter(|other| other[blank].is_some() && is_apart(other));
    fitting.try_for_each(|other| complete(&united(row, other), class, sink))
}

fn united(one: &Row, other: &Row) -> Row {
    one.iter().zip(other).map(|(one, other)| one.or(*other)).collect()
}

/// The nodes that a row has in these columns.
fn nodes(row: &[Option<NodeId>], columns: &[Column]) -> Vec<NodeId> {
    columns.iter().filter_map(|&column| row[column]).collect()
}

struct Oracle<'a> {
    query: &'a Query,
    document: &'a Document,
}

impl Oracle<'_> {
    fn domain(&self, domain: &Domain) -> Vec<NodeId> {
        keys(labelmark_xpath::oracle::evaluate(self.document, &domain.xpath))
    }

    fn is_below(&self, upper: NodeId, lower: NodeId) -> bool {
        upper < lower && lower.get() <= upper.get() + self.document.tree.size(upper)
    }

    fn is_amoeba(&self, nodes: &[NodeId]) -> bool {
        let below = |&root: &NodeId| nodes.iter().filter(|&&it| self.is_below(root, it)).count();
        nodes.iter().any(|root| below(root) == nodes.len() - 1)
    }

    /// Those of `items`, which are sorted by `node`, whose node is below `upper`.
    fn below<'t, T>(&self, upper: NodeId, items: &'t [T], node: impl Fn(&T) -> NodeId) -> &'t [T] {
        let after = &items[items.partition_point(|item| node(item) <= upper)..];
        &after[..after.partition_point(|item| self.is_below(upper, node(item)))]
    }

    fn rows(&self, schedule: &Schedule) -> Vec<Row> {
        let mut rows = Vec::new();
        let _ = self.run(schedule, &mut |row| {
            rows.push(row.to_vec());
            ControlFlow::Continue(())
        });
        rows
    }

    fn run(&self, schedule: &Schedule, out: Sink<'_>) -> ControlFlow<()> {
        match schedule {
            &Schedule::Domain(column) => {
                let mut row = vec![None; self.query.columns.len()];
                self.domain(&self.query.columns[column]).into_iter().try_for_each(|node| {
                    row[column] = Some(node);
                    out(&row)
                })
            }
            Schedule::Path { input, from, through, edge, to } => {
                let mut steps: Vec<_> =
                    through.iter().map(|it| (it.0, self.domain(&it.1))).collect();
                steps.push((*edge, self.domain(&self.query.columns[*to])));
                self.rows(input).into_iter().try_for_each(|mut row| {
                    self.reach(row[*from], &steps).into_iter().try_for_each(|node| {
                        row[*to] = Some(node);
                        out(&row)
                    })
                })
            }
            Schedule::Join { inputs, on, nulls } => self.join(inputs, on, *nulls, out),
        }
    }

    fn reach(&self, start: Option<NodeId>, steps: &[(Edge, Vec<NodeId>)]) -> Vec<NodeId> {
        steps.iter().fold(Vec::from_iter(start), |context, (edge, domain)| {
            let mut reached = Vec::new();
            for upper in context {
                match edge {
                    Edge::Descendant => reached.extend(self.below(upper, domain, |&node| node)),
                    Edge::Child => reached.extend(
                        (self.document.tree.children(upper))
                            .filter(|child| domain.binary_search(child).is_ok()),
                    ),
                }
            }
            reached.sort();
            reached.dedup();
            reached
        })
    }

    fn join(
        &self,
        inputs: &[Schedule],
        on: &[Column],
        nulls: Nulls,
        out: Sink<'_>,
    ) -> ControlFlow<()> {
        let inputs: Vec<Vec<Row>> = inputs.iter().map(|input| self.rows(input)).collect();
        let by_first_node = |rows: &Vec<Row>| {
            let first = |(index, row): (usize, &Row)| Some((*nodes(row, on).iter().min()?, index));
            let mut sorted: Vec<_> = rows.iter().enumerate().filter_map(first).collect();
            sorted.sort();
            sorted
        };
        let sorted: Vec<Vec<(NodeId, usize)>> = inputs.iter().map(by_first_node).collect();
        let mut is_used = vec![false; inputs[0].len()];
        for own in 0..inputs.len() {
            for &(root, root_row) in &sorted[own] {
                let own_nodes = nodes(&inputs[own][root_row], on);
                let members = |input: usize| -> Vec<usize> {
                    if input == own {
                        return vec![root_row];
                    }
                    let rows = self.below(root, &sorted[input], |it| it.0).iter().map(|it| it.1);
                    let is_inside = |&row: &usize| {
                        nodes(&inputs[input][row], on).iter().all(|&node| self.is_below(root, node))
                    };
                    rows.filter(is_inside).collect()
                };
                let members: Vec<Vec<usize>> = (0..inputs.len()).map(members).collect();
                let present = members.iter().filter(|rows| !rows.is_empty()).count();
                let is_enough = match nulls {
                    Nulls::Refused => present == inputs.len(),
                    Nulls::Allowed => {
                        !members[0].is_empty() && (present > 1 || own_nodes.len() > 1)
                    }
                };
                if is_enough && self.is_amoeba(&own_nodes) {
                    members[0].iter().for_each(|&row| is_used[row] = true);
                    product(&inputs[own][root_row], &inputs, &members, out)?;
                }
            }
        }
        let alone = inputs[0].iter().zip(is_used).filter(|(row, is_used)| {
            nulls == Nulls::Allowed && !is_used && nodes(row, on).len() <= 1
        });
        alone.into_iter().try_for_each(|(row, _)| out(row))
    }
}

fn product(
    row: &Row,
    inputs: &[Vec<Row>],
    members: &[Vec<usize>],
    out: Sink<'_>,
) -> ControlFlow<()> {
    match members {
        [] => out(row),
        [none, later @ ..] if none.is_empty() => product(row, &inputs[1..], later, out),
        [rows, later @ ..] => rows.iter().try_for_each(|&member| {
            product(&united(row, &inputs[0][member]), &inputs[1..], later, out)
        }),
    }
}
