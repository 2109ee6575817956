//! Picking rows from a run.

use std::fmt;

use labelmark_results::Row;
use serde::Deserialize;

use crate::measure::Measure;
use crate::quantity::Combine;

/// One value or several.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct List<T>(pub Vec<T>);

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let list = match toml::Value::deserialize(deserializer)? {
            several @ toml::Value::Array(_) => several.try_into(),
            one => one.try_into().map(|one| vec![one]),
        };
        list.map(Self).map_err(|error| serde::de::Error::custom(error.message()))
    }
}

/// A way in which rows differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Dimension {
    Dataset,
    Workload,
    Case,
    Category,
    Scheme,
    Algorithm,
    /// The figure of the row's sweep.
    Group,
    /// The place in that sweep.
    X,
}

impl Dimension {
    pub(crate) fn of(self, row: &Row) -> String {
        let sweep = row.sweep.as_ref();
        match self {
            Self::Dataset => row.dataset.clone(),
            Self::Workload => row.workload.clone(),
            Self::Case => row.case.clone(),
            Self::Category => row.category.clone().unwrap_or_default(),
            Self::Scheme => row.scheme.clone(),
            Self::Algorithm => row.algorithm.clone().unwrap_or_default(),
            Self::Group => sweep.map(|sweep| sweep.group.clone()).unwrap_or_default(),
            Self::X => sweep.map(|sweep| sweep.x.to_string()).unwrap_or_default(),
        }
    }

    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// Which of the documents that the other keys leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Size {
    Smallest,
    Largest,
}

/// Conditions on rows, and what to read from those that meet them.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Select {
    /// Names of the paper's data sets.
    pub data: List<String>,
    pub size: Option<Size>,
    /// Leaves out the cases whose answer is empty on any document.
    pub answered: bool,
    dataset: List<String>,
    workload: List<String>,
    case: List<String>,
    category: List<String>,
    scheme: List<String>,
    algorithm: List<String>,
    group: List<String>,
    x: List<f64>,
    pub measure: Option<Measure>,
    pub combine: Option<Combine>,
    /// The measure is read for each value of this apart, and the least counts.
    pub best: Option<Dimension>,
    /// A value that was found in the rows, and so is no pattern.
    #[serde(skip)]
    exactly: Option<(Dimension, String)>,
}

impl Select {
    pub(crate) fn exactly(dimension: Dimension, value: String) -> Self {
        Self { exactly: Some((dimension, value)), ..Self::default() }
    }

    pub(crate) fn measuring(measure: &Measure) -> Self {
        Self { measure: Some(measure.clone()), ..Self::default() }
    }

    /// What stands beside a time must be averaged as that is, or the two would weigh the cases
    /// differently.
    pub(crate) fn averaging_alike(&self) -> Self {
        let is_time = self.measure.as_ref().is_none_or(|measure| *measure == Measure::default());
        Self { combine: self.combine.or(is_time.then_some(Combine::Geomean)), ..self.clone() }
    }

    fn patterns(&self) -> [(Dimension, &[String]); 7] {
        [
            (Dimension::Scheme, &self.scheme.0),
            (Dimension::Algorithm, &self.algorithm.0),
            (Dimension::Case, &self.case.0),
            (Dimension::Category, &self.category.0),
            (Dimension::Group, &self.group.0),
            (Dimension::Workload, &self.workload.0),
            (Dimension::Dataset, &self.dataset.0),
        ]
    }

    /// All conditions but `data`, `size` and `answered`, which depend on the run.
    pub(crate) fn admits(&self, row: &Row) -> bool {
        let fits = |(dimension, patterns): &(Dimension, &[String])| {
            patterns.is_empty() || any_matches(patterns, &dimension.of(row))
        };
        let at = |sweep: &labelmark_results::Sweep| self.x.0.contains(&sweep.x);
        self.patterns().iter().all(fits)
            && (self.x.0.is_empty() || row.sweep.as_ref().is_some_and(at))
            && self.exactly.as_ref().is_none_or(|(dimension, value)| dimension.of(row) == *value)
    }
}

impl fmt::Display for Select {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let patterns = self.patterns().into_iter().flat_map(|(_, patterns)| patterns);
        let mut words: Vec<String> = patterns.chain(&self.data.0).cloned().collect();
        let places: Vec<_> = self.x.0.iter().map(f64::to_string).collect();
        words.extend((!places.is_empty()).then(|| format!("at {}", places.join("/"))));
        words.extend(self.size.map(|size| format!("{size:?} document").to_lowercase()));
        words.extend(self.measure.iter().map(ToString::to_string));
        f.write_str(&words.join(" "))
    }
}

/// A pattern that starts with `!` excludes. With no others, all else is included.
fn any_matches(patterns: &[String], text: &str) -> bool {
    let mut excluded = patterns.iter().filter_map(|pattern| pattern.strip_prefix('!'));
    let mut included = patterns.iter().filter(|pattern| !pattern.starts_with('!')).peekable();
    (included.peek().is_none() || included.any(|pattern| matches(pattern, text)))
        && !excluded.any(|pattern| matches(pattern, text))
}

/// `*` stands for any text. Ids hold brackets and slashes, so nothing else is special.
pub(crate) fn matches(pattern: &str, text: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return pattern == text };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    let between = text.strip_prefix(start).and_then(|text| text.strip_suffix(end));
    let after = |text, part| str::split_once(text, part).map(|(_, after)| after);
    between.is_some_and(|between| middle.split('*').try_fold(between, after).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_have_stars_and_exclusions() {
        assert!(matches("a*c*e", "abcde") && matches("*", "") && matches("a[1]", "a[1]"));
        assert!(!matches("ab*ba", "aba") && !matches("a*c*b*", "abc") && !matches("Q1", "Q10"));
        let patterns = ["Q*".to_owned(), "!Q1*".to_owned()];
        assert_eq!(["Q2", "Q10", "A2"].map(|id| any_matches(&patterns, id)), [true, false, false]);
        assert!(any_matches(&patterns[1..], "A2"));
    }
}
