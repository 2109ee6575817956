//! Rivals take turns, and a run notices when it is not alone.

use std::sync::atomic::{AtomicBool, Ordering};
use std::{hint, thread};

use crate::interruptions::{held_run_of, journaled};
use crate::sandbox;

crate::tests! {
    rivals_take_turns_case_by_case,
    groups_take_turns_among_themselves,
    a_rival_that_waits_long_is_not_out_of_time,
    a_case_stops_once_it_is_precise_or_time_is_up,
    #[cfg(target_os = "linux")]
    a_busy_machine_leaves_the_order_undecided,
}

const RIVALS: &str = "--scheme faulty:trap=gate --scheme faulty --workload queries --out out";

/// The cases that two rivals had done when one of them reached the trap in the second.
fn done_before_the_trap(setting: &str, seed: u32) -> Vec<String> {
    let sandbox = sandbox();
    sandbox.write("suite.toml", format!("{setting}\n{}", sandbox.read("suite.toml")));
    let (mut run, _) = held_run_of(&sandbox, &format!("run suite.toml {RIVALS} --seed {seed}"));
    let done = journaled(&sandbox).into_iter().map(|(_, row)| row.case).collect();
    run.kill().unwrap();
    run.wait().unwrap();
    done
}

fn rivals_take_turns_case_by_case() {
    for seed in 1..=4 {
        let done = done_before_the_trap("", seed);
        assert!(done == ["before", "before"] || done == ["before", "before", "trap"], "{done:?}");
    }
}

fn groups_take_turns_among_themselves() {
    let done = done_before_the_trap("live-workers = 1", 1);
    assert!(done == ["before"] || done == ["before", "trap", "after", "before"], "{done:?}");
}

fn a_rival_that_waits_long_is_not_out_of_time() {
    let sandbox = sandbox();
    let rivals = RIVALS.replace("gate", "hang");
    sandbox.ok(&format!("run suite.toml {rivals} --timeout 1"));
    let rows = sandbox.results("out").rows;
    let failed = rows.iter().filter(|row| row.samples.len() != 2 || row.kernel_ns.len() != 2);
    let failed: Vec<_> = failed.map(|row| (&*row.scheme, &*row.case)).collect();
    assert_eq!(failed, [("faulty:trap=hang", "trap")]);
}

fn a_case_stops_once_it_is_precise_or_time_is_up() {
    let rounds = |setting: &str| {
        let sandbox = sandbox();
        let suite = "data = 'trap.xml'\nworkloads = 'queries'\nqueries.file = 'q.tsv'\n\
                     schemes = ['faulty', 'faulty:trap=none', 'faulty:trap=gate', 'faulty:build=gate']";
        sandbox.write("suite.toml", format!("{suite}\nrounds = 8\nsamples = 40\n{setting}"));
        sandbox.ok("run suite.toml --out out");
        Vec::from_iter(sandbox.results("out").rows.iter().map(|row| row.samples.len()))
    };
    assert_eq!(rounds("precision = 1e-9"), [8; 12]);
    assert_eq!(rounds("run-budget = 1e-6"), [4; 12]);
    let loose = rounds("precision = 0.99");
    let together = loose.chunks(4).all(|case| case == [case[0]; 4] && case[0] >= 4);
    assert!(together && loose.iter().any(|&rounds| rounds < 8), "{loose:?}");
}

#[cfg(target_os = "linux")]
fn a_busy_machine_leaves_the_order_undecided() {
    let (sandbox, done) = (sandbox(), AtomicBool::new(false));
    let run = format!("run --data xmark:0.002 --queries q.tsv {RIVALS} --samples 30 --rounds 3");
    let output = thread::scope(|scope| {
        for _ in 0..2 * thread::available_parallelism().unwrap().get() {
            scope.spawn(|| {
                while !done.load(Ordering::Relaxed) {
                    hint::spin_loop()
                }
            });
        }
        let output = sandbox.command(&run).output();
        done.store(true, Ordering::Relaxed);
        output.unwrap()
    });
    assert!(String::from_utf8_lossy(&output.stdout).contains("the order is undecided"));
    assert!(sandbox.results("out").rows.iter().all(|row| row.busy));
}
