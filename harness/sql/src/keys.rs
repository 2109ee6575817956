//! The answer of a statement.

use labelmark_trait::sql::Value;

use crate::Error;
use crate::functions::value;

/// The keys of some nodes, as the scheme's tables hold them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Keys {
    // A scheme's keys are all of one type, so one of the two stays empty.
    integers: Vec<i64>,
    blob_ends: Vec<usize>,
    bytes: Vec<u8>,
}

impl Keys {
    /// Their number.
    pub fn len(&self) -> usize {
        self.integers.len() + self.blob_ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub(crate) fn push(&mut self, key: Value<'_>) -> Result<(), Error> {
        match key {
            Value::Integer(number) if self.blob_ends.is_empty() => self.integers.push(number),
            Value::Blob(bytes) if self.integers.is_empty() => {
                self.bytes.extend_from_slice(bytes);
                self.blob_ends.push(self.bytes.len());
            }
            _ => return Err(Error::Mapping("keys must be all integers or all blobs".into())),
        }
        Ok(())
    }

    pub(crate) fn get(&self, index: usize) -> Value<'_> {
        self.integers.get(index).map(|&number| Value::Integer(number)).unwrap_or_else(|| {
            let start = index.checked_sub(1).map_or(0, |before| self.blob_ends[before]);
            Value::Blob(&self.bytes[start..self.blob_ends[index]])
        })
    }

    /// Where a key is among these, which must be sorted.
    pub(crate) fn rank(&self, key: Value<'_>) -> Option<usize> {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.get(middle) < key { low = middle + 1 } else { high = middle }
        }
        (low < self.len() && self.get(low) == key).then_some(low)
    }
}

pub(crate) fn read_keys(prepared: &mut rusqlite::Statement<'_>) -> Result<Keys, Error> {
    let width = prepared.column_count();
    let (mut rows, mut keys) = (prepared.raw_query(), Keys::default());
    while let Some(row) = rows.next()? {
        (0..width).try_for_each(|column| keys.push(value(row.get_ref(column)?)))?;
    }
    Ok(keys)
}
