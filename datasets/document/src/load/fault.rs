//! An error on its way up, before its offset has become a line and a column.

use crate::{LoadError, LoadErrorKind, Location};

pub(crate) type Result<T> = std::result::Result<T, Fault>;

/// Boxed, so that a `Result` fits in registers on the parser's hot path.
#[derive(Debug)]
pub(crate) struct Fault(Box<Details>);

#[derive(Debug)]
struct Details {
    /// An offset into the text that the current function was given.
    at: usize,
    kind: LoadErrorKind,
    cause: String,
    in_entity: bool,
    /// Set once the fault has left the file that it lies in.
    place: Option<Location>,
}

impl Fault {
    #[cold]
    pub(crate) fn new(kind: LoadErrorKind, at: usize, cause: impl Into<String>) -> Self {
        Self(Box::new(Details { at, kind, cause: cause.into(), in_entity: false, place: None }))
    }

    pub(crate) fn malformed(at: usize, cause: impl Into<String>) -> Self {
        Self::new(LoadErrorKind::Malformed, at, cause)
    }

    pub(crate) fn namespace(at: usize, cause: impl Into<String>) -> Self {
        Self::new(LoadErrorKind::Namespace, at, cause)
    }

    pub(crate) fn moved_to(mut self, at: usize) -> Self {
        self.0.at = at;
        self
    }

    /// Moves a fault in an entity's text to the reference, and names the innermost entity.
    pub(crate) fn in_entity(mut self, sigil: char, name: &str, reference: usize) -> Self {
        let details = &mut self.0;
        if !details.in_entity && details.place.is_none() && details.kind != LoadErrorKind::Limit {
            details.cause += &format!(" (in the text of {sigil}{name};)");
            details.in_entity = true;
        }
        self.moved_to(reference)
    }

    pub(crate) fn into_error(self, locate: impl FnOnce(usize) -> Location) -> LoadError {
        let Details { at, kind, cause, place, .. } = *self.0;
        LoadError { kind, place: place.unwrap_or_else(|| locate(at)), cause }
    }
}

impl From<LoadError> for Fault {
    fn from(error: LoadError) -> Self {
        let mut fault = Self::new(error.kind, 0, error.cause);
        fault.0.place = Some(error.place);
        fault
    }
}
