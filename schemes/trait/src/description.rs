//! What a scheme says about itself before it is built.

use crate::{Axis, Capabilities, Operation, Parameter, Support};

/// A scheme's name, source, parameters and capabilities.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Description {
    /// The name on the command line.
    pub name: &'static str,
    /// The idea, in one line.
    pub summary: &'static str,
    /// Author, title and year of its paper.
    pub citation: &'static str,
    /// The parameters that it takes.
    pub parameters: Vec<Parameter>,
    /// Parameter settings besides the default that the conformance kit tries, such as `s=2`.
    pub variants: Vec<&'static str>,
    /// How it performs each operation, but for the exceptions.
    pub capabilities: Capabilities,
    /// Where a parameter's value changes that.
    pub exceptions: Vec<Exception>,
}

/// A statement that holds under one value of a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exception {
    /// The parameter and its value, such as `s=2`.
    pub setting: &'static str,
    /// The operation.
    pub operation: Operation,
    /// How it is performed then.
    pub support: Support,
}

impl Description {
    /// A scheme with no parameters, that answers everything by fallback.
    pub fn new(name: &'static str, summary: &'static str, citation: &'static str) -> Self {
        let (parameters, variants, capabilities, exceptions) = Default::default();
        Self { name, summary, citation, parameters, variants, capabilities, exceptions }
    }

    /// Adds a parameter.
    #[must_use]
    pub fn parameter(mut self, parameter: Parameter) -> Self {
        self.parameters.push(parameter);
        self
    }

    /// Adds a parameter setting that takes other code paths than the default.
    #[must_use]
    pub fn variant(mut self, settings: &'static str) -> Self {
        self.variants.push(settings);
        self
    }

    /// States how these operations are performed. A later statement replaces an earlier one.
    #[must_use]
    pub fn operations(
        mut self,
        support: Support,
        operations: impl IntoIterator<Item = Operation>,
    ) -> Self {
        for operation in operations {
            self.capabilities.set(operation, support);
        }
        self
    }

    /// States how these operations are performed under one setting, written `key=value`.
    #[must_use]
    pub fn except(
        mut self,
        setting: &'static str,
        support: Support,
        operations: impl IntoIterator<Item = Operation>,
    ) -> Self {
        let exception = |operation| Exception { setting, operation, support };
        self.exceptions.extend(operations.into_iter().map(exception));
        self
    }

    /// States how steps along these axes are performed.
    #[must_use]
    pub fn axes(self, support: Support, axes: impl IntoIterator<Item = Axis>) -> Self {
        self.operations(support, axes.into_iter().map(Operation::Step))
    }
}
