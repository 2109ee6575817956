//! Where each node was written.

use std::ops::Range;

use crate::NodeId;
use crate::load::input::Charset;
use crate::load::record::Recorder;

/// The bytes of the source that a node was read from: an element from its `<` to the `>` of its
/// end tag, an attribute from its name to its closing quote, text with its references and CDATA
/// sections, and for the root everything after the byte-order mark.
///
/// Offsets count the bytes of the unpacked file, in its own encoding and with its own line ends.
/// A folder counts as `<collection>`, its files end to end, and `</collection>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceSpan {
    /// The first byte.
    pub offset: u64,
    /// The number of bytes.
    pub length: u64,
    /// Whether the bytes spell out the node.
    pub origin: Origin,
}

/// How a node got into the document.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The span is the node, though it may hold references.
    Written,
    /// All or part of the node comes from an entity that holds markup or further references. The
    /// span takes in the whole of the outermost reference, so other nodes may share it.
    Entity,
    /// An attribute that the DTD adds. The span is empty, just before the `>` or `/>` of its tag.
    /// (If that tag is in an entity, the origin is [`Entity`](Self::Entity).)
    Defaulted,
}

impl SourceSpan {
    pub(crate) fn new(range: Range<u64>, origin: Origin) -> Self {
        Self { offset: range.start, length: range.end - range.start, origin }
    }

    /// The offset just after the last byte.
    pub fn end(&self) -> u64 {
        self.offset + self.length
    }
}

/// Gathers spans as offsets into a file's checked text.
#[derive(Default)]
pub(super) struct SpanRecorder {
    pub(super) spans: Vec<SourceSpan>,
    window: u64,
    /// How many entities deep the parser is, and the outermost reference.
    entity: Option<(usize, SourceSpan)>,
    text: Option<SourceSpan>,
}

impl SpanRecorder {
    fn span(&self, range: Range<usize>, origin: Origin) -> SourceSpan {
        let written = self.window + range.start as u64..self.window + range.end as u64;
        self.entity.map_or(SourceSpan::new(written, origin), |(_, reference)| reference)
    }
}

impl Recorder for SpanRecorder {
    fn window(&mut self, offset: u64) {
        self.window = offset;
    }

    fn enter(&mut self, reference: Range<usize>) {
        let depth = self.entity.map_or(0, |(depth, _)| depth);
        self.entity = Some((depth + 1, self.span(reference, Origin::Entity)));
    }

    fn leave(&mut self) {
        self.entity = self.entity.map(|(depth, span)| (depth - 1, span)).filter(|it| it.0 > 0);
    }

    fn node(&mut self, range: Range<usize>) {
        self.spans.push(self.span(range, Origin::Written));
    }

    fn defaulted(&mut self, at: usize) {
        self.spans.push(self.span(at..at, Origin::Defaulted));
    }

    fn text(&mut self, range: Range<usize>) {
        let more = self.span(range, Origin::Written);
        let text = self.text.get_or_insert(more);
        text.length = more.end() - text.offset;
        if more.origin == Origin::Entity {
            text.origin = Origin::Entity;
        }
    }

    fn keep_text(&mut self) {
        self.spans.extend(self.text.take());
    }

    fn drop_text(&mut self) {
        self.text = None;
    }

    fn close(&mut self, element: NodeId, end: usize) {
        let end = self.span(end..end, Origin::Written).end();
        let span = &mut self.spans[element.index()];
        span.length = end - span.offset;
    }
}

/// Turns offsets into the checked text of `raw` into offsets into `raw`, plus `base`.
pub(super) fn translate(spans: &mut [SourceSpan], raw: &[u8], charset: &Charset, base: u64) {
    if matches!(charset, Charset::Utf8) && memchr::memchr(b'\r', raw).is_none() {
        spans.iter_mut().for_each(|span| span.offset += base);
        return;
    }
    let mut bounds: Vec<_> = spans.iter().flat_map(|span| [span.offset, span.end()]).collect();
    let mut sorted: Vec<_> = bounds.iter_mut().collect();
    sorted.sort_unstable();
    let mut pending = sorted.into_iter().peekable();
    let (mut checked, mut raw_offset, mut previous) = (0, 0, '\0');
    charset.for_each_char(raw, |c, raw_end| {
        // The LF of a CR LF is not in the checked text, and no bound may fall before it.
        if (previous, c) != ('\r', '\n') {
            while let Some(bound) = pending.next_if(|bound| **bound <= checked) {
                *bound = raw_offset;
            }
            checked += c.len_utf8() as u64;
        }
        (raw_offset, previous) = (raw_end as u64, c);
    });
    pending.for_each(|bound| *bound = raw_offset);
    for (span, bounds) in spans.iter_mut().zip(bounds.chunks(2)) {
        *span = SourceSpan::new(base + bounds[0]..base + bounds[1], span.origin);
    }
}
