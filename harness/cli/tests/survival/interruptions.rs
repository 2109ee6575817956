//! However a run is stopped, `--resume` repeats no measurement and loses none.

use std::fs;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use labelmark_results::Row;
use rustix::process::{Pid, Signal, kill_process, kill_process_group};

use crate::faulty::{GATE, HELD};
use crate::sandbox::Sandbox;
use crate::{AS_PROGRAM, sandbox};

crate::tests! {
    kill_9_loses_nothing_and_leaves_no_worker,
    ctrl_c_and_a_request_to_stop_say_how_to_go_on,
    a_full_disk_loses_nothing,
    a_killed_worker_costs_one_row,
    another_suite_dataset_or_build_is_refused,
    a_dataset_that_changes_stops_the_run,
}

const RUN: &str = "run suite.toml --scheme faulty:trap=gate --out out";
const JOURNAL: &str = "out/labelmark-unfinished/journal.jsonl";

fn wait_until(what: &str, condition: impl Fn() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(120), "still waiting until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// The whole lines of the journal after its header.
pub fn journaled(sandbox: &Sandbox) -> Vec<(u32, Row)> {
    let text = sandbox.read(JOURNAL);
    let lines = text.split_inclusive('\n').skip(1).filter(|line| line.ends_with('\n'));
    lines.map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The usual run, held in its fourth case.
fn held_run(sandbox: &Sandbox) -> (Child, Pid) {
    let held = held_run_of(sandbox, RUN);
    assert_eq!(journaled(sandbox).len(), 3);
    held
}

/// A run in a process group of its own, and its worker that is held at the gate.
pub fn held_run_of(sandbox: &Sandbox, arguments: &str) -> (Child, Pid) {
    sandbox.write(GATE, "");
    let mut command = sandbox.command(arguments);
    let run = command.process_group(0).stdout(Stdio::null()).stderr(Stdio::piped()).spawn();
    let held = || fs::read_to_string(sandbox.path(HELD)).is_ok_and(|id| id.ends_with('\n'));
    wait_until("a worker is held", held);
    (run.unwrap(), Pid::from_raw(sandbox.read(HELD).trim().parse().unwrap()).unwrap())
}

fn killed_run() -> Sandbox {
    let sandbox = sandbox();
    let (mut run, _) = held_run(&sandbox);
    kill_process_group(Pid::from_child(&run), Signal::KILL).unwrap();
    run.wait().unwrap();
    sandbox
}

fn resume(sandbox: &Sandbox, arguments: &str) {
    let kept = journaled(sandbox);
    assert!(!kept.is_empty());
    let _ = fs::remove_file(sandbox.path(GATE));
    sandbox.ok(arguments);
    let rows = sandbox.results("out").rows;
    assert_eq!(rows.len(), 5);
    for row in &rows {
        let rounds: Vec<_> =
            row.samples.iter().map(|round| (round.round, round.ns.len())).collect();
        assert_eq!(rounds, [(0, 2), (1, 2)], "{row:?}");
    }
    for (round, before) in kept {
        let after = rows.iter().find(|row| row.key() == before.key()).unwrap();
        assert_eq!(after.samples[round as usize], before.samples[0]);
    }
    assert!(!sandbox.path("out/labelmark-unfinished").exists());
}

fn has_ended(process: Pid) -> bool {
    // An orphan stays a zombie where nothing reaps it.
    let state = fs::read_to_string(format!("/proc/{}/stat", process.as_raw_nonzero()));
    rustix::process::test_kill_process(process).is_err() || state.is_ok_and(|s| s.contains(") Z "))
}

fn kill_9_loses_nothing_and_leaves_no_worker() {
    let sandbox = sandbox();
    let (mut run, worker) = held_run(&sandbox);
    sandbox.refuses("run --resume --out out", &["another run"]);
    run.kill().unwrap();
    run.wait().unwrap();
    wait_until("the worker has ended", || has_ended(worker));
    sandbox.refuses(RUN, &["unfinished", "--resume"]);
    sandbox.refuses("report out", &["unfinished", "--resume"]);
    resume(&sandbox, "run --resume --out out");
}

fn ctrl_c_and_a_request_to_stop_say_how_to_go_on() {
    // A terminal signals the workers too; `kill` does not.
    let senders: [fn(Pid, Signal) -> _; 2] = [kill_process_group, kill_process];
    for (send, signal) in senders.into_iter().zip([Signal::INT, Signal::TERM]) {
        let sandbox = sandbox();
        let (run, worker) = held_run(&sandbox);
        send(Pid::from_child(&run), signal).unwrap();
        let output = run.wait_with_output().unwrap();
        assert_eq!(output.status.signal(), Some(signal.as_raw()));
        assert!(String::from_utf8_lossy(&output.stderr).contains("--resume --out out"));
        assert!(has_ended(worker) && !sandbox.path("out/labelmark-unfinished/scratch").exists());
        resume(&sandbox, &format!("{RUN} --resume"));
    }
}

fn a_full_disk_loses_nothing() {
    // A quota on file size cuts a write short as a full disk does, and needs no privileges.
    let blocks = killed_run().read(JOURNAL).len().div_ceil(512);
    let sandbox = sandbox();
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(format!("ulimit -f {blocks}; exec \"$0\" {RUN}"));
    shell.arg(std::env::current_exe().unwrap()).env(AS_PROGRAM, "1").current_dir(sandbox.path(""));
    let output = shell.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{message}");
    assert!(message.contains("cannot write") && message.contains("--resume"), "{message}");
    resume(&sandbox, "run --resume --out out");
}

fn a_killed_worker_costs_one_row() {
    let sandbox = sandbox();
    let (mut run, worker) = held_run(&sandbox);
    kill_process(worker, Signal::KILL).unwrap();
    assert_eq!(run.wait().unwrap().code(), Some(4));
    let rows = sandbox.results("out").rows;
    let failed: Vec<_> = rows.iter().filter(|row| row.timing().is_none()).collect();
    assert!(matches!(failed[..], [row] if row.message.as_ref().unwrap().contains("killed")));
}

fn another_suite_dataset_or_build_is_refused() {
    let sandbox = killed_run();
    let again = "run --resume --out out";
    sandbox.refuses(&format!("{again} --samples 5"), &["another suite", "samples"]);
    sandbox.refuses(&format!("{again} --shard 1/2"), &["the whole suite"]);

    let document = sandbox.read("trap.xml");
    sandbox.write("trap.xml", document.replace("<a/>", "<c/>"));
    sandbox.refuses(again, &["trap.xml", "changed"]);
    sandbox.write("trap.xml", document);

    let journal = sandbox.read(JOURNAL);
    sandbox.write(JOURNAL, journal.replacen("\"executable\":\"", "\"executable\":\"0", 1));
    sandbox.refuses(again, &["another build"]);
    sandbox.write(JOURNAL, journal);
    resume(&sandbox, again);
}

fn a_dataset_that_changes_stops_the_run() {
    let sandbox = sandbox();
    let (run, _) = held_run(&sandbox);
    sandbox.write("trap.xml", "<r/>");
    fs::remove_file(sandbox.path(GATE)).unwrap();
    let output = run.wait_with_output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("changed during the run"));
    assert!(journaled(&sandbox).iter().all(|(_, row)| row.timing().is_some()));
}
