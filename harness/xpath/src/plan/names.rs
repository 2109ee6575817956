//! Predicates that ask only for a name, such as `*[local-name() = 'a']`, as node tests.

use labelmark_document::{NodeKind, Tag};
use labelmark_trait::NodeTest;

use super::Planner;
use super::ir::{Move, Selection};
use crate::syntax::{Comparison, Expr, Function, Type};

impl<'a> Planner<'a> {
    /// Narrows a wildcard by the predicates after it that every tag decides. Returns the others.
    pub(super) fn fold_names(self, movement: &mut Move<'a>, predicates: &'a [Expr]) -> &'a [Expr] {
        let mut rest = predicates;
        while let (Move::Tree(axis, selection), [predicate, others @ ..]) = (&*movement, rest) {
            let (kind, tags) = match selection {
                &Selection::Test(NodeTest::Kind(
                    kind @ (NodeKind::Element | NodeKind::Attribute),
                )) => {
                    (kind, self.content.names().tags().filter(|tag| tag.kind() == kind).collect())
                }
                Selection::Tags(kind, tags) => (*kind, tags.clone()),
                _ => break,
            };
            let verdicts = tags.iter().map(|&tag| Some(self.holds(predicate, tag)?.then_some(tag)));
            let Some(passing) = verdicts.collect::<Option<Vec<_>>>() else { break };
            let passing: Vec<_> = passing.into_iter().flatten().collect();
            if passing.len() < tags.len() {
                let narrowed = Selection::of_tags(kind, passing);
                *movement =
                    narrowed.map_or(Move::Nowhere, |selection| Move::Tree(*axis, selection));
            }
            rest = others;
        }
        rest
    }

    /// A boolean's value for all nodes with this tag, if the tag decides it.
    fn holds(self, expr: &'a Expr, tag: Tag) -> Option<bool> {
        let each = |all: &'a [Expr]| all.iter().map(move |expr| self.holds(expr, tag));
        let both = |a, b| self.text(a, tag).zip(self.text(b, tag));
        match expr {
            Expr::And(all) => each(all).try_fold(true, |all, one| Some(all & one?)),
            Expr::Or(all) => each(all).try_fold(false, |any, one| Some(any | one?)),
            Expr::Compare(Comparison::Equal, a, b) => both(a, b).map(|(a, b)| a == b),
            Expr::Compare(Comparison::NotEqual, a, b) => both(a, b).map(|(a, b)| a != b),
            Expr::Call(Function::Boolean, of) => self.holds(&of[0], tag),
            Expr::Call(Function::Not, of) => self.holds(&of[0], tag).map(|holds| !holds),
            Expr::Call(Function::StartsWith, of) => {
                both(&of[0], &of[1]).map(|(whole, part)| whole.starts_with(part))
            }
            Expr::Call(Function::Contains, of) => {
                both(&of[0], &of[1]).map(|(whole, part)| whole.contains(part))
            }
            Expr::Call(Function::Lang, _) => self.nearest_language().is_none().then_some(false),
            _ if expr.value_type() == Type::String => self.text(expr, tag).map(|s| !s.is_empty()),
            _ => None,
        }
    }

    fn text(self, expr: &'a Expr, tag: Tag) -> Option<&'a str> {
        let names = self.content.names();
        match expr {
            Expr::String(text) => Some(text),
            Expr::Call(function, of) if of.is_empty() => match function {
                Function::LocalName => Some(names.local(tag)),
                Function::NamespaceUri => Some(names.uri(tag)),
                // One tag can be written with several prefixes.
                Function::Name if !self.content.has_prefixes() => Some(names.local(tag)),
                _ => None,
            },
            _ => None,
        }
    }
}

impl Selection {
    /// The test for these ascending tags of one kind, unless there are none.
    pub(super) fn of_tags(kind: NodeKind, tags: Vec<Tag>) -> Option<Self> {
        match tags[..] {
            [] => None,
            [only] => Some(Self::Test(NodeTest::Tag(only))),
            _ => Some(Self::Tags(kind, tags)),
        }
    }
}
