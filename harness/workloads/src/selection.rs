//! How a section chooses among built-in, given and derived cases.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Display;

use labelmark_generate::Generator;
use labelmark_results::Sweep;
use labelmark_xpath::{BindingError, Bindings};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use labelmark_runner::{CaseSource, Error};

/// The cases that a document gets at least, unless the section chooses its own.
const USUAL_LEAST: usize = 4;

pub(crate) const DERIVED: &str = "derived";

/// A case as a suite writes it.
pub(crate) trait Written: Clone + DeserializeOwned {
    fn id(&self) -> &str;
}

/// The chosen cases of `file`, and then the `given` ones, each with its category. Without a list
/// of ids, given cases take the place of the built-in ones.
pub(crate) fn chosen<C: Written>(
    file: &str,
    ids: Option<&[String]>,
    given: &[C],
) -> Result<Vec<(Origin, C)>, Error> {
    #[derive(Deserialize)]
    struct File<C> {
        cases: Vec<C>,
    }
    let File::<C> { cases } =
        toml::from_str(file).map_err(|cause| Error::invalid("built-in cases", cause))?;
    let find = |id: &String| {
        let unknown = || Error::unknown("built-in case", id, cases.iter().map(C::id));
        cases.iter().find(|case| case.id() == id).cloned().ok_or_else(unknown)
    };
    let built_in = match ids {
        Some(ids) => ids.iter().map(find).collect::<Result<_, _>>()?,
        None if given.is_empty() => cases,
        None => Vec::new(),
    };
    let built_in = built_in.into_iter().map(|case| (Origin::BuiltIn, case));
    let all: Vec<_> = built_in.chain(given.iter().map(|it| (Origin::Given, it.clone()))).collect();
    let mut seen = HashSet::new();
    for (_, case) in &all {
        if case.id().is_empty() || case.id().starts_with(&format!("{DERIVED}/")) {
            return Err(invalid(case, "an id must not be empty, or start with `derived/`"));
        } else if !seen.insert(case.id()) {
            return Err(invalid(case, "an earlier case has this id"));
        }
    }
    Ok(all)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// It is left out where it does not fit.
    BuiltIn,
    /// It runs in any case, with a warning if it does not fit.
    Given,
}

impl Origin {
    pub(crate) fn category(self) -> &'static str {
        match self {
            Self::BuiltIn => "built-in",
            Self::Given => "given",
        }
    }
}

/// How many cases to derive for a document that has `found` others.
pub(crate) fn missing<C>(at_least: Option<usize>, given: &[C], found: usize) -> usize {
    at_least.unwrap_or(if given.is_empty() { USUAL_LEAST } else { 0 }).saturating_sub(found)
}

pub(crate) fn invalid(case: &impl Written, cause: impl Display) -> Error {
    Error::invalid(format_args!("case `{}`", case.id()), cause)
}

pub(crate) fn bindings(namespaces: &BTreeMap<String, String>) -> Result<Bindings, BindingError> {
    let mut bindings = Bindings::default();
    namespaces.iter().try_for_each(|(prefix, uri)| bindings.bind_prefix(prefix, uri))?;
    Ok(bindings)
}

/// The place of a generated document on the curve `group`, if it belongs to the series.
pub(crate) fn place_in(series: &str, source: &CaseSource<'_>, group: &str) -> Option<Sweep> {
    let generator = source.dataset.source.parse::<Generator>().ok()?;
    let parameter = format!("scale of {series}");
    (generator.series() == series).then(|| Sweep::new(group, parameter, generator.scale()))
}
