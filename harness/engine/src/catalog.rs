//! Finding a scheme by its name.

use labelmark_kit::Kit;
use labelmark_trait::sql::{Mapper, Mapping};
use labelmark_trait::{
    BuildError, Description, Input, Params, Plugin, Registrar, SchemeSpec, SpecError,
};

use crate::Built;
use crate::built::Erase;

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

type Builder = fn(&Input<'_>, &Params) -> Result<Box<dyn Built>, BuildError>;

#[derive(Clone, Debug)]
struct Entry {
    description: Description,
    build: Builder,
    mapper: Option<Mapper>,
    kit: fn() -> Kit,
}

/// The schemes that a program knows, in the order they were added.
#[derive(Clone, Debug, Default)]
pub struct Catalog {
    entries: Vec<Entry>,
}

impl Catalog {
    /// Every scheme of the registry.
    // Inlining would instantiate the schemes again in the calling crate.
    #[inline(never)]
    pub fn builtin() -> Self {
        let mut catalog = Self::default();
        labelmark_registry::register_all(&mut catalog);
        catalog
    }

    /// Adds a scheme.
    ///
    /// # Panics
    ///
    /// If the catalog has a scheme of that name, since results could not tell the two apart.
    #[must_use]
    pub fn with<P: Plugin>(mut self) -> Self {
        self.register::<P>();
        self
    }

    /// What each scheme says about itself.
    pub fn descriptions(&self) -> impl Iterator<Item = &Description> {
        self.entries.iter().map(|entry| &entry.description)
    }

    /// Every scheme, with its parameters at their defaults.
    pub fn defaults(&self) -> impl Iterator<Item = Choice> {
        self.entries.iter().map(|entry| Choice {
            name: entry.description.name.into(),
            params: Params::defaults(&entry.description),
            entry: entry.clone(),
        })
    }

    /// The scheme that a SCHEME such as `name` or `name:key=value` stands for.
    pub fn choose(&self, spec: &str) -> Result<Choice, ChoiceError> {
        let parsed: SchemeSpec = spec.parse()?;
        let Some(entry) = self.find(parsed.name()) else {
            let names: Vec<_> = self.descriptions().map(|description| description.name).collect();
            let name = parsed.name().into();
            return Err(ChoiceError::Unknown { name, valid: names.join(", ") });
        };
        let params = parsed.params(&entry.description)?;
        Ok(Choice { name: spec.into(), params, entry: entry.clone() })
    }

    fn find(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.description.name == name)
    }
}

impl Registrar for Catalog {
    fn register<P: Plugin>(&mut self) {
        let description = P::description();
        let name = description.name;
        assert!(self.find(name).is_none(), "two schemes are named `{name}`");
        let build = |input: &Input<'_>, params: &Params| P::build_for(input, params, Erase);
        self.entries.push(Entry { description, build, mapper: P::mapper(), kit: Kit::new::<P> });
    }
}

/// A scheme with a value for each of its parameters.
#[derive(Clone, Debug)]
pub struct Choice {
    name: String,
    params: Params,
    entry: Entry,
}

impl Choice {
    /// The SCHEME as it was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What the scheme says about itself.
    pub fn description(&self) -> &Description {
        &self.entry.description
    }

    /// The parameters, defaults included.
    pub fn params(&self) -> &Params {
        &self.params
    }

    /// Builds the scheme for a document.
    pub fn build(&self, input: &Input<'_>) -> Result<Box<dyn Built>, BuildError> {
        (self.entry.build)(input, &self.params)
    }

    /// Whether the scheme describes tables for a relational database.
    pub fn has_tables(&self) -> bool {
        self.entry.mapper.is_some()
    }

    /// A document in those tables.
    pub fn tables(&self, input: &Input<'_>) -> Result<Box<dyn Mapping>, BuildError> {
        let without = || BuildError::Unsupported("the scheme describes no SQL tables".into());
        self.entry.mapper.ok_or_else(without)?(input, &self.params)
    }

    /// The conformance kit for these parameters. If none were given, it tries every variant.
    pub fn kit(&self) -> Kit {
        let kit = (self.entry.kit)();
        if !self.name.contains(':') {
            return kit;
        }
        let spec = self.name.parse();
        spec.and_then(|spec| kit.with_spec(&spec)).expect("the parameters were checked when chosen")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unknown_name_gets_every_valid_one() {
        let catalog = Catalog::builtin();
        let message = catalog.choose("nonesuch:k=1").unwrap_err().to_string();
        assert!(message.starts_with("unknown scheme `nonesuch`"));
        assert!(catalog.descriptions().all(|description| message.contains(description.name)));
    }

    #[test]
    fn every_name_is_chosen_and_its_parameters_are_checked() {
        let catalog = Catalog::builtin();
        for default in catalog.defaults() {
            assert_eq!(catalog.choose(default.name()).unwrap().params(), default.params());
            let refusal = catalog.choose(&format!("{}:nonesuch=1", default.name()));
            assert!(matches!(refusal, Err(ChoiceError::Parameter(SpecError::Unknown { .. }))));
        }
    }
}
