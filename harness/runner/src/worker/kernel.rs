//! A small fixed piece of work, whose time shows how fast the machine is just now.

use std::hint::black_box;
use std::time::{Duration, Instant};

const LENGTH: usize = 256;

static THREES: [u32; LENGTH] = multiples(3);
static FIVES: [u32; LENGTH] = multiples(5);

const fn multiples(factor: u32) -> [u32; LENGTH] {
    let (mut list, mut index) = ([0; LENGTH], 0);
    while index < LENGTH {
        list[index] = index as u32 * factor;
        index += 1;
    }
    list
}

/// The kernel's time now: the best of three, since the first runs cold and any may be interrupted.
pub(crate) fn read() -> Duration {
    let once = |_| {
        let start = Instant::now();
        black_box(kernel(black_box(&THREES), black_box(&FIVES)));
        start.elapsed()
    };
    (0..3).map(once).min().unwrap_or_default()
}

/// Four copies of the loop, since the speed of one depends on where a build happens to put it.
#[inline(never)]
fn kernel(a: &[u32], b: &[u32]) -> u32 {
    merge(a, b) ^ merge(b, a) ^ merge(&a[1..], b) ^ merge(&b[1..], a)
}

/// A merge of sorted lists, as most timed code is, so that the same things slow it down. It stores
/// nothing: the cost of that depends on where each process's stack lies.
#[inline(always)]
fn merge(a: &[u32], b: &[u32]) -> u32 {
    let (mut i, mut j, mut sum) = (0, 0, 0u32);
    while i < a.len() && j < b.len() {
        if a[i] < b[j] {
            // Keeps this a branch.
            black_box(());
            sum = sum.wrapping_add(a[i]);
            i += 1;
        } else {
            sum ^= b[j];
            j += 1;
        }
    }
    sum
}
