//! The cases on which contenders can be compared.

use labelmark_results::Status;
use labelmark_results::stats::Estimate;

use super::run::{Case, Run};

/// Whether a query may go into a mean that all these contenders are to have. One that somebody
/// does not support is left out for all; a wrong answer or a timeout costs only the one who failed.
pub(crate) fn is_common(case: &Case, contenders: &[&str]) -> bool {
    let refuses = |name: &&str| case.row(name).is_some_and(|row| row.status == Status::Unsupported);
    case.head.status == Status::Ok && !contenders.iter().any(refuses)
}

/// The contenders that support most of these cases, and so may narrow a common set.
pub(crate) fn capable<'a>(run: &Run<'a>, cases: &[&Case<'a>]) -> Vec<&'a str> {
    let mut contenders = run.contenders_in(cases);
    contenders.retain(|name| {
        2 * cases.iter().filter(|case| is_common(case, &[name])).count() > cases.len()
    });
    contenders
}

/// A contender's times in all these cases, or the first reason why it lacks one.
pub(crate) fn all_times(cases: &[&Case], contender: &str) -> Result<Vec<Estimate>, &'static str> {
    let time = |case: &&Case| {
        let row = case.row(contender).ok_or("not run")?;
        row.timing().map(|timing| timing.ns).ok_or(row.status.name())
    };
    cases.iter().map(time).collect()
}
