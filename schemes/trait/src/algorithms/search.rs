//! Searches whose cost grows with the distance moved, not with the list.

use crate::Meter;

/// The first index from `from` on whose entry fails `passes`, which must hold for a prefix.
#[inline]
pub fn gallop<T: Copy>(
    list: &[T],
    from: usize,
    meter: impl Meter,
    mut passes: impl FnMut(T) -> bool,
) -> usize {
    // Probes at +0, +1, +3, +7, ...: merges mostly move by very little.
    let (mut low, mut probe) = (from, from);
    while probe < list.len() && passes(meter.at(list, probe)) {
        low = probe + 1;
        probe += probe - from + 1;
    }
    let mut high = probe.min(list.len());
    while low < high {
        let middle = low + (high - low) / 2;
        if passes(meter.at(list, middle)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}

/// The first index of the whole list whose entry fails `passes`, searched outwards from `hint`.
#[inline]
pub fn search_near<T: Copy>(
    list: &[T],
    hint: usize,
    meter: impl Meter,
    mut passes: impl FnMut(T) -> bool,
) -> usize {
    let (mut from, mut stride) = (hint.min(list.len()), 1);
    while from > 0 && !passes(meter.at(list, from - 1)) {
        from = from.saturating_sub(stride);
        stride *= 2;
    }
    gallop(list, from, meter, passes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Off;

    #[test]
    fn every_boundary_is_found_from_every_start() {
        let list: Vec<usize> = (0..40).collect();
        for boundary in 0..=40 {
            for start in 0..=40 {
                assert_eq!(gallop(&list, start, Off, |x| x < boundary), boundary.max(start));
                assert_eq!(search_near(&list, start, Off, |x| x < boundary), boundary);
            }
        }
    }
}
