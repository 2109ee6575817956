use std::fs;

use labelmark_report::{render, summary, write};
use labelmark_results::{Metric, Results, Round, Status};

use crate::{example, find};

#[test]
fn the_result_file_alone_gives_the_same_bytes() {
    let results = example("");
    let mut reread = Results::from_json(&results.to_json()).unwrap();
    reread.rows.reverse();
    assert!(render(&reread) == render(&results));
}

#[test]
fn measurements_start_with_the_fixed_columns_and_a_failure_has_no_time() {
    let mut results = example("");
    find(&mut results, "d1", "Q1", "s1").position_sum = Some(u64::MAX);
    find(&mut results, "d1", "Q1", "s2").fail(Status::Wrong, "");
    let files = render(&results);
    let lines: Vec<_> = files.get("measurements.csv").unwrap().lines().collect();
    assert_eq!(lines.len(), results.rows.len() + 1);
    assert!(
        lines[0].starts_with("dataset,workload,case,scheme,status,results,position_sum,median_ns,")
    );
    assert!(
        lines[1].starts_with("d1,xpathmark,Q1,s1,ok,1,18446744073709551615,1000,1000,1000,0.5,6,")
    );
    assert!(lines[2].starts_with("d1,xpathmark,Q1,s2,wrong,1,7,,"));
}

#[test]
fn every_plot_has_its_numbers_and_every_link_a_file() {
    let files = render(&example(""));
    let plots: Vec<_> = files.iter().filter_map(|(path, _)| path.strip_suffix(".svg")).collect();
    assert!(
        plots.len() > 10 && plots.iter().all(|stem| files.get(&format!("{stem}.csv")).is_some())
    );
    let html = files.get("index.html").unwrap();
    for link in html.split(" href=\"").skip(1).map(|rest| rest.split('"').next().unwrap()) {
        assert!(link.starts_with('#') || link == "data:," || files.get(link).is_some(), "{link}");
    }
    assert!(!html.contains(" src="));
}

#[test]
fn a_redraw_removes_its_own_stale_files_and_no_others() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    write(&example(""), folder.path()).unwrap();
    for name in ["plots/mine.svg", "notes.txt"] {
        fs::write(path(name), "").unwrap();
    }
    let listed = fs::read_to_string(path(".report-files")).unwrap();
    fs::write(path(".report-files"), listed + "notes.txt\nplots/../notes.txt\n").unwrap();
    assert!(path("xpathmark/s1.xml").exists());
    write(&Results::default(), folder.path()).unwrap();
    assert_eq!(
        ["xpathmark/s1.xml", "plots/mine.svg", "notes.txt"].map(|name| path(name).exists()),
        [false, true, true]
    );
}

#[test]
fn odd_results_still_give_a_report() {
    let changes: [fn(&mut Results); 7] = [
        |results| results.rows.iter_mut().for_each(|row| row.fail(Status::Error, "")),
        |results| results.rows.iter_mut().for_each(|row| row.samples.clear()),
        |results| {
            results.rows.iter_mut().for_each(|row| row.samples = vec![Round::new(0, 1, vec![0])])
        },
        |results| {
            results
                .rows
                .iter_mut()
                .for_each(|row| row.samples = vec![Round::new(0, 1, vec![u64::MAX])])
        },
        |results| results.datasets.iter_mut().for_each(|dataset| dataset.bytes = 0),
        |results| (results.datasets, results.contenders) = Default::default(),
        |results| {
            for (row, value) in
                results.rows.iter_mut().zip([f64::NAN, -1e308, 1e308, 1e-320].iter().cycle())
            {
                row.metrics.insert("odd".into(), Metric::exact(*value, ""));
            }
        },
    ];
    for (index, change) in changes.into_iter().enumerate() {
        let mut results = example("");
        change(&mut results);
        assert!(summary(&results).contains("Rows measured"));
        for (path, text) in render(&results).iter() {
            assert!(
                !text.contains("NaN") && !text.contains(">inf") && !text.contains(" inf "),
                "change {index}: {path}"
            );
        }
    }
}
