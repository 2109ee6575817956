//! What the scheme stores.

use labelmark_interval::Search;

use crate::btree::BTree;
use crate::space::{Label, Space};

/// Xerial's multidimensional index.
#[derive(Debug)]
pub struct XerialMdi {
    pub(crate) space: Space,
    pub(crate) tree: BTree,
    pub(crate) keys: Vec<Label>,
    pub(crate) search: Search,
}
