//! labelmark with a workload from outside its repository beside the built-in ones.
//!
//! ```text
//! cargo run --release -p own-workload -- run --data xmark:0.1 --workload leaves
//! ```

mod leaves;

use labelmark::{Catalog, Harness};

fn main() -> std::process::ExitCode {
    labelmark::main_with(Harness::new(Catalog::builtin()).with_workload::<leaves::Leaves>())
}
