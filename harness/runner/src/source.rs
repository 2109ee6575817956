//! The file behind a dataset.

use std::fs::File;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, io, thread};

use labelmark_document::{Document, LoadOptions, NodeKind, Threads, Whitespace};
use labelmark_generate::Seed;
use serde::{Deserialize, Serialize};
use tempfile::TempDir;

use crate::Error;
use crate::dataset::Dataset;

/// A dataset that is on disk, as workers get it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Source {
    pub(crate) path: PathBuf,
    pub(crate) dtd: Option<PathBuf>,
    /// What it was generated with.
    pub(crate) seed: Option<u64>,
    pub(crate) dataset: Dataset,
    /// Each of its files as it was when the run began.
    pub(crate) stamps: Vec<(PathBuf, Stamp)>,
}

/// A file's length and time of change.
pub(crate) type Stamp = (u64, Option<SystemTime>);

impl Dataset {
    /// Loads it. A generated document goes through a file like any other.
    pub fn load(&self) -> Result<Loaded, Error> {
        let scratch = self.generator()?.map(|_| temporary_folder()).transpose()?;
        let folder = scratch.as_ref().map_or(Path::new(""), TempDir::path);
        let document = self.materialize(&folder.join("generated.xml"))?.load()?;
        Ok(Loaded { document, _scratch: scratch })
    }

    /// The file to load. A generated document is written to `file` first.
    pub(crate) fn materialize(&self, file: &Path) -> Result<Source, Error> {
        let (path, seed) = match self.generator()? {
            Some(generator) => {
                let seed = self.seed.map_or_else(Seed::default, Seed::new);
                let written = File::create(file).and_then(|out| generator.write(seed, out));
                written.map_err(Error::file("write", file))?;
                (file.to_owned(), Some(seed.get()))
            }
            None => (self.locate(Path::new(&self.source)).into_owned(), None),
        };
        let dtd = self.dtd.as_deref().map(|dtd| self.locate(dtd).into_owned());
        Ok(Source { path, dtd, seed, dataset: self.clone(), stamps: Vec::new() })
    }
}

fn stamp(path: &Path) -> Result<Stamp, Error> {
    let metadata = path.metadata().map_err(Error::file("read", path))?;
    if !metadata.is_file() {
        let cause = "a run reads a dataset many times, so it cannot be a pipe; save it to a file";
        return Err(Error::invalid(path.display(), cause));
    }
    Ok((metadata.len(), metadata.modified().ok()))
}

impl Source {
    /// Notes the state of the files that `document` was read from.
    pub(crate) fn pin(&mut self, document: &Document) -> Result<(), Error> {
        for path in document.source.iter().flat_map(|source| source.files()) {
            self.stamps.push((path.to_owned(), stamp(path)?));
        }
        Ok(())
    }

    /// Fails if a file has changed, since schemes would be blamed for the different answers.
    pub fn check_unchanged(&self) -> Result<(), Error> {
        for (path, pinned) in &self.stamps {
            if stamp(path)? != *pinned {
                return Err(Error::invalid(path.display(), "the file changed during the run"));
            }
        }
        Ok(())
    }

    /// Sets the most threads that load it, unless its dataset does.
    pub(crate) fn limit_threads(&mut self, most: Option<NonZeroU32>) {
        self.dataset.load_threads = self.dataset.load_threads.or(most);
    }

    /// How many threads may load it here. The loader has work for two, and only in a long file.
    pub fn threads(&self) -> u32 {
        let cores = thread::available_parallelism().map_or(1, |cores| cores.get().min(2) as u32);
        self.dataset.load_threads.map_or(cores, |most| most.get().min(cores))
    }

    /// Reads and parses it.
    pub fn load(&self) -> Result<Document, Error> {
        let mut document = self.load_with_files()?;
        // Without its text, the document is not what a scheme would find in the file.
        document.source.take_if(|_| self.dataset.strip_text);
        Ok(document)
    }

    /// The document, which always names the files that it was read from.
    pub(crate) fn load_with_files(&self) -> Result<Document, Error> {
        let mut options = LoadOptions::default();
        if self.dataset.load_threads == Some(NonZeroU32::MIN) {
            options.threads = Threads::One;
        }
        options.dtd.clone_from(&self.dtd);
        if self.dataset.strip_space {
            options.whitespace = Whitespace::Strip;
        }
        options.limits.max_depth = self.dataset.max_depth.unwrap_or(options.limits.max_depth);
        options.limits.max_expansion = self.dataset.max_expansion.map(|bytes| bytes.0);
        let document = Document::load(&self.path, &options)?;
        Ok(if self.dataset.strip_text { without_text(document) } else { document })
    }
}

fn without_text(Document { tree, content, source, warnings, .. }: Document) -> Document {
    use NodeKind::{Attribute, Element, Root};
    let kept =
        tree.nodes().filter(|&node| matches!(content.kind(node), Root | Element | Attribute));
    let mut document = Document::assemble(&content, kept.map(|node| (node, tree.level(node))));
    (document.source, document.warnings) = (source, warnings);
    document
}

/// A document, and the temporary file behind it if it was generated.
#[derive(Debug)]
pub struct Loaded {
    /// The document.
    pub document: Document,
    pub(crate) _scratch: Option<TempDir>,
}

pub(crate) fn temporary_folder() -> Result<TempDir, Error> {
    let refused = |cause: io::Error| Error::file("write in", &env::temp_dir())(cause);
    tempfile::tempdir().map_err(refused)
}

#[cfg(test)]
mod tests {
    use labelmark_document::NodeId;

    use super::*;

    #[test]
    fn stripping_text_leaves_elements_and_attributes() {
        let folder = temporary_folder().unwrap();
        let file = folder.path().join("a.xml");
        std::fs::write(&file, "<?p?><a k='v'>x<b>y</b><!--z--><c/></a>").unwrap();
        let mut dataset = Dataset::new(file.to_str().unwrap());
        dataset.strip_text = true;
        let document = dataset.load().unwrap().document;
        assert_eq!(document.to_xml(NodeId::ROOT), r#"<a k="v"><b/><c/></a>"#);
        assert!(document.source.is_none());

        let planned = dataset.materialize(&file).unwrap().load_with_files().unwrap();
        let record = dataset.record(&planned).unwrap();
        assert_eq!((record.nodes["text"], record.options["strip-text"].as_str()), (0, "true"));
    }
}
