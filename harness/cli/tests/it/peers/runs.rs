//! Timeouts, interruptions, shards and repeats with a peer.

use std::fs::File;
use std::process::Stdio;
use std::time::{Duration, Instant};

use labelmark_results::{Row, Status};

use super::{assert_failed, requests, with_mock};
use crate::sandbox::Sandbox;

fn wait_until(what: &str, condition: impl Fn() -> bool) {
    // Shorter than the life of the mock's child.
    let deadline = Instant::now() + Duration::from_secs(60);
    while !condition() {
        assert!(Instant::now() < deadline, "still waiting until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// The child of a hanging mock holds a lock for as long as it lives.
fn assert_child_dies(sandbox: &Sandbox) {
    let lock = File::open(sandbox.path("alive")).unwrap();
    wait_until("the peer's child is dead", || lock.try_lock().is_ok());
}

#[test]
fn a_timeout_kills_all_that_the_peer_started_and_the_run_goes_on() {
    let sandbox = with_mock("", &["'hang'", "//*"]);
    sandbox.ok("run suite.toml --timeout 2 --out out");
    let rows = sandbox.results("out").rows;
    assert_failed(&rows[0], Status::Timeout, "not finished after 2 s");
    assert_eq!(rows[1].samples.len(), 2);
    assert_eq!(requests(&sandbox, "query\t'hang'"), 1);
    assert_child_dies(&sandbox);
}

#[test]
fn a_load_that_hangs_is_waited_for_once() {
    let sandbox = with_mock("", &["'a'", "'b'"]);
    sandbox.write("a.xml", "<hang/>");
    sandbox.write("suite.toml", sandbox.read("suite.toml") + "setup-timeout = 2");
    sandbox.ok("run suite.toml --out out");
    for row in sandbox.results("out").rows {
        assert_failed(&row, Status::Timeout, "loading");
    }
    assert_eq!(requests(&sandbox, "load"), 1);
}

#[test]
fn kill_9_leaves_no_peer_and_resuming_repeats_nothing() {
    let sandbox = with_mock("", &["//*", "'hang'"]);
    let mut command = sandbox.command("run suite.toml --timeout 600 --out out");
    let mut run = command.stderr(Stdio::null()).spawn().unwrap();
    wait_until("the peer hangs", || sandbox.path("hanging").exists());
    let journal = "out/labelmark-unfinished/journal.jsonl";
    wait_until("the first row is kept", || sandbox.read(journal).matches('\n').count() == 2);
    run.kill().unwrap();
    run.wait().unwrap();
    assert_child_dies(&sandbox);

    sandbox.write("patient", "");
    sandbox.write("version", "Mock 2");
    sandbox.refuses("run --resume --out out", &["another version of mock (Mock 1)"]);
    sandbox.write("version", "Mock 1");
    sandbox.ok("run --resume --out out");
    assert!(sandbox.results("out").rows.iter().all(|row| row.samples.len() == 2));
    assert_eq!(requests(&sandbox, "query\t//*"), 2);
}

#[test]
fn shards_with_one_version_of_a_peer_merge_into_the_whole_run() {
    let sandbox = with_mock("", &["'a'", "'b'", "'c'"]);
    let run =
        format!("run suite.toml --scheme {} --workload build --workload queries", crate::scheme());
    sandbox.ok(&format!("{run} --out whole"));
    sandbox.ok(&format!("{run} --shard 1/2 --out s1"));
    sandbox.ok(&format!("{run} --shard 2/2 --out s2"));
    sandbox.ok("merge s1 s2 --out all");
    let keys = |folder| {
        let mut keys: Vec<_> = sandbox.results(folder).rows.iter().map(Row::key).collect();
        keys.sort();
        keys
    };
    assert_eq!((keys("all").len(), keys("all")), (9, keys("whole")));

    sandbox.write("version", "Mock 2");
    sandbox.ok(&format!("{run} --shard 2/2 --out newer"));
    sandbox.refuses("merge s1 newer --out mixed", &["Mock 1", "Mock 2"]);
}

#[test]
fn a_command_in_a_result_file_runs_only_if_it_is_given_again() {
    let sandbox = with_mock("", &["//*"]);
    sandbox.ok(&format!("run suite.toml --scheme {} --out first", crate::scheme()));
    sandbox.write("requests.log", "");
    sandbox.refuses("run --from first --out again", &["mock=./mock", "--peer none"]);
    sandbox.ok("run --from first --peer none --out without");
    assert_eq!((sandbox.results("without").rows.len(), requests(&sandbox, "")), (1, 0));
    sandbox.ok("run --from first --peer mock=./mock --out again");
    sandbox.ok("diff first again");
    assert_eq!(sandbox.results("again").rows.len(), 2);
}

#[test]
fn a_run_with_peers_loads_on_one_thread_unless_told_otherwise() {
    let sandbox = with_mock("", &["//*"]);
    let threads = |flags: &str| {
        let scheme = crate::scheme();
        sandbox.ok(&format!(
            "run suite.toml --scheme {scheme} --workload build --out out --force {flags}"
        ));
        let rows = sandbox.results("out").rows;
        let load = rows.iter().find(|row| row.case == "load" && row.scheme == scheme).unwrap();
        load.metrics["threads"].value as usize
    };
    let usual = std::thread::available_parallelism().unwrap().get().min(2);
    assert_eq!(threads(""), 1);
    assert_eq!(sandbox.results("out").suite.definition["load-threads"], 1);
    assert_eq!(threads("--load-threads 8"), usual);
    assert_eq!(threads("--peer none"), usual);
    sandbox.write("suite.toml", sandbox.read("suite.toml") + "load-threads = 1");
    assert_eq!(threads("--peer none"), 1);
    assert_eq!(threads("--load-threads 2"), usual);
}
