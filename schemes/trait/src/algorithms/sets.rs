//! Set operations in document order.

use super::gallop;
use crate::{Meter, Scheme};

/// Puts labels in document order and drops duplicates. Sorted runs cost only a merge.
pub fn sort<S: Scheme>(scheme: &S, labels: &mut Vec<S::Label>, meter: impl Meter) {
    // Written out because the library's sort may change its comparisons between Rust versions,
    // and work counts must not.
    let mut ends: Vec<usize> = (1..labels.len())
        .filter(|&at| scheme.order(labels[at - 1], labels[at], meter).is_ge())
        .collect();
    if ends.is_empty() {
        return;
    }
    ends.push(labels.len());
    let mut merged = Vec::with_capacity(labels.len());
    while ends.len() > 1 {
        let mut start = 0;
        for pair in 0..ends.len().div_ceil(2) {
            let middle = ends[2 * pair];
            let end = ends.get(2 * pair + 1).copied().unwrap_or(middle);
            merge_into(scheme, &labels[start..middle], &labels[middle..end], &mut merged, meter);
            (ends[pair], start) = (merged.len(), end);
        }
        ends.truncate(ends.len().div_ceil(2));
        std::mem::swap(labels, &mut merged);
        merged.clear();
    }
}

/// The nodes that are in either list.
pub fn union<S: Scheme>(
    scheme: &S,
    a: &[S::Label],
    b: &[S::Label],
    meter: impl Meter,
) -> Vec<S::Label> {
    meter.read(a);
    meter.read(b);
    let mut out = Vec::with_capacity(a.len() + b.len());
    merge_into(scheme, a, b, &mut out, meter);
    out
}

fn merge_into<S: Scheme>(
    scheme: &S,
    a: &[S::Label],
    b: &[S::Label],
    out: &mut Vec<S::Label>,
    meter: impl Meter,
) {
    let (mut i, mut j) = (0, 0);
    while i < a.len() && j < b.len() {
        let order = scheme.order(a[i], b[j], meter);
        out.push(if order.is_le() { a[i] } else { b[j] });
        i += usize::from(order.is_le());
        j += usize::from(order.is_ge());
    }
    out.extend_from_slice(&a[i..]);
    out.extend_from_slice(&b[j..]);
}

/// The nodes that are in both lists.
pub fn intersect<S: Scheme>(
    scheme: &S,
    a: &[S::Label],
    b: &[S::Label],
    meter: impl Meter,
) -> Vec<S::Label> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    meter.read(short);
    let (mut out, mut at) = (Vec::new(), 0);
    for &label in short {
        at = gallop(long, at, meter, |other| scheme.order(other, label, meter).is_lt());
        if at < long.len() && scheme.order(long[at], label, meter).is_eq() {
            out.push(label);
            at += 1;
        }
    }
    out
}
