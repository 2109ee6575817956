//! Scheme parameters, and the `name:key=value,...` notation.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::str::FromStr;

use crate::Description;

/// Why a scheme's parameters were refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the fields")]
pub enum SpecError {
    #[error("`{setting}` in scheme `{spec}` is not of the form key=value")]
    Malformed { spec: String, setting: String },
    #[error("scheme `{spec}` sets `{key}` twice")]
    Repeated { spec: String, key: String },
    #[error("scheme `{scheme}` has no parameter `{key}`; it takes {valid}")]
    Unknown { scheme: &'static str, key: String, valid: String },
    #[error("`{value}` is no value for parameter `{key}` of scheme `{scheme}`: {cause}")]
    Invalid { scheme: &'static str, key: String, value: String, cause: String },
}

/// A parameter that a scheme takes.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// The key.
    pub name: &'static str,
    /// The value when none is given.
    pub default: &'static str,
    /// What it does and which values it takes.
    pub help: &'static str,
    check: fn(&str) -> Result<(), String>,
}

impl Parameter {
    /// A parameter whose values parse as `T`, so that a bad one is refused before a run starts.
    pub fn new<T: FromStr<Err: Display>>(
        name: &'static str,
        default: &'static str,
        help: &'static str,
    ) -> Self {
        let check = |value: &str| value.parse::<T>().map(drop).map_err(|cause| cause.to_string());
        Self { name, default, help, check }
    }
}

/// A scheme as the user wrote it: `bird`, or `bird:s=2,spare=100`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SchemeSpec {
    text: String,
    settings: BTreeMap<String, String>,
}

impl SchemeSpec {
    /// The part before the colon.
    pub fn name(&self) -> &str {
        self.text.split(':').next().unwrap_or_default().trim()
    }

    /// Checks the settings against a scheme's parameters and fills in the defaults.
    pub fn params(&self, description: &Description) -> Result<Params, SpecError> {
        let mut params = Params::defaults(description);
        for (key, value) in &self.settings {
            let known = description.parameters.iter().find(|parameter| parameter.name == key);
            let parameter = known.ok_or_else(|| params.unknown(key))?;
            (parameter.check)(value).map_err(|cause| {
                params.invalid(key, value, format!("{cause} ({})", parameter.help))
            })?;
            params.values.insert(parameter.name, value.clone());
        }
        Ok(params)
    }
}

impl FromStr for SchemeSpec {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        let mut settings = BTreeMap::new();
        for setting in text.split_once(':').into_iter().flat_map(|(_, all)| all.split(',')) {
            let (key, value) = setting.split_once('=').ok_or_else(|| SpecError::Malformed {
                spec: text.into(),
                setting: setting.into(),
            })?;
            if settings.insert(key.trim().to_owned(), value.trim().to_owned()).is_some() {
                return Err(SpecError::Repeated { spec: text.into(), key: key.trim().into() });
            }
        }
        Ok(Self { text: text.into(), settings })
    }
}

impl Display for SchemeSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

/// A value for each of a scheme's parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Params {
    scheme: &'static str,
    values: BTreeMap<&'static str, String>,
}

impl Params {
    /// Every parameter at its default.
    pub fn defaults(description: &Description) -> Self {
        let values = description.parameters.iter().map(|p| (p.name, p.default.to_owned()));
        Self { scheme: description.name, values: values.collect() }
    }

    /// The value of a parameter.
    pub fn get<T: FromStr<Err: Display>>(&self, key: &str) -> Result<T, SpecError> {
        let value = self.values.get(key).ok_or_else(|| self.unknown(key))?;
        value.parse().map_err(|cause: T::Err| self.invalid(key, value, cause.to_string()))
    }

    /// Every key with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.values.iter().map(|(&key, value)| (key, value.as_str()))
    }

    fn unknown(&self, key: &str) -> SpecError {
        let keys: Vec<_> = self.values.keys().copied().collect();
        let valid = if keys.is_empty() { "none".into() } else { keys.join(", ") };
        SpecError::Unknown { scheme: self.scheme, key: key.into(), valid }
    }

    fn invalid(&self, key: &str, value: &str, cause: String) -> SpecError {
        SpecError::Invalid { scheme: self.scheme, key: key.into(), value: value.into(), cause }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn params(spec: &str) -> Result<Params, SpecError> {
        let description = Description::new("x", "", "")
            .parameter(Parameter::new::<u8>("k", "2", "a small number"))
            .parameter(Parameter::new::<u8>("s", "1", "another"));
        spec.parse::<SchemeSpec>()?.params(&description)
    }

    #[test]
    fn settings_replace_defaults() {
        let params = params("x:s = 7").unwrap();
        assert_eq!((params.get::<u8>("k"), params.get::<u8>("s")), (Ok(2), Ok(7)));
    }

    #[test]
    fn refusals_name_the_cause() {
        let message = |spec| params(spec).unwrap_err().to_string();
        assert!(message("x:q=1").ends_with("it takes k, s"));
        assert!(message("x:k=-1").contains("a small number"));
        assert!(message("x:k").contains("key=value"));
        assert!(message("x:k=1,k=2").contains("twice"));
    }
}
