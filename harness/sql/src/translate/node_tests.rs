//! XPath's axes and node tests in terms of the schemes' axes, on which attributes are children.

use labelmark_document::NodeKind;
use labelmark_trait::Axis;
use labelmark_trait::sql::{NAME, Naming, TYPE, name_of, namespace_prefix, type_of};
use labelmark_xpath::syntax::{self, Test};

use super::select::Kinds;
use super::{Translator, unsupported};
use crate::Error;
use crate::statement::Parameter;

/// Which nodes of an axis a step keeps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Keep {
    All,
    Nothing,
    NoAttributes,
    /// No attribute but the context node itself.
    NoOtherAttributes,
    Kind(NodeKind),
    /// A kind, and how the name begins.
    Namespace(NodeKind, String),
    /// A kind, and the name.
    Name(NodeKind, String),
}

impl Keep {
    pub(super) fn unnamed_kind(kind: NodeKind) -> Self {
        Self::Name(kind, name_of(kind, "", ""))
    }

    pub(super) fn naming(&self) -> Naming {
        if matches!(self, Self::Name(..)) { Naming::Named } else { Naming::Unnamed }
    }

    /// The kinds of the results, given those of the context.
    pub(super) fn kinds(&self, axis: Axis, context: Kinds) -> Kinds {
        match (self, axis) {
            (Self::Kind(kind) | Self::Namespace(kind, _) | Self::Name(kind, _), _) => {
                Kinds::Only(*kind)
            }
            (Self::All, Axis::Itself) => context,
            (Self::All, Axis::AncestorOrSelf) | (Self::NoOtherAttributes, _) => {
                context.or(Kinds::NoAttributes)
            }
            _ => Kinds::NoAttributes,
        }
    }
}

/// The schemes' axis for one of XPath's, and what the test keeps of it.
pub(super) fn lower(
    axis: syntax::Axis,
    test: &Test,
    context: Kinds,
) -> Result<(Axis, Keep), Error> {
    use syntax::Axis as X;
    let (lowered, any_node) = match axis {
        X::Namespace => return unsupported("the namespace axis"),
        X::Attribute => (Axis::Child, Keep::Kind(NodeKind::Attribute)),
        X::Itself => (Axis::Itself, Keep::All),
        X::Parent => (Axis::Parent, Keep::All),
        X::Ancestor => (Axis::Ancestor, Keep::All),
        X::AncestorOrSelf => (Axis::AncestorOrSelf, Keep::All),
        X::DescendantOrSelf if context.may_be_attribute() => {
            (Axis::DescendantOrSelf, Keep::NoOtherAttributes)
        }
        X::DescendantOrSelf => (Axis::DescendantOrSelf, Keep::NoAttributes),
        X::Child => (Axis::Child, Keep::NoAttributes),
        X::Descendant => (Axis::Descendant, Keep::NoAttributes),
        X::Following => (Axis::Following, Keep::NoAttributes),
        X::Preceding => (Axis::Preceding, Keep::NoAttributes),
        X::FollowingSibling => (Axis::FollowingSibling, Keep::NoAttributes),
        X::PrecedingSibling => (Axis::PrecedingSibling, Keep::NoAttributes),
    };
    let principal = if axis == X::Attribute { NodeKind::Attribute } else { NodeKind::Element };
    let instruction = NodeKind::ProcessingInstruction;
    let keep = match test {
        Test::Node => any_node,
        Test::Principal => Keep::Kind(principal),
        Test::InNamespace(uri) if uri.is_empty() => return unsupported("the test `Q{}*`"),
        Test::InNamespace(uri) => Keep::Namespace(principal, namespace_prefix(principal, uri)),
        Test::Name { uri, local } => Keep::Name(principal, name_of(principal, uri, local)),
        _ if axis == X::Attribute => Keep::Nothing,
        Test::Text => Keep::unnamed_kind(NodeKind::Text),
        Test::Comment => Keep::unnamed_kind(NodeKind::Comment),
        Test::ProcessingInstruction(None) => Keep::Kind(instruction),
        Test::ProcessingInstruction(Some(target)) => {
            Keep::Name(instruction, name_of(instruction, "", target))
        }
    };
    Ok((lowered, keep))
}

impl Translator<'_> {
    /// The test as a condition on the row `$tested`, to be expanded with its join's.
    pub(super) fn test(&mut self, keep: Keep, tested: &str) -> Option<String> {
        let (kind, name) = (format!("${tested}.{TYPE}"), format!("${tested}.{NAME}"));
        let no_attribute = format!("{kind} <> '{}'", type_of(NodeKind::Attribute));
        let key = self.schema.key();
        Some(match keep {
            Keep::All => return None,
            Keep::Nothing => self.truth(false),
            Keep::NoAttributes => no_attribute,
            Keep::NoOtherAttributes => format!("({no_attribute} OR $n.{key} = $c.{key})"),
            Keep::Kind(wanted) => format!("{kind} = '{}'", type_of(wanted)),
            Keep::Namespace(_, start) => {
                format!("instr({name}, {}) = 1", self.bind(Parameter::Text(start)))
            }
            Keep::Name(_, wanted) => format!("{name} = {}", self.bind(Parameter::Text(wanted))),
        })
    }
}
