//! Where each node lies in the source file.

use std::io;

use labelmark_document::{Located, NodeId, SourceReader};
use labelmark_trait::{BuildError, Input, Meter, heap_bytes};

/// An offset and a length, of 48 bits each.
#[derive(Clone, Copy, Debug)]
struct Extent {
    low: [u32; 2],
    high: [u16; 2],
}

#[derive(Debug)]
pub(crate) struct Offsets {
    /// By key.
    extents: Vec<Extent>,
    reader: SourceReader,
}

impl Offsets {
    pub(crate) const BYTES_PER_NODE: usize = size_of::<Extent>();

    pub(crate) fn new(input: &Input<'_>) -> Result<Self, BuildError> {
        // A pipe cannot be read twice, so it is treated like a document without a file.
        let located = match input.source.filter(|s| s.path.is_file() || s.path.is_dir()) {
            Some(source) => source.locate(),
            None => Located::in_copy(input.tree, input.content),
        };
        let Located { spans, reader, .. } =
            located.map_err(|error| BuildError::Failed(error.to_string()))?;
        let packed = spans.iter().map(|span| [span.offset, span.length]).map(|both| Extent {
            low: both.map(|value| value as u32),
            high: both.map(|value| (value >> 32) as u16),
        });
        Ok(Self { extents: packed.collect(), reader })
    }

    pub(crate) fn fetch(&self, node: NodeId, meter: impl Meter) -> io::Result<String> {
        let Extent { low, high } = meter.entry(&self.extents, node.index());
        let [offset, length] = [0, 1].map(|at| u64::from(high[at]) << 32 | u64::from(low[at]));
        meter.count("bytes fetched", length);
        self.reader.fetch(offset, length).map_err(io::Error::other)
    }

    pub(crate) fn bytes(&self) -> u64 {
        heap_bytes(&self.extents)
    }
}
