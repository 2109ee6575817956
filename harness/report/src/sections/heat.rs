//! The heat map of scheme by case.

use labelmark_results::{Row, Status, units};

use super::charts::label;
use crate::model::run::{Case, Run};
use crate::table::{Cell, Table, Tone};

/// The ratios to the fastest at which the shade darkens.
const STEPS: [f64; 6] = [1.1, 2.0, 4.0, 10.0, 30.0, 100.0];

pub(super) fn map<'a>(run: &Run<'a>, title: &str, cases: &[&Case<'a>]) -> Table {
    let contenders = run.contenders_in(cases);
    let columns =
        ["case", "results"].into_iter().chain(contenders.iter().copied()).chain(["query"]);
    let mut table = Table::new(format!("Heat map: {title}"), columns).note(
        "Median times. The shade darkens at 1.1, 2, 4, 10, 30 and 100 times the fastest of the row. \
         † answered partly by fallback, not by the scheme's own structures; ‡ rebuilt; ~ noisy.",
    );
    for case in cases {
        let best = case.rows().filter_map(Row::median_ns).fold(f64::INFINITY, f64::min);
        let query = case.head.query.as_deref().unwrap_or("");
        let results = case.head.results.filter(|_| case.head.status == Status::Ok);
        let first = [
            Cell::from(label(case, cases)).hint(query),
            Cell::quantity(results.map(|n| n as f64), ""),
        ];
        let times = contenders
            .iter()
            .map(|name| case.row(name).map_or(Cell::default(), |row| cell(row, best)));
        let query = Cell::from(crate::escape::shortened(query, 46)).hint(query);
        table.push(first.into_iter().chain(times).chain([query]));
    }
    table.without_empty_columns()
}

fn cell(row: &Row, best: f64) -> Cell {
    let Some(ns) = row.median_ns() else {
        let tone = if matches!(row.status, Status::Ok | Status::Unsupported) {
            Tone::Muted
        } else {
            Tone::Bad
        };
        return Cell::from(row.status.name()).tone(tone).hint(row.message.as_deref().unwrap_or(""));
    };
    let mark = |applies: bool, mark| if applies { mark } else { "" };
    let text = [
        mark(row.noise().is_noisy(), "~"),
        &units::time(ns),
        mark(row.used_fallback(), "†"),
        mark(row.was_rebuilt(), "‡"),
    ];
    let step = STEPS.iter().filter(|step| ns > best * **step).count();
    Cell::shown(ns, text.concat()).tone(Tone::Heat(step as u8))
}
