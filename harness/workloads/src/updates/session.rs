//! A scheme and the reference document, changed side by side.

use std::hint::black_box;
use std::time::Duration;

use labelmark_dispatch::{Built, Choice, Counting};
use labelmark_document::{Document, NodeId};
use labelmark_kit::{EditableDocument, Snapshot};
use labelmark_runner::{Failure, Measurement, XPathTask};
use labelmark_trait::{Operation, Support, Updated};
use labelmark_xpath::Plan;

use super::script::{Change, Script, Serial, Summary, UpdateTask};

/// What a session plays.
#[derive(Clone, Copy)]
pub(super) struct Play<'a> {
    pub(super) original: &'a Document,
    pub(super) task: &'a UpdateTask,
    pub(super) script: &'a Script,
}

/// How an operation was done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    InPlace,
    /// By the scheme, which ran out of room.
    Renumbered,
    /// By the harness, as the scheme could not.
    Rebuilt,
    Query,
}

pub(super) struct Session<'a> {
    original: &'a Document,
    editable: EditableDocument,
    /// `None` from a change that the scheme did not absorb until it is next needed.
    scheme: Option<Box<dyn Built>>,
    /// By serial; `None` for a node that was deleted before the last rebuild.
    keys: Vec<Option<NodeId>>,
    /// By key.
    serials: Vec<Serial>,
}

/// Whether the scheme declares any update rule.
pub(super) fn has_update_rule(choice: &Choice) -> bool {
    let capabilities = choice.description().capabilities_under(choice.params());
    let is_declared = |operation| capabilities.get(operation) != Support::Unsupported;
    is_declared(Operation::Insert) || is_declared(Operation::Delete)
}

fn build(
    document: &Document,
    measurement: &mut Measurement<'_>,
) -> Result<(Box<dyn Built>, Duration), Failure> {
    let (input, choice) =
        (measurement.worker().input(document), measurement.worker().choice().clone());
    let (scheme, elapsed) = measurement.once(|| choice.build(&input))?;
    Ok((scheme?, elapsed))
}

impl<'a> Session<'a> {
    pub(super) fn new(play: Play<'a>, measurement: &mut Measurement<'_>) -> Result<Self, Failure> {
        let start = play.task.start(play.original);
        Ok(Self {
            original: play.original,
            editable: EditableDocument::new(&start),
            keys: start.tree.nodes().map(Some).collect(),
            serials: start.tree.nodes().map(|node| Serial(node.get())).collect(),
            scheme: Some(build(&start, measurement)?.0),
        })
    }

    /// The serials given out so far.
    pub(super) fn serial_count(&self) -> u32 {
        self.keys.len() as u32
    }

    /// Makes a change, and gives the scheme's time for it. If that is [`Outcome::Rebuilt`], the
    /// rebuild is still to come.
    pub(super) fn change(
        &mut self,
        change: Change,
        measurement: &mut Measurement<'_>,
    ) -> Result<(Outcome, Duration), Failure> {
        // A node that is gone gets a key that the document refuses.
        let key = |serial: Serial| self.keys[serial.0 as usize].unwrap_or(NodeId::new(u32::MAX));
        let (Change::Insert(.., target) | Change::Delete(target)) = change;
        let (target, insertion) =
            (key(target), change.apply(&mut self.editable, self.original, key)?);
        for new in insertion.iter().flat_map(|insertion| &insertion.nodes) {
            self.serials.push(Serial(self.keys.len() as u32));
            self.keys.push(Some(new.node));
        }
        let Some(scheme) = &mut self.scheme else { return Ok((Outcome::Rebuilt, Duration::ZERO)) };
        let (updated, elapsed) = measurement.once(|| match &insertion {
            Some(insertion) => scheme.insert(insertion),
            None => scheme.delete(target),
        })?;
        let outcome = match updated {
            Ok(Updated::InPlace) => Outcome::InPlace,
            Ok(_) => Outcome::Renumbered,
            Err(_) => {
                self.scheme = None;
                Outcome::Rebuilt
            }
        };
        Ok((outcome, elapsed))
    }

    /// Builds the scheme anew for the document as it is now, and gives the time of that alone.
    pub(super) fn rebuild(
        &mut self,
        measurement: &mut Measurement<'_>,
    ) -> Result<Duration, Failure> {
        self.scheme = None;
        let Snapshot { document, keys, .. } = self.editable.snapshot();
        self.serials = keys.iter().map(|key| self.serials[key.index()]).collect();
        self.keys.fill(None);
        for (key, serial) in document.tree.nodes().zip(&self.serials) {
            self.keys[serial.0 as usize] = Some(key);
        }
        self.editable = EditableDocument::new(&document);
        let (scheme, elapsed) = build(&document, measurement)?;
        self.scheme = Some(scheme);
        Ok(elapsed)
    }

    /// Makes up for a rebuild that was left out.
    pub(super) fn refresh(&mut self, measurement: &mut Measurement<'_>) -> Result<(), Failure> {
        if self.scheme.is_none() { self.rebuild(measurement).map(drop) } else { Ok(()) }
    }

    pub(super) fn scheme(&self) -> Option<&dyn Built> {
        self.scheme.as_deref()
    }

    /// The node's key, unless it has been deleted.
    pub(super) fn key(&self, serial: Serial) -> Option<NodeId> {
        self.keys[serial.0 as usize].filter(|&key| self.editable.contains(key))
    }

    /// Times a query, and checks its answer.
    pub(super) fn query(
        &mut self,
        query: &XPathTask,
        expected: Summary,
        measurement: &mut Measurement<'_>,
    ) -> Result<Duration, Failure> {
        self.refresh(measurement)?;
        let (expression, content) = (query.parse()?, self.editable.content());
        let scheme = self.scheme().expect("it was just refreshed");
        let (answer, elapsed) = measurement.once(|| {
            scheme.evaluate(&Plan::new(black_box(&expression), content), content, Counting::Off)
        })?;
        let serial =
            |key: NodeId| self.serials.get(key.index()).copied().unwrap_or(Serial(u32::MAX));
        match Summary::new(&answer, serial) {
            given if given == expected => Ok(elapsed),
            given => Err(Failure::Wrong(format!(
                "after updates, {} gave {given}, expected {expected}",
                query.xpath
            ))),
        }
    }
}
