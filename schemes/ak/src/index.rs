//! What the scheme stores.

use labelmark_interval::Clusters;

use crate::graph::{IndexGraph, IndexNode};
use crate::names::NameTable;
use crate::source::Offsets;

/// The A(k)-index.
#[derive(Debug)]
pub struct Ak {
    pub(crate) graph: IndexGraph,
    pub(crate) extents: Clusters<IndexNode>,
    /// Until the first update.
    pub(crate) offsets: Option<Offsets>,
    pub(crate) names: Option<NameTable>,
    pub(crate) edges_followed: u64,
}
