//! The parameter `search` of Saito's indexes.

use std::str::FromStr;

use labelmark_trait::Parameter;

/// How an index is searched. What it stores is the same either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    /// As in the experiments of Saito's theses.
    Thesis,
    /// With all that the same index can tell about where a result lies.
    Tuned,
}

impl Search {
    /// The parameter, which is `tuned` by default.
    pub fn parameter() -> Parameter {
        Parameter::new::<Self>("search", "tuned", "tuned, or thesis for the searches it measured")
    }
}

impl FromStr for Search {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "thesis" => Ok(Self::Thesis),
            "tuned" => Ok(Self::Tuned),
            _ => Err("unknown way of searching"),
        }
    }
}
