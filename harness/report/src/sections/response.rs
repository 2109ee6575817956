//! Schemes beside outside engines, with the cost of the index counted.

use labelmark_results::stats::{geometric_mean, mean};
use labelmark_results::{LOAD, units};

use crate::model::common::{all_times, capable, is_common};
use crate::model::ranking::{FALLBACK, Standing};
use crate::model::run::{Case, Run, on};
use crate::page::Block;
use crate::plot::{Axis, Figure, Kind, Point, Series};
use crate::table::{Cell, Table};

/// Each contender with the time from the file to its first query.
type Setups<'a> = Vec<(&'a str, f64)>;

/// The queries with an answer and the set-up times, if schemes and peers can be compared.
fn compared<'r, 'a>(
    run: &'r Run<'a>,
    standing: &Standing<'a>,
) -> Option<(Vec<&'r Case<'a>>, Setups<'a>)> {
    let dataset = standing.dataset?;
    let mut cases = on(&run.cases_of(standing.workload), dataset);
    if !cases.iter().all(|case| case.is_empty()) {
        cases.retain(|case| !case.is_empty());
    }
    let set_up = |name| Some((name, run.setup(dataset, name)?.value));
    let setups: Setups = run.contenders_in(&cases).into_iter().filter_map(set_up).collect();
    let peers = setups.iter().filter(|(name, _)| run.is_peer(name)).count();
    (0 < peers && peers < setups.len()).then_some((cases, setups))
}

pub(crate) fn pay_off<'a>(run: &Run<'a>, standing: &Standing<'a>) -> Option<Table> {
    let (cases, setups) = compared(run, standing)?;
    let peers: Vec<_> = setups.iter().filter(|(name, _)| run.is_peer(name)).collect();
    let columns = ["scheme".to_owned(), "load and index".to_owned()];
    let columns =
        columns.into_iter().chain(peers.iter().map(|(peer, _)| format!("against {peer}")));
    let title = format!("Queries until an index pays for itself: {}", standing.title);
    let mut table = Table::new(title, columns).note(format!(
        "The extra time to load and index, divided by the median time saved per query. \
         Over the queries with an answer that both got right. \
         In brackets: by the mean saving, which a few slow queries can dominate. {}",
        loading_threads(run, standing.dataset?)
    ));
    for &(name, setup) in &setups {
        let against = peers.iter().filter(|_| !run.is_peer(name)).map(|&&(peer, peer_setup)| {
            let saved =
                |case: &&Case| Some(case.row(peer)?.median_ns()? - case.row(name)?.median_ns()?);
            break_even_cell(setup - peer_setup, cases.iter().filter_map(saved).collect())
        });
        table.push([name.into(), Cell::quantity(setup, "ns")].into_iter().chain(against));
    }
    Some(table)
}

/// A scheme that loads on two threads has a head start that is not its index's.
fn loading_threads(run: &Run, dataset: &str) -> String {
    let rows = run.build(dataset, LOAD).into_iter().flat_map(Case::rows);
    match rows.filter_map(|row| Some(row.metrics.get("threads")?.value)).reduce(f64::max) {
        Some(1.0) => "The schemes loaded on one thread, as the peers do.".into(),
        Some(threads) => format!("The schemes loaded on {threads} threads, and the peers on one."),
        None => "The schemes may have loaded on two threads, and the peers on one.".into(),
    }
}

/// Each scheme's speed-up over each peer, on all the queries that the two of them got right.
pub(crate) fn speed_ups<'a>(run: &Run<'a>, standing: &Standing<'a>) -> Option<Table> {
    let mut cases = on(&run.cases_of(standing.workload), standing.dataset?);
    cases.retain(|case| !case.is_empty());
    let (peers, schemes): (Vec<_>, Vec<_>) =
        run.contenders_in(&cases).into_iter().partition(|name| run.is_peer(name));
    let columns = peers.iter().flat_map(|peer| [format!("over {peer}"), "slower on".into()]);
    let title = format!("Speed-up over outside engines: {}", standing.title);
    let columns = ["scheme".into()].into_iter().chain(columns).chain(["fallback".into()]);
    let mut table = Table::new(title, columns).note(format!(
        "Geometric means of time ratios, over the queries with an answer that both got right. \
         Schemes query an index that was built beforehand. Fallback: {FALLBACK}.",
    ));
    for scheme in &schemes {
        let against = |peer: &&str| {
            let ratio = |case: &&Case| {
                Some((case.name(), case.row(peer)?.median_ns()? / case.row(scheme)?.median_ns()?))
            };
            let ratios: Vec<_> = cases.iter().filter_map(ratio).collect();
            let mean = geometric_mean(ratios.iter().map(|(_, ratio)| *ratio));
            let Some(mean) = mean else { return [Cell::default(), Cell::default()] };
            let slower: Vec<_> =
                ratios.iter().filter(|(_, r)| *r < 1.0).map(|(id, _)| id.as_str()).collect();
            let count =
                Cell::shown(slower.len() as f64, format!("{}/{}", slower.len(), ratios.len()));
            [Cell::shown(mean, format!("{}×", units::number(mean))), count.hint(slower.join(", "))]
        };
        let right = || cases.iter().filter_map(|case| case.right(scheme));
        let leaned = right().filter(|row| row.used_fallback()).count();
        let leaned = Cell::shown(leaned as f64, format!("{leaned} of {}", right().count()));
        let cells = peers.iter().flat_map(against).chain([leaned]);
        table.push([Cell::from(*scheme)].into_iter().chain(cells));
    }
    (!peers.is_empty() && !table.is_empty()).then_some(table)
}

