//! `run`, and what becomes of its folder.

use std::fs;

use labelmark_results::{Row, Status};

use crate::sandbox::Sandbox;
use crate::scheme;

/// A short run of two queries.
pub fn short_run(sandbox: &Sandbox) -> String {
    sandbox.write("q.tsv", "titles\t//title\nids\tcount(//@id)\n");
    format!("run --data books.xml --queries q.tsv --scheme {} --samples 2", scheme())
}

#[test]
fn every_scheme_answers_xpathmark_and_the_folder_has_every_report() {
    let sandbox = Sandbox::new();
    sandbox.ok("run --data xmark:0.001 --workload build --workload xpathmark --samples 1");
    let results = sandbox.results("labelmark-results");
    let schemes = labelmark::Catalog::builtin().descriptions().count();
    assert_eq!(results.rows.len(), schemes * (2 + 85));
    let failed: Vec<_> = results.rows.iter().filter(|row| row.median_ns().is_none()).collect();
    assert!(failed.is_empty(), "{failed:#?}");
    for row in results.rows.iter().filter(|row| row.case == "index") {
        assert!(row.footprint.is_some() && row.metrics.contains_key("allocated bytes"));
    }
    let files = |name: &str| fs::read_dir(sandbox.path("labelmark-results").join(name)).unwrap();
    assert_eq!(files("xpathmark").filter(|f| is_xml(f.as_ref().unwrap())).count(), schemes);
    assert!(files("plots").count() > 0 && sandbox.path("labelmark-results/index.html").exists());
    assert!(!sandbox.path("labelmark-results/labelmark-unfinished").exists());
}

fn is_xml(file: &fs::DirEntry) -> bool {
    file.path().extension().is_some_and(|extension| extension == "xml")
}

#[test]
fn own_queries_run_alone_with_exactly_the_samples_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!(
        "{} --out out",
        short_run(&sandbox).replace("samples 2", "samples 7 --rounds 3")
    ));
    let [titles, ids]: [Row; 2] = sandbox.results("out").rows.try_into().unwrap();
    assert_eq!(
        (titles.status, titles.results, titles.position_sum),
        (Status::Ok, Some(2), Some(12))
    );
    assert_eq!((ids.results, ids.notes["value"].as_str()), (None, "2"));
    let rounds: Vec<_> = titles.samples.iter().map(|round| round.ns.len()).collect();
    assert_eq!(rounds, [3, 2, 2]);
    assert!(titles.work.is_some());
    assert_eq!(titles.peak_bytes.is_some(), cfg!(target_os = "linux"));
    let csv = sandbox.read("out/measurements.csv");
    assert!(csv.starts_with("dataset,workload,case,scheme,status,results,position_sum,median_ns"));
}

#[test]
fn results_are_never_overwritten_unasked() {
    let sandbox = Sandbox::new();
    let run = short_run(&sandbox);
    sandbox.ok(&run);
    let first = sandbox.read("labelmark-results/results.json");
    sandbox.ok(&run);
    assert!(sandbox.path("labelmark-results-2/results.json").exists());
    sandbox.refuses(&format!("{run} --out labelmark-results"), &["exists", "--force"]);
    sandbox.ok("run --resume --out labelmark-results");
    assert_eq!(sandbox.read("labelmark-results/results.json"), first);

    sandbox.write("labelmark-results/plots/mine.txt", "kept");
    sandbox.ok(&format!("{run} --force"));
    assert_ne!(sandbox.read("labelmark-results/results.json"), first);
    assert_eq!(sandbox.read("labelmark-results/plots/mine.txt"), "kept");
}

#[test]
fn a_dry_run_lists_the_rows_and_writes_nothing() {
    let sandbox = Sandbox::new();
    let listed = sandbox.ok(&format!("{} --dry-run", short_run(&sandbox)));
    let row = |case| format!("books.xml\tqueries\t{case}\t{}\n", scheme());
    assert_eq!(listed, row("titles") + &row("ids"));
    assert!(!sandbox.path("labelmark-results").exists());
}

#[test]
fn a_recorded_run_repeats_without_its_query_file_but_not_on_other_data() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} --seed 5 --out first", short_run(&sandbox)));
    fs::remove_file(sandbox.path("q.tsv")).unwrap();
    sandbox.ok("run --from first --out second");
    let (first, second) = (sandbox.results("first"), sandbox.results("second"));
    assert_eq!((&first.suite, first.seeds["suite"]), (&second.suite, 5));
    sandbox.ok("diff first second");

    sandbox.write("books.xml", "<shelf/>");
    sandbox.refuses("run --from first --out third", &["books.xml", "changed"]);
}

#[test]
fn results_say_what_measured_them() {
    let sandbox = Sandbox::new();
    sandbox.write("books.xml", "<a/>");
    sandbox.ok(&format!("{} --out out", short_run(&sandbox)));
    let results = sandbox.results("out");
    let environment = &results.environments[0];
    assert_eq!(environment.build.version, env!("CARGO_PKG_VERSION"));
    assert!(environment.build.compiler.starts_with("rustc "));
    assert!(environment.build.flags.contains("opt-level"));
    assert!(!environment.cpu.is_empty() && !environment.os.is_empty() && environment.cores > 0);
    assert_eq!(environment.command[..3], ["labelmark", "run", "--data"]);
    // As `sha256sum` prints it.
    let hash = "29114363f749a0226b6988dda3ca2492a954117ab6b5f382706c20300dabc079";
    assert_eq!(results.datasets[0].hash, hash);
}

#[test]
fn report_redraws_the_same_bytes_from_the_result_file_alone() {
    let sandbox = Sandbox::new();
    let summary = sandbox.ok(&format!("{} --out out", short_run(&sandbox)));
    sandbox.write("copy/results.json", sandbox.read("out/results.json"));
    assert_eq!(sandbox.ok("report copy"), summary);
    for file in sandbox.read("out/.report-files").lines() {
        assert_eq!(sandbox.read(&format!("copy/{file}")), sandbox.read(&format!("out/{file}")));
    }
}

#[test]
fn diff_fails_on_a_changed_answer() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{} --out out", short_run(&sandbox)));
    let mut results = sandbox.results("out");
    results.rows[0].position_sum = Some(13);
    results.write(sandbox.path("changed")).unwrap();
    assert!(sandbox.exits(3, "diff out changed").0.contains("titles"));
}
