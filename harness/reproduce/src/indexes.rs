//! XPathMark's indexes, as measures of any set of rows.

use labelmark_report::distinct;
use labelmark_results::{Dataset, Row, Status};

use crate::quantity::{Combine, Quantity};
use crate::value::of_row;
use crate::view::{Missing, View};

/// The index of this name, if there is one.
pub(crate) fn read(name: &str, view: &View, rows: &[&Row]) -> Option<Result<Quantity, Missing>> {
    let count = |statuses: &[Status]| {
        rows.iter().filter(|row| statuses.contains(&row.status)).count() as f64
    };
    let busy = rows.iter().any(|row| row.busy && row.status == Status::Timeout);
    let share =
        |part: f64, whole: f64| Ok(Quantity::exact(part / whole.max(1.0), "").busy_if(busy));
    let (right, answered) = (count(&[Status::Ok]), count(&[Status::Ok, Status::Wrong]));
    Some(match name {
        "completeness" => share(answered, rows.len() as f64),
        "correctness" => share(right, answered),
        "processing speed" => average_speed("time", view, rows),
        "response speed" => average_speed("response time", view, rows),
        "processing scalability" => average_scalability("time", view, rows),
        "response scalability" => average_scalability("response time", view, rows),
        _ => return None,
    })
}

fn by_document<'a>(view: &View<'a>, rows: &[&'a Row]) -> Vec<(&'a Dataset, Vec<&'a Row>)> {
    let names = distinct(rows.iter().map(|row| row.dataset.as_str()));
    let own = |name: &str| rows.iter().copied().filter(|row| row.dataset == name).collect();
    names
        .into_iter()
        .filter_map(|name| Some((view.run.results.dataset(name)?, own(name))))
        .collect()
}

/// The document's size over the mean time of its rows.
fn speed(time: &str, view: &View, dataset: &Dataset, rows: &[&Row]) -> Result<Quantity, Missing> {
    let each = |row: &&Row| match row.status {
        Status::Ok => of_row(time, view, row),
        _ => Err(Missing::failed(row)),
    };
    let times: Vec<_> = rows.iter().map(each).collect::<Result<_, _>>()?;
    let mean = Combine::Mean.quantities(&times);
    Ok(Quantity::exact(dataset.bytes as f64 * 1e3, "MB/s").over(&mean))
}

fn average(all: Vec<Result<Quantity, Missing>>) -> Result<Quantity, Missing> {
    let all: Vec<_> = all.into_iter().collect::<Result<_, _>>()?;
    all.first().ok_or_else(Missing::one_point)?;
    Ok(Combine::Mean.quantities(&all))
}

fn average_speed(time: &str, view: &View, rows: &[&Row]) -> Result<Quantity, Missing> {
    let documents = by_document(view, rows);
    average(documents.iter().map(|(dataset, rows)| speed(time, view, dataset, rows)).collect())
}

/// Each document is compared with the next smaller one on which the same cases ran.
fn average_scalability(time: &str, view: &View, rows: &[&Row]) -> Result<Quantity, Missing> {
    let factor = |(large, rows): &(&Dataset, Vec<&Row>)| {
        let smaller = view.run.results.datasets.iter().filter(|other| other.bytes < large.bytes);
        let (small, before) = smaller
            .filter_map(|small| {
                let same: Option<Vec<_>> =
                    rows.iter().map(|row| view.on(&small.name, row)).collect();
                Some((small, same?))
            })
            .max_by_key(|(small, _)| small.bytes)?;
        let after = speed(time, view, large, rows);
        Some(speed(time, view, small, &before).and_then(|before| Ok(before.over(&after?))))
    };
    average(by_document(view, rows).iter().filter_map(factor).collect())
}
