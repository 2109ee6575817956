//! Reading spans back.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::LoadError;
use crate::load::input::{Charset, normalize_line_ends};

/// Fetches XML text from a document's source by offset and length. It caches no text.
#[derive(Debug)]
pub struct SourceReader {
    /// Ordered by offset.
    parts: Vec<Part>,
    files: Mutex<Files>,
}

/// A stretch of the offsets, and where its bytes are.
#[derive(Debug)]
pub(super) struct Part {
    pub(super) range: Range<u64>,
    pub(super) charset: Charset,
    pub(super) store: Store,
}

/// `at` is where in the file the part's first byte lies.
#[derive(Debug)]
pub(super) enum Store {
    Text(String),
    File { path: PathBuf, at: u64 },
    Spool { at: u64 },
}

#[derive(Debug)]
struct Files {
    /// An unnamed temporary file with what cannot be read in place.
    spool: Option<File>,
    /// Only the last part used stays open: a folder may have more files than a process may open.
    last: Option<(usize, File)>,
}

impl SourceReader {
    pub(super) fn new(parts: Vec<Part>, spool: Option<File>) -> Self {
        Self { parts, files: Mutex::new(Files { spool, last: None }) }
    }

    /// The text of a [`SourceSpan`](crate::SourceSpan), decoded and with its line ends normalized.
    ///
    /// It is otherwise as written: references stay, defaulted attributes and inherited namespace
    /// declarations are absent, and stripped whitespace is present. Of a folder's files, only the
    /// document elements appear.
    pub fn fetch(&self, offset: u64, length: u64) -> Result<String, LoadError> {
        let end = offset.saturating_add(length);
        if self.parts.last().is_none_or(|part| part.range.end < end) {
            return Err(LoadError::io(None, format!("the source ends before byte {end}")));
        }
        let mut text = String::new();
        let first = self.parts.partition_point(|part| part.range.end <= offset);
        for (index, part) in self.parts.iter().enumerate().skip(first) {
            if part.range.start >= end {
                break;
            }
            let range = offset.max(part.range.start)..end.min(part.range.end);
            let mut raw = vec![0; (range.end - range.start) as usize];
            let read = self.read(index, range.start - part.range.start, &mut raw);
            read.map_err(|error| LoadError::unreadable(part.path(), &error))?;
            let decoded = match &part.charset {
                Charset::Utf8 => String::from_utf8(raw).ok(),
                other => other.decode(&raw),
            };
            let decoded = decoded.ok_or_else(|| {
                LoadError::io(
                    part.path(),
                    format!("bytes {offset} to {end} are not whole characters"),
                )
            })?;
            if text.is_empty() { text = decoded } else { text += &decoded }
        }
        if text.contains('\r') {
            let mut bytes = text.into_bytes();
            normalize_line_ends(&mut bytes);
            text = String::from_utf8(bytes).expect("only ASCII was changed");
        }
        Ok(text)
    }

    fn read(&self, part: usize, skip: u64, out: &mut [u8]) -> io::Result<()> {
        let mut files = self.files.lock().unwrap_or_else(PoisonError::into_inner);
        let (file, at) = match &self.parts[part].store {
            Store::Text(text) => return (&text.as_bytes()[skip as usize..]).read_exact(out),
            Store::Spool { at } => (files.spool.as_mut().expect("a spooled part has a spool"), at),
            Store::File { path, at } => {
                let file = match files.last.take() {
                    Some((last, file)) if last == part => file,
                    _ => File::open(path)?,
                };
                (&mut files.last.insert((part, file)).1, at)
            }
        };
        file.seek(SeekFrom::Start(at + skip))?;
        file.read_exact(out)
    }
}

impl Part {
    fn path(&self) -> Option<&Path> {
        if let Store::File { path, .. } = &self.store { Some(path) } else { None }
    }
}
