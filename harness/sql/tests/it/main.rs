//! Every scheme that describes tables, on SQLite.

mod cases;
mod differential;
mod export;
mod matches;
mod measures;
mod plans;
mod random;

use std::time::Duration;

use labelmark_document::{Document, NodeId};
use labelmark_sql::{Database, Error, Statement};
use labelmark_trait::sql::{Mapper, Mapping};
use labelmark_trait::{Description, Input, Params, Plugin, Registrar, SchemeSpec};
use labelmark_xpath::syntax::Expr;
use labelmark_xpath::{Answer, Bindings, oracle};

const LIMIT: Duration = Duration::from_secs(600);

/// A scheme with tables, under some parameters.
struct Subject {
    name: String,
    description: Description,
    mapper: Mapper,
    params: Params,
}

impl Subject {
    fn mapping(&self, document: &Document) -> Box<dyn Mapping> {
        (self.mapper)(&Input::new(document), &self.params).unwrap()
    }

    fn load(&self, document: &Document) -> Database {
        let input = Input::new(document);
        Database::temporary(self.mapping(document), &input, &std::env::temp_dir()).unwrap()
    }
}

/// Every registered scheme with tables, at its defaults and in each variant.
fn subjects() -> Vec<Subject> {
    struct Found(Vec<Subject>);

    impl Registrar for Found {
        fn register<P: Plugin>(&mut self) {
            let (description, Some(mapper)) = (P::description(), P::mapper()) else { return };
            let variants = description.variants.iter().map(|v| format!("{}:{v}", description.name));
            for name in [description.name.to_owned()].into_iter().chain(variants) {
                let params = name.parse::<SchemeSpec>().unwrap().params(&description).unwrap();
                self.0.push(Subject { name, description: description.clone(), mapper, params });
            }
        }
    }

    let mut found = Found(Vec::new());
    labelmark_registry::register_all(&mut found);
    found.0
}

fn subject(name: &str) -> Subject {
    let spec: SchemeSpec = name.parse().unwrap();
    let found = subjects().into_iter().find(|subject| subject.name == spec.name()).unwrap();
    Subject { name: name.into(), params: spec.params(&found.description).unwrap(), ..found }
}

/// How long the random tests are.
fn seeds() -> u64 {
    std::env::var("LABELMARK_SEEDS").map_or(2, |seeds| seeds.parse().unwrap())
}

fn parse(xpath: &str) -> Expr {
    let mut bindings = Bindings::default();
    bindings.bind_prefix("u", "urn:u").unwrap();
    labelmark_xpath::parse(xpath, &bindings).unwrap_or_else(|error| panic!("{xpath}: {error}"))
}

fn expected(document: &Document, xpath: &str) -> Vec<NodeId> {
    let Answer::Nodes(items) = oracle::evaluate(document, &parse(xpath)) else { panic!("{xpath}") };
    items.iter().map(|item| item.node).collect()
}

/// The statement's nodes, if it uses the intended indexes.
fn answer(database: &Database, statement: &Statement) -> Result<Vec<NodeId>, Error> {
    database.plan(statement)?;
    database.nodes(&database.run(statement, LIMIT)?)
}
