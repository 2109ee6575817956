//! What the fuzz targets share.

mod load;

use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

use labelmark_trait::{Input, build_with_defaults};
use labelmark_document::Document;
use labelmark_prepost::PrePost;
use labelmark_xpath::Bindings;
use tempfile::TempDir;

pub use load::check_load;

/// What queries are asked of: small, since the oracles' time is exponential in the query.
pub static DOCUMENT: LazyLock<Document> = LazyLock::new(|| {
    let xml = "<r xmlns:p='u' xml:lang='en'><a k='1' xml:id='i'>2<b>x</b><a k='i'><b/></a></a>\
               <!--c--><b k='2'><a>x</a><p:a/><?t d?></b><c>1</c></r>";
    Document::parse(xml).unwrap()
});

/// A scheme built for [`DOCUMENT`].
pub static SCHEME: LazyLock<PrePost> =
    LazyLock::new(|| build_with_defaults(&Input::new(&DOCUMENT)).unwrap());

/// Binds the prefix `p` and the variable `v`.
pub fn bindings() -> Bindings {
    let mut bindings = Bindings::default();
    bindings.bind_prefix("p", "u").unwrap();
    bindings.bind_variable("v", "1").unwrap();
    bindings
}

thread_local! {
    static FOLDER: TempDir = TempDir::new().unwrap();
}

/// Writes a file in a temporary folder, which is the same for every input.
pub fn write(name: &str, bytes: &[u8]) -> PathBuf {
    let path = FOLDER.with(|folder| folder.path().join(name));
    fs::write(&path, bytes).unwrap();
    path
}
