//! Finding a scheme by its name.

use std::any::TypeId;

use labelmark_trait::{Description, Params, Plugin, SchemeSpec};

use crate::choice::{Choice, ChoiceError};
use crate::compiled::Compiled;

/// The schemes that a program knows, in the order they were added.
#[derive(Clone, Debug, Default)]
pub struct Schemes(Vec<Compiled>);

impl Schemes {
    /// Adds a scheme.
    ///
    /// # Panics
    ///
    /// If there is a scheme of that name, since results could not tell the two apart.
    pub fn push(&mut self, scheme: Compiled) {
        let name = scheme.description.name;
        assert!(self.find(name).is_none(), "two schemes are named `{name}`");
        self.0.push(scheme);
    }

    /// The scheme of this type, if it is among them.
    pub fn get_mut<P: Plugin>(&mut self) -> Option<&mut Compiled> {
        self.0.iter_mut().find(|scheme| scheme.plugin == TypeId::of::<P>())
    }

    /// What each scheme says about itself.
    pub fn descriptions(&self) -> impl Iterator<Item = &Description> {
        self.0.iter().map(|scheme| &scheme.description)
    }

    /// Every scheme, with its parameters at their defaults.
    pub fn defaults(&self) -> impl Iterator<Item = Choice> {
        self.0.iter().map(|scheme| Choice {
            name: scheme.description.name.into(),
            params: Params::defaults(&scheme.description),
            scheme: scheme.clone(),
        })
    }

    /// The scheme that a SCHEME such as `name` or `name:key=value` stands for.
    pub fn choose(&self, spec: &str) -> Result<Choice, ChoiceError> {
        let parsed: SchemeSpec = spec.parse()?;
        let Some(scheme) = self.find(parsed.name()) else {
            let names: Vec<_> = self.descriptions().map(|description| description.name).collect();
            let name = parsed.name().into();
            return Err(ChoiceError::Unknown { name, valid: names.join(", ") });
        };
        let params = parsed.params(&scheme.description)?;
        Ok(Choice { name: spec.into(), params, scheme: scheme.clone() })
    }

    fn find(&self, name: &str) -> Option<&Compiled> {
        self.0.iter().find(|scheme| scheme.description.name == name)
    }
}