pub(super) fn blocks<'a>(run: &Run<'a>, standing: &Standing<'a>) -> Vec<Block> {
    let tables = [speed_ups(run, standing), pay_off(run, standing)];
    let mut blocks: Vec<_> = tables.into_iter().flatten().map(Block::Summary).collect();
    if let Some((mut cases, setups)) = compared(run, standing) {
        let contenders = capable(run, &cases);
        let peers: Vec<_> = contenders.iter().filter(|name| run.is_peer(name)).collect();
        // A peer that times out on a few queries would otherwise have no response time at all.
        cases.retain(|case| {
            is_common(case, &contenders) && peers.iter().all(|peer| case.right(peer).is_some())
        });
        blocks.extend(figures(run, &standing.title, &setups, &cases).map(Block::Figure));
    }
    blocks
}

fn break_even_cell(extra_ns: f64, mut savings: Vec<f64>) -> Cell {
    savings.sort_by(f64::total_cmp);
    let Some(mean) = mean(savings.iter().copied()) else { return Cell::default() };
    let median = (savings[(savings.len() - 1) / 2] + savings[savings.len() / 2]) / 2.0;
    let text = |saving| match break_even(extra_ns, saving) {
        Some(queries) => units::count(queries),
        None if extra_ns < 0.0 => "slower queries".into(),
        None => "never".into(),
    };
    let text = format!("{} ({})", text(median), text(mean));
    Cell::shown(break_even(extra_ns, median).unwrap_or(1e18), text)
}

/// The number of queries from which the total time is no longer than the peer's, for good.
fn break_even(extra_ns: f64, saving_ns: f64) -> Option<f64> {
    (saving_ns > 0.0).then(|| if extra_ns > 0.0 { (extra_ns / saving_ns).ceil() } else { 0.0 })
}

fn figures<'a>(
    run: &Run<'a>,
    title: &str,
    setups: &[(&str, f64)],
    cases: &[&Case<'a>],
) -> [Figure; 2] {
    let total = |at: f64, queries: f64, &(name, setup): &(&str, f64)| match all_times(cases, name) {
        Ok(times) => {
            Some(Point::new(at, setup + queries * mean(times.iter().map(|time| time.value))?))
        }
        Err(reason) => Some(Point::failed(at, reason)),
    };
    let series = |each: &(&str, f64), points| Series::new(each.0, run.style(each.0), points);
    let basis =
        format!("the mean of the {} queries with an answer that the peers got right", cases.len());

    let rows = Kind::Dots(setups.iter().map(|(name, _)| name.to_string()).collect());
    let dots = setups
        .iter()
        .enumerate()
        .map(|(row, each)| series(each, Vec::from_iter(total(row as f64, 1.0, each))));
    let response = Figure::new(
        format!("{title}: response time"),
        rows,
        Axis::new("time from the file to one answer", "ns"),
    )
    .caption(format!("Loading, indexing and one query: {basis}."))
    .panel("", dots.collect());

    let counts = [1.0, 3.0, 10.0, 30.0, 100.0, 300.0, 1e3, 3e3, 1e4];
    let curves = setups
        .iter()
        .map(|each| series(each, counts.iter().filter_map(|&n| total(n, n, each)).collect()));
    let queries = Kind::Curves(Axis::new("queries on one loaded document", ""));
    let amortized = Figure::new(
        format!("{title}: total time against queries"),
        queries,
        Axis::new("total time", "ns"),
    )
    .caption(format!(
        "Computed, not measured: loading and indexing once, and for each query {basis}."
    ))
    .multiples(curves.collect());
    [response, amortized]
}
