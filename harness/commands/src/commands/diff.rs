//! `labelmark diff`

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, bail};
use labelmark_reproduce::Plan;
use labelmark_results::FILE_NAME;

use super::report;
use crate::console::print;
use crate::context::Exit;

const AFTER_HELP: &str = "\
The exit status is 3 if answers, work counts or sizes differ, or if no rows can be compared.
Changes in time alone leave it 0.

Examples:
  labelmark diff before after
  labelmark diff results labelmark-reproduction";

/// Compare two runs: times beyond the noise, and any change in answers, work counts or sizes
#[derive(Debug, clap::Args)]
#[command(after_help = AFTER_HELP)]
pub(crate) struct Diff {
    /// The earlier result folder, or folder of `reproduce`
    before: PathBuf,
    /// The later folder of the same kind
    after: PathBuf,
}

/// The result folders of a reproduction, by names such as `bird/sizes`.
type Experiments = BTreeMap<String, PathBuf>;

impl Diff {
    pub(crate) fn run(self) -> anyhow::Result<Exit> {
        let is_identical = match (experiments(&self.before)?, experiments(&self.after)?) {
            (None, None) => compare_runs(&self.before, &self.after)?,
            (Some(before), Some(after)) => compare_reproductions(&before, &after)?,
            (Some(_), None) => return refuse_mixed(&self.before, &self.after),
            (None, Some(_)) => return refuse_mixed(&self.after, &self.before),
        };
        Ok(if is_identical { Exit::Fine } else { Exit::Wrong })
    }
}

fn refuse_mixed(reproduction: &Path, other: &Path) -> anyhow::Result<Exit> {
    let (reproduction, other) = (reproduction.display(), other.display());
    bail!(
        "{reproduction} is a folder of `reproduce`, and {other} is not; \
         to compare one of its runs, name {reproduction}/PAPER/EXPERIMENT"
    )
}

fn compare_runs(before: &Path, after: &Path) -> anyhow::Result<bool> {
    let diff = labelmark_results::diff(&report::read(before)?, &report::read(after)?);
    print(|out| writeln!(out, "{}", diff.to_string().trim_end()))?;
    Ok(diff.is_identical())
}

fn compare_reproductions(before: &Experiments, after: &Experiments) -> anyhow::Result<bool> {
    let (mut compared, mut changed) = (0, Vec::new());
    for (name, earlier) in before {
        let Some(later) = after.get(name) else { continue };
        print(|out| writeln!(out, "== {name}"))?;
        compared += 1;
        if !compare_runs(earlier, later)? {
            changed.push(name.as_str());
        }
        print(|out| writeln!(out))?;
    }
    let (removed, added) = (only_in(before, after), only_in(after, before));
    print(|out| {
        for (title, names) in [
            ("Only in the first folder", &removed),
            ("Only in the second folder", &added),
            ("Answers, work counts, sizes or data differ in", &changed),
        ] {
            if !names.is_empty() {
                writeln!(out, "{title}: {}.", names.join(", "))?;
            }
        }
        writeln!(out, "Experiments compared: {compared}.")
    })?;
    Ok(compared > 0 && changed.is_empty())
}

fn only_in<'a>(these: &'a Experiments, others: &Experiments) -> Vec<&'a str> {
    these.keys().filter(|name| !others.contains_key(*name)).map(String::as_str).collect()
}

/// The experiments of a reproduction or of one paper's folder in it, and none for anything else.
fn experiments(folder: &Path) -> anyhow::Result<Option<Experiments>> {
    if !folder.is_dir() || is_run(folder) {
        return Ok(None);
    }
    let papers = match Plan::is_in(folder) {
        true => vec![folder.canonicalize()?],
        false => children(folder, Plan::is_in)?,
    };
    let mut found = Experiments::new();
    for paper in &papers {
        for run in children(paper, is_run)? {
            let [paper, id] = [paper, &run].map(|path| path.file_name().unwrap_or_default());
            found.insert(format!("{}/{}", paper.display(), id.display()), run.clone());
        }
    }
    Ok((!papers.is_empty()).then_some(found))
}

fn is_run(folder: &Path) -> bool {
    folder.join(FILE_NAME).exists() || labelmark_runner::is_unfinished(folder)
}

fn children(folder: &Path, wanted: fn(&Path) -> bool) -> anyhow::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, _>>())
        .with_context(|| format!("cannot list {}", folder.display()))?;
    Ok(paths.into_iter().filter(|path| wanted(path)).collect())
}
