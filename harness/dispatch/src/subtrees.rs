//! The facet that gives back XML.

use std::io;

use labelmark_document::Content;
use labelmark_joins::subtree::{Subtree, document_element};
use labelmark_trait::{Off, Scheme};

use crate::counted::counted;
use crate::erased::{Counting, Erased};

/// Serialization, over one scheme.
pub trait Subtrees {
    /// The XML of the document element. The scheme must be built for `content`.
    fn document_element(&self, content: &Content, counting: Counting<'_>) -> io::Result<Subtree>;
}

impl<S: Scheme> Subtrees for Erased<S> {
    fn document_element(&self, content: &Content, counting: Counting<'_>) -> io::Result<Subtree> {
        match counting {
            Counting::Off => document_element(&self.0, content, Off),
            Counting::Into(counter) => counted(&self.0, |it| it.document_element(content, counter)),
        }
    }
}
