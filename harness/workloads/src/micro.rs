//! MemBeR's micro-benchmarks: XPath on generated trees, with one parameter varied at a time.

use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use labelmark_dispatch::Counting;
use labelmark_document::{Document, NodeId};
use labelmark_generate::Generator;
use labelmark_joins::subtree::Subtree;
use labelmark_results::{Metric, Row, Sweep};
use labelmark_xpath::Answer;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::selection::{self, Written};
use labelmark_runner::{
    Case, CaseSource, Dataset, Error, Failure, Indexed, Measurement, PeerTask, WorkerContext,
    Workload, sha256,
};
use labelmark_runner::{ExpectedAnswer, XPathTask};

const FILE: &str = include_str!("../patterns/micro.toml");

/// The one parameter that belongs to the query. All others are keys of the `tree:` generator.
const STEPS: &str = "steps";
const MOST_STEPS: u64 = 10_000;

/// The workload `micro`.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Micro {
    /// The ids of the built-in cases to run. By default all, or none if there are `cases`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub built_in: Option<Vec<String>>,
    /// The user's own micro-benchmarks.
    pub cases: Vec<MicroCase>,
    /// Varies only these of each case's parameters.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vary: Option<Vec<String>>,
    /// What a parameter is while another is varied, in place of the built-in value.
    pub base: BTreeMap<String, Value>,
    /// What a parameter goes through when it is varied, in place of the built-in values.
    pub values: BTreeMap<String, Vec<Value>>,
}

/// A query, a tree, and what to vary of them.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct MicroCase {
    /// Each of its points is the case `ID/PARAMETER=VALUE`.
    pub id: String,
    /// What it asks, in words.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// The query. A part in braces stands `steps` times, with `#` counting from 1.
    pub xpath: String,
    /// Its own base values.
    #[serde(default)]
    pub tree: BTreeMap<String, Value>,
    /// The parameters that are varied, one at a time.
    pub vary: Vec<String>,
    /// Its own values for them.
    #[serde(default)]
    pub values: BTreeMap<String, Vec<Value>>,
    /// Whether the answer is the XML of `/*` and not the node.
    #[serde(default)]
    pub serialize: bool,
}

impl Written for MicroCase {
    fn id(&self) -> &str {
        &self.id
    }
}

/// A case of [`Micro`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum MicroTask {
    /// A query.
    Query(XPathTask),
    /// The XML of the document element.
    Serialize,
}

impl Micro {
    /// Every case, with its DATASET.
    fn points(&self) -> Result<Vec<(String, Case<MicroTask>)>, Error> {
        let mut usual: Self =
            toml::from_str(FILE).map_err(|cause| Error::invalid("built-in cases", cause))?;
        usual.base.extend(self.base.clone());
        usual.values.extend(self.values.clone());
        let cases = selection::chosen(FILE, self.built_in.as_deref(), &self.cases)?;

        let mut varied: Vec<&str> =
            cases.iter().flat_map(|it| &it.1.vary).map(|it| &**it).collect();
        varied.sort_unstable();
        varied.dedup();
        let mut named = self.vary.iter().flatten().chain(self.values.keys());
        if let Some(idle) = named.find(|&name| !varied.contains(&&**name)) {
            return Err(Error::unknown("parameter to vary", idle, varied));
        }

        let mut points = Vec::new();
        for (_, case) in &cases {
            let invalid = |cause: String| selection::invalid(case, cause);
            if case.vary.is_empty() {
                return Err(invalid("`vary` names no parameter".into()));
            }
            for name in
                case.vary.iter().filter(|it| self.vary.as_ref().is_none_or(|v| v.contains(it)))
            {
                let values = case.values.get(name).or(usual.values.get(name));
                for value in values.ok_or_else(|| invalid(format!("`{name}` has no `values`")))? {
                    let mut settings = usual.base.clone();
                    settings.extend(case.tree.clone());
                    settings.insert(name.clone(), value.clone());
                    points.push(case.point(name, settings).map_err(invalid)?);
                }
            }
        }
        Ok(points)
    }
}

