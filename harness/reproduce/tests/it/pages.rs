use std::collections::BTreeMap;

use labelmark_reproduce::{Outcome, Paper, Plan, Scale, Verdict, overview};
use labelmark_results::{Results, Status};

use crate::{outcome, paper, row, text};

const TABLE: &str = r#"
    [[experiment.table]]
    title = "Table 1"
    published_unit = "ms"
    columns = [{ scheme = "a" }, { scheme = "b" }]
    rows = [{ case = "q1", published = [1500, ""] }, { case = "q2", published = ["> 8 days", ""] }]
    [[experiment.claim]]
    text = "a wins"
    source = "Table 1"
    select.case = "q1"
    check.order = [{ scheme = "a" }, { scheme = "b" }]"#;

#[test]
fn published_stands_beside_measured_and_the_stand_in_is_named() {
    let mut rows = vec![row(1, "q1", "a", 20), row(1, "q1", "b", 30), row(1, "q2", "a", 1)];
    rows[2].fail(Status::Wrong, "");
    let outcome = outcome(TABLE, rows);
    assert_eq!(outcome.wrong, 1);
    let files = outcome.files();
    let page = files.get("README.md").unwrap();
    for line in [
        "|  | a, published | a, here | b |",
        "| q1 | 1.50 s | 20.0 ns | 30.0 ns |",
        "| q2 | &gt; 8 days | wrong | – |",
        "| the paper's documents | d1 (1.00 kB), d10 (10.0 kB), d100 (100 kB) | a generated stand-in |",
        "Wrong answers: 1.",
    ] {
        assert!(page.contains(line), "{line} is not in {page}");
    }
    assert!(overview(&[outcome]).get("README.md").unwrap().contains("| p | 1 | 0 | 0 |"));
}

#[test]
fn a_figure_has_the_published_curve_and_a_twin_for_each_measure_beside() {
    let figure = r#"
        [[experiment.figure]]
        title = "Fig. 1"
        x = "document size"
        beside = "results"
        published_x = [1e6]
        series = [{ scheme = "a", published = [2], published_unit = "s" }]"#;
    let mut rows = vec![row(1, "q", "a", 20), row(10, "q", "a", 30)];
    rows.iter_mut().for_each(|row| row.results = Some(7));
    let files = outcome(figure, rows).files();
    let times = files.get("plots/fig-1-time.csv").unwrap();
    assert!(
        times.contains("published,a,1000000,2000000000")
            && times.contains("measured here,a,10000,30,")
    );
    assert!(files.get("plots/fig-1-results.csv").unwrap().ends_with("a,1000,7\na,10000,7\n"));
}

#[test]
fn without_its_data_an_experiment_shows_the_published_figures_alone() {
    let paper = Paper::parse("p", &text(TABLE).replace("quick = ", "# ")).unwrap();
    let plan = Plan::new(&paper, Scale::Quick, &[]);
    assert!(plan.jobs(&paper).is_empty());
    let outcome = Outcome::new(&paper, &plan, &BTreeMap::new());
    assert_eq!(outcome.findings[0].verdict, Verdict::Untested);
    assert!(outcome.findings[0].evidence.contains("--data"));
    assert!(outcome.files().get("README.md").unwrap().contains("| q1 | 1.50 s |\n"));
}

#[test]
fn a_folder_is_judged_as_its_runs_were() {
    let (paper, folder) = (paper(TABLE), tempfile::tempdir().unwrap());
    assert!(Outcome::read(&paper, folder.path()).unwrap().is_none());
    let (plan, mut results) = (Plan::new(&paper, Scale::Quick, &[]), Results::default());
    results.rows = vec![row(1, "q1", "a", 20), row(1, "q1", "b", 30)];
    plan.write(folder.path()).unwrap();
    results.write(folder.path().join("e")).unwrap();
    let read = Outcome::read(&paper, folder.path()).unwrap().unwrap();
    assert_eq!(read.files(), Outcome::new(&paper, &plan, &[("e".into(), results)].into()).files());
    assert_eq!(read.count(Verdict::Holds), 1);
}

#[test]
fn a_verdict_names_its_documents_and_fallbacks() {
    let mut rows = vec![row(1, "q1", "a", 20), row(1, "q1", "b", 30)];
    rows[0].work = Some([0, 0, 0, 0, 2].into());
    let outcome = outcome(TABLE, rows);
    let files = outcome.files();
    let page = files.get("README.md").unwrap();
    assert!(page.contains("d1 (1.00 kB), in memory. † Fallbacks: a in 1 of 1 cases."), "{page}");
    assert!(page.contains("| 20.0 ns † | 30.0 ns |"), "{page}");
    assert!(overview(&[outcome]).get("README.md").unwrap().contains("| holds | a wins † |"));
}

#[test]
fn a_check_that_changes_after_the_run_is_marked_and_needs_a_reason() {
    let (before, folder) = (paper(TABLE), tempfile::tempdir().unwrap());
    let mut results = Results::default();
    results.rows = vec![row(1, "q1", "a", 20), row(1, "q1", "b", 30)];
    Plan::new(&before, Scale::Quick, &[]).write(folder.path()).unwrap();
    results.write(folder.path().join("e")).unwrap();
    let redrawn = |text: &str| {
        let outcome = Outcome::read(&paper(text), folder.path()).unwrap().unwrap();
        (outcome.findings[0].criterion.starts_with("Set after the run"), outcome.faults.len())
    };
    let changed = TABLE.replace(r#"select.case = "q1""#, r#"select.case = "q*""#);
    assert_eq!(redrawn(&TABLE.replace("a wins", "a is faster")), (false, 0));
    assert_eq!(redrawn(&changed), (true, 1));
    assert_eq!(redrawn(&format!("{changed}\nrevised = 'Table 1 has both.'")), (true, 0));
}
