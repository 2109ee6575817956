//! A DATASET with its load options, and the file behind it.

use std::borrow::Cow;
use std::fs::File;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, io, thread};

use labelmark_document::{Document, LoadOptions, NodeKind, Threads, Whitespace};
use labelmark_generate::{Generator, Seed};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;
use tempfile::TempDir;

use crate::{Bytes, Error, provenance};

/// A document to measure on. A suite writes it as a DATASET, or as a table of these fields.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(remote = "Self", deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Dataset {
    /// The DATASET: a file, a folder, or a generator such as `xmark:0.1`.
    pub source: String,
    /// Its name in the results, if not `source`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The generator's seed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// Whether text nodes of whitespace alone are dropped.
    #[serde(default)]
    pub strip_space: bool,
    /// Whether only elements and attributes are kept, which is how some papers count nodes.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub strip_text: bool,
    /// See [`Limits::max_depth`](labelmark_document::Limits::max_depth).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_depth: Option<u32>,
    /// See [`Limits::max_expansion`](labelmark_document::Limits::max_expansion).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_expansion: Option<Bytes>,
    /// The most threads that load it, in place of [`Suite::load_threads`](crate::Suite::load_threads).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub load_threads: Option<NonZeroU32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    dtd: Option<PathBuf>,
    /// Where relative paths start, so that a recorded run can be repeated from elsewhere.
    #[serde(skip_serializing_if = "Option::is_none")]
    folder: Option<PathBuf>,
}

impl Serialize for Dataset {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Self::serialize(self, serializer)
    }
}

impl<'de> Deserialize<'de> for Dataset {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Value::deserialize(deserializer)? {
            Value::String(source) => Ok(Self::new(source)),
            table => Self::deserialize(table).map_err(serde::de::Error::custom),
        }
    }
}

/// A document, and the temporary file behind it if it was generated.
#[derive(Debug)]
pub struct Loaded {
    /// The document.
    pub document: Document,
    _scratch: Option<TempDir>,
}

impl Dataset {
    /// A DATASET with the default options.
    pub fn new(source: impl Into<String>) -> Self {
        Self { source: source.into(), ..Self::default() }
    }

