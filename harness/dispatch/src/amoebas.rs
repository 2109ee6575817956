//! The facet that answers amoeba joins.

use labelmark_document::Content;
use labelmark_joins::amoeba::{Algorithm, Query, Sink, ValueIndex, join};
use labelmark_trait::{Off, Scheme};

use crate::counted::{AmoebaJoin, counted};
use crate::erased::{Counting, Erased};

/// The amoeba joins, over one scheme.
pub trait Amoebas {
    /// Sends the tuples of a query to `sink`. The scheme and `values` must be built for `content`.
    fn amoeba_join(
        &self,
        query: &Query,
        algorithm: Algorithm,
        content: &Content,
        values: &ValueIndex,
        counting: Counting<'_>,
        sink: Sink<'_>,
    );
}

impl<S: Scheme> Amoebas for Erased<S> {
    fn amoeba_join(
        &self,
        query: &Query,
        algorithm: Algorithm,
        content: &Content,
        values: &ValueIndex,
        counting: Counting<'_>,
        sink: Sink<'_>,
    ) {
        match counting {
            Counting::Off => join(query, algorithm, &self.0, content, values, Off, sink),
            Counting::Into(counter) => {
                let join = AmoebaJoin { query, algorithm, content, values };
                counted(&self.0, |it| it.amoeba_join(join, counter, sink));
            }
        }
    }
}
