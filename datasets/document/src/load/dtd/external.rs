//! Finding and reading DTD files. Nothing outside the permitted folders is opened.

use std::path::{Component, Path, PathBuf};

use crate::load::input::{self, Pieces, Window};
use crate::load::prolog::{Declaration, FileKind};
use crate::{LoadError, LoadOptions, Position};

pub(super) struct DtdFile {
    pub(super) path: PathBuf,
    pub(super) folder: Option<Folder>,
    pub(super) text: String,
    /// The offset after the text declaration.
    pub(super) start: usize,
    pub(super) warning: Option<String>,
}

impl DtdFile {
    pub(super) fn read(path: PathBuf, folder: Option<Folder>) -> Result<Self, LoadError> {
        let mut opened = input::open(&path)?;
        let block_bytes = LoadOptions::default().piece_bytes;
        let mut pieces = Pieces::open(&mut opened.reader, Some(&path), FileKind::Dtd, block_bytes)?;
        let window = Window::whole(&mut pieces)?;
        let declaration = Declaration::read(&window.text, FileKind::Dtd);
        let start = declaration.map_err(|fault| window.error(fault, &pieces))?.end;
        let warning = pieces.detected.warning;
        Ok(Self { path, folder, text: window.text, start, warning })
    }

    pub(super) fn place(&self, at: usize) -> crate::Location {
        input::place_in(Some(&self.path), Position::START, &self.text[..at])
    }
}

/// Where the system identifiers of one file lead.
#[derive(Clone)]
pub(super) struct Folder {
    /// What they are relative to.
    base: PathBuf,
    /// What they may not leave: the folder of the document or of `--dtd`, whichever led here.
    root: PathBuf,
}

impl Folder {
    /// For a file that the user named.
    pub(super) fn of(file: &Path) -> Option<Self> {
        let base = parent(file).to_owned();
        Some(Self { root: base.canonicalize().ok()?, base })
    }

    /// For a file that was [found](Self::resolve) from here.
    pub(super) fn of_found(&self, file: &Path) -> Self {
        Self { base: parent(file).to_owned(), root: self.root.clone() }
    }

    /// The file that a system identifier means, or why there is none.
    ///
    /// The identifier is tried as a relative path. Its last segment is then tried alone, so that a
    /// copy beside the document stands in for a URL or for a path on another machine.
    pub(super) fn resolve(&self, system: &str) -> Result<PathBuf, String> {
        let system = unescape(system).replace('\\', "/");
        let name = system.rsplit('/').next().unwrap_or("");
        // A drive or server prefix is never followed: on Windows a mere look would use the network.
        let is_relative = |path: &&str| {
            let rooted = |part| matches!(part, Component::Prefix(_) | Component::RootDir);
            !Path::new(path).components().any(rooted)
        };
        let mut why = format!("there is no {}", self.base.join(name).display());
        for path in [&*system, name].into_iter().filter(is_relative) {
            let path = self.base.join(path);
            match path.canonicalize() {
                Ok(real) if !real.starts_with(&self.root) => {
                    why = format!("it lies outside the folder {}", self.root.display());
                }
                Ok(real) if real.is_file() => return Ok(path),
                _ => {}
            }
        }
        if system.contains("://") {
            why = format!("nothing is fetched from a network, and {why}");
        }
        Err(why)
    }
}

fn parent(file: &Path) -> &Path {
    file.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A system identifier is a URI, in which a space is `%20`.
fn unescape(system: &str) -> String {
    let mut parts = system.split('%');
    let mut bytes = parts.next().unwrap_or("").as_bytes().to_vec();
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(part[2..].bytes())),
            None => bytes.extend([b'%'].into_iter().chain(part.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
