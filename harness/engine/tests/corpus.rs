//! Every registered scheme against the answers of outside engines.

use std::fs;
use std::path::{Path, PathBuf};

use labelmark_document::{Document, LoadOptions};
use labelmark_engine::{Built, Catalog, Choice, Counting};
use labelmark_trait::Input;
use labelmark_xpath::{Answer, Bindings, Plan, parse};

const XMARK_DTD: Option<&str> = Some("data/xmark/auction.dtd");

fn corpus(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("LABELMARK_CORPUS").expect("LABELMARK_CORPUS is set")).join(path)
}

fn table<const COLUMNS: usize>(path: &str) -> Vec<[String; COLUMNS]> {
    let text = fs::read_to_string(corpus(path)).unwrap();
    let row = |line: &str| line.split('\t').map(String::from).collect::<Vec<_>>().try_into();
    text.lines().map(|line| row(line).expect(path)).collect()
}

fn load(path: &str, dtd: Option<&str>) -> Document {
    let mut options = LoadOptions::default();
    options.dtd = dtd.map(corpus);
    Document::load(&corpus(path), &options).unwrap()
}

fn build(choice: &Choice, document: &Document) -> Box<dyn Built> {
    choice.build(&Input::new(document)).unwrap_or_else(|cause| panic!("{}: {cause}", choice.name()))
}

fn answer(scheme: &dyn Built, Document { content, .. }: &Document, xpath: &str) -> Answer {
    let query = parse(xpath, &Bindings::default()).unwrap();
    scheme.evaluate(&Plan::new(&query, content), content, Counting::Off)
}

/// Holds each scheme to `expected/NAME.tsv`, which has sizes and may have sums of positions.
fn check(name: &str, document: &Document, schemes: impl Iterator<Item = Choice>) {
    let mut rows = table::<4>(&format!("expected/{name}.tsv"));
    let has_sums = rows.remove(0)[3] == "position_sum";
    assert!(!rows.is_empty());
    let mut faults = Vec::new();
    for choice in schemes {
        let scheme = build(&choice, document);
        for [set, id, size, sum] in &rows {
            let queries = table::<2>(&format!("queries/{set}.tsv"));
            let [_, xpath] = queries.iter().find(|[known, _]| known == id).unwrap();
            let given = answer(scheme.as_ref(), document, xpath);
            let Answer::Nodes(items) = &given else { panic!("{id} is no node set") };
            let given = [items.len().to_string(), given.position_sum().unwrap().to_string()];
            if given[0] != *size || (has_sums && given[1] != *sum) || !items.is_sorted() {
                faults.push(format!("{} {id}: {given:?}, expected {size}, {sum}", choice.name()));
            }
        }
    }
    assert!(faults.is_empty(), "on {name}:\n{}", faults.join("\n"));
}

macro_rules! every_scheme {
    ($($test:ident: $name:literal, $path:literal, $dtd:expr;)*) => {$(
        #[test]
        #[ignore = "needs LABELMARK_CORPUS"]
        fn $test() {
            check($name, &load($path, $dtd), Catalog::builtin().defaults());
        }
    )*};
}

every_scheme! {
    corpus_alphabet: "alphabet", "data/functional/alphabet.xml", None;
    corpus_dblp: "dblp-sample", "data/dblp/dblp-sample.xml", None;
    corpus_hamlet: "hamlet", "data/shakespeare/hamlet.xml", None;
    corpus_mondial: "mondial", "data/mondial/mondial.xml", None;
    corpus_treebank: "ephesians", "data/treebank/ephesians.xml", None;
    corpus_xmark: "xmark-0.01", "data/xmark/xmark-0.01.xml", XMARK_DTD;
}

#[test]
#[ignore = "needs LABELMARK_CORPUS"]
fn corpus_large_xmark_answers() {
    let catalog = Catalog::builtin();
    let names = include_str!("core-schemes.txt").lines().filter(|line| !line.starts_with('#'));
    let document = load("data/xmark/xmark-1.xml.xz", XMARK_DTD);
    check("xmark-1", &document, names.map(|name| catalog.choose(name).unwrap()));
}

#[test]
#[ignore = "needs LABELMARK_CORPUS"]
fn corpus_ordinary_inputs() {
    for [file, xpath, expected] in table("inputs/expected.tsv") {
        let document = load(&format!("inputs/{file}"), None);
        for choice in Catalog::builtin().defaults() {
            let given = answer(build(&choice, &document).as_ref(), &document, &xpath);
            assert_eq!(given.to_scalar_string().unwrap(), expected, "{} {xpath}", choice.name());
        }
    }
}
