//! Intervals hold the truth as often as they say, on simulated machines.

use std::f64::consts::TAU;

use chacha20::ChaCha8Rng;
use labelmark_results::stats::{Correction, Estimate, Ratio, is_settled};
use labelmark_results::{Environment, Results, Round, Row, diff};
use rand::{RngExt, SeedableRng};

const TRUE_NS: f64 = 10_000.0;
const KERNEL_NS: f64 = 2_000.0;

/// Each spread is the standard deviation of a logarithm.
#[derive(Clone, Copy, Debug)]
struct Machine {
    /// Shared by all processes of a round.
    drift: f64,
    /// Shared by all cases of a process.
    process: f64,
    /// A row's own in each round.
    row: f64,
    /// The chance that a turn falls in a spell that is 1.6 times as slow.
    spells: f64,
}

const QUIET: Machine = Machine { drift: 0.005, process: 0.01, row: 0.02, spells: 0.0 };
const UNEVEN: Machine = Machine { drift: 0.0, process: 0.10, row: 0.02, spells: 0.0 };
const SHARED: Machine = Machine { drift: 0.02, process: 0.03, row: 0.08, spells: 0.3 };

fn normal(random: &mut ChaCha8Rng, spread: f64) -> f64 {
    let (u, v): (f64, f64) = random.random();
    spread * (-2.0 * (1.0 - u).ln()).sqrt() * (TAU * v).cos()
}

impl Machine {
    /// The rows of each scheme, which takes its factor times [`TRUE_NS`] in every case.
    fn run(
        self,
        factors: &[f64],
        cases: usize,
        rounds: u32,
        random: &mut ChaCha8Rng,
    ) -> Vec<Vec<Row>> {
        let rows = |scheme| {
            (0..cases).map(move |c| Row::new("d", "w", c.to_string(), format!("s{scheme}")))
        };
        let mut schemes: Vec<Vec<_>> = (0..factors.len()).map(|s| rows(s).collect()).collect();
        for round in 0..rounds {
            let drift = normal(random, self.drift);
            for (rows, factor) in schemes.iter_mut().zip(factors) {
                let process = drift + normal(random, self.process);
                for row in rows {
                    let spell = if random.random_bool(self.spells) { 1.6 } else { 1.0 };
                    let ns = TRUE_NS * factor * spell * (process + normal(random, self.row)).exp();
                    let samples = (0..3).map(|_| (ns * normal(random, 0.02).exp()) as u64);
                    row.samples.push(Round::new(round, 1, samples.collect()));
                    row.kernel_ns.push((KERNEL_NS * spell * normal(random, 0.03).exp()) as u64);
                }
            }
        }
        schemes
    }

    /// What an endless run would show for a row.
    fn median_ns(self) -> f64 {
        self.run(&[1.0], 1, 20_000, &mut ChaCha8Rng::seed_from_u64(1))[0][0].median_ns().unwrap()
    }

    fn results(self, factors: &[f64], random: &mut ChaCha8Rng) -> Results {
        let (mut results, mut environment) = (Results::default(), Environment::default());
        (environment.cpu, environment.executable) = ("cpu".into(), "hash".into());
        results.environments.push(environment);
        results.rows = self.run(factors, 10, 7, random).concat();
        results
    }
}

fn holds(estimate: Estimate, truth: f64) -> bool {
    estimate.low <= truth && truth <= estimate.high
}

fn share(trials: u32, mut trial: impl FnMut(&mut ChaCha8Rng) -> bool) -> f64 {
    let mut random = ChaCha8Rng::seed_from_u64(2005);
    (0..trials).filter(|_| trial(&mut random)).count() as f64 / f64::from(trials)
}

fn paired(first: &[Row], second: &[Row]) -> Estimate {
    let correction = Correction::fit(first.iter().chain(second).map(Row::times));
    let [first, second] = [first, second]
        .map(|rows| Vec::from_iter(rows.iter().map(|row| correction.apply(row.times()).unwrap())));
    Ratio::paired(first.iter().zip(&second)).unwrap().estimate()
}

#[test]
fn a_rows_interval_has_its_stated_level() {
    for (machine, rounds) in [(UNEVEN, 2), (UNEVEN, 3), (UNEVEN, 6), (SHARED, 4), (SHARED, 12)] {
        let (truth, mut stated) = (machine.median_ns(), 0.0);
        let covered = share(2000, |random| {
            let timing = machine.run(&[1.0], 1, rounds, random)[0][0].timing().unwrap();
            stated = timing.confidence;
            holds(timing.ns, truth)
        });
        assert!((covered - stated).abs() < 0.025, "{covered}, not {stated}, in {rounds} rounds");
    }
}

