//! What the kit checks, and how hard.

use labelmark_trait::{Capabilities, Description, Params};

use crate::subject;

/// The checks for one scheme.
#[derive(Clone, Debug)]
pub struct Kit {
    pub(crate) description: Description,
    pub(crate) build: subject::Build,
    /// `None` for the defaults and every variant.
    pub(crate) setting: Option<Setting>,
    pub(crate) seed: u64,
    pub(crate) rounds: u32,
    pub(crate) memory_limit: u64,
}

/// Parameter values, and the scheme as it is written with them.
#[derive(Clone, Debug)]
pub(crate) struct Setting {
    pub(crate) name: String,
    pub(crate) params: Params,
    pub(crate) capabilities: Capabilities,
}

pub(crate) type Random = chacha20::ChaCha8Rng;
