use labelmark_results::Round;
use labelmark_results::stats::{Estimate, Noise, geometric_mean, noise, ratio, timing};

fn rounds(samples: &[&[u64]]) -> Vec<Round> {
    (0..).zip(samples).map(|(round, ns)| Round::new(round, 1, ns.to_vec())).collect()
}

#[test]
fn one_round_gives_no_interval() {
    let timing = timing(&[Round::new(0, 1, (1..=99).rev().collect())]).unwrap();
    assert_eq!((timing.ns, timing.confidence, timing.samples), (Estimate::exact(50.0), 0.0, 99));
}

#[test]
fn intervals_are_those_of_the_sign_test() {
    // Rounds, the rank of the lower bound, and the binomial coverage.
    for (n, rank, confidence) in [
        (1, 1, 0.0),
        (2, 1, 0.5),
        (5, 1, 0.9375),
        (6, 1, 0.968_75),
        (9, 2, 0.960_9),
        (15, 4, 0.964_8),
        (100, 40, 0.964_8),
        (10_000, 4_902, 0.951_2),
    ] {
        let rounds = (0..).zip((1..=n).rev()).map(|(at, ns)| Round::new(at, 1, vec![ns]));
        let timing = timing(&Vec::from_iter(rounds)).unwrap();
        let (value, low, high) = ((n + 1) as f64 / 2.0, rank as f64, (n + 1 - rank) as f64);
        assert_eq!(timing.ns, Estimate { value, low, high }, "{n} rounds");
        assert!((timing.confidence - confidence).abs() < 1e-4, "{n}: {}", timing.confidence);
    }
    assert_eq!(timing(&rounds(&[&[]])), None);
}

#[test]
fn an_interval_holds_a_round_that_stands_apart() {
    let timing = timing(&rounds(&[&[100; 20], &[100; 20], &[150; 20]])).unwrap();
    assert_eq!(timing.ns, Estimate { value: 100.0, low: 100.0, high: 150.0 });
    assert_eq!(timing.confidence, 0.75);
}

#[test]
fn noise_is_found_within_and_across_rounds() {
    assert_eq!(noise(&rounds(&[&[100, 900]])), Noise::Unknown);
    assert_eq!(noise(&rounds(&[&[100, 101, 102, 103, 900]])), Noise::Quiet);
    assert_eq!(noise(&rounds(&[&[80, 100, 120], &[80, 101, 120]])), Noise::WithinRounds);
    assert_eq!(noise(&rounds(&[&[100; 3], &[120; 3]])), Noise::AcrossRounds);
    assert_eq!(noise(&rounds(&[&[94], &[99], &[100], &[101], &[106]])), Noise::Quiet);
}

#[test]
fn a_gain_and_an_equal_loss_cancel() {
    let (short, long) = (rounds(&[&[10; 3]]), rounds(&[&[1000; 3]]));
    let both = ratio(&[(&short, &long), (&long, &short), (&long, &[])], 1).unwrap();
    assert_eq!(both, Estimate::exact(1.0));
    assert!((ratio(&[(&long, &short)], 1).unwrap().value - 100.0).abs() < 1e-9);
    assert_eq!((ratio(&[], 1), geometric_mean([])), (None, None));
}

#[test]
fn drift_that_both_share_cancels() {
    let (slow, fast) = (rounds(&[&[200], &[400], &[300]]), rounds(&[&[100], &[200], &[150]]));
    let Estimate { low, high, .. } = ratio(&[(&slow, &fast)], 1).unwrap();
    assert!(1.999 < low && high < 2.001, "{low} to {high}");
}

#[test]
fn many_cases_do_not_average_a_slow_round_away() {
    let (drifting, steady) = (rounds(&[&[100], &[100], &[200]]), rounds(&[&[100][..]; 3]));
    let high = |cases| ratio(&vec![(&drifting[..], &steady[..]); cases], 1).unwrap().high;
    assert!(high(1) > 2.0 && (high(50) - high(1)).abs() < 1e-9);
}
