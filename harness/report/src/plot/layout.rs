//! Where the panels, legends and point labels of a figure go.

use super::figure::{Axis, Figure, Kind, Panel, Series};
use super::scale::{Scale, Spacing};
use super::svg::text_width;
use crate::escape::shortened;

pub(super) type Pixel = (i32, i32);

pub(super) const LINE: i32 = 15;
/// The room for a legend's sample of a style.
pub(super) const SAMPLE: i32 = 26;
/// The room below a panel for its tick labels.
pub(super) const TICKS: i32 = 22;
const GAP: i32 = 24;
const TITLE: i32 = 32;

/// A legend's entries with their offsets.
pub(super) type Legend<'f> = Vec<(Pixel, String, &'f Series)>;

pub(super) struct Layout<'f> {
    pub size: Pixel,
    pub x: Scale,
    pub y: Scale,
    pub x_title: String,
    pub y_title: String,
    /// The width of the labels to the left of the first column.
    pub y_labels: i32,
    pub left: i32,
    pub columns: usize,
    /// The size of each panel's plotting area.
    pub panel: Pixel,
    /// The height above each plotting area, for its title or its legend.
    pub heading: i32,
    /// The legend of the whole figure, if its panels have titles rather than legends.
    pub legend: Legend<'f>,
    top: i32,
}

impl<'f> Layout<'f> {
    pub(super) fn new(figure: &'f Figure) -> Self {
        let count = figure.panels.len().max(1);
        let columns = match count {
            4 if figure.rows().is_none() => 2,
            5 | 6 | 9 if figure.rows().is_none() => 3,
            5 => 5,
            _ => count.min(4),
        };
        let width = match columns {
            1 => 680,
            2 => 800,
            _ => 960,
        };
        let height = match figure.rows() {
            Some(rows) => rows.len().max(1) as i32 * row_height(figure),
            None => [320, 220, 170, 140][columns.min(4) - 1],
        };

        let (x, y, x_title, y_title) = scales(figure, (width - 100) / columns as i32, height);
        let y_labels = y.labels().map(text_width).max().unwrap_or(0) + 12;
        let left = y_labels + if y_title.is_empty() { 6 } else { 26 };
        let panel = ((width - left) / columns as i32 - GAP, height);

        let titled = figure.panels.iter().any(|panel| !panel.title.is_empty());
        let legend =
            if titled { legend(figure, figure.series(), width - left) } else { Vec::new() };
        let mut layout = Self {
            size: (width, 0),
            top: TITLE + legend_height(&legend),
            heading: LINE + 4,
            x,
            y,
            x_title,
            y_title,
            y_labels,
            left,
            columns,
            panel,
            legend,
        };
        if !titled {
            let heights = figure.panels.iter().map(|p| legend_height(&layout.legend_of(figure, p)));
            layout.heading = heights.max().unwrap_or(0) + 4;
        }
        layout.size.1 = layout.corner(count - 1).1 + height + TICKS + LINE + 10;
        layout
    }

    /// The top left corner of a panel's plotting area.
    pub(super) fn corner(&self, index: usize) -> Pixel {
        let (row, column) = ((index / self.columns) as i32, (index % self.columns) as i32);
        let pitch = self.heading + self.panel.1 + TICKS + 6;
        (self.left + column * (self.panel.0 + GAP), self.top + self.heading + row * pitch)
    }

    pub(super) fn legend_corner(&self) -> Pixel {
        (self.left, TITLE)
    }

