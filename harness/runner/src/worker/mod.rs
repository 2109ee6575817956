//! Worker processes: copies of this program that do the work which may hang or crash.
//!
//! A worker reads one [`Job`] as a line of JSON, and answers with [`Event`]s, one to a line. Each
//! event that starts a piece of work says how long it may take; after that it is killed. It works
//! only when it is given a turn: one to set up each workload, and one for each unit.

mod clock;
mod job;
pub(crate) mod kernel;
pub(crate) mod memory;
mod process;
mod protocol;
mod serve;
mod turns;

pub(crate) use clock::Usage;
pub(crate) use job::{Job, JobKind, Unit};
pub(crate) use process::{Worker, WorkerFailure, executable};
pub(crate) use protocol::{Assignment, Event, EventSender, Phase};

/// The environment variable that makes a process a worker.
const WORKER_VARIABLE: &str = "LABELMARK_WORKER";
