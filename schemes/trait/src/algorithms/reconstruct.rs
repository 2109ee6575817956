//! Upward steps by reconstruction, for schemes that have [`Scheme::parent`].

use super::sort;
use crate::{Axis, Meter, Scheme};

/// The parents of the context nodes that `keep` accepts.
pub fn parents<S: Scheme>(
    scheme: &S,
    context: &[S::Label],
    keep: impl Fn(S::Label) -> bool,
    meter: impl Meter,
) -> Vec<S::Label> {
    meter.read(context);
    let (mut out, mut previous) = (Vec::new(), None);
    for &node in context {
        let Ok(Some(parent)) = scheme.parent(node, meter) else { continue };
        if previous.is_none_or(|previous| scheme.order(previous, parent, meter).is_ne()) {
            previous = Some(parent);
            if keep(parent) {
                out.push(parent);
            }
        }
    }
    sort(scheme, &mut out, meter);
    out
}

/// The nodes on [`Axis::Ancestor`] or [`Axis::AncestorOrSelf`] that `keep` accepts.
///
/// Each ancestor is reconstructed once: a climb stops where the one before it has been.
pub fn ancestors<S: Scheme>(
    scheme: &S,
    context: &[S::Label],
    axis: Axis,
    keep: impl Fn(S::Label) -> bool,
    meter: impl Meter,
) -> Vec<S::Label> {
    meter.read(context);
    let or_self = axis == Axis::AncestorOrSelf;
    let parent = |node| scheme.parent(node, meter).ok().flatten();
    let (mut out, mut previous) = (Vec::new(), None);
    for &node in context {
        let is_new = |above: &S::Label| {
            previous.is_none_or(|previous| {
                let order = scheme.order(*above, previous, meter);
                order.is_gt() || (order.is_eq() && !or_self)
            })
        };
        let start = out.len();
        let mut next = if or_self { Some(node) } else { parent(node) };
        while let Some(above) = next.filter(is_new) {
            if keep(above) {
                out.push(above);
            }
            next = parent(above);
        }
        out[start..].reverse();
        previous = Some(node);
    }
    out
}
