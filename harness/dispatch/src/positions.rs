//! The facet that joins under positional predicates.

use labelmark_document::Content;
use labelmark_joins::Digest;
use labelmark_joins::positional::{Algorithm, Pattern, join};
use labelmark_trait::{Off, Scheme};

use crate::counted::counted;
use crate::erased::{Counting, Erased};

/// The positional joins, over one scheme.
pub trait Positions {
    /// The matches of a pattern. The scheme must be built for `content`.
    fn positional_join(
        &self,
        pattern: &Pattern,
        algorithm: Algorithm,
        content: &Content,
        counting: Counting<'_>,
    ) -> Digest;
}

impl<S: Scheme> Positions for Erased<S> {
    fn positional_join(
        &self,
        pattern: &Pattern,
        algorithm: Algorithm,
        content: &Content,
        counting: Counting<'_>,
    ) -> Digest {
        match counting {
            Counting::Off => join(pattern, algorithm, &self.0, content, Off),
            Counting::Into(counter) => {
                counted(&self.0, |it| it.positional_join(pattern, algorithm, content, counter))
            }
        }
    }
}
