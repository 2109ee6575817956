//! Measuring heap use, to hold a declared [`Footprint`](labelmark_trait::Footprint) against.
//!
//! ```
//! use labelmark_kit::allocation::{CountingAllocator, measure};
//!
//! #[global_allocator]
//! static ALLOCATOR: CountingAllocator = CountingAllocator;
//!
//! let (_kept, allocation) = measure(|| vec![1u8; 3000][..1000].to_vec());
//! let allocation = allocation.expect("the allocator is installed");
//! assert_eq!(allocation.retained, 1000);
//! ```

// The counting crates either share one count among threads, or count all the time and turn each
// `realloc` into a copy. The first would mix up parallel tests and the second distort timed runs.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

/// The system allocator, with a count per thread that runs only inside [`measure`].
///
/// At other times it adds the test of one thread-local flag to each call.
#[derive(Clone, Copy, Debug, Default)]
pub struct CountingAllocator;

/// What some code did to the heap, in the bytes that it asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Allocation {
    /// Allocated less freed.
    pub retained: i64,
    /// The most that `retained` was at any moment.
    pub peak: i64,
}

/// Whether a declared size is within 2% and 1 KiB of the measured one.
pub fn agrees(declared: u64, measured: u64) -> bool {
    declared.abs_diff(measured) <= measured / 50 + 1024
}

thread_local! {
    // Constant and without a destructor, so that using it never allocates.
    static COUNT: Cell<Option<Allocation>> = const { Cell::new(None) };
}

/// Runs `work` and counts what it allocates on this thread. Calls may nest.
///
/// There is no count unless [`CountingAllocator`] is the global allocator.
pub fn measure<T>(work: impl FnOnce() -> T) -> (T, Option<Allocation>) {
    let installed = {
        let _scope = Scope::enter();
        drop(black_box(Box::new(0u8)));
        COUNT.replace(None).is_some_and(|count| count.peak > 0)
    };
    let _scope = Scope::enter();
    let result = work();
    (result, COUNT.get().filter(|_| installed))
}

/// Hands the count back to an enclosing measurement, also after a panic.
struct Scope {
    outer: Option<Allocation>,
}

impl Scope {
    fn enter() -> Self {
        Self { outer: COUNT.replace(Some(Allocation::default())) }
    }
}

impl Drop for Scope {
    fn drop(&mut self) {
        let inner = COUNT.get().unwrap_or_default();
        COUNT.set(self.outer.map(|outer| Allocation {
            retained: outer.retained + inner.retained,
            peak: outer.peak.max(outer.retained + inner.peak),
        }));
    }
}

#[inline]
fn record(bytes: i64) {
    if let Some(count) = COUNT.get() {
        let retained = count.retained + bytes;
        COUNT.set(Some(Allocation { retained, peak: count.peak.max(retained) }));
    }
}

#[allow(unsafe_code, reason = "an allocator cannot be written without it")]
// SAFETY: every call goes to `System` unchanged, and `record` neither allocates nor unwinds.
unsafe impl GlobalAlloc for CountingAllocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(layout.size() as i64);
        // SAFETY: the caller's contract is that of `System`.
        unsafe { System.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record(layout.size() as i64);
        // SAFETY: the caller's contract is that of `System`.
        unsafe { System.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's contract is that of `System`, which the block came from.
        let moved = unsafe { System.realloc(block, layout, size) };
        if !moved.is_null() {
            record(size as i64 - layout.size() as i64);
        }
        moved
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        record(-(layout.size() as i64));
        // SAFETY: the caller's contract is that of `System`, which the block came from.
        unsafe { System.dealloc(block, layout) }
    }
}
