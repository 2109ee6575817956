//! A ranking as a table.

use labelmark_results::stats::Estimate;
use labelmark_results::units;

use crate::model::ranking::{Entry, FALLBACK, Place, REBUILT, Ranking, Standing};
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
            let rank = match (entry.rank, entry.place) {
                (None, _) => "–".into(),
                (Some(rank), Place::Own) => rank.to_string(),
                (_, Place::Tied(group)) => format!("≈{group}"),
                (Some(rank), Place::Unsure) => format!("{rank}?"),
            };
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
                noise_cell(entry),
                Cell::from(entry.failure_text()).tone(tone),
                entry.fallback_text().map_or(Cell::default(), |text| {
                    Cell::shown(entry.fallbacks as f64, text).tone(Tone::Caution)
                }),
            ]);
        }
        if self.entries.iter().any(|entry| entry.rebuilt > 0) {
            table.insert_column(columns.len(), "rebuilt", self.entries.iter().map(rebuilt_cell));
        }
        table
    }
}

fn noise_cell(&Entry { noisy, compared, unknown_noise, .. }: &Entry) -> Cell {
    let text = match unknown_noise {
        0 => format!("{noisy}/{compared}"),
        all if all == compared => "unknown".into(),
        some => format!("{noisy}/{compared}, {some} unknown"),
    };
    Cell::shown(noisy as f64, text)
}

fn rebuilt_cell(&Entry { rebuilt, compared, .. }: &Entry) -> Cell {
    match rebuilt {
        0 => Cell::default(),
        _ => Cell::shown(rebuilt as f64, format!("{rebuilt} of {compared}")).tone(Tone::Caution),
    }
}

/// The ratio, in brackets if it is not ranked.
pub(crate) fn ratio_cell(entry: &Entry) -> Cell {
    entry.ratio.map_or(Cell::default(), |Estimate { value, .. }| {
        let text = format!("{}×", units::number(value));
        Cell::shown(value, if entry.rank.is_some() { text } else { format!("({text})") })
    })
}

/// The same with fallbacks, rebuilds and ties for the lead, for a table that has no columns for them.
pub(crate) fn marked_ratio_cell(entry: &Entry) -> Cell {
    let marks = entry.marks().map(|(mark, count)| format!(" {mark}{count}"));
    let doubt = match entry.place {
        Place::Tied(1) => " ≈",
        Place::Unsure => " ?",
        _ => "",
    };
    ratio_cell(entry).followed_by(&(marks.collect::<String>() + doubt))
}

/// Explains the marks of [`marked_ratio_cell`].
pub(crate) fn legend<'a>(standings: impl IntoIterator<Item = &'a Standing<'a>>) -> String {
    let mut entries = standings.into_iter().flat_map(|standing| &standing.ranking.entries);
    let marks = format!("≈ is tied for the lead, and ? is unsure. After †: {FALLBACK}.");
    match entries.any(|entry| entry.rebuilt > 0) {
        true => format!("{marks} After ‡: {REBUILT}."),
        false => marks,
    }
}
