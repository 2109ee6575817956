//! The DataGuide that the reconstructing joins assume.
//!
//! A computed label does not tell its node's name, and looking that up would read the very lists
//! that reconstruction is meant to spare. The path of the node that it was computed from tells it.
//! Every scheme gets this same guide, whether it has one of its own or not.

use labelmark_document::{Content, NodeId};
use labelmark_guide::{DataGuide, PathId, distinct};
use labelmark_trait::{Meter, Off, Scheme, Unsupported, heap_bytes};

use crate::edge::Column;
use crate::streams::Streams;

/// The count under which a join reports the size of its guide, which no scheme's bytes include.
const GUIDE_BYTES: &str = "DataGuide bytes";

/// The paths of a list of labels.
#[derive(Clone, Debug)]
pub(crate) struct Paths {
    pub(crate) by_slot: Vec<PathId>,
    pub(crate) distinct: Vec<PathId>,
}

/// A column whose labels come with their paths.
#[derive(Debug)]
pub(crate) struct Traced<'a, L: Copy> {
    pub(crate) column: Column<'a, L>,
    pub(crate) paths: std::borrow::Cow<'a, Paths>,
}

/// The paths down to the lists that a reconstructing join fetches: those of leaves, and of nodes
/// that more than their name restricts.
#[derive(Debug)]
pub(crate) struct Summary {
    pub(crate) guide: DataGuide,
    /// By twig node.
    lists: Vec<Option<Paths>>,
}

impl Summary {
    /// Fails unless the scheme can compute a parent's label.
    pub(crate) fn new<S: Scheme>(
        streams: &Streams<'_, S>,
        content: &Content,
    ) -> Result<Self, Unsupported> {
        let Streams { scheme, twig, .. } = *streams;
        let root = scheme.label(NodeId::ROOT, Off);
        scheme.parent(root, Off)?;
        let (mut guide, mut lists) = (DataGuide::default(), Vec::new());
        for node in 0..twig.nodes().len() {
            let is_fetched = twig.children(node).is_empty() || streams.is_restricted(node);
            let trace = || trace(scheme, root, &streams.fetch(node, Off), content, &mut guide);
            lists.push(is_fetched.then(trace).transpose()?);
        }
        Ok(Self { guide, lists })
    }

    /// For each twig node, its list if it is to be fetched. An entry's path is read with the entry.
    pub(crate) fn fetch<'a, S: Scheme>(
        &'a self,
        streams: &'a Streams<'_, S>,
        meter: impl Meter,
    ) -> Vec<Option<Traced<'a, S::Label>>> {
        let paths = self.lists.iter().flatten().map(|paths| heap_bytes(&paths.by_slot));
        meter.count(GUIDE_BYTES, self.guide.bytes() + paths.sum::<u64>());
        let fetch = |(node, paths): (usize, &'a Option<Paths>)| {
            let paths = std::borrow::Cow::Borrowed(paths.as_ref()?);
            Some(Traced { column: Column::new(streams.fetch(node, meter)), paths })
        };
        self.lists.iter().enumerate().map(fetch).collect()
    }
}

/// Adds the path of each label to the guide. A climb stops where it meets the one before.
fn trace<S: Scheme>(
    scheme: &S,
    root: S::Label,
    labels: &[S::Label],
    content: &Content,
    guide: &mut DataGuide,
) -> Result<Paths, Unsupported> {
    let mut open: Vec<(S::Label, PathId)> = Vec::new();
    let (mut climbed, mut by_slot) = (Vec::new(), Vec::with_capacity(labels.len()));
    for &label in labels {
        while open.pop_if(|(top, _)| !scheme.is_ancestor(*top, label, Off)).is_some() {}
        let (top, mut path) = open.last().copied().unwrap_or((root, PathId::ROOT));
        let mut next = Some(label);
        while let Some(node) = next.filter(|&node| scheme.is_ancestor(top, node, Off)) {
            climbed.push(node);
            next = scheme.parent(node, Off)?;
        }
        while let Some(node) = climbed.pop() {
            path = guide.extend(path, content.tag(scheme.node(node, Off)));
            open.push((node, path));
        }
        by_slot.push(path);
    }
    Ok(Paths { distinct: distinct(by_slot.iter().copied()), by_slot })
}
