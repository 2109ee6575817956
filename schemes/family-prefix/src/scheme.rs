//! The scheme that a numbering gives.

use std::cmp::Ordering;
use std::fmt::{self, Write};

use labelmark_document::NodeId;
use labelmark_trait::sql::Mapper;
use labelmark_trait::{
    Axis, BuildError, Description, Footprint, Input, Link, Meter, NewNode, NodeTest, Nodes, Params,
    Place, Scheme, Texts, Unsupported, UpdateError, Updated,
};

use crate::bits::window;
use crate::index::Index;
use crate::{Label, Numbering, Ordinal, Siblings};

/// Prefix labels under a [`Numbering`], in a sorted list per node test.
#[derive(Debug)]
pub struct PrefixScheme<N> {
    pub(crate) numbering: N,
    pub(crate) index: Index,
}

impl<N: Numbering> PrefixScheme<N> {
    /// The label's bits as `0` and `1`, with a space between components.
    pub fn bit_string(&self, label: Label) -> String {
        self.components(label, ' ', |text, window| {
            let length = usize::from(self.numbering.component(window).length);
            write!(text, "{:0length$b}", window >> (64 - length))
        })
    }

    fn components(
        &self,
        label: Label,
        separator: char,
        show: impl Fn(&mut String, u64) -> fmt::Result,
    ) -> String {
        let (bits, mut at, mut text) = (self.index.string(label), 0, String::new());
        while at < bits.length() {
            if at > 0 {
                text.push(separator);
            }
            let window = window(bits.words(), at);
            show(&mut text, window).expect("writing to a string cannot fail");
            at += u32::from(self.numbering.component(window).length);
        }
        text
    }

    /// Sibling arithmetic needs ordinals without gaps.
    #[inline]
    fn require_consecutive(&self) -> Result<(), Unsupported> {
        if self.numbering.siblings() == Siblings::Spaced { Err(Unsupported) } else { Ok(()) }
    }

    fn require_update_rule(&self) -> Result<(), UpdateError> {
        let is_frozen = self.numbering.siblings() == Siblings::Frozen;
        if is_frozen { Err(UpdateError::Unsupported) } else { Ok(()) }
    }
}

impl<N: Numbering> Scheme for PrefixScheme<N> {
    type Label = Label;

    fn describe() -> Description {
        N::describe()
    }

    fn sql() -> Option<Mapper> {
        N::sql()
    }

    fn build(input: &Input<'_>, params: &Params) -> Result<Self, BuildError> {
        let numbering = N::new(params)?;
        Ok(Self { index: Index::new(input, &numbering)?, numbering })
    }

    fn scan(&self, test: NodeTest, meter: impl Meter) -> Nodes<'_, Label> {
        self.index.lists.get(test, meter).into()
    }

    #[inline]
    fn order(&self, a: Label, b: Label, meter: impl Meter) -> Ordering {
        meter.compare();
        self.index.order(a, b)
    }

    #[inline]
    fn is_ancestor(&self, a: Label, d: Label, meter: impl Meter) -> bool {
        meter.compare();
        if self.numbering.decodes_to_decide() {
            return self.decoded_distance(a, d) > 0;
        }
        self.index.is_prefix(a, d)
    }

    #[inline]
    fn is_parent(&self, p: Label, c: Label, meter: impl Meter) -> bool {
        meter.compare();
        if self.numbering.decodes_to_decide() {
            return self.decoded_distance(p, c) == 1;
        }
        self.index.is_prefix(p, c) && self.level_end(c, p.length()) == c.length()
    }

    #[inline]
    fn node(&self, label: Label, meter: impl Meter) -> NodeId {
        if label.is_derived() {
            self.index.find(label, meter)
        } else {
            self.index.heap.source(label)
        }
    }

    #[inline]
    fn label(&self, node: NodeId, meter: impl Meter) -> Label {
        self.index.label(node, meter)
    }

    fn notation(&self, label: Label) -> String {
        if label.length() == 0 {
            return "(empty)".into();
        }
        self.components(label, '.', |text, window| {
            write!(text, "{}", self.numbering.decode(window))
        })
    }

    fn footprint(&self) -> Footprint {
        self.index.footprint()
    }

    fn step(
        &self,
        context: &[Label],
        axis: Axis,
        test: NodeTest,
        meter: impl Meter,
    ) -> Nodes<'_, Label> {
        self.axis_step(context, axis, test, meter)
    }

    fn link_parents(&self, upper: &[Label], lower: &[Label], meter: impl Meter) -> Vec<Link> {
        let mut links = Vec::with_capacity(upper.len().min(lower.len()));
        self.join_children(upper, lower, meter, |link| links.push(link));
        links
    }

    fn texts(&self, context: &[Label], meter: impl Meter) -> Texts {
        self.texts_below(context, meter)
    }

    fn nodes(&self, labels: &[Label], meter: impl Meter) -> Vec<NodeId> {
        meter.read(labels);
        let mut at = 0;
        let key = |&label: &Label| match label.is_derived() {
            true => self.index.find_near(label, &mut at, meter),
            false => self.index.heap.source(label),
        };
        labels.iter().map(key).collect()
    }

    #[inline]
    fn is_following_sibling(
        &self,
        a: Label,
        b: Label,
        meter: impl Meter,
    ) -> Result<bool, Unsupported> {
        meter.compare();
        Ok(self.shared_parent(a, b).is_some())
    }

    #[inline]
    fn is_next_sibling(&self, a: Label, b: Label, meter: impl Meter) -> Result<bool, Unsupported> {
        self.require_consecutive()?;
        meter.compare();
        let are_adjacent = |at| self.ordinal(a, at) + 1 == self.ordinal(b, at);
        Ok(self.shared_parent(a, b).is_some_and(are_adjacent))
    }

    #[inline]
    fn level(&self, label: Label, _: impl Meter) -> Result<u32, Unsupported> {
        Ok(self.ancestor_lengths(label).count() as u32)
    }

    #[inline]
    fn parent(&self, label: Label, meter: impl Meter) -> Result<Option<Label>, Unsupported> {
        Ok(self.parent_length(label).map(|length| self.cut(label, length, meter)))
    }

    #[inline]
    fn ancestor(
        &self,
        label: Label,
        distance: u32,
        meter: impl Meter,
    ) -> Result<Option<Label>, Unsupported> {
        let length = self.ancestor_length(label, distance.max(1));
        Ok(length.map(|length| self.cut(label, length, meter)))
    }

    #[inline]
    fn sibling(
        &self,
        label: Label,
        offset: i32,
        meter: impl Meter,
    ) -> Result<Option<Label>, Unsupported> {
        self.require_consecutive()?;
        Ok(self.parent(label, meter)?.and_then(|parent| {
            let ordinal = self.ordinal(label, parent.length()) + Ordinal::from(offset);
            let code = self.numbering.encode(ordinal).filter(|_| ordinal >= 1)?;
            Some(Label::grafted(parent, code, self.index.heap.source(label)))
        }))
    }

    fn insert(&mut self, place: Place<Label>, subtree: &[NewNode]) -> Result<Updated, UpdateError> {
        self.require_update_rule()?;
        self.insert_subtree(place, subtree).ok_or(UpdateError::Overflow)
    }

    fn delete(&mut self, element: Label) -> Result<Updated, UpdateError> {
        self.require_update_rule()?;
        self.delete_subtree(element).ok_or(UpdateError::Overflow)
    }
}
