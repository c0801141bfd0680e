//! Ctrl-C ends the process at once, except during work that would leave something half done.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

#[derive(Default)]
struct Signals {
    is_immediate: Arc<AtomicBool>,
    has_come: Arc<AtomicBool>,
    number: Arc<AtomicUsize>,
}

static SIGNALS: LazyLock<Signals> = LazyLock::new(|| {
    let signals = Signals::default();
    for signal in [SIGINT, SIGTERM] {
        // A signal that cannot be handled ends the process at once, which loses nothing either.
        _ = flag::register_usize(signal, signals.number.clone(), signal as usize)
            .and_then(|_| flag::register(signal, signals.has_come.clone()))
            .and_then(|_| flag::register_conditional_default(signal, signals.is_immediate.clone()));
    }
    signals
});

/// Does `work` to its end, and only then obeys an interruption that came meanwhile. Work that may
/// take long should end early once the flag that it is given is set.
pub(crate) fn postponed<T>(work: impl FnOnce(&Arc<AtomicBool>) -> T) -> T {
    SIGNALS.is_immediate.store(false, SeqCst);
    let result = work(&SIGNALS.has_come);
    SIGNALS.is_immediate.store(true, SeqCst);
    if SIGNALS.has_come.load(SeqCst) {
        // A shell stops its script only if the command died of the signal.
        _ = low_level::emulate_default_handler(SIGNALS.number.load(SeqCst) as i32);
    }
    result
}
