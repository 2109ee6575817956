//! The name, parameters and capabilities.

use std::str::FromStr;

use labelmark_trait::{Axis, Description, Operation, Parameter, Support};

pub(crate) fn description() -> Description {
    use Operation::*;
    Description::new(
        "virtual-nodes",
        "Breadth-first ranks in a complete k-ary tree, most of whose nodes do not exist",
        "Lee, Yoo, Yoon and Berra, Index Structures for Structured Documents, 1996",
    )
    .parameter(Parameter::new::<Climb>(
        "climb",
        "powers",
        "powers finds any ancestor with one division; parents repeats the parent formula",
    ))
    .variant("climb=parents")
    .axes(Support::Index, Axis::ALL)
    .operations(Support::Labels, [Order, IsAncestor, IsParent, IsFollowing, IsFollowingSibling])
    .operations(Support::Labels, [IsNextSibling, Level, Parent, Ancestor, Sibling])
    .operations(Support::Index, [Insert, Delete])
}

/// The parameter `climb`: how the *i*-th ancestor is reconstructed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Climb {
    /// One division by a tabulated power of the fan-out.
    Powers,
    /// The parent formula, *i* times.
    Parents,
}

impl FromStr for Climb {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "powers" => Ok(Self::Powers),
            "parents" => Ok(Self::Parents),
            _ => Err("expected powers or parents"),
        }
    }
}
