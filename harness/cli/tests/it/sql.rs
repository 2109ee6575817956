//! The workload `sql`, `query --sql` and `export`.

use labelmark_results::Status;

use crate::sandbox::Sandbox;

/// The first built-in scheme that has tables, or that has none.
fn scheme(with_tables: bool) -> &'static str {
    let catalog = labelmark::Catalog::builtin();
    let found = catalog.defaults().find(|choice| choice.has_tables() == with_tables);
    found.unwrap().description().name
}

#[test]
fn the_built_in_cases_are_verified_counted_and_planned() {
    let (sandbox, with, without) = (Sandbox::new(), scheme(true), scheme(false));
    sandbox.write("s.toml", "data = ['xmark:0.0003']\nworkloads = ['sql']\nsamples = 1");
    sandbox.ok(&format!("run s.toml --scheme {with} --scheme {without} --out out"));
    let results = sandbox.results("out");
    let (own, other): (Vec<_>, Vec<_>) = results.rows.iter().partition(|row| row.scheme == with);
    assert!(other.iter().all(|row| row.status == Status::Unsupported));
    let row = |case: &str| own.iter().find(|row| row.case == case).unwrap();
    assert!(row("load").metrics["bytes on disk"].value > row("load").metrics["tuples"].value);
    assert_eq!(row("input/ancestor").results, Some(2));
    assert!(row("Q25").message.as_ref().unwrap().contains("id()"));
    for row in own.iter().filter(|row| row.case != "load" && row.status != Status::Unsupported) {
        assert_eq!(row.status, Status::Ok, "{}", row.case);
        assert!(row.metrics["VM steps"].value > 0.0 && row.metrics["pages read"].value > 0.0);
        assert!(row.notes["sql"].contains("SELECT") && row.notes["plan"].contains("SEARCH"));
    }
}

#[test]
fn a_query_file_runs_in_sql_and_a_timeout_spares_the_next_case() {
    let sandbox = Sandbox::new();
    sandbox.write("a.xml", format!("<r>{}</r>", "<a/>".repeat(400)));
    let endless = "//a[following::a[following::a[following::a[following::r]]]]";
    sandbox.write("q.tsv", format!("endless\t{endless}\nquick\t/r\n"));
    let flags = "--workload sql --queries q.tsv --samples 1 --timeout 0.5 --out out";
    sandbox.ok(&format!("run --data a.xml --scheme {} {flags}", scheme(true)));
    let rows = sandbox.results("out").rows;
    let in_sql = rows.iter().filter(|row| row.workload == "sql");
    let outcomes: Vec<_> = in_sql.map(|row| (row.case.as_str(), row.status)).collect();
    assert_eq!(
        outcomes,
        [("load", Status::Ok), ("endless", Status::Timeout), ("quick", Status::Ok)]
    );
}

#[test]
fn a_pattern_has_the_same_matches_in_sql_as_in_memory() {
    let sandbox = Sandbox::new();
    sandbox.write("a.xml", "<r><a/><c/><c/><b/><a/><b/><b/></r>");
    let suite = |pattern: &str| {
        let cases = format!("[{{ id = 'p', pattern = '{pattern}' }}]");
        let head = "data = ['a.xml']\nworkloads = ['positional', 'sql']\nsamples = 1";
        format!("{head}\nsql.sets = []\nsql.patterns = {cases}\npositional.cases = {cases}")
    };
    sandbox.write("s.toml", suite("a[following-sibling::*]/following-sibling::b[2]"));
    sandbox.ok(&format!("run s.toml --scheme {} --out out", scheme(true)));
    let rows = sandbox.results("out").rows;
    let in_sql = rows.iter().find(|row| row.workload == "sql" && row.case == "p").unwrap();
    let in_memory = rows.iter().find(|row| row.workload == "positional").unwrap();
    assert_eq!((in_sql.status, in_sql.results), (Status::Ok, Some(8)));
    assert_eq!((in_sql.results, in_sql.position_sum), (in_memory.results, in_memory.position_sum));
    sandbox.write("s.toml", "data = ['a.xml']\nsql.patterns = [{ id = 'p', pattern = 'a/..' }]");
    sandbox.refuses("run s.toml --workload sql --out bad", &["case `p`"]);
}

#[test]
fn query_prints_the_statement_and_export_writes_the_tables() {
    let (sandbox, with, without) = (Sandbox::new(), scheme(true), scheme(false));
    sandbox.write("a.xml", "<a><b/><b/></a>");
    assert!(sandbox.ok("query a.xml //b --sql").ends_with(";\n-- ?1 = 'b'\n"));
    assert!(sandbox.ok("query a.xml //b --sql --explain").contains("results: 2\nVM steps: "));
    sandbox.refuses("query a.xml count(//b) --sql", &["not a node set"]);
    sandbox.refuses(&format!("query a.xml //b --sql --scheme {without}"), &["no SQL tables", with]);

    let export = format!("export a.xml --scheme {with} --out");
    sandbox.ok(&format!("{export} a.db"));
    assert!(std::fs::read(sandbox.path("a.db")).unwrap().starts_with(b"SQLite format 3"));
    sandbox.ok(&format!("{export} tables --format csv"));
    assert!(sandbox.read("tables/tables.sql").starts_with("CREATE TABLE"));
    sandbox.refuses(&format!("{export} a.xml"), &["a.xml", "not an SQLite database"]);
    sandbox.refuses(&format!("{export} missing/a.db"), &["missing/a.db"]);
}

#[test]
fn only_a_scheme_with_auxiliary_tables_falls_back_in_sql() {
    let sandbox = Sandbox::new();
    let suite = "data = 'xmark:0.0003'\nworkloads = 'sql'\nsamples = 1\nsql.sets = ['axes']";
    sandbox.write("s.toml", suite);
    sandbox.ok("run s.toml --out out");
    let rows = sandbox.results("out").rows;
    let leaning: Vec<_> = rows.iter().filter(|row| row.used_fallback()).collect();
    assert!(!leaning.is_empty());
    for row in leaning {
        let load = rows.iter().find(|load| load.case == "load" && load.scheme == row.scheme);
        assert!(load.unwrap().metrics["auxiliary bytes on disk"].value > 0.0, "{}", row.key());
    }
}
