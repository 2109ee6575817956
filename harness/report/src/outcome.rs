//! `xpathmark/*.xml`: each contender's indexes, in the outcome format of the XPathMark paper.

use labelmark_results::{Dataset, Row, Status, units};

use crate::distinct::distinct;
use crate::escape::{Names, markup, slug};
use crate::files::Files;
use crate::model::run::{Run, is_query_workload};
use crate::model::xpathmark::{Indexes, Query, TimeType, Times, Verdict};
use crate::table::decimal;

/// The format has one kind of time to a file, so response times get a folder of their own.
/// A run without XPathMark's queries reports the user's in the same format.
pub(crate) fn add_all(run: &Run, files: &mut Files) {
    let Some(workload) = run.workloads().into_iter().find(|name| is_query_workload(name)) else {
        return;
    };
    let cases = run.cases_of(workload);
    let mut names = Names::default();
    for contender in run.contenders_in(&cases) {
        let name = names.unique(&slug(contender, "-"));
        for (time, folder) in [(TimeType::Processing, ""), (TimeType::Response, "response/")] {
            let indexes = Indexes::new(run, &cases, contender, time);
            let timed = indexes.queries.iter().any(|query| !query.times.times().is_empty());
            if timed || time == TimeType::Processing {
                let xml = outcome(run, contender, time, &indexes);
                files.insert(format!("xpathmark/{folder}{name}.xml"), xml);
            }
        }
    }
}

fn outcome(run: &Run, contender: &str, time: TimeType, indexes: &Indexes) -> String {
    let environments = || run.results.environments.iter();
    let all = |values: Vec<String>| markup(&distinct(values).join("; "));
    let version =
        environments().map(|e| e.peers.get(contender).unwrap_or(&e.build.version).clone());
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <benchmark engine=\"{}\" version=\"{}\">\n\
         <!-- Speeds are in MB/s. The benchmark's times average {} of the {} queries. -->\n\
         <indexes cpu=\"{}\" memory=\"{}\" os=\"{}\" time_unit=\"msec\" time_type=\"{}\">\n\
         <completeness>{}</completeness><correctness>{}</correctness>\n{}</indexes>\n",
        markup(contender),
        all(version.collect()),
        indexes.averaged,
        indexes.queries.len(),
        all(environments().map(|e| e.cpu.clone()).collect()),
        all(environments().map(|e| units::bytes(e.memory_bytes as f64)).collect()),
        all(environments().map(|e| e.os.clone()).collect()),
        time.name(),
        decimal(indexes.completeness),
        decimal(indexes.correctness),
        series(&indexes.benchmark),
    );
    let mut ids = Names::default();
    for each in &indexes.queries {
        xml += &query(each, &ids.unique(&xml_name(&each.case.name())), contender);
    }
    xml + "</benchmark>\n"
}

fn query(query: &Query, id: &str, contender: &str) -> String {
    let head = query.case.head;
    let text = |name, text: &Option<String>| element(name, &markup(text.as_deref().unwrap_or("")));
    let verdict = match query.verdict {
        Verdict::Correct => "<supported value=\"yes\"/><correct value=\"yes\"/>".to_owned(),
        Verdict::Wrong(case) => {
            let expected = case.rows().find(|row| row.status == Status::Ok);
            format!(
                "<supported value=\"yes\"/><correct value=\"no\"/>{}{}",
                text("given_answer", &case.row(contender).map(answer)),
                expected.map_or(String::new(), |row| text("expected_answer", &Some(answer(row))))
            )
        }
        Verdict::Unsupported(row) => {
            let reason =
                |row: &Row| format!("{}: {}", row.status, row.message.as_deref().unwrap_or(""));
            let error = text("error", &Some(row.map_or("not run".into(), reason)));
            format!("<supported value=\"no\"/>{error}<correct value=\"undef\"/>")
        }
    };
    format!(
        "<query id=\"{id}\">{}{}{}\n{verdict}\n{}</query>\n",
        text("type", &head.category),
        text("description", &head.description),
        text("syntax", &head.query),
        series(&query.times)
    )
}

fn answer(row: &Row) -> String {
    let answer = match (row.results, row.position_sum) {
        (Some(count), Some(sum)) => format!("{count} nodes with position sum {sum}"),
        _ => row.notes.get("value").or(row.message.as_ref()).cloned().unwrap_or_default(),
    };
    format!("{}: {answer}", row.dataset)
}

fn series(times: &Times) -> String {
    let at = |name, dataset, value| {
        format!("<{name} factor=\"{}\">{}</{name}>", factor(dataset), decimal(value))
    };
    let scalas = times.scalabilities().map(|(small, large, value)| {
        let (small, large) = (factor(small), factor(large));
        format!("<scala factor1=\"{small}\" factor2=\"{large}\">{}</scala>", decimal(value))
    });
    let parts = [
        (
            "times",
            times.times().iter().map(|&(dataset, ns)| at("time", dataset, ns / 1e6)).collect(),
        ),
        ("speeds", times.speeds().map(|(dataset, speed)| at("speed", dataset, speed)).collect()),
        ("scalas", scalas.collect()),
        ("avgspeed", times.average_speed().map(decimal).unwrap_or_default()),
        ("avgscala", times.average_scalability().map(decimal).unwrap_or_default()),
    ];
    let present = parts.iter().filter(|(_, content)| !content.is_empty());
    present.map(|(name, content)| element(name, content) + "\n").collect()
}

/// A file has no known factor, so its name stands in.
fn factor(dataset: &Dataset) -> String {
    dataset.scale.map_or_else(|| markup(&dataset.name), |scale| scale.to_string())
}

fn element(name: &str, content: &str) -> String {
    format!("<{name}>{content}</{name}>")
}

/// The DTD makes `id` an ID, which must be an XML name.
fn xml_name(id: &str) -> String {
    let name = id.replace(|c: char| !c.is_ascii_alphanumeric() && !"-._".contains(c), "_");
    if name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
        name
    } else {
        format!("_{name}")
    }
}
