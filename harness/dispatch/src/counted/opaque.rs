//! Labels as bytes that only their own scheme can read.

#![allow(unsafe_code, reason = "a list must be seen as another type without being moved")]

use std::borrow::Cow;
use std::mem::{self, MaybeUninit};
use std::slice;

/// The bytes of a label, padding included. Only [`hide`] makes one, and all that others can do is
/// copy it.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Opaque<const BYTES: usize>([MaybeUninit<u8>; BYTES]);

/// The same list, where it lies.
pub(super) fn hide<L: Copy, const BYTES: usize>(labels: &[L]) -> &[Opaque<BYTES>] {
    assert!(size_of::<L>() == BYTES);
    // SAFETY: the sizes are equal, and `Opaque` has no alignment and no invalid values. A `Copy`
    // type holds no cell, so nothing changes the bytes while they are borrowed.
    unsafe { slice::from_raw_parts(labels.as_ptr().cast(), labels.len()) }
}

pub(super) fn hide_one<L: Copy, const BYTES: usize>(label: L) -> Opaque<BYTES> {
    hide(slice::from_ref(&label))[0]
}

/// A stored list stays where it lies.
pub(super) fn hide_nodes<L: Copy, const BYTES: usize>(nodes: Cow<[L]>) -> Cow<[Opaque<BYTES>]> {
    match nodes {
        Cow::Borrowed(stored) => hide(stored).into(),
        Cow::Owned(labels) => hide(&labels).to_vec().into(),
    }
}

/// # Safety
///
/// The label must have been hidden from an `L`.
pub(super) unsafe fn reveal_one<L: Copy, const BYTES: usize>(label: Opaque<BYTES>) -> L {
    assert!(size_of::<L>() == BYTES);
    // SAFETY: these are the bytes of an `L`, and `transmute_copy` needs no alignment.
    unsafe { mem::transmute_copy(&label) }
}

/// The same list where it lies, or a copy if that is no place for an `L`. A stored list always is.
///
/// # Safety
///
/// Each label must have been hidden from an `L`.
pub(super) unsafe fn reveal<L: Copy, const BYTES: usize>(labels: &[Opaque<BYTES>]) -> Cow<'_, [L]> {
    assert!(size_of::<L>() == BYTES);
    let start = labels.as_ptr().cast::<L>();
    if start.is_aligned() {
        // SAFETY: the sizes are equal, the start is aligned, and each entry is an `L`.
        return unsafe { slice::from_raw_parts(start, labels.len()) }.into();
    }
    // SAFETY: each entry is an `L`.
    labels.iter().map(|&label| unsafe { reveal_one(label) }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With padding.
    type Label = (u64, u8);

    #[test]
    fn a_stored_list_keeps_its_address() {
        let labels: [Label; 3] = [(1, 2), (3, 4), (5, 6)];
        // SAFETY: they were hidden from `Label`s.
        let again = unsafe { reveal::<Label, 16>(&hide(&labels)[1..]) };
        assert!(std::ptr::eq(&*again, &labels[1..]));
    }

    #[test]
    fn a_list_at_an_odd_address_is_copied() {
        #[repr(C, align(8))]
        struct Shifted(u8, [Opaque<16>; 2]);
        let shifted = Shifted(0, [(1, 2), (3, 4)].map(hide_one::<Label, 16>));
        // SAFETY: they were hidden from `Label`s.
        let again = unsafe { reveal::<Label, 16>(&shifted.1) };
        assert!(matches!(again, Cow::Owned(copy) if copy == [(1, 2), (3, 4)]));
    }
}
