//! Checking the characters of a piece, and counting its lines.

use std::path::Path;

use crate::load::cursor::is_char;
use crate::{LoadError, LoadErrorKind, Location, Position};

/// How far a text moves a [`Position`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    lines: u64,
    /// The characters on the last line.
    columns: u64,
}

impl Extent {
    pub(crate) fn of(text: &str) -> Self {
        let last_line = memchr::memrchr(b'\n', text.as_bytes()).map_or(0, |at| at + 1);
        Self {
            lines: memchr::memchr_iter(b'\n', text.as_bytes()).count() as u64,
            columns: text[last_line..].chars().count() as u64,
        }
    }
}

impl Position {
    pub(crate) const START: Self = Self { line: 1, column: 1 };

    pub(crate) fn after(self, extent: Extent) -> Self {
        let column = if extent.lines == 0 { self.column } else { 1 };
        Self { line: self.line + extent.lines, column: column + extent.columns }
    }
}

/// The place just after `before`, a text that begins at `start`.
pub(crate) fn place_in(file: Option<&Path>, start: Position, before: &str) -> Location {
    Location { position: Some(start.after(Extent::of(before))), ..Location::file(file) }
}

/// Text that holds only characters of XML 1.0, with its line ends normalized.
pub(crate) struct Checked {
    pub(crate) text: String,
    pub(crate) extent: Extent,
}

/// Why a piece is not [`Checked`].
pub(crate) struct Flaw {
    before: Extent,
    /// `None` for bytes that are no character at all.
    character: Option<char>,
}

impl Checked {
    pub(crate) fn new(mut bytes: Vec<u8>) -> Result<Self, Flaw> {
        let mut suspect = is_suspect(&bytes);
        if suspect {
            normalize_line_ends(&mut bytes);
            suspect = is_suspect(&bytes);
        }
        let text = String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            Flaw { before: Extent::of(&String::from_utf8_lossy(valid)), character: None }
        })?;
        if suspect && let Some((at, c)) = text.char_indices().find(|&(_, c)| !is_char(c)) {
            return Err(Flaw { before: Extent::of(&text[..at]), character: Some(c) });
        }
        Ok(Self { extent: Extent::of(&text), text })
    }
}

impl Flaw {
    pub(crate) fn into_error(
        self,
        file: Option<&Path>,
        start: Position,
        encoding: &str,
    ) -> LoadError {
        let (kind, cause) = match self.character.map(u32::from) {
            Some(code) => (
                LoadErrorKind::Malformed,
                format!("XML 1.0 does not allow the character U+{code:04X}"),
            ),
            None => (LoadErrorKind::Encoding, format!("the bytes here are not {encoding}")),
        };
        let place = Location { position: Some(start.after(self.before)), ..Location::file(file) };
        LoadError { kind, place, cause }
    }
}

/// Whether there is a control character, a CR, or the lead byte of U+FFFE and U+FFFF. The loop has
/// no early exit, so it vectorizes.
fn is_suspect(bytes: &[u8]) -> bool {
    bytes.iter().fold(0, |found, &byte| {
        found | u8::from((byte < b' ') & (byte != b'\t') & (byte != b'\n') | (byte == 0xEF))
    }) != 0
}

/// Turns each CR LF, and each other CR, into LF.
pub(crate) fn normalize_line_ends(bytes: &mut Vec<u8>) {
    let (mut read, mut written) = (0, 0);
    while let Some(length) = memchr::memchr(b'\r', &bytes[read..]) {
        bytes.copy_within(read..read + length, written);
        bytes[written + length] = b'\n';
        written += length + 1;
        read += length + 1;
        read += usize::from(bytes.get(read) == Some(&b'\n'));
    }
    bytes.drain(written..read);
}
