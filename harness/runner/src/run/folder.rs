//! The result folder while a run is under way.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use labelmark_results::{FILE_NAME, Results};

use crate::Error;

const DEFAULT_NAME: &str = "labelmark-results";

/// Holds the journal, the lock and temporary files, and goes when `results.json` is written.
const UNFINISHED: &str = "labelmark-unfinished";

/// What a run may find in its folder.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Existing {
    /// Results that are there stop the run.
    #[default]
    Refuse,
    /// They are replaced.
    Replace,
    /// They are completed.
    Resume,
}

/// Whether a folder holds a run that was stopped, or is still going.
pub fn is_unfinished(folder: &Path) -> bool {
    journal_in(folder).exists()
}

/// The default folder in which a run was last stopped.
pub fn last_unfinished() -> Option<PathBuf> {
    let names = fs::read_dir(".").ok()?.flatten().map(|entry| PathBuf::from(entry.file_name()));
    let defaults = names.filter(|name| name.to_string_lossy().starts_with(DEFAULT_NAME));
    let dated = |name: PathBuf| Some((journal_in(&name).metadata().ok()?.modified().ok()?, name));
    defaults.filter_map(dated).max().map(|(_, name)| name)
}

/// Writes results that were not measured here, such as merged ones, with the same care for what
/// the folder holds as a run takes.
pub fn store(results: &Results, folder: &Path, existing: Existing) -> Result<(), Error> {
    Folder::claim(Some(folder), existing)?.finish(results)
}

pub(super) fn journal_in(folder: &Path) -> PathBuf {
    folder.join(UNFINISHED).join("journal.jsonl")
}

/// A result folder that this process has to itself.
pub(super) struct Folder {
    pub(super) path: PathBuf,
    created: bool,
    _lock: File,
}

impl Folder {
    /// Takes `path`, or else the first default name that is free.
    pub(super) fn claim(path: Option<&Path>, existing: Existing) -> Result<Self, Error> {
        let (path, created) = match path {
            Some(path) => (path.to_owned(), !path.exists()),
            None if existing == Existing::Replace => {
                (DEFAULT_NAME.into(), !Path::new(DEFAULT_NAME).exists())
            }
            None => (create_default()?, true),
        };
        if existing == Existing::Refuse {
            refuse_results(&path)?;
        }
        let unfinished = path.join(UNFINISHED);
        fs::create_dir_all(&unfinished).map_err(Error::file("create", &path))?;
        let lock_path = unfinished.join("lock");
        let lock = File::create(&lock_path).map_err(Error::file("create", &lock_path))?;
        // Some cluster file systems have no locks, which is no reason not to run.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(Error::Refused(format!("another run is writing to {}", path.display())));
        }
        let folder = Self { path, created, _lock: lock };
        // A killed run leaves its temporary files.
        let scratch = folder.scratch();
        let _ = fs::remove_dir_all(&scratch);
        fs::create_dir_all(&scratch).map_err(Error::file("create", &scratch))?;
        Ok(folder)
    }

    /// Where generated documents and expected answers go.
    pub(super) fn scratch(&self) -> PathBuf {
        self.path.join(UNFINISHED).join("scratch")
    }

    /// Replaces the journal, and any earlier results, with `results.json`.
    pub(super) fn finish(&self, results: &Results) -> Result<(), Error> {
        results.write(&self.path)?;
        // A journal that cannot be removed does no harm: resuming finds nothing left to measure.
        let _ = fs::remove_file(journal_in(&self.path));
        Ok(())
    }
}

impl Drop for Folder {
    /// Leaves the journal if there is one, and otherwise no trace.
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(self.scratch());
        if !is_unfinished(&self.path) {
            let _ = fs::remove_dir_all(self.path.join(UNFINISHED));
            if self.created {
                // Fails, as it should, once the folder holds results.
                let _ = fs::remove_dir(&self.path);
            }
        }
    }
}

/// The files and folders of a finished run that are there.
fn outputs(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let files = [FILE_NAME, "measurements.csv", "index.html", "summary.md"];
    let names = files.into_iter().chain(["plots", "tables", "xpathmark"]);
    names.map(|name| folder.join(name)).filter(|path| path.exists())
}

fn refuse_results(folder: &Path) -> Result<(), Error> {
    if is_unfinished(folder) {
        let choices = "--resume goes on with it, --force starts again";
        return Err(Error::Refused(format!(
            "{} holds an unfinished run; {choices}",
            folder.display()
        )));
    }
    outputs(folder).next().map_or(Ok(()), |path| {
        let choices = "choose another folder with --out, or overwrite with --force";
        Err(Error::Refused(format!("{} exists; {choices}", path.display())))
    })
}

fn create_default() -> Result<PathBuf, Error> {
    let mut path = PathBuf::from(DEFAULT_NAME);
    for number in 2u64.. {
        match fs::create_dir(&path) {
            Err(cause) if cause.kind() == std::io::ErrorKind::AlreadyExists => {
                path = format!("{DEFAULT_NAME}-{number}").into();
            }
            created => {
                created.map_err(Error::file("create", &path))?;
                break;
            }
        }
    }
    Ok(path)
}