#[test]
fn a_ratios_interval_has_its_stated_level() {
    for (machine, rounds) in [(UNEVEN, 2), (UNEVEN, 3), (QUIET, 5), (SHARED, 3), (SHARED, 7)] {
        let covered = share(800, |random| {
            let rows = machine.run(&[1.2, 1.0], 8, rounds, random);
            holds(paired(&rows[0], &rows[1]), 1.2)
        });
        assert!((0.93..0.975).contains(&covered), "{covered} in {rounds} rounds on {machine:?}");
    }
}

#[test]
fn the_kernel_takes_slow_spells_out_of_a_ratio() {
    let narrower = share(100, |random| {
        let mut rows = SHARED.run(&[1.2, 1.0], 4, 7, random);
        let corrected = paired(&rows[0], &rows[1]);
        // As for a peer.
        rows[1][0].kernel_ns.clear();
        let raw = paired(&rows[0], &rows[1]);
        corrected.high / corrected.low < raw.high / raw.low
    });
    assert!(narrower > 0.9, "{narrower}");
}

#[test]
fn stopping_early_keeps_the_level() {
    // At this precision some cases stop at each round, which is where stopping could mislead.
    let (mut stops, mut rows_covered, mut rows_stated) = ([0; 8], 0.0, 0.0);
    let covered = share(500, |random| {
        let mut schemes = QUIET.run(&[1.2, 1.0, 1.0, 1.0], 4, 7, random);
        for case in 0..4 {
            let settled = |&round: &u32| {
                let times = schemes.iter().map(|rows| rows[case].times().before(round));
                is_settled(&Vec::from_iter(times), 0.033)
            };
            let rounds = (1..7).find(settled).unwrap_or(7) as usize;
            stops[rounds] += 1;
            for rows in &mut schemes {
                rows[case].samples.truncate(rounds);
                rows[case].kernel_ns.truncate(rounds);
            }
            let timing = schemes[1][case].timing().unwrap();
            rows_covered += f64::from(holds(timing.ns, TRUE_NS));
            rows_stated += timing.confidence;
        }
        holds(paired(&schemes[0], &schemes[1]), 1.2)
    });
    assert!(stops[..4] == [0; 4] && stops[4..].iter().all(|&cases| cases > 20), "{stops:?}");
    assert!(covered > 0.925, "{covered}");
    assert!(rows_covered > 0.975 * rows_stated, "{rows_covered} rows, not {rows_stated}");
}

#[test]
fn diff_is_quiet_on_equal_runs_though_the_machine_slows() {
    let (mut intervals, mut missed) = (0, 0);
    let alarms = share(60, |random| {
        let slowed = Machine { spells: 0.7, ..SHARED };
        let diff = diff(&SHARED.results(&[1.0; 8], random), &slowed.results(&[1.0; 8], random));
        intervals += diff.overall.len();
        missed += diff.overall.values().filter(|&&ratio| !holds(ratio, 1.0)).count();
        !diff.times.is_empty() || diff.to_string().contains("Schemes whose")
    });
    assert!(alarms <= 0.1 && missed * 20 <= intervals, "{alarms}; {missed} of {intervals}");
}

#[test]
fn diff_finds_a_scheme_that_got_slower() {
    let found = share(40, |random| {
        let machine = Machine { drift: 0.01, process: 0.02, ..SHARED };
        let before = machine.results(&[1.0; 4], random);
        let text = diff(&before, &machine.results(&[1.0, 1.0, 1.1, 1.0], random)).to_string();
        text.lines().any(|line| line.starts_with("  s2: 1.") && line.contains("slower"))
    });
    assert!(found >= 0.9, "{found}");
}

#[test]
fn a_faster_processor_or_kernel_is_not_taken_for_drift() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let before = SHARED.results(&[1.0], &mut random);
    let mut ratio = |cpu: &str, factor| {
        let mut after = SHARED.results(&[factor], &mut random);
        (after.environments[0].cpu, after.environments[0].executable) = (cpu.into(), "new".into());
        after.rows.iter_mut().flat_map(|row| &mut row.kernel_ns).for_each(|ns| *ns /= 2);
        diff(&before, &after).overall.into_values().next().unwrap()
    };
    let (other_machine, other_build) = (ratio("faster", 0.5), ratio("cpu", 1.0));
    assert!(holds(other_machine, 0.5) && other_machine.high < 0.6, "{other_machine:?}");
    assert!(holds(other_build, 1.0), "{other_build:?}");
}
