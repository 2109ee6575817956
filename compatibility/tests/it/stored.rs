//! The release's example program is built on today's library, and opens the release's files.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use labelmark_results::Results;
use tempfile::TempDir;

const FIXTURES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures");

/// Every file under the fixtures, by its relative path.
fn fixtures() -> Vec<String> {
    let (mut files, mut folders) = (Vec::new(), vec![Path::new(FIXTURES).to_owned()]);
    while let Some(folder) = folders.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            match path.is_dir() {
                true => folders.push(path),
                false => files.push(path.strip_prefix(FIXTURES).unwrap().display().to_string()),
            }
        }
    }
    files
}

fn stored(name: &str) -> String {
    fs::read_to_string(Path::new(FIXTURES).join(name)).unwrap()
}

/// A copy of the fixtures, without the files that are drawn from the others.
struct Sandbox(TempDir);

impl Sandbox {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let is_drawn = |name: &&String| name.ends_with(".csv") || name.ends_with(".md");
        for name in fixtures().iter().filter(|name| !is_drawn(name)) {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, stored(name)).unwrap();
        }
        Self(folder)
    }

    fn run(&self, arguments: &str) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_released-example"));
        let output = command.args(arguments.split(' ')).current_dir(&self.0).output().unwrap();
        let messages = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && !messages.contains("fault"), "{arguments}: {messages}");
        String::from_utf8(output.stdout).unwrap()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap_or_else(|_| panic!("no {name}"))
    }
}

/// Each claim of a table of verdicts, and its verdict.
fn claims(table: &str) -> Vec<(String, String)> {
    let rows = table.lines().filter_map(|line| line.strip_prefix("| ")).skip(1);
    let claim = |row: &str| {
        let cells: Vec<_> = row.split(" | ").collect();
        (cells[1].to_owned(), cells[0].to_owned())
    };
    rows.map(claim).collect()
}

/// A claim holds exactly if it did, unless the release's interval for it was too narrow.
fn assert_same_claims(now: &str, before: &str) {
    let (now, before) = (claims(now), claims(before));
    assert!(!now.is_empty() && now.len() == before.len());
    for ((claim, is), (same_claim, was)) in now.iter().zip(&before) {
        assert_eq!(claim, same_claim);
        assert!((is == "holds") == (was == "holds") || is == "undecided", "{claim}: {is}");
    }
}

/// Every column that the release wrote is there, with the same values. Its intervals were wrong.
fn assert_same_columns(now: &str, before: &str) {
    let columns = |text: &str| {
        let mut reader = csv::Reader::from_reader(text.as_bytes());
        let names = reader.headers().unwrap().clone();
        let records: Vec<_> = reader.records().map(Result::unwrap).collect();
        let column = |at| Vec::from_iter(records.iter().map(|record| String::from(&record[at])));
        BTreeMap::from_iter((0..).zip(&names).map(|(at, name)| (name.to_owned(), column(at))))
    };
    let now = columns(now);
    for (name, values) in columns(before) {
        let is_corrected = ["low", "high", "low_ns", "high_ns", "confidence"].contains(&&*name);
        assert!(now.get(&name).is_some_and(|now| is_corrected || *now == values), "{name}");
    }
}

#[test]
fn the_example_scheme_passes_the_kit() {
    assert!(Sandbox::new().run("check --scheme order-size").starts_with("order-size: ok"));
}

#[test]
fn a_result_folder_gives_the_same_measurements() {
    let sandbox = Sandbox::new();
    sandbox.run("report result");
    let name = "result/measurements.csv";
    assert_same_columns(&sandbox.read(name), &stored(name));
    assert!(sandbox.read(name).starts_with(stored(name).lines().next().unwrap()));
}

#[test]
fn a_suite_and_a_recorded_run_give_the_same_answers() {
    let answers = |folder: &Path| {
        let rows = Results::read(folder).unwrap().rows;
        let answer = |row: labelmark_results::Row| (row.key(), row.results, row.position_sum);
        rows.into_iter().map(answer).collect::<std::collections::BTreeSet<_>>()
    };
    let (sandbox, before) = (Sandbox::new(), answers(&Path::new(FIXTURES).join("result")));
    for (arguments, out) in [("suite.toml", "a"), ("--from result", "b")] {
        sandbox.run(&format!("run {arguments} --out {out}"));
        let now = answers(&sandbox.0.path().join(out));
        assert!(now.is_superset(&before), "lost: {:?}", before.difference(&now));
    }
}

#[test]
fn a_reproduction_folder_keeps_its_claims_and_figures() {
    let sandbox = Sandbox::new();
    sandbox.run("reproduce positional paper.toml --redraw --out reproduction");
    for paper in ["positional", "paper"] {
        let name = format!("reproduction/{paper}/tables/claims-and-verdicts.md");
        assert_same_claims(&sandbox.read(&name), &stored(&name));
    }
    let plots: Vec<_> = fixtures().into_iter().filter(|name| name.contains("/plots/")).collect();
    assert!(plots.len() > 2);
    plots.iter().for_each(|name| assert_same_columns(&sandbox.read(name), &stored(name)));
    assert!(sandbox.read("reproduction/positional/README.md").contains("an earlier version"));
}

#[test]
fn a_paper_file_runs_again() {
    let sandbox = Sandbox::new();
    sandbox.run("reproduce paper.toml --out again");
    let name = "paper/tables/claims-and-verdicts.md";
    let again = sandbox.read(&format!("again/{name}"));
    assert_same_claims(&again, &stored(&format!("reproduction/{name}")));
    assert!(claims(&again).iter().all(|(_, verdict)| verdict != "undecided"), "{again}");
}
