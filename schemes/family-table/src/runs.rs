//! A two-column table, sorted by a dense key.

use labelmark_trait::{Meter, heap_bytes};

/// For each key, a run of values.
#[derive(Clone, Debug)]
pub struct Runs<T> {
    starts: Vec<usize>,
    values: Vec<T>,
}

impl<T: Copy + Default> Runs<T> {
    /// Sorts the tuples that `tuples` emits by key, keeping their order within a key. It is
    /// called twice, to count and to fill, so nothing but the table is ever held.
    pub fn new(keys: usize, mut tuples: impl FnMut(&mut dyn FnMut(usize, T))) -> Self {
        // A counting sort in one array. With each count at `key + 2`, the sums leave the start of a
        // run at `key + 1`. Filling advances that to the run's end, which is the next key's start.
        let mut starts = vec![0; keys + 2];
        tuples(&mut |key, _| starts[key + 2] += 1);
        (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut values = vec![T::default(); starts[keys + 1]];
        tuples(&mut |key, value| {
            values[starts[key + 1]] = value;
            starts[key + 1] += 1;
        });
        Self { starts, values }
    }
}

impl Runs<u32> {
    /// A table of pairs sorted by its first column, and the index on its second.
    pub fn both_ways(keys: usize, pairs: impl Fn(&mut dyn FnMut(u32, u32))) -> (Self, Self) {
        let by_first = Self::new(keys, |emit| pairs(&mut |a, b| emit(a as usize, b)));
        (by_first, Self::new(keys, |emit| pairs(&mut |a, b| emit(b as usize, a))))
    }
}

impl<T> Runs<T> {
    /// What a table of this size occupies.
    pub fn bytes_for(keys: usize, tuples: u64) -> u64 {
        ((keys + 2) * size_of::<usize>()) as u64 + tuples * size_of::<T>() as u64
    }

    /// The run of a key. Finding it counts as one entry; reading it is the caller's to count.
    #[inline]
    pub fn get(&self, key: usize, meter: impl Meter) -> &[T] {
        &meter.open(&self.values)[meter.entry(&self.starts, key)..self.starts[key + 1]]
    }

    /// The number of tuples.
    pub fn tuples(&self) -> u64 {
        self.values.len() as u64
    }

    /// The bytes on the heap.
    pub fn bytes(&self) -> u64 {
        heap_bytes(&self.starts) + heap_bytes(&self.values)
    }
}
