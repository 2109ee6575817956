//! Runs a schedule. Inner joins are held as relations, and the outermost is streamed.

use std::ops::{ControlFlow, Range};

use labelmark_document::{Content, NodeId};
use labelmark_trait::Slot;

use super::algorithm::{Algorithm, Sink};
use super::fetch::Fetcher;
use super::lists::{Lazy, List, Lists};
use super::paths::follow;
use super::query::{Column, Nulls, Schedule};
use super::relation::{NULL, Relation, Shape, Sorted};
use super::{Query, ValueIndex, merge};

/// Takes tuples that have a slot for each column of the query.
type Rows<'a> = &'a mut dyn FnMut(&Executor<'_>, &[Slot]) -> ControlFlow<()>;

pub(super) fn run<'a>(
    query: &'a Query,
    algorithm: Algorithm,
    lists: &'a mut dyn Lists,
    content: &'a Content,
    values: &'a ValueIndex,
    sink: Sink<'_>,
) {
    let fetcher = Fetcher::new(query, lists, content, algorithm.uses_indexes().then_some(values));
    let width = query.columns.len();
    let mut executor = Executor { query, algorithm, fetcher, lists: vec![List::EMPTY; width] };
    let mut columns = query.output.clone();
    columns.extend(&query.key);
    let (mut nodes, mut fragments) = (vec![None; columns.len()], Vec::new());
    // A node is in many tuples, and its key is looked up once. Zero stands for not yet.
    let mut keys: Vec<Vec<u32>> = vec![Vec::new(); columns.len()];
    let _ = executor.run(&query.schedule, &mut |executor, tuple| {
        for ((node, keys), &column) in nodes.iter_mut().zip(&mut keys).zip(&columns) {
            let slot = tuple[column];
            *node = match keys.get(slot as usize) {
                Some(&key) if key != 0 => Some(NodeId::new(key)),
                _ => (slot != NULL).then(|| executor.look_up(column, slot, keys)),
            };
        }
        if query.key.is_empty() {
            return sink(&nodes);
        }
        fragments.extend_from_slice(&nodes);
        ControlFlow::Continue(())
    });
    let _ = merge::merge(&fragments, query.output.len(), query.key.len(), content, sink);
}

struct Executor<'a> {
    query: &'a Query,
    algorithm: Algorithm,
    fetcher: Fetcher<'a>,
    /// What the slots of each column point into.
    lists: Vec<List>,
}

enum Input {
    /// Its rows are the slots of the column's list.
    Domain(Column),
    Sorted(Sorted),
}

impl Input {
    #[inline]
    fn write(&self, row: Option<usize>, tuple: &mut [Slot]) {
        match self {
            Self::Domain(column) => tuple[*column] = row.map_or(NULL, |row| row as Slot),
            Self::Sorted(sorted) => sorted.relation.write(row, tuple),
        }
    }

    #[inline]
    fn shape(&self, row: usize) -> Shape {
        match self {
            Self::Domain(_) => Shape::Single,
            Self::Sorted(sorted) => sorted.shapes[row],
        }
    }
}

