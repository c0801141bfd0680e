//! Tries one seed after another, and reports those that panic or hang.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};
use std::{env, fs};

use fastrand::Rng;

use crate::language::assert_none;

/// One input that takes this long is a hang, however busy the machine is.
const PATIENCE: Duration = Duration::from_secs(180);
/// As the commands have.
const STACK_SIZE: usize = 256 << 20;

/// The making and trying of one input.
pub(super) struct Trial {
    pub(super) seed: u64,
    pub(super) random: Rng,
    events: Sender<Event>,
}

enum Event {
    Input(String),
    /// Whether the input was accepted, or the message of a panic.
    End(Result<bool, String>),
}

impl Trial {
    /// Gives what to print if this trial goes wrong.
    pub(super) fn describe(&self, input: String) {
        _ = self.events.send(Event::Input(input));
    }
}

fn setting(name: &str) -> Option<u64> {
    env::var(name).ok().map(|value| value.parse().unwrap())
}

/// Runs `check` on `count` seeds, or for `FLAS_SECONDS`. It tells whether its input was accepted.
pub(super) fn search<State: 'static>(
    target: &'static str,
    count: u64,
    new_state: fn() -> State,
    check: fn(&mut State, &mut Trial) -> bool,
) {
    let (first, start) = (setting("FLAS_SEED").unwrap_or(0), Instant::now());
    let seconds = setting("FLAS_SECONDS");
    let seeds = (first..).take_while(move |seed| match seconds {
        Some(seconds) => *seed == first || start.elapsed().as_secs() < seconds,
        None => seed - first < count,
    });
    let (sender, events) = channel();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(STACK_SIZE);
    pool.build().unwrap().spawn(move || try_each(target, seeds, new_state, check, &sender));

    let (mut tried, mut accepted, mut input) = (0, 0, String::new());
    let mut finds = BTreeMap::new();
    loop {
        let report = |fault: &str| format!("FLAS_SEED={}: {fault}\n{input}", first + tried);
        match events.recv_timeout(PATIENCE) {
            Ok(Event::Input(text)) => input = text,
            Ok(Event::End(result)) => {
                match result {
                    Ok(was_accepted) => accepted += u64::from(was_accepted),
                    Err(fault) => _ = finds.entry(kind_of(&fault)).or_insert(report(&fault)),
                }
                tried += 1;
            }
            Err(RecvTimeoutError::Disconnected) => break,
            Err(RecvTimeoutError::Timeout) => {
                finds.insert(String::new(), report("it hangs"));
                break;
            }
        }
    }
    eprintln!("{target}: {tried} inputs, {accepted} accepted, in {:.0?}", start.elapsed());
    assert_none(&finds.into_values().collect::<Vec<_>>());
}

/// Panics whose messages differ only in numbers are one find.
fn kind_of(fault: &str) -> String {
    fault.chars().filter(|it| !it.is_ascii_digit()).take(60).collect()
}

fn try_each<State>(
    target: &str,
    seeds: impl Iterator<Item = u64>,
    new_state: fn() -> State,
    check: fn(&mut State, &mut Trial) -> bool,
    events: &Sender<Event>,
) {
    // A stack overflow ends the process without a report, and leaves only this.
    let last_seed = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{target}.seed"));
    let mut state = new_state();
    for seed in seeds {
        _ = fs::write(&last_seed, seed.to_string());
        let mut trial = Trial { seed, random: Rng::with_seed(seed), events: events.clone() };
        let result = catch_unwind(AssertUnwindSafe(|| check(&mut state, &mut trial)));
        let result = result.map_err(|panic| {
            eprintln!("{target}: that was FLAS_SEED={seed}");
            state = new_state();
            let fixed = panic.downcast_ref::<&str>().map(|it| it.to_string());
            fixed.or(panic.downcast_ref().cloned()).unwrap_or_default()
        });
        _ = events.send(Event::End(result));
    }
}
