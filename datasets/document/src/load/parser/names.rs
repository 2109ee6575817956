//! Names as written, each checked and looked up once.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use crate::Tag;
use crate::load::cursor::is_name_start;
use crate::load::dtd::{AttributeList, Dtd};
use crate::load::fault::{Fault, Result};
use crate::symbols::{Symbol, Symbols};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct NameId(u32);

/// What an attribute of this name does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    None,
    /// It binds this prefix, and is no attribute to XPath.
    Declares(Symbol),
    XmlId,
    XmlSpace,
}

pub(super) struct Name<'a> {
    pub(super) text: Box<str>,
    pub(super) short: Option<Short>,
    pub(super) prefix: Symbol,
    pub(super) local: Symbol,
    /// The tag that it last resolved to on an element, with the URI that this holds for.
    pub(super) as_element: Option<(Symbol, Tag)>,
    pub(super) as_attribute: Option<(Symbol, Tag)>,
    pub(super) declared: Option<&'a AttributeList>,
    pub(super) effect: Effect,
    /// The number of the last start tag that had it as an attribute.
    pub(super) written_in: u64,
}

/// Up to 16 bytes that end with the first `>`, as one number that compares without a loop.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Short(u128);

impl Short {
    /// Gives the bytes up to the first `>` and their number, if it is among the first 16.
    #[inline(always)]
    pub(super) fn read(bytes: &[u8]) -> Option<(Self, usize)> {
        const ONES: u128 = u128::MAX / 255;
        let word = u128::from_le_bytes(*bytes.first_chunk()?);
        let zeroed = word ^ (ONES * b'>' as u128);
        // Finds the first zero byte without a loop: its top bit is the lowest bit set in `marks`.
        let marks = zeroed.wrapping_sub(ONES) & !zeroed & (ONES << 7);
        let length = marks.trailing_zeros() as usize / 8 + 1;
        (marks != 0).then(|| (Self(word & (marks ^ (marks - 1))), length))
    }

    fn of_name(name: &str) -> Option<Self> {
        let mut bytes = [b'>'; 16];
        bytes.get_mut(..name.len())?.copy_from_slice(name.as_bytes());
        Some(Self::read(&bytes)?.0)
    }
}

pub(super) struct NameCache<'a> {
    dtd: &'a Dtd,
    names: Vec<Name<'a>>,
    by_text: FxHashMap<Box<str>, NameId>,
    /// The short names to which the DTD adds no attributes.
    bare: FxHashMap<Short, NameId>,
    /// Counts the start tags that were read in full.
    pub(super) start_tags: u64,
}

impl<'a> NameCache<'a> {
    pub(super) fn new(dtd: &'a Dtd) -> Self {
        let (by_text, bare) = Default::default();
        Self { dtd, names: Vec::new(), by_text, bare, start_tags: 0 }
    }

    #[inline(always)]
    pub(super) fn find_bare(&self, short: Short) -> Option<NameId> {
        self.bare.get(&short).copied()
    }

    /// `text` must be a Name of XML 1.0.
    #[inline]
    pub(super) fn get(&mut self, text: &str, at: usize, symbols: &mut Symbols) -> Result<NameId> {
        match self.by_text.get(text) {
            Some(&id) => Ok(id),
            None => self.add(text, at, symbols),
        }
    }

    #[cold]
    fn add(&mut self, text: &str, at: usize, symbols: &mut Symbols) -> Result<NameId> {
        let (prefix, local) = text.split_once(':').unwrap_or(("", text));
        if text.starts_with(':') || local.contains(':') || !local.starts_with(is_name_start) {
            let cause = format!("`{text}` is not a qualified name: a colon must join two names");
            return Err(Fault::namespace(at, cause));
        }
        let effect = match (prefix, local) {
            ("", "xmlns") => Effect::Declares(Symbol::EMPTY),
            ("xmlns", _) => Effect::Declares(symbols.intern(local)),
            ("xml", "id") => Effect::XmlId,
            ("xml", "space") => Effect::XmlSpace,
            _ => Effect::None,
        };
        let id = NameId(self.names.len() as u32);
        let (short, declared) = (Short::of_name(text), self.dtd.attributes.get(text));
        if declared.is_none_or(|list| list.defaults.is_empty()) {
            self.bare.extend(short.map(|short| (short, id)));
        }
        self.by_text.insert(text.into(), id);
        self.names.push(Name {
            text: text.into(),
            short,
            prefix: symbols.intern(prefix),
            local: symbols.intern(local),
            as_element: None,
            as_attribute: None,
            declared,
            effect,
            written_in: 0,
        });
        Ok(id)
    }
}

impl<'a> Index<NameId> for NameCache<'a> {
    type Output = Name<'a>;

    #[inline(always)]
    fn index(&self, id: NameId) -> &Name<'a> {
        &self.names[id.0 as usize]
    }
}

impl IndexMut<NameId> for NameCache<'_> {
    #[inline(always)]
    fn index_mut(&mut self, id: NameId) -> &mut Self::Output {
        &mut self.names[id.0 as usize]
    }
}
