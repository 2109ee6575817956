//! The parameters that choose how SQL searches the plane.

use std::str::FromStr;

/// The region of the plane that a descendant step searches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Window {
    /// The whole quadrant.
    Plain,
    /// As much of it as the height of the tree leaves possible.
    Tight,
    /// One counter gives both ranks, so that descendants and following nodes are ranges of `Pre`.
    Stretched,
}

impl FromStr for Window {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "plain" => Ok(Self::Plain),
            "tight" => Ok(Self::Tight),
            "stretched" => Ok(Self::Stretched),
            _ => Err("expected tight, plain or stretched"),
        }
    }
}

/// How a global axis finds the nodes with a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NameTest {
    /// One range of an index on the name and `Pre`.
    Range,
    /// All entries of an index on the name alone, each tested against the region.
    Index,
    /// The range of the table, each row tested for the name.
    Filter,
}

impl FromStr for NameTest {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "range" => Ok(Self::Range),
            "index" => Ok(Self::Index),
            "filter" => Ok(Self::Filter),
            _ => Err("expected range, index or filter"),
        }
    }
}

/// How ancestors are found. A B+-tree can bound only one of the two ranks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ancestors {
    /// Among the nodes that start earlier.
    Pre,
    /// Among the nodes that end later.
    Post,
    /// By a recursive query on `Par`.
    Recursive,
}

impl FromStr for Ancestors {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "pre" => Ok(Self::Pre),
            "post" => Ok(Self::Post),
            "recursive" => Ok(Self::Recursive),
            _ => Err("expected pre, post or recursive"),
        }
    }
}
