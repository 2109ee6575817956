//! An attribute of the start tag that is being read.

use std::ops::Range;

use super::names::NameId;

pub(super) struct Attribute<'a> {
    pub(super) name: NameId,
    /// Where its name is; for a default, the end of the tag.
    pub(super) at: usize,
    pub(super) value: Value<'a>,
}

pub(super) enum Value<'a> {
    /// Between the quotes.
    Written(Range<usize>),
    Default(&'a str),
}
