//! Turning a scheme's panic into a message.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    /// Present while this thread is inside [`guard`].
    static MESSAGE: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Runs `work`. Its panic is not printed, as shrinking repeats it hundreds of times.
pub(crate) fn guard<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    install_hook();
    MESSAGE.set(Some(String::new()));
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    let detail = MESSAGE.take().unwrap_or_default();
    result.map_err(|_| format!("panicked{detail}"))
}

fn install_hook() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if MESSAGE.with_borrow(Option::is_none) {
                return previous(info);
            }
            let place = info.location().map(|place| format!(" at {place}")).unwrap_or_default();
            MESSAGE.set(Some(format!("{place}: {}", info.payload_as_str().unwrap_or_default())));
        }));
    });
}
