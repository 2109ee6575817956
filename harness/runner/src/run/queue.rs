//! What one contender has left to do in a round, and the worker that does it.

use std::collections::VecDeque;

use labelmark_results::Row;

use super::machine::Machine;
use crate::observer::Observer;
use crate::worker::{Event, Job, Phase, Worker, WorkerFailure};
use crate::{Error, Failure};

/// How a unit ended.
pub(super) struct Outcome {
    /// The index of its case in the dataset.
    pub(super) case: usize,
    pub(super) row: Row,
    pub(super) failure: Option<Failure>,
}

/// A job whose units are done one at a time, when asked. A worker that dies is replaced.
pub(super) struct Queue {
    /// With the units that are left.
    job: Job,
    /// The case of each of those.
    cases: VecDeque<usize>,
    worker: Option<Worker>,
    /// The workload that the worker has set up.
    ready_for: Option<String>,
}

impl Queue {
    pub(super) fn new(job: Job, cases: VecDeque<usize>) -> Self {
        Self { job, cases, worker: None, ready_for: None }
    }

    /// The case of the next unit.
    pub(super) fn next_case(&self) -> Option<usize> {
        self.cases.front().copied()
    }

    /// Whether the next turn measures, and does not load or build.
    pub(super) fn is_ready(&self) -> bool {
        let next = self.job.units.front().map(|unit| &unit.row.workload);
        self.worker.is_some() && self.ready_for.as_ref() == next
    }

    /// Lets the worker set up for the next unit or, if it is ready, do it. Returns the units that
    /// ended. A worker's death ends at least one, so a queue always empties.
    pub(super) fn take_turn(
        &mut self,
        machine: &mut Machine,
        observer: &mut dyn Observer,
    ) -> Result<Vec<Outcome>, Error> {
        let worker = match &mut self.worker {
            Some(worker) => worker,
            None => self.worker.insert(Worker::start(&self.job)?),
        };
        worker.give_turn();
        let mut timed = None;
        loop {
            let heard = worker.next(observer);
            // Ctrl-C reaches the worker too, and what it does to a case must not become a row.
            if observer.wants_to_stop() {
                return Err(Error::Interrupted);
            }
            match heard {
                Ok(Event::Enter(..)) => {}
                Ok(Event::Timed(row)) => timed = Some(*row),
                Ok(Event::Ready(usage)) => {
                    machine.note(usage);
                    self.ready_for = self.job.units.front().map(|unit| unit.row.workload.clone());
                    return Ok(Vec::new());
                }
                Ok(Event::Done(row, failure, usage)) => {
                    machine.note(usage);
                    return Ok(Vec::from_iter(self.end_unit(Some(*row), failure)));
                }
                Ok(Event::Abort(message)) => return Err(Error::Worker(message)),
                Err(death) => return self.lose_worker(death, timed),
            }
        }
    }

    /// Ends the units that a worker's death costs.
    fn lose_worker(
        &mut self,
        WorkerFailure { phase, failure }: WorkerFailure,
        timed: Option<Row>,
    ) -> Result<Vec<Outcome>, Error> {
        (self.worker, self.ready_for) = (None, None);
        let (_, message) = failure.outcome()?;
        match (phase, timed) {
            (Phase::Starting, _) => {
                Err(Error::Worker(format!("a worker did not start: {message}")))
            }
            (Phase::Counting, Some(mut row)) => {
                row.notes.insert("not counted".into(), message.into());
                Ok(Vec::from_iter(self.end_unit(Some(row), None)))
            }
            (Phase::Working | Phase::Counting, _) => {
                Ok(Vec::from_iter(self.end_unit(None, Some(failure))))
            }
            (Phase::Building, _) => {
                let failure = failure.during("building");
                self.job.assignment.unbuildable = Some(failure.clone());
                Ok(self.end_workload(&failure))
            }
            (Phase::SettingUp, _) => Ok(self.end_workload(&failure.during("setting up"))),
        }
    }

    fn end_workload(&mut self, failure: &Failure) -> Vec<Outcome> {
        let units = &self.job.units;
        let count = units.iter().take_while(|unit| unit.row.workload == units[0].row.workload);
        (0..count.count()).filter_map(|_| self.end_unit(None, Some(failure.clone()))).collect()
    }

    fn end_unit(&mut self, row: Option<Row>, failure: Option<Failure>) -> Option<Outcome> {
        let (case, unit) = (self.cases.pop_front()?, self.job.units.pop_front()?);
        if self.cases.is_empty() {
            // Its memory is freed now, and not while a rival is timed.
            self.worker = None;
        }
        Some(Outcome { case, row: row.unwrap_or(unit.row), failure })
    }
}
