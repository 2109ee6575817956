//! Ending a run in good order on Ctrl-C or a scheduler's request.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

#[derive(Default)]
struct Flags {
    /// The signal that came, or 0.
    caught: Arc<AtomicUsize>,
    /// Whether a signal ends the process there and then.
    fatal: Arc<AtomicBool>,
}

static FLAGS: OnceLock<Flags> = OnceLock::new();

fn install() -> Flags {
    let flags = Flags::default();
    for signal in [SIGINT, SIGTERM] {
        // The first signal sets the flags, and a second one ends the process. If registering fails,
        // the first ends it; the journal keeps every finished row either way.
        let _ = flag::register_conditional_default(signal, flags.fatal.clone())
            .and_then(|_| flag::register(signal, flags.fatal.clone()))
            .and_then(|_| flag::register_usize(signal, flags.caught.clone(), signal as usize));
    }
    flags
}

/// While this lives, a first signal is only noted.
pub(crate) struct Deferral(&'static Flags);

impl Deferral {
    pub(crate) fn begin() -> Self {
        let deferral = Self(FLAGS.get_or_init(install));
        deferral.0.fatal.store(deferral.has_caught(), Ordering::SeqCst);
        deferral
    }

    pub(crate) fn has_caught(&self) -> bool {
        self.0.caught.load(Ordering::SeqCst) != 0
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        self.0.fatal.store(true, Ordering::SeqCst);
    }
}

/// Dies of the signal that was deferred, if one was, so that a shell's loop stops too.
pub(crate) fn deliver() {
    if let Some(signal @ 1..) = FLAGS.get().map(|flags| flags.caught.load(Ordering::SeqCst)) {
        let _ = low_level::emulate_default_handler(signal as i32);
    }
}

/// Makes a write past a file-size quota fail as on a full disk, where it would end the process.
pub(crate) fn survive_quotas() {
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}