    /// Its name in the results.
    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.source)
    }

    /// Reads this DTD, relative to the working folder, in place of the document's own.
    pub fn set_dtd(&mut self, dtd: &Path) {
        let absolute = self.elsewhere().and_then(|_| std::path::absolute(dtd).ok());
        self.dtd = Some(absolute.unwrap_or_else(|| dtd.to_owned()));
    }

    /// Loads it. A generated document goes through a file like any other.
    pub fn load(&self) -> Result<Loaded, Error> {
        let scratch = self.generator()?.map(|_| temporary_folder()).transpose()?;
        let folder = scratch.as_ref().map_or(Path::new(""), TempDir::path);
        let document = self.materialize(&folder.join("generated.xml"))?.load()?;
        Ok(Loaded { document, _scratch: scratch })
    }

    /// Makes its relative paths start in `folder`, unless they start somewhere already. A
    /// workload calls it on the datasets of its own section.
    pub fn anchor(&mut self, folder: &Path) {
        let has_files = self.dtd.is_some() || !Generator::is_named_by(&self.source);
        if has_files && self.folder.is_none() {
            self.folder = std::path::absolute(Path::new(".").join(folder)).ok();
        }
    }

    pub(crate) fn forget_folder(&mut self) {
        self.folder = None;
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

    /// How results describe it.
    pub(crate) fn record(&self, document: &Document) -> Result<labelmark_results::Dataset, Error> {
        let source = document.source.as_ref().expect("a loaded document has a source");
        let hash_file = |path: &Path| {
            File::open(path).and_then(provenance::hash_stream).map_err(Error::file("read", path))
        };
        let mut hashes = source.files().map(hash_file).collect::<Result<Vec<_>, _>>()?;
        let dtds = hashes.split_off(if source.path.is_dir() { hashes.len() } else { 1 });
        let joined = |hashes: &[String]| match hashes {
            [hash] => hash.clone(),
            hashes => provenance::hash(hashes.join("\n").as_bytes()),
        };
        let mut record =
            labelmark_results::Dataset::new(self.name(), joined(&hashes), source.bytes());
        let options = [
            (!dtds.is_empty()).then(|| ("dtd".to_owned(), joined(&dtds))),
            self.strip_space.then(|| ("strip-space".to_owned(), "true".to_owned())),
            self.strip_text.then(|| ("strip-text".to_owned(), "true".to_owned())),
        ];
        record.options = options.into_iter().flatten().collect();
        let mut counts = [0; NodeKind::ALL.len()];
        document.content.tags().iter().for_each(|tag| counts[tag.kind() as usize] += 1);
        let kinds = ["root", "element", "attribute", "text", "comment", "processing-instruction"];
        record.nodes = kinds.map(String::from).into_iter().zip(counts).collect();
        if let Some(generator) = self.generator()? {
            (record.family, record.scale) = (Some(generator.series()), Some(generator.scale()));
        }
        Ok(record)
    }

    fn generator(&self) -> Result<Option<Generator>, Error> {
        // A misspelled generator should get the valid ones, not "no such file".
        let looks_generated = self.source.split_once(':').is_some_and(|(name, _)| {
            name.len() > 1
                && name.chars().all(char::is_alphabetic)
                && !self.locate(Path::new(&self.source)).exists()
        });
        let named = Generator::is_named_by(&self.source) || looks_generated;
        let parsed = named.then(|| self.source.parse::<Generator>()).transpose();
        parsed.map_err(|cause| Error::Invalid(cause.to_string()))
    }

    /// On another machine the recorded folder is gone, and the working folder takes its place.
    fn locate<'a>(&self, path: &'a Path) -> Cow<'a, Path> {
        let anchored = self.elsewhere().filter(|folder| folder.exists());
        anchored.map_or(path.into(), |folder| folder.join(path).into())
    }

    fn elsewhere(&self) -> Option<&Path> {
        self.folder.as_deref().filter(|&folder| env::current_dir().is_ok_and(|here| here != folder))
    }
}

pub(crate) fn temporary_folder() -> Result<TempDir, Error> {
    let refused = |cause: io::Error| Error::file("write in", &env::temp_dir())(cause);
    tempfile::tempdir().map_err(refused)
}

/// A dataset that is on disk, as workers get it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Source {
    path: PathBuf,
    dtd: Option<PathBuf>,
    /// What it was generated with.
    pub(crate) seed: Option<u64>,
    dataset: Dataset,
    /// Each of its files as it was when the run began.
    stamps: Vec<(PathBuf, Stamp)>,
}

/// A file's length and time of change.
type Stamp = (u64, Option<SystemTime>);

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
    pub(crate) fn check_unchanged(&self) -> Result<(), Error> {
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
    pub(crate) fn threads(&self) -> u32 {
        let cores = thread::available_parallelism().map_or(1, |cores| cores.get().min(2) as u32);
        self.dataset.load_threads.map_or(cores, |most| most.get().min(cores))
    }

    pub(crate) fn load(&self) -> Result<Document, Error> {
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

#[cfg(test)]
mod tests {
    use labelmark_document::NodeId;

    use super::*;

    #[test]
    fn stripping_text_leaves_elements_and_attributes() {
        let folder = temporary_folder().unwrap();
        let file = folder.path().join("a.xml");
        std::fs::write(&file, "<?p?><a k='v'>x<b>y</b><!--z--><c/></a>").unwrap();
        let dataset = Dataset { strip_text: true, ..Dataset::new(file.to_str().unwrap()) };
        let document = dataset.load().unwrap().document;
        assert_eq!(document.to_xml(NodeId::ROOT), r#"<a k="v"><b/><c/></a>"#);
        assert!(document.source.is_none());

        let planned = dataset.materialize(&file).unwrap().load_with_files().unwrap();
        let record = dataset.record(&planned).unwrap();
        assert_eq!((record.nodes["text"], record.options["strip-text"].as_str()), (0, "true"));
    }
}
