//! A worker's side of taking turns. It does nothing between its turns, while rivals are timed.

use std::io::{self, Read, Write};
use std::time::Duration;
use std::{process, thread};

/// How often a worker looks whether its run is still there.
const LOOK_OUT: Duration = Duration::from_secs(1);

/// Waits for the next turn, which is one byte on standard input.
pub(super) fn wait() {
    if io::stdin().read_exact(&mut [0]).is_err() {
        process::exit(1);
    }
}

/// Ends this process soon after its run, however that dies. A hung worker waits for no turn, and
/// would not notice.
pub(super) fn end_with_the_run() {
    thread::spawn(|| {
        // The run ignores empty lines, and writing fails once it is gone.
        while io::stdout().write_all(b"\n").is_ok() {
            thread::sleep(LOOK_OUT);
        }
        process::exit(1);
    });
}
