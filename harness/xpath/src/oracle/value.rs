//! The four types and the conversions between them (sections 4.2 to 4.4).

use std::cell::OnceCell;
use std::collections::HashSet;
use std::rc::Rc;

use crate::Item;

pub(super) const WHITE_SPACE: [char; 4] = [' ', '\t', '\r', '\n'];

#[derive(Clone)]
pub(super) enum Value {
    Nodes(Rc<NodeSet>),
    String(Rc<str>),
    Number(f64),
    Boolean(bool),
}

/// Nodes in document order. A constant set is read many times, so it keeps its conversions.
#[derive(Default)]
pub(super) struct NodeSet {
    pub(super) items: Rc<[Item]>,
    pub(super) strings: OnceCell<HashSet<Rc<str>>>,
    pub(super) numbers: OnceCell<Numbers>,
    pub(super) first_string: OnceCell<Rc<str>>,
}

impl FromIterator<Item> for Value {
    fn from_iter<I: IntoIterator<Item = Item>>(items: I) -> Self {
        Self::Nodes(Rc::new(NodeSet {
            items: in_document_order(items).into(),
            ..NodeSet::default()
        }))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::String(text.into())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::String(text.into())
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Self {
        Self::Boolean(truth)
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Number(count as f64)
    }
}

/// A shared list of nodes from some index on. Skipping and counting take constant time.
pub(super) struct Suffix {
    pub(super) items: Rc<[Item]>,
    pub(super) start: usize,
}

impl Iterator for Suffix {
    type Item = Item;

    fn next(&mut self) -> Option<Item> {
        self.nth(0)
    }

    fn nth(&mut self, skipped: usize) -> Option<Item> {
        let index = self.start.saturating_add(skipped);
        self.start = index.saturating_add(1);
        self.items.get(index).copied()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.items.len().saturating_sub(self.start);
        (left, Some(left))
    }
}

pub(super) fn parse_number(text: &str) -> f64 {
    let text = text.trim_matches(WHITE_SPACE);
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    // Rust's grammar is XPath's once signs, exponents and words are ruled out.
    let plain = unsigned.chars().all(|c| c.is_ascii_digit() || c == '.');
    if plain { text.parse().unwrap_or(f64::NAN) } else { f64::NAN }
}

pub(super) fn in_document_order(items: impl IntoIterator<Item = Item>) -> Vec<Item> {
    let mut items: Vec<_> = items.into_iter().collect();
    items.sort();
    items.dedup();
    items
}

/// The distinct numbers of one side.
#[derive(Clone)]
pub(super) struct Numbers {
    pub(super) ascending: Vec<f64>,
    pub(super) has_nan: bool,
}
