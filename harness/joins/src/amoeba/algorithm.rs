//! The algorithms, and where their tuples go.

use std::ops::ControlFlow;

use labelmark_document::NodeId;
use strum::VariantArray;

use crate::named::UnknownName;

/// Takes the tuples of a query one by one, and may stop it. Only `AJ*` leaves a member `None`.
pub type Sink<'a> = &'a mut dyn FnMut(&[Option<NodeId>]) -> ControlFlow<()>;

/// The five methods of the thesis's section 6.3.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    serde::Serialize,
    serde::Deserialize,
    strum::Display,
    strum::EnumString,
    strum::IntoStaticStr,
    VariantArray,
    strum::VariantNames,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
#[strum(parse_err_ty = UnknownName, parse_err_fn = UnknownName::among::<Algorithm>)]
#[non_exhaustive]
pub enum Algorithm {
    /// BF/S: brute force on domains that are found by reading every node.
    BruteForceScan,
    /// BF/I: tests every combination of one node from each domain.
    BruteForce,
    /// SW/S: the sweep on domains that are found by reading every node.
    SweepScan,
    /// SW/I: merges the domains, and tries each node as the root.
    Sweep,
    /// QK: climbs from each node of the smallest domain, and reads the other domains only
    /// below the roots that it finds.
    Quicker,
}

impl Algorithm {
    /// Every one.
    pub const ALL: &[Self] = Self::VARIANTS;

    /// The name in suites and results.
    pub fn name(self) -> &'static str {
        self.into()
    }
}

impl Algorithm {
    /// Whether its time grows with [`oracle::combinations`](super::oracle::combinations).
    pub fn is_brute_force(self) -> bool {
        matches!(self, Self::BruteForceScan | Self::BruteForce)
    }

    pub(super) fn uses_indexes(self) -> bool {
        !matches!(self, Self::BruteForceScan | Self::SweepScan)
    }
}
