//! The facet that changes a document.

use labelmark_document::NodeId;
use labelmark_kit::Insertion;
use labelmark_trait::{Off, Scheme, UpdateError, Updated};

use crate::erased::Erased;

/// A scheme's update rule, with nodes given by their keys. After an error the scheme is unusable.
pub trait Updates {
    /// Looks up the labels around the place, and inserts the subtree there.
    fn insert(&mut self, insertion: &Insertion) -> Result<Updated, UpdateError>;

    /// Looks up the element's label, and deletes its subtree.
    fn delete(&mut self, element: NodeId) -> Result<Updated, UpdateError>;
}

impl<S: Scheme> Updates for Erased<S> {
    fn insert(&mut self, insertion: &Insertion) -> Result<Updated, UpdateError> {
        self.0.insert(insertion.place.map(|node| self.0.label(node, Off)), &insertion.nodes)
    }

    fn delete(&mut self, element: NodeId) -> Result<Updated, UpdateError> {
        self.0.delete(self.0.label(element, Off))
    }
}
