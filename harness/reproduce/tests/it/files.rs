use labelmark_reproduce::{Original, Paper, Plan, Scale};

use crate::{paper, text};

fn suite(paper: &Paper, scale: Scale, originals: &[Original]) -> toml::Table {
    Plan::new(paper, scale, originals).jobs(paper)[0].suite.parse().unwrap()
}

fn original(name: &str, elements: &[&str]) -> Original {
    Original::new(name, elements.iter().map(ToString::to_string))
}

#[test]
fn every_built_in_paper_runs_without_outside_data() {
    for name in Paper::names() {
        let paper = Paper::find(name).unwrap_or_else(|error| panic!("{error}"));
        for scale in [Scale::Quick, Scale::Full] {
            assert!(!Plan::new(&paper, scale, &[]).jobs(&paper).is_empty(), "{name}");
        }
    }
}

#[test]
fn full_is_merged_over_the_suite() {
    let paper =
        paper("full = { queries.b = 3, more = [{ source = '$docs', strip-space = true }] }");
    let quick = toml::toml! { data = ["d1", "d10", "d100"] samples = 3 queries = { a = 1, b = 2 } };
    assert_eq!(suite(&paper, Scale::Quick, &[]), quick);
    let full = "data = ['d1000']\nsamples = 3\nqueries = { a = 1, b = 3 }\nmore = [{ source = 'd1000', strip-space = true }]";
    assert_eq!(suite(&paper, Scale::Full, &[]), full.parse().unwrap());
}

#[test]
fn an_original_is_recognized_by_all_its_elements() {
    let paper = paper("");
    let given = [original("plays", &["PLAY", "SPEECH", "LINE"]), original("games", &["PLAY"])];
    assert_eq!(given.each_ref().map(|original| original.suits(&paper)), [true, false]);
    assert_eq!(suite(&paper, Scale::Quick, &given)["data"], vec!["plays"].into());
}

#[test]
fn a_faulty_file_is_refused_with_the_cause() {
    let claim = |keys: &str| format!("[[experiment.claim]]\ntext = 't'\nsource = 's'\n{keys}");
    let table = |keys: &str| format!("[[experiment.table]]\ntitle = 'T1'\n{keys}");
    let faulty = [
        (claim("check.value = {}"), "give `min`, `max` or both"),
        (claim("check.value = { min = 2, max = 1 }"), "`min` is above `max`"),
        (claim("check.value = { min = nan }"), "must be finite"),
        (claim("check.order = [{}]"), "needs two entries"),
        (claim("check.order = [{ schema = 'a' }, {}]"), "unknown field `schema`"),
        (claim("check.value.min = 1\nshare = 0.0"), "`share` must be above 0"),
        (claim("check.value.min = 1\nselect.data = 'x'"), "there is no [data.x]"),
        (claim("check.value.min = 1\nchoice_if = 'pages'"), "`choice_if` needs a `choice`"),
        (claim("check.valu.min = 1"), "line 16"),
        (table("rows = 'schemes'\ncolumns = 'case'"), "unknown variant `schemes`"),
        (table("rows = [{ published = [1, 2] }]\ncolumns = [{}]"), "2 published values for 1"),
        ("[[experiment.figure]]\ntitle = 'F'".into(), "give either `x` or `rows`"),
        ("[[experiment]]\nid = '../x'\ntitle = ''\nsuite = {}".into(), "cannot name a folder"),
        ("[[experiment]]\nid = 'e'\ntitle = ''\nsuite = {}".into(), "two experiments"),
    ];
    for (rest, cause) in faulty {
        let message = Paper::parse("p", &text(&rest)).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let unknown = Paper::find("brid").unwrap_err().to_string();
    assert!(unknown.contains(Paper::names().next().unwrap()), "{unknown}");
}

#[test]
fn a_byte_order_mark_and_crlf_are_tolerated() {
    let text = format!("\u{feff}{}", text("").replace('\n', "\r\n"));
    assert_eq!(Paper::parse("p", &text).unwrap().title(), "T");
}

#[test]
fn utf_16_is_read_and_a_code_page_is_refused_with_its_line() {
    let folder = tempfile::tempdir().unwrap();
    let find = |bytes: Vec<u8>| {
        let path = folder.path().join("p.toml");
        std::fs::write(&path, bytes).unwrap();
        Paper::find(path.to_str().unwrap())
    };
    let marked = format!("\u{feff}{}", text("").replace('\n', "\r"));
    let paper = find(marked.encode_utf16().flat_map(u16::to_le_bytes).collect()).unwrap();
    assert_eq!(suite(&paper, Scale::Quick, &[])["samples"].as_integer(), Some(3));
    let error = find(b"title = 'T'\ncitation = 'M\xfcller'".into()).unwrap_err().to_string();
    assert!(error.contains("p.toml:2: this line is not UTF-8"), "{error}");
}
