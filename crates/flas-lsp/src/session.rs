//! What the server's threads share, and the one way to change it.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::checker::Checker;
use crate::outbox::{Message, Outbox};
use crate::reports::Reports;
use crate::settings::Settings;
use crate::state::State;
use crate::watcher::Watcher;

/// The threads hold it weakly, and end when it is dropped.
pub(crate) struct Session {
    state: Mutex<State>,
    pub reports: Reports,
    pub outbox: Outbox,
    checker: Checker,
    watcher: Watcher,
}

impl Session {
    pub(crate) fn start(settings: Settings, client: tower_lsp::Client) -> io::Result<Arc<Self>> {
        let settings = Arc::new(settings);
        let outbox = Outbox::start(client, settings.clone());
        let (checker, checker_threads) = Checker::new();
        let (watcher, watcher_thread) = Watcher::new();
        let mut state = State::default();
        state.settings = settings;
        let reports = Reports::new(outbox.clone());
        let session =
            Arc::new(Self { state: Mutex::new(state), reports, outbox, checker, watcher });
        checker_threads.start(&session)?;
        watcher_thread.start(&session)?;
        Ok(session)
    }

    /// A panic in one change must not stop all later ones, so poisoning is ignored.
    pub(crate) fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Changes the text of a document, and has everything checked again.
    pub(crate) fn edit(&self, change: impl FnOnce(&mut State)) {
        let mut state = self.state();
        state.generation += 1;
        change(&mut state);
        self.checker.wake();
    }

    /// As [`Session::edit`], for a change that may add or remove files and projects.
    pub(crate) fn rearrange(&self, change: impl FnOnce(&mut State)) {
        self.edit(|state| {
            let was_loading = state.is_loading;
            change(state);
            if state.is_loading && !was_loading {
                self.outbox.send(Message::Loading);
            }
            self.watcher.watch(state.unwatched_folders());
        });
    }
}
