//! Where the oracle stands in the document.

use crate::Item;

/// The context node, position and size.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Context {
    pub(super) item: Item,
    pub(super) position: usize,
    pub(super) size: usize,
}

impl Context {
    pub(super) fn at(item: Item) -> Self {
        Self { item, position: 1, size: 1 }
    }
}

/// Nodes that are found only as they are asked for.
pub(super) type Walk<'a> = Box<dyn Iterator<Item = Item> + 'a>;
