//! A ranking as a table.

use labelmark_results::stats::Estimate;
use labelmark_results::units;

use crate::model::ranking::{Entry, Ranking};
use crate::table::{Cell, Table, Tone};

impl Ranking<'_> {
    /// The ranking as a table.
    pub fn table(&self, title: impl Into<String>) -> Table {
        let columns = [
            "rank",
            "scheme",
            "time ratio",
            "95% interval",
            "mean time",
            "noisy",
            "failures",
            "fallback",
        ];
        let mut table = Table::new(title, columns).note(self.basis());
        for (place, entry) in self.entries.iter().enumerate() {
            let rank = entry.rank.map_or("–".into(), |rank| {
                format!("{}{rank}", if entry.ties_with_leader() { "≈" } else { "" })
            });
            let interval = entry.ratio.filter(|_| entry.has_interval && place > 0);
            let interval = interval.map_or(Cell::default(), |Estimate { low, high, .. }| {
                Cell::shown(low, format!("{}–{}", units::number(low), units::number(high)))
            });
            // A mean over fewer cases must not stand in a column with the others.
            let mean_ns = entry.mean_ns.filter(|_| entry.compared == self.compared);
            let tone = if entry.failed() > 0 { Tone::Bad } else { Tone::Plain };
            table.push([
                Cell::shown(place as f64, rank),
                entry.contender.into(),
                ratio_cell(entry),
                interval,
                Cell::quantity(mean_ns, "ns"),
                Cell::shown(entry.noisy as f64, format!("{}/{}", entry.noisy, entry.compared)),
                Cell::from(entry.failure_text()).tone(tone),
                entry.fallback_text().map_or(Cell::default(), |text| {
                    Cell::shown(entry.fallbacks as f64, text).tone(Tone::Caution)
                }),
            ]);
        }
        table
    }
}

/// The ratio, in brackets if it is not ranked.
pub(crate) fn ratio_cell(entry: &Entry) -> Cell {
    entry.ratio.map_or(Cell::default(), |Estimate { value, .. }| {
        let text = format!("{}×", units::number(value));
        Cell::shown(value, if entry.rank.is_some() { text } else { format!("({text})") })
    })
}

/// The same with the number of fallbacks, for a table that has no column for them.
pub(crate) fn marked_ratio_cell(entry: &Entry) -> Cell {
    match entry.fallbacks {
        0 => ratio_cell(entry),
        count => ratio_cell(entry).followed_by(&format!(" †{count}")),
    }
}
