use labelmark_document::Document;
use labelmark_joins::derive::Random;
use labelmark_joins::labels::{
    Experiment, FAMILIES, Probe, Scale, draw, oracle, subtree_near, suffix_path,
};
use labelmark_prepost::PrePost;
use labelmark_region::Region;
use labelmark_trait::{Counter, Input, Off, Scheme, SchemeSpec};
use labelmark_xerial_mdi::XerialMdi;

use crate::support::{Bird, build, random_document};

fn experiments(document: &Document, points: usize) -> Vec<Experiment> {
    let [operations, contexts, points] = [40, 8, points].map(|n| n.try_into().unwrap());
    draw(document, Scale { operations, contexts, points }, 1)
}

/// Returns the ids of what the scheme does not support.
fn check<S: Scheme>(document: &Document) -> Vec<String> {
    let (scheme, mut unsupported) = (build::<S>(document), Vec::new());
    for Experiment { id, batch, .. } in experiments(document, 16) {
        let probe = Probe::new(&scheme, &batch, document.content.names());
        match probe.run(Off) {
            Ok(answers) => {
                assert_eq!(probe.digest(&answers), oracle::digest(document, &batch), "{id}");
                assert!(probe.digest(&answers).count() > 0, "{id} finds nothing");
            }
            Err(_) => unsupported.push(id),
        }
    }
    unsupported
}

#[test]
fn every_probe_agrees_with_the_oracle() {
    let mut random = Random::new(1);
    let documents = [0, 30, 300].map(|events| random_document(&mut random, events));
    for document in documents.into_iter().chain(Document::parse("<a/>")) {
        check::<PrePost>(&document);
        assert!(check::<Bird>(&document).iter().all(|id| id.contains("subtree-size")));
    }
}

#[test]
fn ids_are_distinct_and_curves_are_thinned_to_their_ends() {
    let document = random_document(&mut Random::new(1), 300);
    let mut ids: Vec<_> = experiments(&document, 16).into_iter().map(|e| e.id).collect();
    assert!(FAMILIES.iter().all(|family| ids.iter().any(|id| id.starts_with(family))));
    ids.sort();
    assert!(ids.windows(2).all(|pair| pair[0] != pair[1]));

    let levels = |points| -> Vec<_> {
        let all = experiments(&document, points).into_iter();
        all.filter(|e| e.id.starts_with("reconstruct/parent")).map(|e| e.point.unwrap().x).collect()
    };
    assert_eq!([levels(1), levels(3)], [vec![8], vec![2, 5, 8]]);
}

/// Returns the comparisons of all retrievals: in document order, and in any.
fn retrieve_both_ways<S: Scheme>(spec: &str, document: &Document) -> [u64; 2] {
    let params = spec.parse::<SchemeSpec>().unwrap().params(&S::describe()).unwrap();
    let scheme = S::build(&Input::new(document), &params).unwrap();
    let mut all = experiments(document, 16);
    all.extend([subtree_near(document, 20).unwrap(), suffix_path(document, "a/b").unwrap()]);
    let counters = [Counter::default(), Counter::default()];
    for ordered in &all {
        let Some(unordered) = ordered.unordered() else { continue };
        for (Experiment { id, batch, .. }, counter) in [ordered, &unordered].iter().zip(&counters) {
            let probe = Probe::new(&scheme, batch, document.content.names());
            let found = probe.digest(&probe.run(counter).unwrap());
            assert_eq!(found, oracle::digest(document, batch), "{spec}: {id}");
        }
    }
    counters.map(|counter| counter.work().comparisons)
}

#[test]
fn retrieval_in_any_order_finds_the_same_nodes_without_sorting() {
    let document = random_document(&mut Random::new(1), 300);
    for search in ["thesis", "tuned"] {
        let spec = format!("xerial-mdi:search={search}");
        let [sorted, streamed] = retrieve_both_ways::<XerialMdi>(&spec, &document);
        assert!(streamed < sorted, "{spec}");
        for key in ["start", "tag-start", "path-start"] {
            retrieve_both_ways::<Region>(&format!("region:key={key},search={search}"), &document);
        }
    }
    let [sorted, streamed] = retrieve_both_ways::<PrePost>("prepost", &document);
    assert_eq!(sorted, streamed);
}

#[test]
fn a_chosen_subtree_counts_elements_and_attributes() {
    let document = Document::parse("<r><a k='1'>t<b/>t</a><c>t</c></r>").unwrap();
    let size = |near| subtree_near(&document, near).unwrap().point.unwrap().x;
    assert_eq!([1, 3, 99].map(size), [1, 3, 5]);
    assert_eq!(suffix_path(&document, "a/nonesuch"), None);
}
