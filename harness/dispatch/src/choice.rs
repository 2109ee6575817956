//! A scheme with its parameters.

use labelmark_kit::Kit;
use labelmark_trait::sql::Mapping;
use labelmark_trait::{BuildError, Description, Input, Params, Receiver, SpecError};

use crate::built::Built;
use crate::compiled::Compiled;

/// Why a SCHEME was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ChoiceError {
    /// No scheme has the name.
    #[error("unknown scheme `{name}`; the schemes are {valid}")]
    Unknown {
        /// The name as given.
        name: String,
        /// The names that there are.
        valid: String,
    },
    /// A parameter is wrong.
    #[error(transparent)]
    Parameter(#[from] SpecError),
}

/// A scheme with a value for each of its parameters.
#[derive(Clone, Debug)]
pub struct Choice {
    pub(crate) name: String,
    pub(crate) params: Params,
    pub(crate) scheme: Compiled,
}

impl Choice {
    /// The SCHEME as it was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the scheme says about itself.
    pub fn description(&self) -> &Description {
        &self.scheme.description
    }

    /// The parameters, defaults included.
    pub fn params(&self) -> &Params {
        &self.params
    }

    /// Builds the scheme for a document.
    pub fn build(&self, input: &Input<'_>) -> Result<Box<dyn Built>, BuildError> {
        (self.scheme.build)(input, &self.params)
    }

    /// Builds the scheme and hands it to a receiver that was [added](Compiled::add) for it.
    pub fn build_for<R: Receiver + 'static>(
        &self,
        input: &Input<'_>,
    ) -> Result<R::Output, BuildError> {
        let build = self.scheme.builder::<R>().ok_or_else(|| {
            let cause = "the workload was not compiled for this scheme; see `Harness::compile_for`";
            BuildError::Unsupported(cause.into())
        })?;
        build(input, &self.params)
    }

    /// Whether the scheme describes tables for a relational database.
    pub fn has_tables(&self) -> bool {
        self.scheme.mapper.is_some()
    }

    /// A document in those tables.
    pub fn tables(&self, input: &Input<'_>) -> Result<Box<dyn Mapping>, BuildError> {
        let without = || BuildError::Unsupported("the scheme describes no SQL tables".into());
        self.scheme.mapper.ok_or_else(without)?(input, &self.params)
    }

    /// The conformance kit for these parameters. If none were given, it tries every variant.
    pub fn kit(&self) -> Kit {
        let kit = (self.scheme.kit)();
        if !self.name.contains(':') {
            return kit;
        }
        let spec = self.name.parse();
        spec.and_then(|spec| kit.with_spec(&spec)).expect("the parameters were checked when chosen")
    }
}
