//! Exports, and that no temporary file outlives its use.

use std::fs;
use std::ops::ControlFlow;
use std::path::Path;

use labelmark_document::Document;
use labelmark_sql::{Database, Error, Origin, export_csv, export_database, translate};
use labelmark_trait::sql::{Emit, Join, JoinOrder, Mapping, Naming, Schema, Table};
use labelmark_trait::{Axis, Input};
use rusqlite::Connection;

use crate::{parse, subject, subjects};

const XML: &str = "<a k=''><b>say \"x\",\ny</b></a>";

fn entries(folder: &Path) -> Vec<String> {
    let name =
        |entry: std::io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string().unwrap();
    let mut names: Vec<_> = fs::read_dir(folder).unwrap().map(name).collect();
    names.sort();
    names
}

/// A scheme whose rows go wrong, and whose joins claim to search by a column they do not bound.
struct Faulty {
    sound: Box<dyn Mapping>,
    short_row: bool,
}

impl Mapping for Faulty {
    fn schema(&self) -> Schema {
        self.sound.schema()
    }

    fn rows(&self, table: &Table, input: &Input<'_>, emit: &mut Emit<'_>) -> ControlFlow<()> {
        self.sound.rows(table, input, emit)?;
        if self.short_row { emit(&[1.into()]) } else { ControlFlow::Continue(()) }
    }

    fn root(&self) -> Join {
        self.sound.root()
    }

    fn join(&self, _: Axis, _: Naming) -> Join {
        Join::on("+$n.Par = $c.Pre").seek("n", "Node", &["Par"])
    }
}

#[test]
fn a_join_that_cannot_use_its_index_is_caught() {
    let document = Document::parse(&format!("<r>{}</r>", XML.repeat(100))).unwrap();
    let faulty =
        Box::new(Faulty { sound: subject("prepost").mapping(&document), short_row: false });
    let statement = translate(&parse("/a"), &*faulty, Origin::Root, JoinOrder::default()).unwrap();
    let database =
        Database::temporary(faulty, &Input::new(&document), &std::env::temp_dir()).unwrap();
    let message = database.plan(&statement).unwrap_err().to_string();
    assert!(message.contains("INDEX Node_Par by Par") && message.contains("SCAN"), "{message}");
}

#[test]
fn nothing_is_left_after_success_or_failure() {
    let (folder, document) = (tempfile::tempdir().unwrap(), Document::parse(XML).unwrap());
    let (input, sound) = (Input::new(&document), || subject("prepost").mapping(&document));
    drop(Database::temporary(sound(), &input, folder.path()).unwrap());
    let faulty = Box::new(Faulty { sound: sound(), short_row: true });
    assert!(export_database(&*faulty, &input, &folder.path().join("a.db"), &|| false).is_err());
    assert!(export_csv(&*faulty, &input, &folder.path().join("csv"), &|| false).is_err());
    assert!(matches!(Database::temporary(faulty, &input, folder.path()), Err(Error::Mapping(_))));
    let stopped = export_database(&*sound(), &input, &folder.path().join("a.db"), &|| true);
    assert!(matches!(stopped, Err(Error::Interrupted)));
    assert_eq!(entries(folder.path()), [""; 0]);
}

#[test]
fn an_exported_database_stands_alone_and_replaces_only_a_database() {
    let (folder, document) = (tempfile::tempdir().unwrap(), Document::parse(XML).unwrap());
    let (input, path) = (Input::new(&document), folder.path().join("a.db"));
    for subject in subjects() {
        let mapping = subject.mapping(&document);
        export_database(&*mapping, &input, &path, &|| false).unwrap();
        let connection = Connection::open(&path).unwrap();
        let ask = |sql: &str| connection.query_row(sql, [], |row| row.get::<_, String>(0)).unwrap();
        assert_eq!(ask("PRAGMA integrity_check"), "ok");
        let nodes = mapping.schema().nodes().name;
        assert_eq!(ask(&format!("SELECT count(*) || max(Value) FROM {nodes}")), "5say \"x\",\ny");
    }
    let mapping = subject("prepost").mapping(&document);
    fs::write(&path, XML).unwrap();
    assert!(export_database(&*mapping, &input, &path, &|| false).is_err());
    assert!(export_csv(&*mapping, &input, &path, &|| false).is_err());
    assert!(export_csv(&*mapping, &input, folder.path(), &|| false).is_err());
    assert_eq!(fs::read_to_string(&path).unwrap(), XML);
}

#[test]
fn csv_tells_null_from_empty_and_comes_with_ddl() {
    let (folder, document) = (tempfile::tempdir().unwrap(), Document::parse(XML).unwrap());
    let (mapping, out) = (subject("ordpath").mapping(&document), folder.path().join("csv"));
    export_csv(&*mapping, &Input::new(&document), &out, &|| false).unwrap();
    assert_eq!(entries(&out), ["Levels.csv", "Node.csv", "indexes.sql", "tables.sql"]);
    let read = |name| fs::read_to_string(out.join(name)).unwrap();
    let rows = r##"Label,Level,Type,Name,Value
\x,0,"root","#root",
\x40,1,"elem","a",
\x50,2,"attr","@k",""
\x68,2,"elem","b",
\x6a,3,"text","#text","say ""x"",
y"
"##;
    assert_eq!(read("Node.csv"), rows);
    assert!(read("indexes.sql").contains("ON Node (Name, Label);"));
    let ddl = read("tables.sql") + &read("indexes.sql");
    Connection::open_in_memory().unwrap().execute_batch(&ddl).unwrap();
}
