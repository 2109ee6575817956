//! The facet that answers XPath.

use labelmark_document::Content;
use labelmark_trait::{Off, Scheme};
use labelmark_xpath::{Answer, Plan, evaluate};

use crate::counted::counted;
use crate::erased::{Counting, Erased};

/// The shared evaluator, over one scheme.
pub trait Queries {
    /// Answers a query. The plan and the scheme must both be made for `content`.
    fn evaluate(&self, plan: &Plan<'_>, content: &Content, counting: Counting<'_>) -> Answer;
}

impl<S: Scheme> Queries for Erased<S> {
    fn evaluate(&self, plan: &Plan<'_>, content: &Content, counting: Counting<'_>) -> Answer {
        match counting {
            Counting::Off => evaluate(plan, &self.0, content, Off),
            Counting::Into(counter) => counted(&self.0, |it| it.evaluate(plan, content, counter)),
        }
    }
}
