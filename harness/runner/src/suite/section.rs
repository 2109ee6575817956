//! A workload's section of a suite.

use std::num::NonZeroU32;

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value};

use super::{Sampling, Seconds};
use crate::Dataset;

/// The keys that every section takes, each in place of the suite's, and the workload's own.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, expecting = "a section in square brackets")]
pub(crate) struct Section {
    #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "datasets")]
    pub(crate) data: Option<Vec<Dataset>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) samples: Option<NonZeroU32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) rounds: Option<NonZeroU32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) budget: Option<Seconds>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) timeout: Option<Seconds>,
    #[serde(flatten)]
    pub(crate) own: Map<String, Value>,
}

impl Section {
    /// For the message about an unknown key.
    pub(crate) const SHARED_KEYS: &str = "`data`, `samples`, `rounds`, `budget` and `timeout`";

    pub(super) fn sampling(&self, suite: Sampling) -> Sampling {
        Sampling {
            samples: self.samples.unwrap_or(suite.samples),
            rounds: self.rounds.unwrap_or(suite.rounds),
            budget: self.budget.map(|budget| budget.0).or(suite.budget),
            timeout: self.timeout.map_or(suite.timeout, |timeout| timeout.0),
        }
    }
}

fn datasets<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Vec<Dataset>>, D::Error> {
    crate::lists::one_or_many(deserializer).map(Some)
}