impl MicroCase {
    fn point(
        &self,
        varied: &str,
        mut settings: BTreeMap<String, Value>,
    ) -> Result<(String, Case<MicroTask>), String> {
        let spelled =
            |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
        let id = format!("{}/{varied}={}", self.id, spelled(&settings[varied]));
        let group = format!("{} by {varied}", self.id);
        let sweep = settings[varied].as_f64().map(|x| Sweep::new(group, varied, x));

        let steps = settings.remove(STEPS).and_then(|steps| steps.as_u64());
        let steps = steps.filter(|steps| (1..=MOST_STEPS).contains(steps));
        let steps =
            steps.ok_or(format!("{STEPS} must be a whole number from 1 to {MOST_STEPS}"))?;
        let settings = settings.iter().map(|(key, value)| format!("{key}={}", spelled(value)));
        let dataset = format!("tree:{}", settings.collect::<Vec<_>>().join(","));
        dataset.parse::<Generator>().map_err(|cause| cause.to_string())?;

        let query = XPathTask::new(repeated(&self.xpath, steps));
        query.parse().map_err(|cause| cause.to_string())?;
        let case = match self.serialize {
            true if query.xpath != "/*" => return Err("only `/*` can be serialized".into()),
            true => Case::new(id, MicroTask::Serialize),
            false if varied == STEPS && query.xpath == self.xpath => {
                return Err(format!("{STEPS} is varied, but the query has no part in braces"));
            }
            false => Case::new(id, MicroTask::Query(query.clone()))
                .for_peers(PeerTask::Query(query.clone())),
        };
        let case = self.description.iter().fold(case, Case::description);
        let case = sweep.into_iter().fold(case, Case::sweep);
        Ok((dataset, case.query(query.xpath).category(&self.id)))
    }
}

/// The template with each part in braces written out `steps` times.
fn repeated(template: &str, steps: u64) -> String {
    let (mut xpath, mut rest) = (String::new(), template);
    while let Some((before, tail)) = rest.split_once('{')
        && let Some((part, after)) = tail.split_once('}')
    {
        xpath += before;
        xpath.extend((1..=steps).map(|step| part.replace('#', &step.to_string())));
        rest = after;
    }
    xpath + rest
}

/// The hash of a document's only element, in the serializer's spelling.
fn hash(document: &Document) -> String {
    sha256(document.to_xml(NodeId::ROOT).as_bytes())
}

fn judge_xml(
    subtree: std::io::Result<Subtree>,
    expected: &ExpectedAnswer,
    row: &mut Row,
) -> Result<(), Failure> {
    let (found, bytes, how) = match subtree.map_err(|cause| Failure::Error(cause.to_string()))? {
        Subtree::Rebuilt(xml) => (sha256(&xml), xml.len(), "rebuilt from the nodes"),
        Subtree::Fetched(xml) => {
            let document = Document::parse(&xml).map_err(|it| Failure::Wrong(it.to_string()))?;
            (hash(&document), xml.len(), "read from the file")
        }
    };
    row.results = Some(1);
    row.notes.insert("XML".into(), how.into());
    row.metrics.insert("output bytes".into(), Metric::exact(bytes as f64, "bytes"));
    let wrong = || Failure::Wrong("the XML differs from the document's".into());
    (Answer::String(found) == expected.0).then_some(()).ok_or_else(wrong)
}

impl Workload for Micro {
    const NAME: &'static str = "micro";
    type Task = MicroTask;
    type Expected = ExpectedAnswer;
    type Fixture = Rc<Indexed>;

    fn resolve(&mut self, _: &Path) -> Result<(), Error> {
        self.points().map(drop)
    }

    fn datasets(&self) -> Result<Option<Vec<Dataset>>, Error> {
        Ok(Some(self.points()?.into_iter().map(|(dataset, _)| Dataset::new(dataset)).collect()))
    }

