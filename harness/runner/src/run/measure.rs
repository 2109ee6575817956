//! Driving the workers of one dataset: first the oracle, then the schemes, round by round.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use labelmark_results::{Row, Status};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

use super::contender::SchemeOrPeer;
use super::journal::Journal;
use super::plan::{Plan, PlannedCase, PlannedDataset};
use crate::observer::Observer;
use crate::worker::{Assignment, Event, Job, JobKind, Phase, Unit, Worker, WorkerFailure};
use crate::{Error, Failure};

/// For the estimate of time left: a round of a case costs as much again as on a document of
/// this size, however small its own.
const FIXED_COST_BYTES: u64 = 500_000;

/// Measures whatever the journal lacks.
pub(super) fn measure(
    plan: &Plan,
    journal: &mut Journal,
    scratch: &Path,
    observer: &mut dyn Observer,
) -> Result<(), Error> {
    let effort_left = |dataset: &PlannedDataset| {
        let rounds = dataset.cases.iter().map(|case| rounds_left(plan, case, journal));
        rounds.sum::<u64>() * effort(dataset)
    };
    observer.expect_effort(plan.datasets.iter().map(effort_left).sum());
    for (index, dataset) in plan.datasets.iter().enumerate() {
        let answers = scratch.join("expected");
        fs::create_dir_all(&answers).map_err(Error::file("create", &answers))?;
        let mut driver = Driver { plan, dataset, journal, scratch, answers, observer };
        driver.expect_answers()?;
        driver.measure_rounds(index)?;
        fs::remove_dir_all(&driver.answers).map_err(Error::file("remove", &driver.answers))?;
    }
    Ok(())
}

fn effort(dataset: &PlannedDataset) -> u64 {
    dataset.record.bytes + FIXED_COST_BYTES
}

fn rounds_left(plan: &Plan, case: &PlannedCase, journal: &Journal) -> u64 {
    let rows = plan.contenders.iter().flat_map(|contender| case.keyed_rows(contender));
    let rounds = rows.filter_map(|row| journal.next_round(&row.key()));
    rounds.map(|next| u64::from(case.rounds.saturating_sub(next))).sum()
}

/// The order of the schemes in each round on one dataset.
fn orders(schemes: usize, seed: u64, dataset: usize) -> impl Iterator<Item = Vec<usize>> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    random.set_stream(dataset as u64);
    std::iter::repeat_with(move || {
        let mut order: Vec<_> = (0..schemes).collect();
        order.shuffle(&mut random);
        order
    })
}

struct Driver<'a> {
    plan: &'a Plan,
    dataset: &'a PlannedDataset,
    journal: &'a mut Journal,
    scratch: &'a Path,
    answers: PathBuf,
    observer: &'a mut dyn Observer,
}

/// The units that no worker has reported on yet, each with its case.
type Pending<'a> = VecDeque<(&'a PlannedCase, Unit)>;

impl<'a> Driver<'a> {
    fn expect_answers(&mut self) -> Result<(), Error> {
        self.observer.activity(&format!("{}, expected answers", self.dataset.record.name));
        let cases = self.dataset.cases.iter().enumerate();
        let pending = cases
            .filter(|(_, case)| rounds_left(self.plan, case, self.journal) > 0)
            .map(|(index, case)| (case, self.unit(index, case.case.row.clone())))
            .collect();
        let kind = JobKind::Expect(self.plan.suite.oracle_limit());
        self.work_through(pending, &kind, 0, &mut None, |driver, case, _, failure| {
            let Some(failure) = failure else { return Ok(()) };
            let failure = failure.during("not run, for want of the oracle's answer");
            let contenders = &driver.plan.contenders;
            for row in contenders.iter().flat_map(|contender| case.keyed_rows(contender)) {
                let next = driver.journal.next_round(&row.key());
                if let Some(round) = next.filter(|&round| round < case.rounds) {
                    driver.record(case, round, row, Some(failure.clone()))?;
                }
            }
            Ok(())
        })
    }

    fn measure_rounds(&mut self, dataset_index: usize) -> Result<(), Error> {
        let contenders = &self.plan.contenders;
        let rounds = self.dataset.cases.iter().map(|case| case.rounds).max().unwrap_or(0);
        let mut unbuildable = vec![None; contenders.len()];
        let orders = orders(contenders.len(), self.plan.suite.seed, dataset_index);
        for (round, order) in (0..rounds).zip(orders) {
            for index in order {
                let (dataset, scheme) = (&self.dataset.record.name, contenders[index].name());
                let activity = format!("{dataset}, round {} of {rounds}, {scheme}", round + 1);
                self.observer.activity(&activity);
                self.work_through(
                    self.due(&contenders[index], round),
                    &contenders[index].kind(&self.answers),
                    round,
                    &mut unbuildable[index],
                    |driver, case, row, failure| driver.record(case, round, row, failure),
                )?;
            }
        }
        Ok(())
    }

