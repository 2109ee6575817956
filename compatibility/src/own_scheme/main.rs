//! labelmark with a scheme from outside its repository beside the built-in ones.
//!
//! ```text
//! cargo run --release -p own-scheme -- check --scheme order-size
//! cargo run --release -p own-scheme -- run --scheme order-size --scheme prepost
//! ```

mod order_size;

use labelmark::api::allocation::CountingAllocator;
use labelmark::{Catalog, Harness};

/// Without it, the bytes that a scheme declares go unchecked.
#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

fn main() -> std::process::ExitCode {
    labelmark::main_with(Harness::new(Catalog::builtin().with::<order_size::OrderSize>()))
}
