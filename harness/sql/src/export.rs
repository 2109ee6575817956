//! A scheme's tables as a database or as CSV files, for use elsewhere.
//!
//! Both are written beside their destination and then renamed, so a failure leaves nothing.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use labelmark_trait::Input;
use labelmark_trait::sql::{Mapping, Value};
use tempfile::TempDir;

use crate::ddl::{self, Dialect};
use crate::{Error, Stop, Stored, load};

/// How every SQLite database begins.
const MAGIC: &[u8] = b"SQLite format 3\0";

/// Writes an SQLite database. It replaces a database or an empty file, and nothing else.
pub fn export_database(
    mapping: &dyn Mapping,
    input: &Input<'_>,
    path: &Path,
    stop: Stop<'_>,
) -> Result<Vec<Stored>, Error> {
    let failed = Error::file(path);
    if path.exists() && !is_database(path).map_err(&failed)? {
        return Err(failed(io::Error::other("it exists, and is not an SQLite database")));
    }
    let staging = staging(path)?;
    let draft = staging.path().join("draft");
    File::create(&draft).map_err(&failed)?;
    let connection = load::open(&draft)?;
    let stored = load::fill(&connection, mapping, input, stop)?;
    connection.close().map_err(|(_, error)| error)?;
    fs::rename(draft, path).map_err(failed)?;
    Ok(stored)
}

/// Writes a new folder with `TABLE.csv` for each table, `tables.sql` and `indexes.sql`. Returns
/// each table's name and number of rows.
///
/// Text is always quoted and null is an empty field. A blob is `\x` and hexadecimal digits.
pub fn export_csv(
    mapping: &dyn Mapping,
    input: &Input<'_>,
    folder: &Path,
    stop: Stop<'_>,
) -> Result<Vec<(&'static str, u64)>, Error> {
    let failed = Error::file(folder);
    if folder.exists() && !fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none()) {
        return Err(failed(io::Error::other("it exists, and is not an empty folder")));
    }
    let staging = staging(folder)?;
    let draft = staging.path().join("draft");
    fs::create_dir(&draft).map_err(&failed)?;
    let (mut tables, mut indexes, mut written) = (String::new(), String::new(), Vec::new());
    for table in &mapping.schema().tables {
        tables += &(ddl::create_table(table, Dialect::Standard) + "\n");
        for index in &table.indexes {
            indexes += &(ddl::create_index(table, index, Dialect::Standard) + "\n");
        }
        let file = File::create(draft.join(format!("{}.csv", table.name))).map_err(&failed)?;
        let mut out = BufWriter::new(file);
        let header: Vec<_> = table.columns.iter().map(|column| column.name).collect();
        writeln!(out, "{}", header.join(",")).map_err(&failed)?;
        let mut write = |row: &[Value<'_>]| write_row(row, &mut out).map_err(&failed);
        written.push((table.name, load::each_row(mapping, table, input, stop, &mut write)?));
        out.flush().map_err(&failed)?;
    }
    fs::write(draft.join("tables.sql"), tables).map_err(&failed)?;
    fs::write(draft.join("indexes.sql"), indexes).map_err(&failed)?;
    if folder.exists() {
        fs::remove_dir(folder).map_err(&failed)?;
    }
    fs::rename(draft, folder).map_err(failed)?;
    Ok(written)
}

/// A temporary folder on the destination's file system.
fn staging(destination: &Path) -> Result<TempDir, Error> {
    let beside = destination.parent().filter(|parent| !parent.as_os_str().is_empty());
    let staging =
        tempfile::Builder::new().prefix(".labelmark-").tempdir_in(beside.unwrap_or(".".as_ref()));
    // The error's own text names the temporary folder, which means nothing to the user.
    staging.map_err(|cause| Error::file(destination)(cause.kind().into()))
}

fn is_database(path: &Path) -> io::Result<bool> {
    if !path.is_file() {
        return Ok(false);
    }
    let mut start = Vec::new();
    File::open(path)?.take(MAGIC.len() as u64).read_to_end(&mut start)?;
    Ok(start.is_empty() || start == MAGIC)
}

/// CSV writers quote by column or by need, and so cannot tell null from the empty string.
fn write_row(row: &[Value<'_>], out: &mut impl Write) -> io::Result<()> {
    for (index, field) in row.iter().enumerate() {
        if index > 0 {
            out.write_all(b",")?;
        }
        match field {
            Value::Null => {}
            Value::Integer(number) => write!(out, "{number}")?,
            Value::Text(text) => write!(out, "\"{}\"", text.replace('"', "\"\""))?,
            Value::Blob(bytes) => {
                out.write_all(b"\\x")?;
                bytes.iter().try_for_each(|byte| write!(out, "{byte:02x}"))?;
            }
        }
    }
    out.write_all(b"\n")
}
