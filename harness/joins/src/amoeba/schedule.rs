//! Decomposition by functional dependencies (the thesis's sections 3.4 and 3.5), and the joins
//! that fetch a ubiquitous key (section 3.6).

use labelmark_trait::Edge;
use labelmark_xpath::syntax::{Axis, Expr, Start, Step};

use super::domain::{Domain, any_node, slashes};
use super::query::{Column, Nulls, Schedule};
use super::{QueryError, Schema};

/// Sets of columns are the bits of a word.
const MAX_COLUMNS: usize = 32;

type Result<T> = std::result::Result<T, QueryError>;

pub(super) struct Planner<'a> {
    pub(super) schema: &'a Schema,
    pub(super) columns: Vec<Domain>,
    pub(super) amoebas: Vec<Vec<Column>>,
}

impl<'a> Planner<'a> {
    pub(super) fn new(schema: &'a Schema) -> Self {
        Self { schema, columns: Vec::new(), amoebas: Vec::new() }
    }

    pub(super) fn add_column(&mut self, domain: Domain) -> Result<Column> {
        if self.columns.len() == MAX_COLUMNS {
            let cause = format_args!("a query joins at most {MAX_COLUMNS} domains");
            return Err(QueryError::at(&domain.text, cause));
        }
        self.columns.push(domain);
        Ok(self.columns.len() - 1)
    }

    /// Notes that these columns are an amoeba in every tuple, unless some may be missing.
    pub(super) fn require(&mut self, columns: &[Column], nulls: Nulls) {
        if nulls == Nulls::Refused {
            self.amoebas.push(columns.to_vec());
        }
    }

    /// Extends `input` by the column that downward steps reach from `from`.
    pub(super) fn add_path(
        &mut self,
        input: &mut Schedule,
        from: Column,
        text: &str,
        steps: &[Step],
    ) -> Result<Column> {
        let refusal = || QueryError::at(text, "a path from a node goes down by `/` and `//` alone");
        let (mut through, mut edge) = (Vec::new(), Edge::Child);
        for step in steps.iter().filter(|&step| *step != any_node(Axis::Itself)) {
            if *step == slashes() {
                edge = Edge::Descendant;
            } else if matches!(step.axis, Axis::Child | Axis::Attribute) {
                // The predicates of such a step do not depend on where the path began.
                let domain = Domain::nodes(text, Expr::Path(Start::Context, vec![step.clone()]));
                through.push((std::mem::replace(&mut edge, Edge::Child), domain));
            } else {
                return Err(refusal());
            }
        }
        let (edge, last) = through.pop().filter(|_| edge == Edge::Child).ok_or_else(refusal)?;
        let to = self.add_column(last)?;
        *input = Schedule::Path { input: input.clone().into(), from, through, edge, to };
        Ok(to)
    }

    /// The join of `named` under its context dependencies, which may bring in further columns.
    pub(super) fn resolve(
        &mut self,
        mut inputs: Vec<Schedule>,
        named: &[Column],
        nulls: Nulls,
    ) -> Result<Schedule> {
        let mut closure = named.to_vec();
        while let Some(dependency) = self.schema.dependencies.iter().find(|dependency| {
            dependency.left.iter().all(|name| self.find(&closure, name).is_some())
                && self.find(&closure, &dependency.right).is_none()
        }) {
            let column = self.add_column(dependency.right.clone())?;
            inputs.push(Schedule::Domain(column));
            closure.push(column);
        }
        Ok(self.decompose(inputs, &closure, named, nulls))
    }

    /// One join for each dependency among `columns`, those with the fewest columns first, and then
    /// one on `named` for whatever they leave apart.
    fn decompose(
        &mut self,
        mut inputs: Vec<Schedule>,
        columns: &[Column],
        named: &[Column],
        nulls: Nulls,
    ) -> Schedule {
        let mut joins: Vec<Vec<Column>> = Vec::new();
        for dependency in &self.schema.dependencies {
            let names = dependency.left.iter().chain([&dependency.right]);
            if let Some(mut on) =
                names.map(|name| self.find(columns, name)).collect::<Option<Vec<_>>>()
            {
                on.sort_unstable();
                on.dedup();
                joins.push(on);
            }
        }
        joins.sort_by_key(|on| (on.len(), on[0]));

        let mut done: Vec<Vec<Column>> = Vec::new();
        for on in joins {
            self.require(&on, nulls);
            if is_implied(&on, &done) {
                continue;
            }
            let is_joined = |input: &Schedule| on.iter().any(|&column| input.has(column));
            // The join takes the place of its first input, which keeps the first column in front.
            let place = inputs.iter().position(is_joined).unwrap_or(0);
            let joined = inputs.extract_if(.., |input| is_joined(input)).collect();
            inputs.insert(place, Schedule::Join { inputs: joined, on: on.clone(), nulls });
            done.push(on);
        }
        match <[Schedule; 1]>::try_from(inputs) {
            Ok([whole]) => whole,
            Err(inputs) => {
                self.require(named, nulls);
                Schedule::Join { inputs, on: named.to_vec(), nulls }
            }
        }
    }

    /// Extends `input` by the values that identify `column`, and returns their columns. `open`
    /// holds the columns whose keys wait for this one.
    pub(super) fn add_key(
        &mut self,
        input: &mut Schedule,
        column: Column,
        open: &mut Vec<Column>,
    ) -> Result<Vec<Column>> {
        let (schema, domain) = (self.schema, &self.columns[column]);
        if self.find(open, domain).is_some() {
            return Err(QueryError::at(&domain.text, "its key depends on itself"));
        }
        let Some(key) = schema.keys.iter().find(|key| key.right.name() == domain.name()) else {
            let cause = "merging needs a key for it, such as `[book@isbn] -> book`";
            return Err(QueryError::at(&domain.text, cause));
        };
        open.push(column);
        let (mut inputs, mut elements, mut values) =
            (vec![input.clone()], vec![column], Vec::new());
        for part in &key.left {
            let known = self.find(&elements, &part.element);
            let element = known.map_or_else(|| self.add_column(part.element.clone()), Ok)?;
            if known.is_none() {
                inputs.push(Schedule::Domain(element));
                elements.push(element);
            }
            let owner = &mut inputs[elements.iter().position(|&it| it == element).unwrap_or(0)];
            match &part.value {
                Some(steps) => values.push(self.add_path(owner, element, &part.text, steps)?),
                None => values.extend(self.add_key(owner, element, open)?),
            }
        }
        open.pop();
        *input = self.decompose(inputs, &elements, &elements, Nulls::Refused);
        Ok(values)
    }

    /// The first of `columns` whose nodes have the name of `domain`'s.
    fn find(&self, columns: &[Column], domain: &Domain) -> Option<Column> {
        columns.iter().copied().find(|&column| self.columns[column].name() == domain.name())
    }
}

/// Amoebas that share a node are one amoeba together, so `on` needs no join of its own if
/// earlier joins within it connect all its columns.
fn is_implied(on: &[Column], done: &[Vec<Column>]) -> bool {
    let mut reached = vec![on[0]];
    while let Some(join) = done.iter().find(|join| {
        join.iter().all(|column| on.contains(column))
            && join.iter().any(|column| reached.contains(column))
            && join.iter().any(|column| !reached.contains(column))
    }) {
        reached.extend(join);
    }
    on.iter().all(|column| reached.contains(column))
}