    fn cases(&self, source: &CaseSource<'_>) -> Result<Vec<Case<MicroTask>>, Error> {
        let points = self.points()?.into_iter();
        Ok(points.filter(|(dataset, _)| *dataset == source.dataset.source).map(|it| it.1).collect())
    }

    fn expect(&self, task: &MicroTask, document: &Document) -> Result<ExpectedAnswer, Failure> {
        match task {
            MicroTask::Query(query) => query.expect(document),
            MicroTask::Serialize => Ok(ExpectedAnswer(Answer::String(hash(document)))),
        }
    }

    fn set_up(&self, worker: &mut WorkerContext) -> Result<Rc<Indexed>, Failure> {
        worker.indexed()
    }

    fn measure(
        &self,
        indexed: &mut Rc<Indexed>,
        task: &MicroTask,
        expected: &ExpectedAnswer,
        measurement: &mut Measurement<'_>,
    ) -> Result<(), Failure> {
        if let MicroTask::Query(query) = task {
            return query.measure(indexed, expected, measurement);
        }
        let run =
            |counting: Counting<'_>| indexed.scheme.document_element(&indexed.content, counting);
        measurement.time(|| run(Counting::Off), |xml, row| judge_xml(xml, expected, row))?;
        measurement
            .count(|counter| judge_xml(run(Counting::Into(counter)), expected, &mut Row::default()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn points(section: &str) -> Result<Vec<(String, Case<MicroTask>)>, String> {
        toml::from_str::<Micro>(section).unwrap().points().map_err(|cause| cause.to_string())
    }

    #[test]
    fn a_part_in_braces_is_repeated_and_counted() {
        assert_eq!(repeated("/r{/a#[#]}/b{/*}", 2), "/r/a1[1]/a2[2]/b/*/*");
    }

    #[test]
    fn xml_may_be_spelled_otherwise_only_if_it_comes_from_the_file() {
        let expected = ExpectedAnswer(Answer::String(hash(&Document::parse("<a/>").unwrap())));
        let is_right = |xml| judge_xml(Ok(xml), &expected, &mut Row::default()).is_ok();
        assert!(is_right(Subtree::Rebuilt("<a/>".into())));
        assert!(is_right(Subtree::Fetched("<a></a>".into())));
        assert!(!is_right(Subtree::Rebuilt("<a></a>".into())));
        assert!(!is_right(Subtree::Fetched("<a>x</a>".into())));
    }

    #[test]
    fn a_point_differs_from_the_base_in_one_parameter() {
        let points = points("built-in = ['B5']\nbase.size = 500").unwrap();
        let base = ["depth=20", "distribution=level", "fanout=10", "size=500", "values=10"];
        assert_eq!(points.len(), 3 + 3 + 3 + 5);
        for (dataset, case) in points {
            let varied = case.row().case.strip_prefix("B5/").unwrap();
            let mut settings = dataset.strip_prefix("tree:").unwrap().split(',');
            assert!(settings.all(|it| base.contains(&it) || it == varied), "{dataset} {varied}");
            assert!(varied.starts_with(STEPS) || dataset.contains(varied));
        }
    }

    #[test]
    fn what_cannot_be_generated_or_varied_is_refused() {
        assert!(points("").is_ok());
        for (section, message) in [
            ("base.depth = 3", "case `B1`: cannot generate `tree:depth=3,"),
            ("base.dept = 3", "unknown key `dept`"),
            ("values.dept = [3]", "unknown parameter to vary `dept`"),
            ("values.steps = [0]", "steps must be"),
            ("cases = [{ id = 'x', xpath = '//a1', vary = ['steps'] }]", "no part in braces"),
            ("cases = [{ id = 'x', xpath = '//a1', vary = ['values'] }]", "has no `values`"),
        ] {
            let error = points(section).err().unwrap_or_default();
            assert!(error.contains(message), "{section}: {error}");
        }
    }
}
