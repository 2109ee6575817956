use labelmark_report::render;
use labelmark_results::{Metric, Results, Round, Status};

use crate::{example, find, row, with_rows};

fn assert_says(results: &Results, path: &str, parts: &[&str]) {
    let files = render(results);
    let text = files.get(path).unwrap_or_else(|| panic!("no {path}"));
    parts.iter().for_each(|part| assert!(text.contains(part), "{part} is not in {text}"));
}

#[test]
fn it_opens_with_the_fastest_scheme_and_its_cost() {
    assert_says(
        &example(""),
        "summary.md",
        &[
            "For xpathmark on d10, s1 is the fastest of 4",
            "Its index takes 60.0 kB and is built in 10.0 ms.",
            "The smallest ranked index is that of s3: 20.0 kB, for 3.00× the time.",
        ],
    );
}

#[test]
fn the_heat_map_marks_fallbacks_noise_and_failures() {
    let mut results = example("");
    find(&mut results, "d10", "Q1", "s2").work = Some([0, 0, 0, 0, 1].into());
    find(&mut results, "d10", "Q1", "s3").samples =
        vec![Round::new(0, 1, vec![10_000, 30_000, 90_000])];
    find(&mut results, "d10", "Q1", "peer").fail(Status::Timeout, "");
    assert_says(&results, "index.html", &[">20.0 µs†", ">~30.0 µs", "class=\"bad\">timeout"]);
}

#[test]
fn fallbacks_show_wherever_the_rank_does() {
    let mut results = example("");
    for case in ["Q1", "Q2", "Q3"] {
        find(&mut results, "d10", case, "s1").work = Some([0, 0, 0, 0, 9].into());
    }
    let headline = "In 3 of 12 queries it leaned on a structure or an algorithm that its paper \
        lacks (†). The fastest that never did is s2, at 2.00× the time.";
    assert_says(&results, "summary.md", &[headline]);
    assert!(labelmark_report::summary(&results).contains("3 of 12"));
    for table in ["ranking-xpathmark-on-d10", "speed-up-over-outside-engines-xpathmark-on-d10"] {
        assert_says(&results, &format!("tables/{table}.md"), &["| 3 of 12 |"]);
    }
    for plot in ["ranking-xpathmark-on-d10", "size-against-speed-xpathmark-on-d10"] {
        assert_says(&results, &format!("plots/{plot}.svg"), &["s1 †3/12"]);
    }
}

#[test]
fn empty_answers_make_no_leader_in_any_workload() {
    let mut results = example("");
    results.rows.iter_mut().for_each(|row| row.results = Some(0));
    assert_says(&results, "summary.md", &["For xpathmark on d10 there is no leader"]);

    let times =
        [("some", "a", 10, 1), ("some", "b", 20, 1), ("none", "a", 900, 0), ("none", "b", 1, 0)];
    let results = with_rows(times.map(|(case, scheme, ns, answer)| {
        let mut row = row("d", "twigs", case, scheme, ns);
        row.results = Some(answer);
        row
    }));
    assert_says(&results, "tables/ranking-twigs.md", &["| 1 | a |", "1 with an empty answer"]);
}

#[test]
fn a_table_keeps_its_note_in_print_and_has_a_csv() {
    let (results, stem) = (example(""), "tables/ranking-xpathmark-on-d10");
    assert_says(&results, &format!("{stem}.csv"), &["rank,scheme,time ratio", ",s2,2,"]);
    let files = render(&results);
    let latex = files.get(&format!("{stem}.tex")).unwrap();
    let mut printed = latex.lines().filter(|line| !line.starts_with('%'));
    assert!(printed.any(|line| line.contains("Geometric means over 12 of 12 cases")), "{latex}");
}

#[test]
fn an_index_pays_once_the_savings_reach_its_cost() {
    // s1 spends 10 ms more than the peer on d10, and saves 1 ms on all but one query.
    let mut results = example("");
    let pay_off = "tables/queries-until-an-index-pays-for-itself-xpathmark-on-d10.md";
    assert_says(&results, pay_off, &["| s1 | 110 ms | 10 (6) |", "may have loaded on two"]);
    for row in results.rows.iter_mut().filter(|row| row.case == "load" && row.scheme != "peer") {
        row.metrics.insert("threads".into(), Metric::count(1));
    }
    assert_says(&results, pay_off, &["loaded on one thread"]);
    for row in
        results.rows.iter_mut().filter(|row| row.scheme == "s2" && row.workload == "xpathmark")
    {
        row.samples = vec![Round::new(0, 1, vec![1_000_000_000])];
    }
    assert_says(&results, pay_off, &["| s2 | 120 ms | never (never) |"]);
    assert_says(
        &results,
        "tables/speed-up-over-outside-engines-xpathmark-on-d10.md",
        &["× | 0/12 |", "× | 12/12 |"],
    );
}

#[test]
fn growth_beyond_input_and_output_is_marked() {
    let (mut results, path) =
        (example(""), "tables/scalability-factors-xpathmark-from-d1-to-d10.md");
    assert_says(
        &results,
        path,
        &[
            "| build: index size | 0.10 | 1.00 |",
            "| Q1 | 0.10 | 1.00 |",
            r"| Q12 | 0.10 | \!10.00 |",
        ],
    );
    for row in results.rows.iter_mut().filter(|row| row.case == "Q12" && row.dataset == "d10") {
        row.results = Some(100);
    }
    assert_says(&results, path, &["| Q12 | 10.00 | 10.00 |"]);
}

#[test]
fn a_failure_is_no_point_of_a_curve() {
    let mut results = example("");
    find(&mut results, "d10", "Q12", "s3").fail(Status::Timeout, "");
    assert_says(
        &results,
        "plots/xpathmark-on-d-time-against-size.csv",
        &["s3,10000000,,,,timeout"],
    );
}
