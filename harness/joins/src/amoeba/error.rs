//! Why a query was refused.

/// Why a query, dependency or key was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("in `{part}`: {cause}")]
#[non_exhaustive]
pub struct QueryError {
    /// The part at fault.
    pub part: String,
    /// What is wrong with it.
    pub cause: String,
}

impl QueryError {
    pub(super) fn at(part: &str, cause: impl ToString) -> Self {
        Self { part: part.into(), cause: cause.to_string() }
    }
}
