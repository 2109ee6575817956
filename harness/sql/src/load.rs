//! Filling a database.

use std::fmt;
use std::ops::ControlFlow;
use std::path::Path;

use labelmark_trait::sql::{Mapping, Table, Value};
use labelmark_trait::{Input, PAGE_BYTES, Role};
use rusqlite::types::ValueRef;
use rusqlite::{Connection, OpenFlags};

use crate::Error;
use crate::ddl::{self, Dialect};

/// The cache while loading, which is also the memory for sorting an index.
const LOADING_CACHE_PAGES: u32 = 32_768;

/// A table or an index in the database.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stored {
    /// The table's name; for an index, that and its columns in brackets.
    pub name: String,
    /// Whether the scheme's paper has it.
    pub role: Role,
    /// The number of rows; none for an index.
    pub tuples: Option<u64>,
    /// The size of its pages.
    pub bytes: u64,
}

impl fmt::Display for Stored {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.name)?;
        if let Some(tuples) = self.tuples {
            write!(f, "{tuples} tuples, ")?;
        }
        let role = if self.role == Role::Auxiliary { ", auxiliary" } else { "" };
        write!(f, "{} bytes{role}", self.bytes)
    }
}

/// Opens an empty file. Nothing is journaled: a database that is not finished is thrown away.
pub(crate) fn open(path: &Path) -> Result<Connection, Error> {
    // An absolute path cannot be taken for a URI.
    let path = std::path::absolute(path).map_err(Error::file(path))?;
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let connection = Connection::open_with_flags(path, flags)?;
    connection.execute_batch(&format!(
        "PRAGMA page_size = {PAGE_BYTES}; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
         PRAGMA locking_mode = EXCLUSIVE; PRAGMA cache_size = {LOADING_CACHE_PAGES};"
    ))?;
    Ok(connection)
}

/// Creates and fills each table, builds its indexes, and gathers statistics.
pub(crate) fn fill(
    connection: &Connection,
    mapping: &dyn Mapping,
    input: &Input<'_>,
    stop: Stop<'_>,
) -> Result<Vec<Stored>, Error> {
    let mut stored = Vec::new();
    connection.execute_batch("BEGIN IMMEDIATE")?;
    let mut before = file_bytes(connection)?;
    let mut record = |name, role, tuples| {
        let after = file_bytes(connection)?;
        stored.push(Stored { name, role, tuples, bytes: after - before });
        before = after;
        Ok::<_, Error>(())
    };
    for table in &mapping.schema().tables {
        connection.execute_batch(&ddl::create_table(table, Dialect::Sqlite))?;
        let places = vec!["?"; table.columns.len()].join(", ");
        let mut insert =
            connection.prepare(&format!("INSERT INTO {} VALUES ({places})", table.name))?;
        let tuples = each_row(mapping, table, input, stop, &mut |row| {
            for (place, &field) in (1_usize..).zip(row) {
                insert.raw_bind_parameter(place, bound(field))?;
            }
            Ok(insert.raw_execute().map(drop)?)
        })?;
        record(table.name.into(), table.key.role, Some(tuples))?;
        for index in &table.indexes {
            connection.execute_batch(&ddl::create_index(table, index, Dialect::Sqlite))?;
            record(format!("{}({})", table.name, index.columns.join(", ")), index.role, None)?;
        }
    }
    connection.execute_batch("ANALYZE; COMMIT")?;
    Ok(stored)
}

/// Asked before each row whether to give up.
pub type Stop<'a> = &'a dyn Fn() -> bool;

/// Takes one row.
type Visit<'a> = dyn FnMut(&[Value<'_>]) -> Result<(), Error> + 'a;

/// Visits the rows of a table until one fails, and returns their number.
pub(crate) fn each_row(
    mapping: &dyn Mapping,
    table: &Table,
    input: &Input<'_>,
    stop: Stop<'_>,
    visit: &mut Visit<'_>,
) -> Result<u64, Error> {
    let (mut tuples, mut outcome) = (0, Ok(()));
    let _ = mapping.rows(table, input, &mut |row| {
        tuples += 1;
        let result = if stop() {
            Err(Error::Interrupted)
        } else if row.len() == table.columns.len() {
            visit(row)
        } else {
            Err(Error::Mapping(format!("row {tuples} of {} has {} fields", table.name, row.len())))
        };
        let Err(error) = result else { return ControlFlow::Continue(()) };
        outcome = Err(error);
        ControlFlow::Break(())
    });
    outcome.map(|()| tuples)
}

pub(crate) fn bound(field: Value<'_>) -> ValueRef<'_> {
    match field {
        Value::Null => ValueRef::Null,
        Value::Integer(number) => ValueRef::Integer(number),
        Value::Text(text) => ValueRef::Text(text.as_bytes()),
        Value::Blob(bytes) => ValueRef::Blob(bytes),
    }
}

pub(crate) fn file_bytes(connection: &Connection) -> Result<u64, Error> {
    let pages: u32 = connection.query_row("PRAGMA main.page_count", [], |row| row.get(0))?;
    Ok(u64::from(pages) * PAGE_BYTES as u64)
}
