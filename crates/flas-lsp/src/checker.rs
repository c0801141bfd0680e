//! Keeps diagnostics current, on two threads: one checks the open documents at once after each
//! change, and the other checks everything else when the typing pauses, and then writes the cache.

use std::io;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Weak};
use std::time::Duration;

use rayon::ThreadPool;

use crate::handlers::diagnostics::{file_report, project_reports};
use crate::outbox::Message;
use crate::session::Session;
use crate::workers::{self, Interruption, attempt};

/// How long after the last change the whole workspace is checked.
const PAUSE: Duration = Duration::from_millis(150);

/// How long after that, with no further change, the results go to the disk cache.
const IDLE: Duration = Duration::from_millis(350);

pub(crate) struct Checker {
    documents: SyncSender<()>,
    workspace: SyncSender<()>,
}

pub(crate) struct CheckerThreads {
    documents: Receiver<()>,
    workspace: Receiver<()>,
}

impl Checker {
    pub(crate) fn new() -> (Self, CheckerThreads) {
        let (wake_documents, documents) = sync_channel(1);
        let (wake_workspace, workspace) = sync_channel(1);
        let checker = Self { documents: wake_documents, workspace: wake_workspace };
        (checker, CheckerThreads { documents, workspace })
    }

    /// A thread that is busy starts again when it is done or cancelled.
    pub(crate) fn wake(&self) {
        _ = self.documents.try_send(());
        _ = self.workspace.try_send(());
    }
}

impl CheckerThreads {
    pub(crate) fn start(self, session: &Arc<Session>) -> io::Result<()> {
        let Self { documents, workspace } = self;
        let (first, second) = (Arc::downgrade(session), Arc::downgrade(session));
        let pool = workers::pool("flas-check").map_err(io::Error::other)?;
        crate::thread("flas-documents")
            .spawn(move || on_each(&documents, &first, check_documents))?;
        crate::thread("flas-workspace").spawn(move || {
            on_each(&workspace, &second, |session| {
                while !session.state().is_loading && workspace.recv_timeout(PAUSE).is_ok() {}
                check_workspace(session, &pool);
                while workspace.recv_timeout(IDLE).is_ok() {
                    while workspace.recv_timeout(PAUSE).is_ok() {}
                    check_workspace(session, &pool);
                }
                write_caches(session, &pool);
            })
        })?;
        Ok(())
    }
}

/// Work that is cancelled is tried again, for the cause may have been another thread's panic.
fn on_each(wakes: &Receiver<()>, session: &Weak<Session>, work: impl Fn(&Session)) {
    while let (Ok(()), Some(session)) = (wakes.recv(), session.upgrade()) {
        while attempt(|| work(&session)) == Err(Interruption::Cancelled) {}
    }
}

fn check_documents(session: &Session) {
    let (generation, documents) = {
        let state = session.state();
        (state.generation, state.open_documents())
    };
    for uri in documents {
        let Some((snapshot, file)) = session.state().locate(&uri) else { continue };
        if snapshot.generation != generation {
            return;
        }
        session.reports.record(uri, file_report(&snapshot, file));
    }
}

/// Gives up if anything changes meanwhile, since that change has asked for another check.
fn check_workspace(session: &Session, pool: &ThreadPool) {
    let (generation, keys) = {
        let state = session.state();
        (state.generation, state.project_keys())
    };
    for key in keys {
        let snapshot = session.state().snapshot(&key);
        let Some(snapshot) = snapshot.filter(|it| it.generation == generation) else { return };
        for (uri, report) in pool.install(move || project_reports(&snapshot)) {
            session.reports.record(uri, report);
        }
    }
    let mut state = session.state();
    if state.generation == generation {
        state.is_loading = false;
        let counts = session.reports.conclude(generation);
        session.outbox.send(Message::Ready(counts));
        tracing::info!(generation, "the workspace is checked");
    }
}

/// Leaves the command line nothing to compile. Like any query, it gives way to an edit.
fn write_caches(session: &Session, pool: &ThreadPool) {
    let keys = session.state().project_keys();
    for key in keys {
        let project = {
            let state = session.state();
            state.saved_state(&key).zip(state.snapshot(&key))
        };
        if let Some(((root, unsaved), snapshot)) = project {
            let is_saved = move |_: &dyn flas_db::Db, file| !unsaved.contains(&file);
            pool.install(move || flas_cache::save(&snapshot.db, &root, is_saved));
        }
    }
    tracing::info!("the cache is written");
}