    /// The units of a scheme or peer whose next round is this one.
    fn due(&self, contender: &SchemeOrPeer, round: u32) -> Pending<'a> {
        let mut pending = Pending::new();
        for (index, case) in self.dataset.cases.iter().enumerate() {
            for row in case.keyed_rows(contender) {
                if round < case.rounds && self.journal.next_round(&row.key()) == Some(round) {
                    let mut unit = self.unit(index, row);
                    if let SchemeOrPeer::Peer(_) = contender {
                        unit.task = serde_json::json!(case.case.peer_task);
                    }
                    pending.push_back((case, unit));
                }
            }
        }
        pending
    }

    fn unit(&self, case: usize, row: Row) -> Unit {
        let task = self.dataset.cases[case].case.task.clone();
        Unit { row, task, expected: self.answers.join(format!("{case}.json")) }
    }

    /// Starts workers until each unit has an outcome. A worker's death costs at least one unit,
    /// so this ends.
    fn work_through(
        &mut self,
        mut pending: Pending<'a>,
        kind: &JobKind,
        round: u32,
        unbuildable: &mut Option<Failure>,
        done: impl Fn(&mut Self, &PlannedCase, Row, Option<Failure>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut running, mut timed) = (None, None);
        while let Some((case, unit)) = pending.front() {
            let (case, workload) = (*case, &case.case.row.workload);
            let worker = match &mut running {
                Some(worker) => worker,
                None => {
                    running.insert(Worker::start(&self.job(&pending, kind, round, unbuildable))?)
                }
            };
            let heard = worker.next(self.observer);
            // Ctrl-C reaches the worker too, and what it does to a case must not become a row.
            if self.observer.wants_to_stop() {
                return Err(Error::Interrupted);
            }
            let WorkerFailure { phase, failure } = match heard {
                Ok(Event::Enter(..)) => continue,
                Ok(Event::Timed(row)) => {
                    timed = Some(*row);
                    continue;
                }
                Ok(Event::Done(row, failure)) => {
                    done(self, case, *row, failure)?;
                    pending.pop_front();
                    timed = None;
                    continue;
                }
                Ok(Event::Abort(message)) => return Err(Error::Worker(message)),
                Err(death) => death,
            };
            running = None;
            let (_, message) = failure.outcome()?;
            match (phase, timed.take()) {
                (Phase::Starting, _) => {
                    return Err(Error::Worker(format!("a worker did not start: {message}")));
                }
                (Phase::Counting, Some(mut row)) => {
                    row.notes.insert("not counted".into(), message.into());
                    done(self, case, row, None)?;
                    pending.pop_front();
                }
                (Phase::Working | Phase::Counting, _) => {
                    done(self, case, unit.row.clone(), Some(failure))?;
                    pending.pop_front();
                }
                (Phase::Building | Phase::SettingUp, _) => {
                    let building = phase == Phase::Building;
                    let failure = failure.during(if building { "building" } else { "setting up" });
                    while let Some((case, unit)) =
                        pending.pop_front_if(|(_, unit)| unit.row.workload == *workload)
                    {
                        done(self, case, unit.row, Some(failure.clone()))?;
                    }
                    if building {
                        *unbuildable = Some(failure);
                    }
                }
            }
        }
        Ok(())
    }

    fn job(
        &self,
        pending: &Pending<'_>,
        kind: &JobKind,
        round: u32,
        unbuildable: &Option<Failure>,
    ) -> Job {
        let suite = &self.plan.suite;
        Job {
            kind: kind.clone(),
            assignment: Assignment {
                source: self.dataset.source.clone(),
                round,
                memory_limit: suite.memory_limit.0,
                setup_timeout: suite.setup_limit(self.dataset.load_time),
                scratch: self.scratch.join("worker"),
                unbuildable: unbuildable.clone(),
            },
            suite: suite.clone(),
            units: pending.iter().map(|(_, unit)| unit.clone()).collect(),
        }
    }

    fn record(
        &mut self,
        case: &PlannedCase,
        round: u32,
        mut row: Row,
        failure: Option<Failure>,
    ) -> Result<(), Error> {
        if let Some(failure) = failure {
            failure.mark(&mut row)?;
        }
        // A failed row needs no further rounds.
        let rounds = if row.status == Status::Ok { 1 } else { case.rounds - round };
        self.observer.advance(u64::from(rounds) * effort(self.dataset));
        self.journal.append(round, row)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_round_has_its_own_order_and_the_seed_fixes_it() {
        let rounds = |seed, dataset| orders(16, seed, dataset).take(2).collect::<Vec<_>>();
        assert_eq!(rounds(1, 0), rounds(1, 0));
        assert_ne!(rounds(1, 0)[0], rounds(1, 0)[1]);
        assert_ne!(rounds(1, 0), rounds(2, 0));
        assert_ne!(rounds(1, 0), rounds(1, 1));
    }
}
