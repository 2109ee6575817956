//! Opening files, packed or not, and listing folders.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::{LoadError, Location, Warning, WarningKind};

pub(crate) struct Opened {
    /// The unpacked bytes.
    pub(crate) reader: Box<dyn Read>,
    /// Their number, if they are the file's own and so can be read at any offset.
    pub(crate) plain_bytes: Option<u64>,
}

/// Compression is told by the first bytes, as downloads are often misnamed.
pub(crate) fn open(path: &Path) -> Result<Opened, LoadError> {
    let open = || -> io::Result<Opened> {
        let mut file = File::open(path)?;
        let metadata = file.metadata()?;
        let mut magic = Vec::new();
        (&mut file).take(6).read_to_end(&mut magic)?;
        let whole = io::Cursor::new(magic.clone()).chain(file);
        let unsupported = |format| {
            Err(io::Error::other(format!("it is a {format} file; unpack it, or use gzip or xz")))
        };
        let (reader, plain_bytes): (Box<dyn Read>, _) = match magic[..] {
            [0x1F, 0x8B, ..] => (Box::new(flate2::read::MultiGzDecoder::new(whole)), None),
            [0xFD, b'7', b'z', b'X', b'Z', 0] => (xz(whole)?, None),
            [b'B', b'Z', b'h', ..] => return unsupported("bzip2"),
            [b'P', b'K', 3, 4, ..] => return unsupported("zip"),
            [0x28, 0xB5, 0x2F, 0xFD, ..] => return unsupported("Zstandard"),
            _ => (Box::new(whole), metadata.is_file().then_some(metadata.len())),
        };
        Ok(Opened { reader, plain_bytes })
    };
    open().map_err(|error| LoadError::unreadable(Some(path), &error))
}

#[cfg(feature = "xz")]
fn xz(packed: impl Read + 'static) -> io::Result<Box<dyn Read>> {
    Ok(Box::new(liblzma::read::XzDecoder::new_multi_decoder(packed)))
}

#[cfg(not(feature = "xz"))]
fn xz(_: impl Read) -> io::Result<Box<dyn Read>> {
    Err(io::Error::other(
        "it is an xz file, and labelmark-document was built without its feature `xz`",
    ))
}

/// The XML files directly in a folder, ordered by the bytes of their names.
pub(crate) fn members(folder: &Path) -> Result<Vec<PathBuf>, LoadError> {
    let unreadable = |error| LoadError::unreadable(Some(folder), &error);
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let name = entry.file_name().to_string_lossy().to_ascii_lowercase();
        let is_xml = [".xml", ".xml.gz", ".xml.xz"].iter().any(|ending| name.ends_with(ending));
        // macOS leaves a hidden `._name.xml`, which is not XML, beside each file that it copies.
        if is_xml && !name.starts_with('.') && !entry.path().is_dir() {
            files.push(entry.path());
        }
    }
    if files.is_empty() {
        return Err(LoadError::io(
            Some(folder),
            "this folder has no .xml, .xml.gz or .xml.xz file",
        ));
    }
    files.sort();
    Ok(files)
}

/// Warns of the first of the sorted `members` that has the name of another, but for its packing.
pub(crate) fn packed_twin(members: &[PathBuf]) -> Option<Warning> {
    let is_twin = |file: &&PathBuf| members.binary_search(&file.with_extension("")).is_ok();
    let twin = members.iter().find(is_twin)?;
    let cause = "the folder also holds this file unpacked, and both were read; remove one";
    Some(Warning {
        kind: WarningKind::Duplicate,
        place: Location::file(Some(twin)),
        cause: cause.into(),
    })
}
