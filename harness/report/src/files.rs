//! The files of a report, before and while they are written.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

/// Lists what the last report wrote, so that the next removes its stale files and no others.
const MANIFEST: &str = ".report-files";

/// A file of the report could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
pub struct Error {
    path: PathBuf,
    cause: io::Error,
}

/// Texts by their path in the result folder, with `/` as the separator.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Files(BTreeMap<String, String>);

impl Files {
    /// Adds or replaces a file.
    pub fn insert(&mut self, path: impl Into<String>, text: String) {
        self.0.insert(path.into(), text);
    }

    /// The text of one file.
    pub fn get(&self, path: &str) -> Option<&str> {
        self.0.get(path).map(String::as_str)
    }

    /// Each path with its text, in order of path.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(path, text)| (path.as_str(), text.as_str()))
    }

    /// Writes all files, and removes those that only an earlier report in this folder had.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = folder.as_ref();
        let earlier = fs::read_to_string(folder.join(MANIFEST)).unwrap_or_default();
        for stale in earlier.lines().filter(|path| self.get(path).is_none() && is_ours(path)) {
            let path = folder.join(stale);
            match fs::remove_file(&path) {
                Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
                    return Err(Error { path, cause });
                }
                _ => {}
            }
        }
        let manifest: String = self.0.keys().map(|path| format!("{path}\n")).collect();
        for (name, text) in [(MANIFEST, manifest.as_str())].into_iter().chain(self.iter()) {
            let path = folder.join(name);
            replace(&path, text).map_err(|cause| Error { path, cause })?;
        }
        Ok(())
    }
}

/// A report can be redrawn, so its hundreds of files are not synced. The old file is removed
/// first, lest it be a link to somewhere else.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    // An error here is reported by `create_new` below.
    let _ = fs::remove_file(path);
    fs::File::create_new(path)?.write_all(text.as_bytes())
}

/// A folder may come from anyone, so its manifest is believed only about the report's subfolders.
fn is_ours(path: &str) -> bool {
    ["plots/", "tables/", "xpathmark/"].iter().any(|folder| path.starts_with(folder))
        && Path::new(path).components().all(|part| matches!(part, Component::Normal(_)))
}
