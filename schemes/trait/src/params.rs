//! Scheme parameters, and the `name:key=value,...` notation.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::str::FromStr;

use labelmark_settings::Error;

use crate::Description;
use crate::capability::Capabilities;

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

/// A scheme as the user wrote it: `bird`, or `bird:s=2,spare=100`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SchemeSpec {
    text: String,
    settings: BTreeMap<String, String>,
}

impl Description {
    /// The statements that hold under these parameters.
    pub fn capabilities_under(&self, params: &Params) -> Capabilities {
        let mut capabilities = self.capabilities.clone();
        for exception in &self.exceptions {
            let setting = labelmark_settings::parse([exception.setting]).unwrap_or_default();
            if params.iter().any(|pair| setting.contains(&pair)) {
                capabilities.set(exception.operation, exception.support);
            }
        }
        capabilities
    }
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
        let parts = text.split_once(':').into_iter().flat_map(|(_, all)| all.split(','));
        let settings = labelmark_settings::parse(parts).map_err(|error| match error {
            Error::NotKeyValue(part) => {
                SpecError::Malformed { spec: text.into(), setting: part.into() }
            }
            Error::Repeated(key) => SpecError::Repeated { spec: text.into(), key: key.into() },
        })?;
        let settings =
            settings.into_iter().map(|(key, value)| (key.into(), value.into())).collect();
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
    use crate::Parameter;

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
