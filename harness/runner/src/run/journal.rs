//! Measurements on disk as they come, so that a stopped run loses none.
//!
//! The first line is a [`Header`]. Each further one is a round's number and its row.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use labelmark_results::{Dataset, Environment, Key, Row, Status, Suite, Times, write_atomically};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Error;

/// The most that a power cut may lose. A killed process loses nothing.
const SYNC_INTERVAL: Duration = Duration::from_secs(10);

/// What identifies a run.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Header {
    /// A hash of the program's file, which an unfinished run must be resumed with.
    pub(super) executable: Option<String>,
    pub(super) environment: Environment,
    pub(super) suite: Suite,
    pub(super) datasets: Vec<Dataset>,
}

impl Header {
    pub(super) fn read(path: &Path) -> Result<Self, Error> {
        let bytes = fs::read(path).map_err(Error::file("read", path))?;
        parse(path, 1, bytes.split(|&byte| byte == b'\n').next().unwrap_or_default())
    }
}

struct Progress {
    row: Row,
    rounds: u32,
    /// How many of those met a busy machine.
    busy_rounds: u32,
}

pub(super) struct Journal {
    path: PathBuf,
    file: File,
    synced: Instant,
    progress: HashMap<Key, Progress>,
}

impl Journal {
    pub(super) fn create(path: &Path, header: &Header) -> Result<Self, Error> {
        write_atomically(path, &line(header)).map_err(Error::file("write", path))?;
        Self::open(path)
    }

    /// Reads what is there, and drops a last line that was cut short.
    pub(super) fn open(path: &Path) -> Result<Self, Error> {
        let bytes = fs::read(path).map_err(Error::file("read", path))?;
        let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        let cut = File::options().write(true).open(path).and_then(|f| f.set_len(whole as u64));
        let file = cut.and_then(|()| File::options().append(true).open(path));
        let mut journal = Self {
            path: path.to_owned(),
            file: file.map_err(Error::file("write", path))?,
            synced: Instant::now(),
            progress: HashMap::new(),
        };
        for (number, line) in (1..).zip(bytes[..whole].split_inclusive(|&b| b == b'\n')).skip(1) {
            let (round, row) = parse(path, number, line)?;
            journal.absorb(round, row);
        }
        Ok(journal)
    }

    /// The next round of a row, unless it has failed.
    pub(super) fn next_round(&self, key: &Key) -> Option<u32> {
        match self.progress.get(key) {
            Some(done) => (done.row.status == Status::Ok).then_some(done.rounds),
            None => Some(0),
        }
    }

    /// The times of a row so far, unless it has failed.
    pub(super) fn times(&self, key: &Key) -> Option<Times<'_>> {
        let done = self.progress.get(key).filter(|done| done.row.status == Status::Ok)?;
        Some(done.row.times())
    }

    pub(super) fn append(&mut self, round: u32, row: Row) -> Result<(), Error> {
        let mut written = self.file.write_all(&line(&(round, &row)));
        if self.synced.elapsed() > SYNC_INTERVAL {
            written = written.and_then(|()| self.file.sync_data());
            self.synced = Instant::now();
        }
        written.map_err(Error::file("write", &self.path))?;
        self.absorb(round, row);
        Ok(())
    }

    pub(super) fn take(&mut self, key: &Key) -> Option<Row> {
        self.progress.remove(key).map(|done| done.row)
    }

    /// Later rounds add samples to the first, but a failure in any round is the row.
    fn absorb(&mut self, round: u32, row: Row) {
        let (key, rounds, busy_rounds) = (row.key(), round + 1, u32::from(row.busy));
        match self.progress.get_mut(&key) {
            Some(done) if row.status == Status::Ok => {
                done.row.samples.extend(row.samples);
                done.row.kernel_ns.extend(row.kernel_ns);
                done.rounds = rounds;
                done.busy_rounds += busy_rounds;
                // Fewer leave the median alone, and only widen its interval.
                done.row.busy = 2 * done.busy_rounds >= rounds;
            }
            _ => _ = self.progress.insert(key, Progress { row, rounds, busy_rounds }),
        }
    }
}

fn line(value: &impl Serialize) -> Vec<u8> {
    let mut line = serde_json::to_vec(value).expect("results have only string keys");
    line.push(b'\n');
    line
}

fn parse<T: DeserializeOwned>(path: &Path, number: usize, line: &[u8]) -> Result<T, Error> {
    serde_json::from_slice(line).map_err(|cause| {
        let place = format!("{}:{number}", path.display());
        Error::invalid(place, format_args!("the journal is damaged ({cause})"))
    })
}

#[cfg(test)]
mod tests {
    use labelmark_results::Round;

    use super::*;

    fn row(case: &str, round: u32) -> Row {
        let mut row = Row::new("d", "w", case, "s");
        row.samples.push(Round::new(round, 1, vec![7]));
        row
    }

    #[test]
    fn rounds_add_up_and_a_torn_line_is_measured_again() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut failed = Row::new("d", "w", "b", "s");
        failed.fail(Status::Wrong, "no");
        let entries = [(0, row("a", 0)), (0, row("b", 0)), (1, row("a", 1)), (1, failed.clone())];
        let mut bytes = b"header\n".to_vec();
        bytes.extend(entries.iter().flat_map(line));
        bytes.extend(&line(&(2, row("a", 2)))[..20]);
        fs::write(&file, bytes).unwrap();

        let (a, b) = (row("a", 0).key(), failed.key());
        let mut journal = Journal::open(file.path()).unwrap();
        assert_eq!((journal.next_round(&a), journal.next_round(&b)), (Some(2), None));
        journal.append(2, row("a", 2)).unwrap();

        let mut journal = Journal::open(file.path()).unwrap();
        assert_eq!(journal.take(&a).unwrap().samples.len(), 3);
        assert_eq!(journal.take(&b), Some(failed));
    }
}
