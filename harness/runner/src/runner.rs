//! What a program can measure.

use labelmark_dispatch::{Choice, Schemes};
use labelmark_trait::Plugin;

use crate::lists::ALL;
use crate::workload::{WorkloadRegistrar, WorkloadType};
use crate::{Error, Workload};

/// Measures some schemes under some workloads.
///
/// Workers are further copies of the program. So `main` must make the same runner each time it
/// starts, and then call [`serve_if_worker`](Self::serve_if_worker) before it does anything else.
#[derive(Debug)]
pub struct Runner {
    schemes: Schemes,
    workloads: Vec<WorkloadType>,
}

impl WorkloadRegistrar for Runner {
    fn register<W: Workload>(&mut self) {
        self.add_workload::<W>();
    }
}

impl Runner {
    /// These schemes, with no workload yet.
    pub fn new(schemes: Schemes) -> Self {
        Self { schemes, workloads: Vec::new() }
    }

    /// Adds a workload.
    ///
    /// # Panics
    ///
    /// If there is one of that name.
    pub fn add_workload<W: Workload>(&mut self) {
        assert!(self.workload(W::NAME).is_err(), "two workloads are named `{}`", W::NAME);
        self.workloads.push(WorkloadType::of::<W>());
    }

    /// [Compiles](Workload::compile) a workload for the scheme `P`, if the runner has that.
    pub fn compile<W: Workload, P: Plugin>(&mut self) {
        self.schemes.get_mut::<P>().into_iter().for_each(W::compile::<P>);
    }

    /// The schemes.
    pub fn schemes(&self) -> &Schemes {
        &self.schemes
    }

    /// The name of each workload.
    pub fn workload_names(&self) -> impl Iterator<Item = &'static str> {
        self.workloads.iter().map(|kind| kind.name)
    }

    /// The schemes that a list of SCHEMEs names, each once. `all` stands for every scheme.
    pub fn choose(&self, specs: &[String]) -> Result<Vec<Choice>, Error> {
        let mut choices: Vec<Choice> = Vec::new();
        for spec in specs {
            let named = match spec.as_str() {
                ALL => self.schemes.defaults().collect(),
                spec => vec![self.schemes.choose(spec)?],
            };
            for choice in named {
                if choices.iter().all(|known| known.name() != choice.name()) {
                    choices.push(choice);
                }
            }
        }
        Ok(choices)
    }

    pub(crate) fn workload(&self, name: &str) -> Result<&WorkloadType, Error> {
        let found = self.workloads.iter().find(|kind| kind.name == name);
        found.ok_or_else(|| Error::unknown("workload", name, self.workload_names()))
    }
}
