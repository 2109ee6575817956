//! Steps from one node whose answers halve from case to case, as in Yuen and Poon's Figs. 5 and 7.
//!
//! The paper does not give its names, so they are chosen from the document. Its Fig. 7 finds the
//! context node by a name, which here is one that occurs once.

use std::collections::BTreeMap;

use labelmark_document::{Document, NodeId, NodeKind, Tag};
use labelmark_results::Sweep;
use labelmark_runner::Case;

use super::task::{SqlTask, nth_element, step};

/// The most cases on one curve.
const POINTS: usize = 5;

/// By the size of the answer: a context, as its index among the elements, and a name. That is the
/// name of the results, or under [`Context::Name`] of the context.
type Choices = BTreeMap<usize, (usize, Option<Tag>)>;

/// How a case finds its context node.
#[derive(Clone, Copy)]
enum Context {
    Position,
    Name,
}

pub(super) fn cases(document: &Document) -> Vec<Case<SqlTask>> {
    let Document { tree, content, .. } = document;
    let is_element = |node: &NodeId| content.kind(*node) == NodeKind::Element;
    let elements: Vec<_> = tree.nodes().filter(is_element).collect();
    let end = |index: usize| {
        let last = elements[index].get() + tree.size(elements[index]);
        elements.partition_point(|element| element.get() <= last)
    };
    let by_name =
        |choices: &mut Choices, context: usize, nodes: &mut dyn Iterator<Item = NodeId>| {
            let mut counts = BTreeMap::new();
            nodes.for_each(|node| *counts.entry(content.tag(node)).or_insert(0) += 1);
            for (tag, count) in counts {
                choices.entry(count).or_insert((context, Some(tag)));
            }
        };

    let [mut below, mut children, mut before, mut after, mut all_below, mut all_after] =
        [const { Choices::new() }; 6];
    let last = elements.len() - 1;
    let first_leaf = (0..last).find(|&index| end(index) == index + 1).unwrap_or(last);
    by_name(&mut below, 0, &mut elements[1..].iter().copied());
    by_name(&mut before, last, &mut (0..last).filter(|&at| end(at) <= last).map(|at| elements[at]));
    by_name(&mut after, first_leaf, &mut elements[first_leaf + 1..].iter().copied());
    let (mut below_name, mut after_name) = (Choices::new(), Choices::new());
    let mut occurrences = vec![0_usize; content.names().tag_count()];
    content.tags().iter().for_each(|tag| occurrences[tag.index()] += 1);
    for (index, &element) in elements.iter().enumerate() {
        by_name(&mut children, index, &mut tree.children(element).filter(is_element));
        let (inside, later) = (end(index) - index - 1, elements.len() - end(index));
        all_below.entry(inside).or_insert((index, None));
        all_after.entry(later).or_insert((index, None));
        let tag = content.tag(element);
        if occurrences[tag.index()] == 1 {
            below_name.entry(inside).or_insert((index, Some(tag)));
            after_name.entry(later).or_insert((index, Some(tag)));
        }
    }

    let curves = [
        (Context::Position, "descendant", below),
        (Context::Position, "child", children),
        (Context::Position, "preceding", before),
        (Context::Position, "following", after),
        (Context::Position, "descendant", all_below),
        (Context::Position, "following", all_after),
        (Context::Name, "descendant", below_name),
        (Context::Name, "following", after_name),
    ];
    curves.iter().flat_map(|(from, axis, choices)| curve(*from, axis, choices, document)).collect()
}

fn curve(from: Context, axis: &str, choices: &Choices, document: &Document) -> Vec<Case<SqlTask>> {
    let case = |(point, (&size, &(context, tag))): (usize, (&usize, &(usize, Option<Tag>)))| {
        let names = document.content.names();
        let name = tag.map(|tag| match (names.uri(tag), names.local(tag)) {
            ("", local) => local.to_owned(),
            (uri, local) => format!("Q{{{uri}}}{local}"),
        });
        let (kind, group, context, test) = match (from, name) {
            (_, None) => ("any", format!("{axis}::*"), nth_element(context), "*".into()),
            (Context::Position, Some(name)) => {
                ("named", format!("{axis}::name"), nth_element(context), name)
            }
            (Context::Name, Some(name)) => {
                ("from-name", format!("name/{axis}::*"), format!("/descendant::{name}"), "*".into())
            }
        };
        let id = format!("output/{axis}-{kind}/{point}");
        let sweep = Sweep::new(group, "results", size as f64);
        step(id, &context, &format!("{axis}::{test}")).sweep(sweep)
    };
    // No query can spell a URI with a brace.
    let can_be_spelled = |tag: Tag| !document.content.names().uri(tag).contains(['{', '}']);
    let up_to = |size: usize| {
        choices.range(1..=size.max(1)).rfind(|(_, (_, tag))| tag.is_none_or(can_be_spelled))
    };
    let halving = std::iter::successors(up_to(usize::MAX), |&(&size, _)| {
        up_to(size / 2).filter(|_| size > 1)
    });
    let mut chosen: Vec<_> = halving.take(POINTS).collect();
    chosen.reverse();
    (1..).zip(chosen).map(case).collect()
}

#[cfg(test)]
mod tests {
    use labelmark_xpath::Answer;

    use super::*;
    use labelmark_runner::XPathTask;

    #[test]
    fn each_case_returns_as_many_nodes_as_its_place_on_the_curve() {
        let groups =
            (1..6).map(|n| format!("<g>{}<p:e{n}/></g>", format!("<e{n}/>").repeat(n * n)));
        let xml = format!("<r xmlns:p='urn:p'>{}</r>", groups.collect::<String>());
        let document = Document::parse(&xml).unwrap();
        let cases = cases(&document);
        assert!(cases.len() >= 6 * 3);
        let query = |id| cases.iter().find(|case| case.row().case == id)?.row().query.as_deref();
        assert_eq!(query("output/descendant-from-name/1"), Some("(/descendant::r)/descendant::*"));
        for row in cases.iter().map(Case::row).cloned() {
            let answer = XPathTask::new(row.query.unwrap()).expect(&document).unwrap().0;
            let Answer::Nodes(nodes) = answer else { panic!("a step gives nodes") };
            assert_eq!(nodes.len() as f64, row.sweep.unwrap().x, "{}", row.case);
        }
        assert!(super::cases(&Document::parse("<a/>").unwrap()).is_empty());
    }
}
