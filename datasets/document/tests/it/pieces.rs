//! However a file is cut, and whichever thread parses a piece, the result is the same.

use chacha20::ChaCha8Rng;
use labelmark_document::{Document, Threads, Whitespace};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::support::{facts, options, outline, read, read_with};

const PROLOG: &str = "<!DOCTYPE r [<!ENTITY t 'text'><!ENTITY m 'x<a id=\"m\">&t;</a>'>\
                      <!ATTLIST a id ID #IMPLIED><!ATTLIST b d CDATA 'default'>]>";

/// A well-formed document with everything that crosses from one piece into the next.
pub fn random_document(random: &mut ChaCha8Rng, steps: usize) -> String {
    let names = ["a", "b", "c", "p:a", "é", "a-name-of-some-length"];
    let attributes = [
        "",
        "",
        "",
        "",
        "",
        " id='1'",
        " id=' 2 '",
        " p:k='&t;>'",
        " xmlns:p='v'",
        " xmlns='d'",
        " xml:space='preserve'",
    ];
    let leaves = [
        "text",
        " ",
        "\r\n",
        "é😀",
        "&t;",
        "&m;",
        "&lt;",
        "<![CDATA[<a>]]>",
        "<![CDATA[ ]]>",
        "<!--<a></a>-->",
        "<?p <b>?>",
        "<b/>",
    ];
    let (mut xml, mut open) = (format!("{PROLOG}<r xmlns:p='u'>"), vec!["r"]);
    for _ in 0..steps {
        match random.random_range(0..10) {
            0..3 => {
                let name = *names.choose(random).unwrap();
                xml += &format!("<{name}{}>", attributes.choose(random).unwrap());
                open.push(name);
            }
            3..7 if open.len() > 1 => xml += &format!("</{}>", open.pop().unwrap()),
            _ => xml += leaves.choose(random).unwrap(),
        }
    }
    open.iter().rfold(xml, |xml, name| xml + "</" + name + ">") + "<!--end-->"
}

#[test]
fn documents_do_not_depend_on_their_pieces() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for _ in 0..40 {
        let xml = random_document(&mut random, 80);
        read_with(&xml, &options(|options| options.whitespace = Whitespace::Strip)).unwrap();
        let document = read(&xml).unwrap();
        let written = document.to_xml(labelmark_document::NodeId::ROOT);
        assert_eq!(outline(&Document::parse(&written).unwrap()), outline(&document));
    }
}

#[test]
fn errors_do_not_depend_on_their_pieces() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let mut errors = 0;
    for _ in 0..200 {
        let mut xml = random_document(&mut random, 30).into_bytes();
        let ascii: Vec<_> = (PROLOG.len()..xml.len()).filter(|&at| xml[at].is_ascii()).collect();
        xml[*ascii.choose(&mut random).unwrap()] = *b"<>/&'x ".choose(&mut random).unwrap();
        errors += usize::from(read(&xml).is_err());
    }
    assert!(errors > 100);
}

#[test]
fn two_threads_give_what_one_gives() {
    let xml = random_document(&mut ChaCha8Rng::seed_from_u64(3), 10_000);
    for xml in [xml.clone(), xml.replace("</r>", "</s>"), xml.replacen("<c>", "<d>", 100)] {
        let [one, two] = [Threads::One, Threads::Two].map(|threads| {
            let options = options(|it| (it.piece_bytes, it.threads) = (200, threads));
            Document::parse_with(&xml, &options).map(|document| facts(&document))
        });
        assert!(one == two);
    }
}
