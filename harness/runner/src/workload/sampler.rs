//! Taking one round's samples: warm-up, batching, and the budget.

use std::time::{Duration, Instant};

use labelmark_results::stats::geometric_mean;
use labelmark_results::{Round, Row};

use crate::worker::kernel;
use crate::{Failure, Sampling};

/// A first execution this long gains nothing from warm caches, so it counts as a sample.
const NEEDS_NO_WARM_UP: Duration = Duration::from_secs(1);

/// What a round's budget is spent on.
#[derive(Clone, Copy)]
pub(crate) enum Spending {
    /// The samples alone.
    Timed,
    /// All that it takes to get one, for executions that need a long preparation.
    Elapsed,
}

/// How the samples of one round of one row are taken.
#[derive(Clone, Copy)]
pub(crate) struct Sampler {
    pub(crate) sampling: Sampling,
    pub(crate) round: u32,
    /// Shorter executions are batched up to this length.
    pub(crate) shortest: Duration,
    pub(crate) spending: Spending,
}

/// One round's samples, and the kernel's time among them.
pub(crate) struct Samples {
    pub(crate) round: Round,
    kernel: Duration,
}

impl Samples {
    pub(crate) fn new(round: u32, batch: u64, times: &[Duration], kernels: &[Duration]) -> Self {
        let ns = times.iter().map(|time| time.as_nanos() as u64).collect();
        let kernel = geometric_mean(kernels.iter().map(Duration::as_secs_f64)).unwrap_or(0.0);
        Self { round: Round::new(round, batch, ns), kernel: Duration::from_secs_f64(kernel) }
    }

    /// The same samples, as times of so many operations each.
    pub(crate) fn each_of(mut self, operations: u64) -> Self {
        self.round.batch = operations;
        self
    }

    pub(crate) fn add_to(self, row: &mut Row) {
        row.samples.push(self.round);
        row.kernel_ns.push(self.kernel.as_nanos() as u64);
    }
}

impl Sampler {
    /// Warms up and samples. `sample` gives the time of a batch of so many executions.
    pub(crate) fn take(
        self,
        sample: &mut dyn FnMut(u64) -> Result<Duration, Failure>,
    ) -> Result<Samples, Failure> {
        let (wanted, budget) = self.sampling.share(self.round);
        let warm_up = sample(1)?;
        let mut samples = Vec::from_iter((warm_up >= NEEDS_NO_WARM_UP).then_some(warm_up));
        let mut spent: Duration = samples.iter().sum();
        let (mut batch, mut kernels) = (1, vec![kernel::read()]);
        while samples.is_empty() || (samples.len() < wanted && spent < budget) {
            let start = Instant::now();
            let elapsed = sample(batch)?;
            // The warm-up ran cold and any one sample can be disturbed, so whichever sample is
            // too short starts the round again with a larger batch.
            if elapsed < self.shortest {
                (batch, spent) = (batch_for(batch, elapsed, self.shortest), Duration::ZERO);
                samples.clear();
                kernels.clear();
            } else {
                samples.push(elapsed);
                spent += match self.spending {
                    Spending::Timed => elapsed,
                    Spending::Elapsed => start.elapsed(),
                };
            }
            kernels.push(kernel::read());
        }
        Ok(Samples::new(self.round, batch, &samples, &kernels))
    }
}

/// A larger batch that should pass `shortest`, with half to spare.
fn batch_for(batch: u64, elapsed: Duration, shortest: Duration) -> u64 {
    let wanted = shortest.as_nanos() * 3 / 2 * u128::from(batch);
    wanted.div_ceil(elapsed.as_nanos().max(1)) as u64
}
