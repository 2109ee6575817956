//! The dataset and the scheme of one worker.

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use labelmark_document::{Content, Document};
use labelmark_engine::{Built, Choice};
use labelmark_trait::Input;

use crate::Failure;
use crate::worker::{Assignment, Phase, Pulse, memory};

/// A built scheme and the content of its document. The tree has been dropped.
#[non_exhaustive]
pub struct Indexed {
    /// The scheme.
    pub scheme: Box<dyn Built>,
    /// The names and values.
    pub content: Content,
}

/// The dataset and the scheme that a worker measures. Nothing is loaded until it is asked for.
pub struct Stage {
    pub(crate) assignment: Assignment,
    pub(crate) pulse: Pulse,
    choice: Choice,
    indexed: Option<Result<Rc<Indexed>, Failure>>,
}

impl Stage {
    pub(crate) fn new(mut assignment: Assignment, choice: Choice, pulse: Pulse) -> Self {
        let indexed = assignment.unbuildable.take().map(Err);
        Self { assignment, pulse, choice, indexed }
    }

    /// The scheme.
    pub fn choice(&self) -> &Choice {
        &self.choice
    }

    /// The scheme built for the dataset. Workloads that follow one another share it.
    pub fn indexed(&mut self) -> Result<Rc<Indexed>, Failure> {
        if let Some(indexed) = &self.indexed {
            return indexed.clone();
        }
        let document = self.load()?;
        self.pulse.enter(Phase::Building, self.setup_timeout());
        let scheme = self.choice.build(&self.input(&document));
        self.pulse.enter(Phase::SettingUp, self.setup_timeout());
        let Document { content, .. } = document;
        let indexed = scheme.map(|scheme| Rc::new(Indexed { scheme, content }));
        self.indexed.insert(indexed.map_err(Failure::from)).clone()
    }

    /// A fresh copy of the document, for a workload that builds schemes itself. The memory limit
    /// counts from here.
    pub fn load(&mut self) -> Result<Document, Failure> {
        self.clear();
        let document = self.assignment.source.load()?;
        self.assignment.source.check_unchanged()?;
        memory::limit_growth(self.assignment.memory_limit);
        Ok(document)
    }

    /// What [`Choice::build`] takes: the document under the suite's memory limit.
    pub fn input<'a>(&self, document: &'a Document) -> Input<'a> {
        Input::new(document).with_memory_limit(self.assignment.memory_limit)
    }

    /// A folder for temporary files. The runner removes it when this worker ends, however it ends.
    pub fn scratch(&self) -> &Path {
        &self.assignment.scratch
    }

    /// The time that loading, building or setting up may take. It grows with the document.
    pub fn setup_timeout(&self) -> Duration {
        self.assignment.setup_timeout
    }

    /// Has the worker killed unless the work that starts now ends within `limit`.
    pub fn allow(&mut self, limit: Duration) {
        self.pulse.allow(limit);
    }

    /// Frees the shared scheme and lifts the memory limit, ready for loading.
    pub(crate) fn clear(&mut self) {
        self.indexed.take_if(|indexed| indexed.is_ok());
        memory::lift_limit();
    }
}
