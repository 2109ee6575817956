//! Counting changed labels, by reading them. It is never timed, and takes no scheme's word.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::num::NonZeroU64;

use chacha20::ChaCha8Rng;
use labelmark_results::Metric;
use labelmark_trait::LabelBits;
use rand::{RngExt, SeedableRng};

use super::script::{Operation, Serial};
use super::session::{Play, Session, has_update_rule};
use labelmark_runner::{Failure, Measurement};

/// Reading a label counts as one more read for each time that it has this many bits.
const BITS_PER_READ: u64 = 256;

/// A hash of the notation of a node's label.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Print(u64);

/// `None` for a deleted node, and while a rebuild is pending.
fn print(session: &Session<'_>, serial: u32) -> Option<Print> {
    let notation = session.scheme()?.notation(session.key(Serial(serial))?);
    Some(Print(BuildHasherDefault::<DefaultHasher>::default().hash_one(notation)))
}

fn prints(session: &Session<'_>, serials: impl Iterator<Item = u32>) -> Vec<Option<Print>> {
    serials.map(|serial| print(session, serial)).collect()
}

/// The nodes that both readings have, with different labels.
fn differences(before: &[Option<Print>], after: &[Option<Print>]) -> u64 {
    before.iter().zip(after).filter_map(|(a, b)| a.zip(*b)).filter(|(a, b)| a != b).count() as u64
}

/// One in how many labels can be read before and after each operation.
fn stride(labels: LabelBits, operations: u32, reads: NonZeroU64) -> u32 {
    let per_operation = 2 * (labels.count + labels.total / BITS_PER_READ);
    let stride = per_operation.saturating_mul(operations.into()).div_ceil(reads.get());
    stride.clamp(1, labels.count.max(1)) as u32
}

/// Plays the script again, and puts the counts into the row. `labels` are those at its end.
pub(super) fn measure(
    play: Play<'_>,
    labels: LabelBits,
    reads: NonZeroU64,
    measurement: &mut Measurement<'_>,
) -> Result<(), Failure> {
    let has_rule = has_update_rule(measurement.worker().choice());
    let stride = stride(labels, play.task.operations, reads);
    let mut random = ChaCha8Rng::seed_from_u64(play.task.seed);
    let mut session = Session::new(play, measurement)?;
    let mut first = prints(&session, 0..session.serial_count());
    let (mut seen, mut changes) = (0, 0u32);
    for &operation in &play.script.operations {
        let Operation::Change(change) = operation else { continue };
        let old = session.serial_count();
        if has_rule {
            // Relabeled nodes are mostly neighbours, so an even spread misjudges their number by
            // less than a stride; a new start for each operation averages that out.
            let sample = (random.random_range(0..stride)..old).step_by(stride as usize);
            let before = prints(&session, sample.clone());
            session.change(change, measurement)?;
            session.refresh(measurement)?;
            seen += differences(&before, &prints(&session, sample));
        } else {
            session.change(change, measurement)?;
        }
        first.extend(prints(&session, old..session.serial_count()));
        changes += 1;
    }
    session.refresh(measurement)?;
    let changed = differences(&first, &prints(&session, 0..session.serial_count()));

    let row = measurement.row();
    row.metrics.insert("labels changed".into(), Metric::count(changed));
    if has_rule {
        // Each label that differs now was changed at least once, whatever the sample missed.
        let relabelings = changed.max(seen * u64::from(stride));
        let name = "relabelings per operation";
        row.metrics.insert(name.into(), Metric::exact(relabelings as f64 / f64::from(changes), ""));
        if stride > 1 {
            row.notes.insert(name.into(), format!("estimated from one label in {stride}"));
        }
    }
    Ok(())
}
