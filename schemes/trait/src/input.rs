//! What a scheme is built from, and why building can fail.

use labelmark_document::{Content, Document, Source, Tree};

use crate::SpecError;

/// What a scheme sees, once, in [`Scheme::build`](crate::Scheme::build).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Input<'a> {
    /// The structure. A node's key is its position.
    pub tree: &'a Tree,
    /// The names and values.
    pub content: &'a Content,
    /// The file that the document came from, if any.
    pub source: Option<&'a Source>,
    /// The bytes that the scheme may keep.
    pub memory_limit: u64,
}

impl<'a> Input<'a> {
    /// The limit unless another is given: 4 GiB.
    pub const DEFAULT_MEMORY_LIMIT: u64 = 4 << 30;

    /// A document, under the default memory limit.
    pub fn new(document: &'a Document) -> Self {
        Self {
            tree: &document.tree,
            content: &document.content,
            source: document.source.as_ref(),
            memory_limit: Self::DEFAULT_MEMORY_LIMIT,
        }
    }

    /// The same input under another limit, in bytes.
    #[must_use]
    pub fn with_memory_limit(self, memory_limit: u64) -> Self {
        Self { memory_limit, ..self }
    }

    /// Refuses, before anything is allocated, a scheme that would need more than the limit.
    pub fn reserve(&self, needed: u64) -> Result<(), BuildError> {
        if needed > self.memory_limit {
            return Err(BuildError::MemoryLimit { needed, limit: self.memory_limit });
        }
        Ok(())
    }
}

/// Why a scheme was not built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A parameter is wrong.
    #[error(transparent)]
    Parameter(#[from] SpecError),
    /// The scheme would outgrow the memory limit. Reported as `unsupported`.
    #[error(
        "needs {} MiB, above the memory limit of {} MiB; --memory-limit raises it",
        needed.div_ceil(1 << 20),
        limit >> 20
    )]
    MemoryLimit {
        /// The estimate, in bytes.
        needed: u64,
        /// The limit, in bytes.
        limit: u64,
    },
    /// The scheme cannot represent this document. Reported as `unsupported`.
    #[error("{0}")]
    Unsupported(String),
    /// Anything else. Reported as `error`.
    #[error("{0}")]
    Failed(String),
}
