//! The life of a worker.

use std::cell::Cell;
use std::io::{self, BufRead};
use std::panic::{self, AssertUnwindSafe};
use std::time::Duration;
use std::{env, fs, process, thread};

use super::{Event, EventSender, Job, JobKind, Phase, Unit, WORKER_VARIABLE, memory};
use crate::peer::PeerClient;
use crate::workload::AnyWorkload;
use crate::{Error, Failure, Measurement, Runner, WorkerContext};

thread_local! {
    /// Where and why this thread last panicked.
    static PANIC: Cell<Option<String>> = const { Cell::new(None) };
}

impl Runner {
    /// If a run started this process as a worker, does the job and exits. Otherwise returns.
    pub fn serve_if_worker(&self) {
        serve_if_asked(self);
    }
}

fn serve_if_asked(runner: &Runner) {
    if env::var_os(WORKER_VARIABLE).is_none() {
        return;
    }
    panic::set_hook(Box::new(|info| {
        let message = info.to_string().replacen('\n', " ", 1);
        // A build that aborts on a panic leaves only its output to tell why.
        if cfg!(panic = "abort") {
            eprintln!("{message}");
        }
        PANIC.set(Some(message));
    }));
    if let Err(Failure::Abort(message) | Failure::Error(message)) = guard(|| Ok(serve(runner)?)) {
        EventSender::new().send(&Event::Abort(message));
    }
    process::exit(0);
}

fn serve(runner: &Runner) -> Result<(), Error> {
    let mut line = String::new();
    let unreadable = |cause: &dyn std::error::Error| Error::Worker(format!("no job: {cause}"));
    io::stdin().lock().read_line(&mut line).map_err(|cause| unreadable(&cause))?;
    let job: Job = serde_json::from_str(&line).map_err(|cause| unreadable(&cause))?;
    // Standard input closes when the run dies, however it dies. A hung worker must not outlive it.
    thread::spawn(|| {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        process::exit(1);
    });

    let mut groups = Vec::new();
    for units in job.units.chunk_by(|a, b| a.row.workload == b.row.workload) {
        let name = &units[0].row.workload;
        groups.push((runner.workload(name)?.configure(job.suite.sections.get(name))?, units));
    }
    match &job.kind {
        JobKind::Expect(limit) => expect(&job, &groups, *limit),
        JobKind::Peer { launch, copy } => {
            host(&job, &groups, PeerClient::new(&job.assignment, launch, copy));
            Ok(())
        }
        JobKind::Measure(scheme) => {
            let choice = runner.schemes().choose(scheme)?;
            let mut worker = WorkerContext::new(job.assignment.clone(), choice, EventSender::new());
            for (workload, units) in &groups {
                measure(&job, workload.as_ref(), units, &mut worker);
            }
            // Freeing a large scheme takes longer than exiting.
            process::exit(0);
        }
    }
}

fn expect(
    job: &Job,
    groups: &[(Box<dyn AnyWorkload>, &[Unit])],
    limit: Duration,
) -> Result<(), Error> {
    let mut events = EventSender::new();
    let document = job.assignment.source.load()?;
    job.assignment.source.check_unchanged()?;
    memory::limit_growth(job.assignment.memory_limit);
    for (workload, units) in groups {
        for unit in *units {
            events.enter(Phase::Working, limit);
            let written = guard(|| {
                let expected = workload.expect(&unit.task, &document)?;
                let path = &unit.expected;
                Ok(fs::write(path, expected).map_err(Error::file("write", path))?)
            });
            events.send(&Event::Done(Box::new(unit.row.clone()), written.err()));
        }
    }
    Ok(())
}

fn measure(job: &Job, workload: &dyn AnyWorkload, units: &[Unit], worker: &mut WorkerContext) {
    let sampling = job.suite.sampling(workload);
    let first_round = job.assignment.round == 0;
    worker.events.enter(Phase::SettingUp, worker.setup_timeout());
    let mut fixture = guard(|| workload.set_up(worker));
    for unit in units {
        let mut row = unit.row.clone();
        let outcome = fixture.as_mut().map_err(|failure| failure.clone()).and_then(|fixture| {
            worker.events.enter(Phase::Working, worker.setup_timeout());
            let expected = fs::read(&unit.expected).map_err(Error::file("read", &unit.expected))?;
            if first_round {
                memory::reset_peak();
            }
            let mut measurement = Measurement { worker, row: &mut row, sampling };
            guard(|| workload.measure(fixture.as_mut(), &unit.task, &expected, &mut measurement))
        });
        if first_round && outcome.is_ok() {
            row.peak_bytes = row.peak_bytes.or_else(memory::peak);
        }
        worker.events.send(&Event::Done(Box::new(row), outcome.err()));
    }
}

fn host(job: &Job, groups: &[(Box<dyn AnyWorkload>, &[Unit])], mut client: PeerClient<'_>) {
    let mut events = EventSender::new();
    // The client keeps the time itself, and can replace its engine without a new worker.
    events.enter(Phase::Working, Duration::MAX);
    for (workload, units) in groups {
        let sampling = job.suite.sampling(workload.as_ref());
        for unit in *units {
            let mut row = unit.row.clone();
            let outcome = guard(|| client.measure(unit, sampling, &mut row));
            events.send(&Event::Done(Box::new(row), outcome.err()));
        }
    }
}

/// Turns a panic into a failure, which spares the next case a new worker and a new load.
fn guard<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    panic::catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Failure::Error(PANIC.take().unwrap_or_else(|| "panicked".into()))))
}
