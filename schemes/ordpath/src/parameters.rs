//! The variants of ORDPATH.

use std::str::FromStr;

use crate::table::Table;

/// ORDPATH's ordinals, under one of its component tables.
#[derive(Clone, Copy, Debug)]
pub struct OrdPathNumbering {
    pub(crate) table: Table,
    pub(crate) ordinals: Ordinals,
    pub(crate) decide: Decide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ordinals {
    Odd,
    Consecutive,
}

impl FromStr for Ordinals {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "odd" => Ok(Self::Odd),
            "consecutive" => Ok(Self::Consecutive),
            _ => Err("expected odd or consecutive"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decide {
    Bits,
    Decoded,
}

impl FromStr for Decide {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "bits" => Ok(Self::Bits),
            "decoded" => Ok(Self::Decoded),
            _ => Err("expected bits or decoded"),
        }
    }
}
