//! What a program can measure.

use std::marker::PhantomData;
use std::ops::Deref;

use labelmark_engine::{Catalog, Choice};
use labelmark_results::Row;
use labelmark_runner::{Error, Finished, Observer, Request, Runner, Workload, WorkloadRegistrar};
use labelmark_trait::{Plugin, Registrar};

/// The schemes and workloads of a program.
///
/// Workers are further copies of the program. So `main` must make the same harness each time it
/// starts, and then call [`serve_if_worker`](Self::serve_if_worker) before it does anything else.
#[derive(Debug)]
pub struct Harness {
    catalog: Catalog,
    runner: Runner,
}

impl Harness {
    /// These schemes, with the built-in workloads.
    pub fn new(catalog: Catalog) -> Self {
        let mut runner = Runner::new(catalog.clone().into());
        labelmark_workloads::add_all(&mut runner);
        labelmark_workloads::register_all(&mut CompileEach(&mut runner));
        Self { catalog, runner }
    }

    /// Adds a workload, and [compiles](Workload::compile) it for the built-in schemes.
    ///
    /// # Panics
    ///
    /// If there is one of that name.
    #[must_use]
    pub fn with_workload<W: Workload>(mut self) -> Self {
        self.runner.add_workload::<W>();
        CompileEach(&mut self.runner).register::<W>();
        self
    }

    /// [Compiles](Workload::compile) a workload for a scheme that is not built in.
    #[must_use]
    pub fn compile_for<W: Workload, P: Plugin>(mut self) -> Self {
        self.runner.compile::<W, P>();
        self
    }

    /// The schemes.
    pub fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    /// See [`Runner::workload_names`].
    pub fn workload_names(&self) -> impl Iterator<Item = &'static str> {
        self.runner.workload_names()
    }

    /// See [`Runner::serve_if_worker`].
    pub fn serve_if_worker(&self) {
        self.runner.serve_if_worker();
    }

    /// See [`Runner::choose`].
    pub fn choose(&self, specs: &[String]) -> Result<Vec<Choice>, Error> {
        self.runner.choose(specs)
    }

    /// See [`Runner::run`].
    pub fn run(&self, request: &Request, observer: &mut dyn Observer) -> Result<Finished, Error> {
        self.runner.run(request, observer)
    }

    /// See [`Runner::dry_run`].
    pub fn dry_run(
        &self,
        request: &Request,
        observer: &mut dyn Observer,
    ) -> Result<Vec<Row>, Error> {
        self.runner.dry_run(request, observer)
    }
}

/// Lets a harness stand where a suite asks for a runner.
impl Deref for Harness {
    type Target = Runner;

    fn deref(&self) -> &Runner {
        &self.runner
    }
}

impl From<Harness> for Runner {
    fn from(harness: Harness) -> Self {
        harness.runner
    }
}

/// Compiles each workload that it is shown for every built-in scheme.
struct CompileEach<'a>(&'a mut Runner);

impl WorkloadRegistrar for CompileEach<'_> {
    fn register<W: Workload>(&mut self) {
        labelmark_registry::register_all(&mut CompileFor::<W>(self.0, PhantomData));
    }
}

/// Compiles the workload `W` for each scheme that it is shown.
struct CompileFor<'a, W>(&'a mut Runner, PhantomData<W>);

impl<W: Workload> Registrar for CompileFor<'_, W> {
    fn register<P: Plugin>(&mut self) {
        self.0.compile::<W, P>();
    }
}
