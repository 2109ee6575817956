//! The joins without a stack.

use labelmark_trait::{Edge, Meter, Scheme};

use super::pairs::Pairs;

#[inline(never)]
pub(super) fn nested_loop<S: Scheme>(
    scheme: &S,
    uppers: &[S::Label],
    lowers: &[S::Label],
    edge: Edge,
    meter: impl Meter,
) -> Pairs {
    let mut pairs = Pairs::default();
    meter.read(uppers);
    for &upper in uppers {
        meter.read(lowers);
        for &lower in lowers {
            let is_pair = match edge {
                Edge::Child => scheme.is_parent(upper, lower, meter),
                Edge::Descendant => scheme.is_ancestor(upper, lower, meter),
            };
            if is_pair {
                pairs.add_by_ancestor(scheme.node(upper, meter), scheme.node(lower, meter));
            }
        }
    }
    pairs
}

/// Nested ancestors scan the same stretch again, which a child edge does not repay with output.
#[inline(never)]
pub(super) fn tree_merge<S: Scheme>(
    scheme: &S,
    uppers: &[S::Label],
    lowers: &[S::Label],
    edge: Edge,
    meter: impl Meter,
) -> Pairs {
    let (mut pairs, mut mark) = (Pairs::default(), 0);
    for upper in (0..uppers.len()).map(|at| meter.at(uppers, at)) {
        while mark < lowers.len() && scheme.order(meter.at(lowers, mark), upper, meter).is_le() {
            mark += 1;
        }
        if mark == lowers.len() {
            break;
        }
        let key = scheme.node(upper, meter);
        for lower in (mark..lowers.len()).map(|at| meter.at(lowers, at)) {
            if !scheme.is_ancestor(upper, lower, meter) {
                break;
            }
            if edge == Edge::Descendant || scheme.is_parent(upper, lower, meter) {
                pairs.add_by_ancestor(key, scheme.node(lower, meter));
            }
        }
    }
    pairs
}