impl Executor<'_> {
    fn run(&mut self, schedule: &Schedule, out: Rows<'_>) -> ControlFlow<()> {
        let mut tuple = vec![NULL; self.lists.len()];
        match schedule {
            &Schedule::Domain(column) => {
                self.lists[column] = self.fetcher.list(&self.query.columns[column]);
                for slot in 0..self.fetcher.lists.length(self.lists[column]) {
                    tuple[column] = slot as Slot;
                    out(self, &tuple)?;
                }
            }
            &Schedule::Path { ref input, from, ref through, edge, to } => {
                let relation = self.hold(input);
                let steps = through.iter().map(|(edge, domain)| (*edge, domain));
                let steps = steps.chain([(edge, &self.query.columns[to])]);
                let reach;
                (self.lists[to], reach) = follow(&mut self.fetcher, self.lists[from], steps);
                for row in relation.rows() {
                    relation.write(Some(row), &mut tuple);
                    for &(_, slot) in reach.of(tuple[from]) {
                        tuple[to] = slot;
                        out(self, &tuple)?;
                    }
                }
            }
            Schedule::Join { inputs, on, nulls } => {
                let (inputs, lists) = self.open(inputs, on, *nulls);
                return self.join(&inputs, &lists, *nulls, &mut tuple, out);
            }
        }
        ControlFlow::Continue(())
    }

    /// The key of a column's node, which is also noted in `keys`.
    fn look_up(&self, column: Column, slot: Slot, keys: &mut Vec<u32>) -> NodeId {
        let (lists, list) = (&self.fetcher.lists, self.lists[column]);
        if keys.is_empty() {
            *keys = vec![0; lists.length(list)];
        }
        let node = lists.node(list, slot);
        keys[slot as usize] = node.get();
        node
    }

    fn hold(&mut self, schedule: &Schedule) -> Relation {
        let mut relation = Relation::new(schedule.columns());
        let _ = self.run(schedule, &mut |_, tuple| {
            relation.push(tuple);
            ControlFlow::Continue(())
        });
        relation
    }

    /// The inputs of a join, and the list that stands for each.
    fn open(
        &mut self,
        inputs: &[Schedule],
        on: &[Column],
        nulls: Nulls,
    ) -> (Vec<Input>, Vec<List>) {
        let open = |schedule: &Schedule| {
            if let &Schedule::Domain(column) = schedule {
                return (Input::Domain(column), self.fetcher.lazy(&self.query.columns[column]));
            }
            let relation = self.hold(schedule);
            let own = on.iter().filter(|column| relation.columns.contains(column));
            let own: Vec<_> = own.map(|&column| (column, self.lists[column])).collect();
            let sorted = Sorted::new(relation, &own, self.fetcher.lists);
            let heads = Lazy::Listed(sorted.heads);
            (Input::Sorted(sorted), heads)
        };
        let (inputs, mut sources): (Vec<Input>, Vec<Lazy>) = inputs.iter().map(open).unzip();

        if self.algorithm == Algorithm::Quicker {
            // Only the first input of `AJ*` is sure to be in every tuple, so it gives the pivots.
            let mut order: Vec<usize> = (0..sources.len()).collect();
            let free = usize::from(nulls == Nulls::Allowed);
            order[free..].sort_by_key(|&index| self.fetcher.frequency(sources[index]));
            let pivots = self.fetcher.read(sources[order[0]]);
            let others: Vec<Lazy> = order[1..].iter().map(|&index| sources[index]).collect();
            let queues = self.fetcher.lists.localize(pivots, &others, nulls);
            for (index, list) in order.into_iter().zip([pivots].into_iter().chain(queues)) {
                sources[index] = Lazy::Listed(list);
            }
        }
        let lists: Vec<List> = sources.into_iter().map(|it| self.fetcher.read(it)).collect();
        for (input, &list) in inputs.iter().zip(&lists) {
            if let Input::Domain(column) = input {
                self.lists[*column] = list;
            }
        }
        (inputs, lists)
    }

    fn join(
        &self,
        inputs: &[Input],
        lists: &[List],
        nulls: Nulls,
        tuple: &mut [Slot],
        out: Rows<'_>,
    ) -> ControlFlow<()> {
        let store = &*self.fetcher.lists;
        let first_rows = match (nulls, &inputs[0]) {
            (Nulls::Refused, _) => 0,
            (_, Input::Domain(_)) => store.length(lists[0]),
            (_, Input::Sorted(sorted)) => sorted.shapes.len(),
        };
        let mut is_used = vec![false; first_rows];
        let mut choices: Vec<Vec<usize>> = vec![Vec::new(); inputs.len()];
        let mut emit = |own: usize, found: &[Range<usize>]| {
            let root = (lists[own], found[own].start as Slot);
            for (index, (input, rows)) in inputs.iter().zip(&mut choices).enumerate() {
                rows.clear();
                match input {
                    Input::Domain(_) => rows.extend(found[index].clone()),
                    Input::Sorted(sorted) => {
                        let fits = |row: &&usize| match sorted.shapes[**row] {
                            Shape::Loose(last) => {
                                index != own && store.is_ancestor(root, (sorted.nodes, last))
                            }
                            _ => true,
                        };
                        rows.extend(sorted.rows(&found[index]).iter().filter(fits));
                    }
                }
            }
            if nulls == Nulls::Allowed && choices[1..].iter().all(Vec::is_empty) {
                choices[0].retain(|&row| inputs[0].shape(row) == Shape::Amoeba);
            }
            let is_required = |index| nulls == Nulls::Refused || index == 0 || index == own;
            if choices.iter().enumerate().any(|(index, rows)| rows.is_empty() && is_required(index))
            {
                return ControlFlow::Continue(());
            }
            if nulls == Nulls::Allowed {
                choices[0].iter().for_each(|&row| is_used[row] = true);
            }
            self.combine(inputs, &choices, tuple, out)
        };
        store.join(lists, self.algorithm, nulls, &mut emit)?;

        inputs.iter().for_each(|input| input.write(None, tuple));
        for row in (0..first_rows).filter(|&row| !is_used[row]) {
            if inputs[0].shape(row) == Shape::Single {
                inputs[0].write(Some(row), tuple);
                out(self, tuple)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Every combination of one chosen row from each input, with nulls where none is chosen.
    fn combine(
        &self,
        inputs: &[Input],
        choices: &[Vec<usize>],
        tuple: &mut [Slot],
        out: Rows<'_>,
    ) -> ControlFlow<()> {
        let ([input, later @ ..], [rows, choices @ ..]) = (inputs, choices) else {
            return out(self, tuple);
        };
        for index in 0..rows.len().max(1) {
            input.write(rows.get(index).copied(), tuple);
            if later.is_empty() {
                out(self, tuple)
            } else {
                self.combine(later, choices, tuple, out)
            }?;
        }
        ControlFlow::Continue(())
    }
}
