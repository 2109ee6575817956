use std::collections::HashSet;

use labelmark_document::NodeKind;

use crate::{Parsed, assert_near, xml};

#[test]
fn entities_scale_exactly_and_never_vanish() {
    let counts = |dataset| {
        let site = Parsed::new(dataset);
        ["item", "person", "category", "edge", "open_auction", "closed_auction"]
            .map(|name| site.named(name).count())
    };
    assert_eq!(counts("xmark:0.01"), [217, 255, 10, 10, 120, 97]);
    assert_eq!(counts("xmark:0.009"), [194, 229, 9, 9, 108, 86]);
    assert_eq!(counts("xmark:1e-9"), [6, 1, 1, 1, 1, 5]);
}

#[test]
fn every_reference_resolves_and_every_item_is_auctioned_once() {
    for dataset in ["xmark:1e-9", "xmark:0.0001", "xmark:0.0005", "xmark:0.001", "xmark:0.01"] {
        let site = Parsed::new(dataset);
        for attribute in site.all(NodeKind::Attribute) {
            let name = site.name(attribute);
            let target = match &*name {
                "id" | "featured" | "income" => continue,
                "from" | "to" => "category",
                name => name,
            };
            let element = site.0.content.element_by_id(site.0.content.value(attribute));
            assert_eq!(site.name(element.expect(dataset)), target);
        }
        let sold: Vec<&str> = site.named("itemref").map(|it| site.attribute(it, "item")).collect();
        assert_eq!(sold.len(), site.named("item").count());
        assert_eq!(sold.len(), sold.iter().collect::<HashSet<_>>().len());
    }
}

#[test]
fn the_current_price_is_the_initial_one_plus_the_bids() {
    let site = Parsed::new("xmark:0.005");
    let cents = |parent, name| -> u64 {
        site.child(parent, name).map_or(0, |it| site.text(it).replace('.', "").parse().unwrap())
    };
    for auction in site.named("open_auction") {
        let bids: u64 =
            site.children(auction, NodeKind::Element).map(|it| cents(it, "increase")).sum();
        assert_eq!(cents(auction, "current"), cents(auction, "initial") + bids);
    }
}

#[test]
fn markup_nests_two_deep_and_never_in_itself() {
    let site = Parsed::new("xmark:0.01");
    let mut nestings = HashSet::new();
    for node in ["bold", "emph", "keyword"].into_iter().flat_map(|name| site.named(name)) {
        let parent = site.parent(node);
        if site.name(parent) != "text" {
            assert_eq!(site.name(site.parent(parent)), "text");
            assert_ne!(site.name(parent), site.name(node));
            nestings.insert((site.name(parent), site.name(node)));
        }
    }
    assert_eq!(nestings.len(), 6);
}

#[test]
fn what_xpathmark_searches_for_occurs() {
    let xml = xml("xmark:0.1");
    assert_near("bytes", xml.len() as f64, 11.65e6, 0.05);
    for (text, occurrences) in [
        ("gold", 350..600),
        ("eros", 140..280),
        (" passion ", 100..400),
        (" dangerous ", 100..400),
        ("<city>Dallas<", 1..15),
        ("<name>Ed", 2..20),
        ("<name>Alassane Hogan<", 1..2),
    ] {
        let found = xml.matches(text).count();
        assert!(occurrences.contains(&found), "{text}: {found}");
    }
}

/// The expected counts are those in the output of xmlgen 0.92 at the same factor.
#[test]
fn xmlgens_values_occur_about_as_often_as_in_xmlgen() {
    let xml = xml("xmark:0.1,values=xmlgen");
    for (text, in_xmlgen) in [
        ("<payment>Creditcard<", 135),
        ("<payment>Money order, Creditcard, Personal Check, Cash<", 129),
        ("<shipping>Will ship internationally, See description for charges<", 136),
        ("<education>Graduate School<", 145),
        ("<education>College<", 182),
        ("<type>Regular<", 1044),
        ("<type>Featured, Dutch<", 43),
        ("<location>United States<", 1614),
        ("<keyword> aboard notes <", 1),
    ] {
        assert_near(text, xml.matches(text).count() as f64, f64::from(in_xmlgen), 0.3);
    }
    assert!(xml.contains(">Germany<") && xml.contains(">Heard and Mcdonald Island<"));
}

#[test]
fn xmlgens_values_add_four_elements_and_move_none() {
    let tags = |xml: &str| -> Vec<String> {
        xml.split('<').filter_map(|rest| Some(rest.split_once('>')?.0.to_owned())).collect()
    };
    let mut worded = xml("xmark:0.01,values=xmlgen");
    assert!(worded.contains("<name>Ed"));
    for added in [
        "<keyword> notes </keyword>",
        "<emph> <bold> aboard </bold> <keyword> aboard notes </keyword> </emph>",
    ] {
        assert_eq!(worded.matches(added).count(), 1, "{added}");
        worded = worded.replace(added, "");
    }
    assert!(tags(&worded) == tags(&xml("xmark:0.01")));
}
