//! Fetching nodes from the source by offset and length.

use std::path::Path;

use chacha20::ChaCha8Rng;
use labelmark_document::{Document, Located, NodeId, Origin, Whitespace};
use rand::SeedableRng;

use crate::pieces::random_document;
use crate::support::{Folder, declared, gzip, options, utf16, xz};

fn texts(Located { spans, reader, .. }: &Located) -> Vec<String> {
    spans.iter().map(|span| reader.fetch(span.offset, span.length).unwrap()).collect()
}

fn locate(path: &Path, piece_bytes: usize) -> Located {
    let document = Document::load(path, &options(|it| it.piece_bytes = piece_bytes)).unwrap();
    let located = document.source.unwrap().locate().unwrap();
    assert_eq!(located.spans.len(), document.tree.node_count());
    located
}

#[test]
fn spans_are_right_in_every_encoding_and_packing() {
    let element = "<r k = '日本'>\n語&amp;<![CDATA[<]]><e/>本<!--日--><?p 本?>\n</r>";
    let parts =
        ["k = '日本'", "\n語&amp;<![CDATA[<]]>", "<e/>", "本", "<!--日-->", "<?p 本?>", "\n"];
    let folder = Folder::new();
    for xml in [element.to_owned(), element.replace('\n', "\r\n")] {
        let marked = format!("\u{FEFF}{xml}");
        for bytes in [
            xml.clone().into_bytes(),
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&xml, u16::to_be_bytes),
            declared("Shift_JIS", &xml),
            declared("ISO-2022-JP", &xml),
        ] {
            for bytes in [gzip(&bytes), xz(&bytes), bytes] {
                for piece_bytes in [3, 1000] {
                    let found = texts(&locate(&folder.write("r.xml", &bytes), piece_bytes));
                    assert!(found[0].ends_with(element));
                    assert_eq!(found[1], element);
                    assert_eq!(found[2..], parts);
                }
            }
        }
    }
}

#[test]
fn offsets_count_the_bytes_of_the_file() {
    let folder = Folder::new();
    let bytes = declared("ISO-8859-1", "<r>é\r\n<a>ü</a></r>");
    let span = locate(&folder.write("r.xml", &bytes), 1000).spans[3];
    assert_eq!(bytes[span.offset as usize..span.end() as usize], *b"<a>\xFC</a>");
}

#[test]
fn nodes_from_the_dtd_say_so() {
    let xml = "<!DOCTYPE r [<!ENTITY t 'x'><!ENTITY m '<a/>y'><!ATTLIST r k CDATA 'v'>]>\
               <r>&t;&m;z</r>";
    let folder = Folder::new();
    let located = locate(&folder.write("r.xml", xml), 1000);
    assert_eq!(texts(&located)[1..], ["<r>&t;&m;z</r>", "", "&t;", "&m;", "&m;z"]);
    let origins: Vec<_> = located.spans[2..].iter().map(|span| span.origin).collect();
    assert_eq!(origins, [Origin::Defaulted, Origin::Written, Origin::Entity, Origin::Entity]);
}

#[test]
fn a_folder_reads_as_its_collection() {
    let folder = Folder::new();
    folder.write("1.xml", declared("ISO-8859-1", "<!--c--><a>é</a>\n"));
    folder.write("2.xml.gz", gzip(utf16("\u{FEFF}<b>ü</b>", u16::to_be_bytes)));
    folder.write("3.xml.xz", xz("<c/>"));
    let all = "<collection><a>é</a><b>ü</b><c/></collection>";
    let expected = [all, all, "<a>é</a>", "é", "<b>ü</b>", "ü", "<c/>"];
    assert_eq!(texts(&locate(folder.path(), 1000)), expected);
}

#[test]
fn spans_nest_as_the_nodes_do() {
    let (folder, mut random) = (Folder::new(), ChaCha8Rng::seed_from_u64(4));
    for whitespace in [Whitespace::Keep, Whitespace::Strip] {
        let path = folder.write("r.xml", random_document(&mut random, 2_000));
        let options = options(|it| (it.piece_bytes, it.whitespace) = (50, whitespace));
        let Document { tree, content, source, .. } = Document::load(&path, &options).unwrap();
        let located = source.unwrap().locate().unwrap();
        for (node, text) in tree.nodes().zip(texts(&located)).skip(1) {
            let span = located.spans[node.index()];
            let outer = located.spans[tree.parent(node).unwrap().index()];
            assert!(outer.offset <= span.offset && span.end() <= outer.end());
            if span.origin == Origin::Written && tree.size(node) > 1 {
                let name = content.qualified_name(node);
                assert!(text.starts_with(&format!("<{name}")), "{text}");
                assert!(text.ends_with(&format!("</{name}>")), "{text}");
            }
        }
    }
}

#[test]
fn a_document_without_a_source_is_located_in_a_copy() {
    let document = Document::parse("<!--c--><r k='é'><a><b/></a>&lt;</r>").unwrap();
    let written: Vec<_> = document.tree.nodes().map(|node| document.to_xml(node)).collect();
    assert_eq!(texts(&Located::in_copy(&document.tree, &document.content).unwrap()), written);
    assert_eq!(written[NodeId::new(4).index()], "<a><b/></a>");
}

#[test]
fn a_changed_source_and_a_bad_range_are_errors() {
    let folder = Folder::new();
    let path = folder.write("r.xml", "<r>é</r>");
    let reader = locate(&path, 1000).reader;
    assert!(reader.fetch(0, 4).unwrap_err().cause.contains("not whole characters"));
    assert!(reader.fetch(1, u64::MAX).unwrap_err().cause.contains("ends before"));
    let source = Document::load(&path, &options(|_| {})).unwrap().source.unwrap();
    folder.write("r.xml", "<r>other</r>");
    assert!(source.locate().unwrap_err().cause.contains("has changed"));
}
