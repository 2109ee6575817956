//! One parameter of a scheme.

use std::fmt::Display;
use std::str::FromStr;

/// A parameter that a scheme takes.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// The key.
    pub name: &'static str,
    /// The value when none is given.
    pub default: &'static str,
    /// What it does and which values it takes.
    pub help: &'static str,
    pub(crate) check: fn(&str) -> Result<(), String>,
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
