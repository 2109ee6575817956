//! One scheme, with the generic code that was compiled for it.

use std::any::{Any, TypeId};
use std::sync::Arc;

use labelmark_kit::Kit;
use labelmark_trait::sql::Mapper;
use labelmark_trait::{BuildError, Description, Input, Params, Plugin, Receiver};

use crate::built::{Built, Erase};

type Builder<T> = fn(&Input<'_>, &Params) -> Result<T, BuildError>;

/// A builder that is known by its receiver, since two receivers may have the same output.
struct BuilderFor<R: Receiver>(Builder<R::Output>);

/// A scheme, with the shared algorithms and the conformance kit compiled for its type.
#[derive(Clone, Debug)]
pub struct Compiled {
    pub(crate) plugin: TypeId,
    pub(crate) description: Description,
    pub(crate) build: Builder<Box<dyn Built>>,
    pub(crate) mapper: Option<Mapper>,
    pub(crate) kit: fn() -> Kit,
    /// Each is a [`BuilderFor`].
    receivers: Vec<Arc<dyn Any + Send + Sync>>,
}

impl Compiled {
    /// The calling crate compiles all this code, which takes some seconds for each scheme.
    pub fn new<P: Plugin>() -> Self {
        Self {
            plugin: TypeId::of::<P>(),
            description: P::description(),
            build: |input, params| P::build_for(input, params, Erase),
            mapper: P::mapper(),
            kit: Kit::new::<P>,
            receivers: Vec::new(),
        }
    }

    /// Compiles a workload's own generic code for this scheme, which is `P`.
    /// [`Choice::build_for`](crate::Choice::build_for) runs it.
    pub fn add<P: Plugin, R: Receiver + Default + 'static>(&mut self) {
        assert_eq!(self.plugin, TypeId::of::<P>(), "`P` is not `{}`", self.description.name);
        let build = |input: &Input<'_>, params: &Params| P::build_for(input, params, R::default());
        self.receivers.push(Arc::new(BuilderFor::<R>(build)));
    }

    pub(crate) fn builder<R: Receiver + 'static>(&self) -> Option<Builder<R::Output>> {
        self.receivers.iter().find_map(|any| Some(any.downcast_ref::<BuilderFor<R>>()?.0))
    }
}
