//! How the harness gets hold of a scheme's concrete type.

use crate::sql::Mapper;
use crate::{BuildError, Description, Input, Params, Scheme};

/// What the registry lists. Every [`Scheme`] is one.
///
/// Implement it by hand only to choose among several `Scheme` types per document, such as one
/// for each width of label.
pub trait Plugin: 'static {
    /// See [`Scheme::describe`].
    fn description() -> Description;

    /// See [`Scheme::sql`].
    fn mapper() -> Option<Mapper> {
        None
    }

    /// Builds the scheme and hands it to `receiver`.
    fn build_for<R: Receiver>(
        input: &Input<'_>,
        params: &Params,
        receiver: R,
    ) -> Result<R::Output, BuildError>;
}

impl<S: Scheme> Plugin for S {
    fn description() -> Description {
        S::describe()
    }

    fn mapper() -> Option<Mapper> {
        S::sql()
    }

    fn build_for<R: Receiver>(
        input: &Input<'_>,
        params: &Params,
        receiver: R,
    ) -> Result<R::Output, BuildError> {
        Ok(receiver.receive(S::build(input, params)?))
    }
}

/// Code that works on a built scheme of any type.
pub trait Receiver {
    /// What it makes of the scheme.
    type Output;

    /// Takes the scheme.
    fn receive<S: Scheme>(self, scheme: S) -> Self::Output;
}

/// Something that collects schemes.
pub trait Registrar {
    /// Adds one.
    fn register<P: Plugin>(&mut self);
}

/// Builds a scheme with every parameter at its default.
pub fn build_with_defaults<S: Scheme>(input: &Input<'_>) -> Result<S, BuildError> {
    S::build(input, &Params::defaults(&S::describe()))
}
