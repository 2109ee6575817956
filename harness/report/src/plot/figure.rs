//! A figure as data.

use labelmark_results::stats::Estimate;

use super::style::Style;
use crate::table::{Cell, Table};

/// More series than this in one panel cannot be told apart.
pub(super) const MOST_SERIES: usize = 6;

/// What an axis measures.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axis {
    pub(super) title: String,
    pub(super) unit: String,
}

impl Axis {
    /// An axis in the unit of a metric. `ns` and `bytes` get prefixes on the ticks.
    pub fn new(title: impl Into<String>, unit: impl Into<String>) -> Self {
        Self { title: title.into(), unit: unit.into() }
    }

    pub(super) fn with_unit(&self) -> String {
        if self.title.contains(&self.unit) {
            self.title.clone()
        } else {
            format!("{} ({})", self.title, self.unit)
        }
    }
}

/// How points are laid out, with what [`Point::at`] means.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// Lines over this x axis.
    Curves(Axis),
    /// Named points over this x axis. A series in [`Style::guide`] is a line.
    Scatter(Axis),
    /// A row for each of these names, with the values across.
    Dots(Vec<String>),
    /// Like `Dots`, with the series of a row stacked as bars.
    Bars(Vec<String>),
}

/// One value, or the reason why there is none.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// Its x, or the index of its row.
    pub at: f64,
    /// Its value with the ends of its error bar. A failure is drawn as a cross at the far edge.
    pub value: Result<Estimate, String>,
}

impl Point {
    /// A value with no error bar.
    pub fn new(at: f64, value: f64) -> Self {
        Self::estimate(at, Estimate::exact(value))
    }

    /// A value with an error bar.
    pub fn estimate(at: f64, estimate: Estimate) -> Self {
        Self { at, value: Ok(estimate) }
    }

    /// A failure, such as `timeout`.
    pub fn failed(at: f64, reason: impl Into<String>) -> Self {
        Self { at, value: Err(reason.into()) }
    }
}

/// Points in one style.
#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub(super) name: String,
    pub(super) style: Style,
    pub(super) points: Vec<Point>,
}

impl Series {
    /// A series of those points that are finite, in order of [`Point::at`].
    pub fn new(name: impl Into<String>, style: Style, mut points: Vec<Point>) -> Self {
        let finite = |e: &Estimate| [e.value, e.low, e.high].iter().all(|value| value.is_finite());
        points.retain(|point| point.at.is_finite() && point.value.as_ref().ok().is_none_or(finite));
        points.sort_by(|a, b| a.at.total_cmp(&b.at));
        Self { name: name.into(), style, points }
    }

    pub(super) fn values(&self) -> impl Iterator<Item = (f64, Estimate)> {
        self.points.iter().filter_map(|point| Some((point.at, *point.value.as_ref().ok()?)))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Panel {
    pub(super) title: String,
    pub(super) series: Vec<Series>,
}

/// One SVG file: panels under a title.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    pub(crate) title: String,
    pub(crate) caption: String,
    pub(super) kind: Kind,
    pub(super) value: Axis,
    pub(super) panels: Vec<Panel>,
}

impl Figure {
    /// A figure of values along the axis `value`, with no panels yet.
    pub fn new(title: impl Into<String>, kind: Kind, value: Axis) -> Self {
        Self { title: title.into(), caption: String::new(), kind, value, panels: Vec::new() }
    }

    /// Says how to read it. Pages show this below the figure.
    #[must_use]
    pub fn caption(self, caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), ..self }
    }

    /// Adds a panel, unless it has no points. Its title may be empty.
    #[must_use]
    pub fn panel(mut self, title: impl Into<String>, mut series: Vec<Series>) -> Self {
        series.retain(|series| !series.points.is_empty());
        if !series.is_empty() {
            self.panels.push(Panel { title: title.into(), series });
        }
        self
    }

    /// Adds as many panels as it takes to keep the series apart. Behind each, grey shows the
    /// range of the whole figure.
    #[must_use]
    pub fn multiples(self, mut series: Vec<Series>) -> Self {
        series.retain(|series| !series.points.is_empty());
        let each = if series.len() <= MOST_SERIES {
            MOST_SERIES
        } else {
            series.len().div_ceil(4).clamp(4, MOST_SERIES)
        };
        let panels = series.len().div_ceil(each).max(1);
        let mut rest = series.into_iter();
        (1..=panels).rev().fold(self, |figure, left| {
            let share = rest.len().div_ceil(left);
            figure.panel("", rest.by_ref().take(share).collect())
        })
    }

    /// The number of points that have a value.
    pub fn points(&self) -> usize {
        self.series().flat_map(Series::values).count()
    }

    /// Every number that is drawn.
    pub fn numbers(&self) -> Table {
        self.all_columns().without_empty_columns()
    }

    /// The file beside the plot. Programs look there for a time's bounds, whether or not the run
    /// had rounds enough for any.
    pub(crate) fn csv(&self) -> String {
        let kept: &[_] = if self.value.unit == "ns" { &["low", "high"] } else { &[] };
        self.all_columns().without_empty_columns_but(kept).to_csv()
    }

    fn all_columns(&self) -> Table {
        let at = match &self.kind {
            Kind::Curves(axis) | Kind::Scatter(axis) => axis.with_unit(),
            Kind::Dots(_) | Kind::Bars(_) => "row".into(),
        };
        let columns = ["panel", "series", &at, &self.value.with_unit(), "low", "high", "status"];
        let mut table = Table::new(&self.title, columns);
        for panel in &self.panels {
            for series in &panel.series {
                for point in &series.points {
                    let at = match self.rows() {
                        Some(rows) => rows.get(point.at as usize).map_or("", String::as_str).into(),
                        None => Cell::quantity(point.at, ""),
                    };
                    let value = point.value.as_ref().ok();
                    let bar = value.filter(|estimate| estimate.low < estimate.high);
                    let numbers = [value.map(|e| e.value), bar.map(|e| e.low), bar.map(|e| e.high)];
                    let numbers = numbers.map(|number| Cell::quantity(number, &self.value.unit));
                    let names = [panel.title.as_str().into(), series.name.as_str().into(), at];
                    let status = point.value.as_ref().err().map(Cell::from);
                    table.push(names.into_iter().chain(numbers).chain(status));
                }
            }
        }
        table
    }

    pub(super) fn series(&self) -> impl Iterator<Item = &Series> {
        self.panels.iter().flat_map(|panel| &panel.series)
    }

    /// Whether one set of series is spread over several panels.
    pub(super) fn is_split(&self) -> bool {
        self.panels.len() > 1 && self.panels.iter().all(|panel| panel.title.is_empty())
    }

    pub(super) fn rows(&self) -> Option<&[String]> {
        match &self.kind {
            Kind::Dots(rows) | Kind::Bars(rows) => Some(rows),
            Kind::Curves(_) | Kind::Scatter(_) => None,
        }
    }
}
