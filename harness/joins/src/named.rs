//! The error for a name that no variant of an enum has.

use strum::VariantNames;

/// A name that belongs to no variant.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown name `{name}`; expected one of {}", .known.join(", "))]
pub struct UnknownName {
    name: String,
    known: &'static [&'static str],
}

impl UnknownName {
    pub(crate) fn among<T: VariantNames>(name: &str) -> Self {
        Self { name: name.into(), known: T::VARIANTS }
    }
}
