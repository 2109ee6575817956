//! The facet that shows labels and their sizes.

use labelmark_document::NodeId;
use labelmark_trait::{Footprint, Off, Scheme};

use crate::erased::Erased;

/// What a scheme has stored.
pub trait Labels {
    /// The label of a node, in its paper's notation.
    fn notation(&self, node: NodeId) -> String;

    /// Label sizes, and bytes by structure.
    fn footprint(&self) -> Footprint;
}

impl<S: Scheme> Labels for Erased<S> {
    fn notation(&self, node: NodeId) -> String {
        self.0.notation(self.0.label(node, Off))
    }

    fn footprint(&self) -> Footprint {
        self.0.footprint()
    }
}
