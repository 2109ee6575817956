//! What a worker or an outside engine is asked to do.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// An XPath query, ready for a worker.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct XPathTask {
    /// The expression.
    pub xpath: String,
    /// The URI of each prefix.
    pub namespaces: BTreeMap<String, String>,
    /// The value of each variable.
    pub variables: BTreeMap<String, String>,
}

/// What a peer is asked in place of a workload's own task.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub enum PeerTask {
    /// To load the document. The workload must expect the number of nodes.
    Load,
    /// To answer a query. The workload must expect an
    /// [`ExpectedAnswer`](crate::xpath::ExpectedAnswer).
    Query(XPathTask),
}
