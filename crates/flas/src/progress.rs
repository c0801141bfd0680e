//! A line on the terminal that shows how far some long work has got, and is gone afterwards.

use std::io::{IsTerminal, Write, stderr};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Work that is over sooner than this shows nothing.
const DELAY: Duration = Duration::from_millis(200);
const INTERVAL: Duration = Duration::from_millis(50);

pub(crate) struct ProgressLine {
    activity: &'static str,
    /// None if standard error is not a terminal.
    state: Option<Mutex<State>>,
}

struct State {
    next_drawing: Instant,
    width: usize,
}

impl ProgressLine {
    pub(crate) fn new(activity: &'static str) -> Self {
        let state = || Mutex::new(State { next_drawing: Instant::now() + DELAY, width: 0 });
        Self { activity, state: stderr().is_terminal().then(state) }
    }

    pub(crate) fn show(&self, done: usize, total: usize) {
        let Some(Ok(mut state)) = self.state.as_ref().map(Mutex::try_lock) else { return };
        if Instant::now() >= state.next_drawing {
            let text = format!("{} {done} of {total} packages", self.activity);
            *state = State {
                next_drawing: Instant::now() + INTERVAL,
                width: text.len().max(state.width),
            };
            _ = write!(stderr(), "\r{text}");
        }
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        let state =
            self.state.as_mut().map(|it| it.get_mut().unwrap_or_else(PoisonError::into_inner));
        if let Some(State { width: width @ 1.., .. }) = state {
            _ = write!(stderr(), "\r{:width$}\r", "", width = *width);
        }
    }
}
