//! The facet that answers XPath.

use labelmark_document::Content;
use labelmark_trait::{Off, Scheme};
use labelmark_xpath::{Answer, Plan, evaluate};

use crate::erased::Counting;
use crate::erased::Erased;

/// The shared evaluator, over one scheme.
pub trait Queries {
    /// Answers a query. The plan and the scheme must both be made for `content`.
    fn evaluate(&self, plan: &Plan<'_>, content: &Content, counting: Counting<'_>) -> Answer;
}

impl<S: Scheme> Queries for Erased<S> {
    fn evaluate(&self, plan: &Plan<'_>, content: &Content, counting: Counting<'_>) -> Answer {
        match counting {
            Counting::Off => evaluate(plan, &self.0, content, Off),
            Counting::Into(counter) => evaluate(plan, &self.0, content, counter),
        }
    }
}
