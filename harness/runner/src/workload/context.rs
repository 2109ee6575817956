//! The dataset and the scheme of one worker.

use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use labelmark_dispatch::{Built, Choice};
use labelmark_document::{Content, Document};
use labelmark_trait::{BuildError, Input, Receiver};

use crate::Failure;
use crate::source::Source;
use crate::worker::{Assignment, EventSender, Phase, memory};

/// A built scheme and the content of its document. The tree has been dropped.
#[non_exhaustive]
pub struct Indexed {
    /// The scheme.
    pub scheme: Box<dyn Built>,
    /// The names and values.
    pub content: Content,
}

/// The dataset and the scheme that a worker measures. Nothing is loaded until it is asked for.
pub struct WorkerContext {
    pub(crate) assignment: Assignment,
    pub(crate) events: EventSender,
    choice: Choice,
    indexed: Option<Result<Rc<Indexed>, Failure>>,
}

impl WorkerContext {
    pub(crate) fn new(mut assignment: Assignment, choice: Choice, events: EventSender) -> Self {
        let indexed = assignment.unbuildable.take().map(Err);
        Self { assignment, events, choice, indexed }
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
        let (scheme, content) = self.build(document, Choice::build);
        let indexed = scheme.map(|scheme| Rc::new(Indexed { scheme, content }));
        self.indexed.insert(indexed).clone()
    }

    /// What a workload's own receiver makes of the scheme, with the names and values of its
    /// document. See [`Workload::compile`](crate::Workload::compile).
    pub fn indexed_for<R: Receiver + 'static>(&mut self) -> Result<(R::Output, Content), Failure> {
        if let Some(Err(unbuildable)) = &self.indexed {
            return Err(unbuildable.clone());
        }
        let document = self.load()?;
        let (scheme, content) = self.build(document, Choice::build_for::<R>);
        Ok((scheme?, content))
    }

    /// Builds the scheme, and drops the tree.
    fn build<T>(
        &mut self,
        document: Document,
        build: impl FnOnce(&Choice, &Input<'_>) -> Result<T, BuildError>,
    ) -> (Result<T, Failure>, Content) {
        self.events.enter(Phase::Building, self.setup_timeout());
        let scheme = build(&self.choice, &self.input(&document));
        self.events.enter(Phase::SettingUp, self.setup_timeout());
        (scheme.map_err(Failure::from), document.content)
    }

    /// The dataset's file, for a workload that times loading. The shared scheme is freed, and the
    /// memory limit lifted.
    pub fn source(&mut self) -> Source {
        self.clear();
        self.assignment.source.clone()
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
        self.events.allow(limit);
    }

    /// Frees the shared scheme and lifts the memory limit, ready for loading.
    fn clear(&mut self) {
        self.indexed.take_if(|indexed| indexed.is_ok());
        memory::lift_limit();
    }
}
