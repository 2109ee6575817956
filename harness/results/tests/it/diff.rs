use labelmark_results::{Diff, Metric, Results, Round, Row, Status, diff};

use crate::example;

fn after(change: impl FnOnce(&mut Results)) -> Diff {
    let mut changed = example();
    change(&mut changed);
    diff(&example(), &changed)
}

fn changed(change: impl FnOnce(&mut Results)) -> Vec<String> {
    after(change).changes.into_iter().map(|change| change.what).collect()
}

#[test]
fn any_change_in_an_exact_value_is_reported() {
    assert_eq!(changed(|r| r.rows[1].position_sum = Some(u64::MAX - 1)), ["position_sum"]);
    assert_eq!(changed(|r| r.rows[1].work.as_mut().unwrap().pages += 1), ["pages"]);
    assert_eq!(changed(|r| r.rows[1].status = Status::Wrong), ["status"]);
    assert_eq!(changed(|r| r.rows[3].metrics.clear()), ["false positives"]);
    let wider = |r: &mut Results| r.rows[0].footprint.as_mut().unwrap().label_bits.max += 1;
    assert_eq!(changed(wider), ["label bits max"]);
    assert!(!after(wider).is_identical());
    assert!(after(wider).to_string().contains("build index alpha:k=2: label bits max 40 -> 41"));
}

#[test]
fn what_a_machine_may_change_is_kept_apart() {
    let diff = after(|r| {
        r.environments[0].cpu = "Another".into();
        r.rows[0].peak_bytes = Some(1);
        r.rows[1].status = Status::Timeout;
        r.rows[3].metrics.insert("p99".into(), Metric::measured(1.0, "ns"));
    });
    assert!(diff.is_identical());
    assert_eq!(diff.timeouts.len(), 1);
    assert_eq!(diff.context, ["cpu: Example CPU -> Another"]);
}

/// Two runs of one row: at 41 ns in two rounds, and then with these samples in each of `rounds`.
fn timed(rounds: u32, ns: &[u64]) -> Diff {
    let run = |rounds: u32, ns: &[u64]| {
        let mut results = example();
        results.rows = vec![results.rows.swap_remove(1)];
        results.rows[0].samples = (0..rounds).map(|at| Round::new(at, 1, ns.to_vec())).collect();
        results
    };
    diff(&run(2, &[40, 41, 42]), &run(rounds, ns))
}

#[test]
fn one_round_gives_no_alarm_and_no_interval() {
    let once = timed(1, &[82, 82, 83]);
    let text = once.to_string();
    assert_eq!(once.times, []);
    assert!(text.contains("2.000 (too few samples)") && text.contains("in time: 1.\n"), "{text}");
    assert!(!timed(2, &[82, 82, 83]).to_string().contains("too few"));
}

#[test]
fn times_change_only_beyond_the_noise() {
    let with = |ns: &[u64]| timed(2, ns);
    assert!(with(&[82, 82, 83]).to_string().contains("41.0 ns -> 82.0 ns, 2.00× slower"));
    assert_eq!(with(&[20, 20, 21]).times.len(), 1);
    for small_or_single in [&[43, 43, 43][..], &[82]] {
        assert_eq!(with(small_or_single).times, []);
    }
}

/// A run of so many rows, whose first takes `ns` and the others 1,000, give or take 4%.
fn among(rows: usize, ns: u64) -> Results {
    let mut results = Results::default();
    for case in 0..rows {
        let mut row = Row::new("d", "w", case.to_string(), "s");
        let ns = if case == 0 { ns } else { 1000 };
        let round = |(at, percent)| Round::new(at, 100, vec![ns * percent; 3]);
        row.samples = (0..).zip([96, 100, 104]).map(round).collect();
        results.rows.push(row);
    }
    results
}

#[test]
fn the_more_rows_are_tested_the_clearer_a_change_must_be() {
    let found = |rows, ns| diff(&among(rows, 1000), &among(rows, ns)).times.len();
    assert_eq!([found(1, 1130), found(500, 1130), found(500, 1300)], [1, 0, 1]);
}

#[test]
fn a_busy_machine_raises_no_alarm() {
    let mut busy = among(1, 3000);
    busy.rows[0].busy = true;
    let diff = diff(&among(1, 1000), &busy);
    let text = diff.to_string();
    assert!(diff.times.is_empty() && text.contains("3.000 (busy machine)"), "{text}");
    assert!(!text.contains("Schemes whose"), "{text}");
    busy.rows[0].fail(Status::Timeout, "");
    let text = labelmark_results::diff(&among(1, 1000), &busy).to_string();
    assert!(text.contains("busy a machine to show a change in time: 1."), "{text}");
    assert!(text.ends_with("Changes in time: 0.\n"), "{text}");
}

#[test]
fn documents_are_matched_by_their_hash() {
    let moved = after(|r| {
        r.datasets[0].name = "moved.xml".into();
        r.rows.iter_mut().for_each(|row| row.dataset = "moved.xml".into());
        r.rows.pop();
    });
    assert_eq!((moved.compared, moved.removed.len(), moved.is_identical()), (5, 1, true));
    let other = after(|r| r.datasets[0].hash = "x".into());
    assert_eq!((other.compared, other.is_identical()), (0, false));
    assert!(!after(|r| r.rows.clear()).is_identical());
}