    pub(super) fn legend_of(&self, figure: &Figure, panel: &'f Panel) -> Legend<'f> {
        legend(figure, panel.series.iter(), self.panel.0 + GAP / 2)
    }
}

/// Whether a series needs no legend, because a row or a label names it.
pub(super) fn is_named_in_place(figure: &Figure, series: &Series) -> bool {
    match &figure.kind {
        Kind::Scatter(_) => series.style.marker.is_some(),
        _ => figure.rows().is_some_and(|rows| rows.contains(&series.name)),
    }
}

/// How far apart the series of one row are drawn, so that equal values hide nothing.
pub(super) const DODGE: i32 = 3;

fn row_height(figure: &Figure) -> i32 {
    let sharing =
        |panel: &Panel| panel.series.iter().filter(|s| !is_named_in_place(figure, s)).count();
    (9 + DODGE * figure.panels.iter().map(sharing).max().unwrap_or(0).min(8) as i32).max(18)
}

fn scales(figure: &Figure, width: i32, height: i32) -> (Scale, Scale, String, String) {
    let (across, down) = ((width / 60).clamp(3, 8) as usize, (height / 30).clamp(4, 8) as usize);
    let estimates = figure.series().flat_map(Series::values);
    let values: Vec<f64> = estimates.flat_map(|(_, e)| [e.low, e.value, e.high]).collect();
    // The choice of a linear or logarithmic axis goes by the values, not their error bars. A bar
    // below zero rules out a logarithmic one.
    let centres = values.iter().enumerate().filter(|(i, value)| i % 3 == 1 || **value < 0.0);
    let centres: Vec<f64> = centres.map(|(_, value)| *value).collect();
    let names = |rows: &[String]| Scale::rows(rows.iter().map(|name| shortened(name, 44)));
    let unit = &figure.value.unit;
    match &figure.kind {
        Kind::Curves(axis) | Kind::Scatter(axis) => {
            let xs: Vec<f64> = figure.series().flat_map(|s| &s.points).map(|p| p.at).collect();
            let (x, y) = match figure.kind {
                Kind::Curves(_) => Spacing::of_curves(&xs, &centres),
                _ => (Spacing::of(&xs), Spacing::of_unit(&centres, unit)),
            };
            let (x, y) =
                (Scale::new(x, &xs, &axis.unit, across), Scale::new(y, &values, unit, down));
            let titles = (title(axis, &x), title(&figure.value, &y));
            (x, y, titles.0, titles.1)
        }
        Kind::Dots(rows) => {
            let x = Scale::new(Spacing::of_unit(&centres, unit), &values, unit, across);
            let title = title(&figure.value, &x);
            (x, names(rows), title, String::new())
        }
        Kind::Bars(rows) => {
            let total = |panel: &Panel, row: usize| -> f64 {
                let all = panel.series.iter().flat_map(Series::values);
                all.filter(|(at, _)| *at == row as f64).map(|(_, e)| e.value).sum()
            };
            let panels = figure.panels.iter();
            let totals = panels.flat_map(|panel| (0..rows.len()).map(move |row| total(panel, row)));
            let x = Scale::new(Spacing::Linear, &totals.collect::<Vec<_>>(), unit, across);
            let title = title(&figure.value, &x);
            (x, names(rows), title, String::new())
        }
    }
}

fn title(axis: &Axis, scale: &Scale) -> String {
    let on_ticks = ["ns", "bytes", "×"].contains(&axis.unit.as_str());
    let title = if on_ticks { axis.title.clone() } else { axis.with_unit() };
    shortened(&title, 70) + if scale.is_logarithmic() { ", log scale" } else { "" }
}

fn legend<'f>(figure: &Figure, all: impl Iterator<Item = &'f Series>, width: i32) -> Legend<'f> {
    let (mut entries, mut x, mut y): (Legend, _, _) = (Vec::new(), 0, 0);
    for series in all.filter(|series| !is_named_in_place(figure, series)) {
        if entries.iter().any(|(_, _, earlier)| earlier.name == series.name) {
            continue;
        }
        let name = shortened(&series.name, ((width - SAMPLE) / 6).max(8) as usize);
        let needs = SAMPLE + text_width(&name);
        if x > 0 && x + needs > width {
            (x, y) = (0, y + LINE);
        }
        entries.push(((x, y), name, series));
        x += needs + 8;
    }
    entries
}

fn legend_height(legend: &Legend) -> i32 {
    legend.last().map_or(0, |((_, y), ..)| y + LINE)
}

/// For each named point, the left middle of its label: the nearest place between `bounds` that
/// covers no point and no earlier label.
pub(super) fn place_labels(points: &[(Pixel, String)], bounds: (Pixel, Pixel)) -> Vec<Pixel> {
    let mut taken: Vec<_> = points.iter().map(|&((x, y), _)| (x - 5, x + 5, y)).collect();
    let place = |&((x, y), ref name): &(Pixel, String)| {
        let width = text_width(name);
        let rises = (0..24).map(|n| if n % 2 == 0 { n / 2 * 6 } else { -(n + 1) / 2 * 6 });
        let mut places = rises.flat_map(|rise| [(x + 8, y + rise), (x - 8 - width, y + rise)]);
        let free = |&(left, y): &Pixel| {
            let inside = left >= bounds.0.0 && left + width <= bounds.1.0;
            let clear = |&(from, to, at): &(i32, i32, i32)| {
                to < left || left + width < from || (at - y).abs() > 10
            };
            inside && (bounds.0.1..bounds.1.1 - 5).contains(&y) && taken.iter().all(clear)
        };
        let (left, y) = places.find(free).unwrap_or((x + 8, y));
        taken.push((left, left + width, y));
        (left, y)
    };
    points.iter().map(place).collect()
}
