//! Tables of published beside measured.

use labelmark_report::distinct;
use labelmark_report::table::{Cell, Table, Tone};
use labelmark_results::Status;

use crate::format::{Grid, Line, Lines, Published};
use crate::ground::FALLBACK_NOTE;
use crate::quantity::{Combine, Quantity, published};
use crate::view::{Missing, View};

/// Without a view, the experiment was not run and the published figures stand alone.
pub(crate) fn table(grid: &Grid, view: Option<&View>) -> Table {
    let lines = |lines: &Lines| match (view, lines) {
        (Some(view), _) => view.lines(lines, &[&grid.select]),
        (None, Lines::Listed(lines)) => lines.clone(),
        (None, Lines::Each(_)) => Vec::new(),
    };
    let (rows, columns) = (lines(&grid.rows), lines(&grid.columns));
    let in_paper = |index: usize| {
        let given =
            |figure: &Published| !matches!(figure, Published::Words(words) if words.is_empty());
        rows.iter().any(|row| row.published.get(index).is_some_and(given))
    };

    let mut names = vec![if let Lines::Each(by) = grid.rows { by.name() } else { String::new() }];
    for (index, Line { label, .. }) in columns.iter().enumerate() {
        names.extend(in_paper(index).then(|| format!("{label}, published")));
        names.extend(
            view.map(|_| if in_paper(index) { format!("{label}, here") } else { label.clone() }),
        );
    }
    let (mut cells, mut means) = (Vec::new(), Vec::new());
    let mut any_fallback = false;
    let mut unmatched = vec![Vec::new(); columns.len()];
    for row in &rows {
        let mut line = vec![Cell::from(&row.label)];
        for (index, column) in columns.iter().enumerate() {
            let selects = [&grid.select, &row.select, &column.select];
            let measured = view.map(|view| view.read(&selects));
            if in_paper(index) {
                let unit = [column, row].iter().find_map(|line| line.published_unit.as_ref());
                let unit = unit.or(grid.published_unit.as_ref()).map_or("", String::as_str);
                line.push(published_cell(row.published.get(index), unit));
            }
            match (&measured, view) {
                (Some(Ok(quantity)), Some(view))
                    if view.rows(&selects).len() > 1 && !View::measure(&selects).is_index() =>
                {
                    let combine = selects.iter().rev().find_map(|select| select.combine);
                    let is_quotient = View::measure(&selects).is_quotient();
                    means.extend(several(combine, quantity).map(|mean| match is_quotient {
                        true => format!("the ratio of their {mean}s"),
                        false => format!("their {mean}"),
                    }));
                }
                (Some(Err(Missing::Unmatched(cause))), _) => unmatched[index].push(cause.clone()),
                _ => {}
            }
            let is_cost = !View::measure(&selects).is_outcome();
            let rows = view.filter(|_| is_cost).map(|view| view.rows(&selects)).unwrap_or_default();
            let leans =
                matches!(measured, Some(Ok(_))) && rows.iter().any(|row| row.used_fallback());
            any_fallback |= leans;
            line.extend(measured.map(|value| measured_cell(value, if leans { " †" } else { "" })));
        }
        cells.push(line);
    }
    // A single cell may well have no measurement, such as that of a peer that is not installed.
    for (column, causes) in columns.iter().zip(unmatched) {
        if let Some(view) = view.filter(|_| !rows.is_empty() && causes.len() == rows.len()) {
            view.fault(&format!("{}, column {}", grid.title, column.label), &causes[0]);
        }
    }
    if let Some(view) = view.filter(|_| rows.is_empty() || columns.is_empty()) {
        view.fault(&grid.title, "no measurement matches");
    }

    let mut note = grid.note.trim().to_owned();
    if !means.is_empty() {
        note += &format!(" Over several measurements, a cell is {}.", distinct(means).join(" or "));
    }
    note.extend(any_fallback.then(|| format!(" {FALLBACK_NOTE}")));
    let shown = names.len() > 1;
    let mut table = Table::new(&grid.title, names).note(note.trim());
    cells.into_iter().filter(|_| shown).for_each(|line| table.push(line));
    table
}

fn several(combine: Option<Combine>, quantity: &Quantity) -> Option<&'static str> {
    Some(match combine {
        _ if quantity.is_capability() => return None,
        None if quantity.unit == "ns" => "geometric mean",
        Some(Combine::Geomean) => "geometric mean",
        None | Some(Combine::Mean) => "mean",
        Some(Combine::Sum) => "sum",
        Some(Combine::Min) => "minimum",
        Some(Combine::Max) => "maximum",
    })
}

fn published_cell(figure: Option<&Published>, unit: &str) -> Cell {
    let cell = match figure {
        Some(Published::Number(value)) => measured_cell(Ok(published(*value, unit)), ""),
        Some(Published::Words(words)) => words.into(),
        None => Cell::default(),
    };
    cell.tone(Tone::Muted)
}

fn measured_cell(measured: Result<Quantity, Missing>, mark: &str) -> Cell {
    match measured {
        Ok(quantity) if quantity.is_capability() => quantity.to_string().into(),
        Ok(quantity) => Cell::shown(quantity.estimate.value, format!("{quantity}{mark}")),
        Err(Missing::Failed(status, reason)) => {
            let tone = if status == Status::Unsupported { Tone::Muted } else { Tone::Bad };
            Cell::from(status.name()).tone(tone).hint(reason)
        }
        Err(missing) => Cell::from("–").tone(Tone::Muted).hint(missing.reason()),
    }
}
