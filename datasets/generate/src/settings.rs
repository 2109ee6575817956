//! The `key=value,...` list that follows a generator's name.

use std::fmt::Display;
use std::ops::RangeInclusive;

use labelmark_settings::Error;

use crate::Problem;

/// The most elements of one kind. Sums and small multiples of such counts fit a `u64`, and are
/// exact as an `f64`.
pub(crate) const MAX_COUNT: u64 = 1_000_000_000_000;

/// Returns [`Problem::Impossible`] with the formatted reason unless the condition holds.
macro_rules! require {
    ($condition:expr, $($reason:tt)+) => {
        if !$condition {
            return Err($crate::Problem::Impossible(format!($($reason)+)));
        }
    };
}
pub(crate) use require;

/// Each key with its value. An empty part is passed over.
fn pairs(text: &str) -> Result<Vec<(&str, &str)>, Problem> {
    let parts = text.split(',').map(str::trim).filter(|part| !part.is_empty());
    labelmark_settings::parse(parts).map_err(|error| match error {
        Error::NotKeyValue(part) => Problem::NotKeyValue(part.to_owned()),
        Error::Repeated(key) => Problem::RepeatedKey(key.to_owned()),
    })
}

pub(crate) struct Settings<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Settings<'a> {
    pub(crate) fn parse(text: &'a str, keys: &'static [&'static str]) -> Result<Self, Problem> {
        let settings = pairs(text)?;
        match settings.iter().find(|(key, _)| !keys.contains(key)) {
            Some(&(key, _)) => Err(Problem::UnknownKey { key: key.to_owned(), choices: keys }),
            None => Ok(Self(settings)),
        }
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.0.iter().any(|&(given, _)| given == key)
    }

    /// Refuses `key` together with any of `others`.
    pub(crate) fn exclude(&self, key: &str, others: &[&str]) -> Result<(), Problem> {
        for other in others {
            require!(!(self.has(key) && self.has(other)), "{key} cannot be combined with {other}");
        }
        Ok(())
    }

    pub(crate) fn count(
        &self,
        key: &'static str,
        range: RangeInclusive<u64>,
    ) -> Result<Option<u64>, Problem> {
        let expected = format_args!("a whole number from {} to {}", range.start(), range.end());
        self.value(key, expected, |text| parse_count(text).filter(|count| range.contains(count)))
    }

    pub(crate) fn real(
        &self,
        key: &'static str,
        range: RangeInclusive<f64>,
    ) -> Result<Option<f64>, Problem> {
        let expected = format_args!("a number from {} to {}", range.start(), range.end());
        self.value(key, expected, |text| text.parse().ok().filter(|real| range.contains(real)))
    }

    pub(crate) fn choice<T: Copy>(
        &self,
        key: &'static str,
        choices: &[(&str, T)],
    ) -> Result<Option<T>, Problem> {
        let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
        self.value(key, format_args!("one of {}", names.join(", ")), |text| {
            choices.iter().find(|&&(name, _)| name == text).map(|&(_, choice)| choice)
        })
    }

    /// Items are separated by slashes, since the comma is taken.
    pub(crate) fn list<T>(
        &self,
        key: &'static str,
        expected: &str,
        item: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<Vec<T>>, Problem> {
        self.value(key, expected, |text| text.split('/').map(|part| item(part.trim())).collect())
    }

    pub(crate) fn value<T>(
        &self,
        key: &'static str,
        expected: impl Display,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>, Problem> {
        let Some(&(_, value)) = self.0.iter().find(|&&(given, _)| given == key) else {
            return Ok(None);
        };
        parse(value).map(Some).ok_or_else(|| Problem::BadValue {
            key,
            value: value.to_owned(),
            expected: expected.to_string(),
        })
    }
}

/// Reads a count as a real number, so that `1e6` is one.
pub(crate) fn parse_count(text: &str) -> Option<u64> {
    let real: f64 = text.parse().ok()?;
    let count = real as u64;
    (count as f64 == real && count <= MAX_COUNT).then_some(count)
}

/// `count` times `share`, to the nearest whole number.
pub(crate) fn portion(count: u64, share: f64) -> u64 {
    libm::round(count as f64 * share) as u64
}
