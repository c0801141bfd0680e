//! Notices changes on disk in the folders that the client does not watch.

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::session::Session;
use crate::state::State;
use crate::workers::attempt;

/// Changes come in bursts, as when a branch is checked out, and one reload serves a burst.
const BURST: Duration = Duration::from_millis(50);
/// Something may have changed between reading a folder and starting to watch it. The second look
/// waits this long, so as not to delay the first diagnostics.
const SECOND_LOOK: Duration = Duration::from_secs(1);
/// How often the disk is read where the system refuses to watch it.
const POLL: Duration = Duration::from_secs(3);

enum News {
    Folders(BTreeSet<PathBuf>),
    Event(notify::Result<notify::Event>),
    Stop,
}

pub(crate) struct Watcher(Sender<News>);

pub(crate) struct WatcherThread {
    sender: Sender<News>,
    receiver: Receiver<News>,
    folders: BTreeSet<PathBuf>,
    system: Option<RecommendedWatcher>,
    must_poll: bool,
    next_reload: Option<Instant>,
}

impl Watcher {
    pub(crate) fn new() -> (Self, WatcherThread) {
        let (sender, receiver) = channel();
        let thread = WatcherThread {
            sender: sender.clone(),
            receiver,
            folders: BTreeSet::new(),
            system: None,
            must_poll: false,
            next_reload: None,
        };
        (Self(sender), thread)
    }

    /// Replaces the folders that are watched.
    pub(crate) fn watch(&self, folders: BTreeSet<PathBuf>) {
        _ = self.0.send(News::Folders(folders));
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        _ = self.0.send(News::Stop);
    }
}

impl WatcherThread {
    pub(crate) fn start(self, session: &Arc<Session>) -> io::Result<()> {
        let session = Arc::downgrade(session);
        crate::thread("flas-watcher").spawn(move || self.run(&session)).map(drop)
    }

    fn run(mut self, session: &Weak<Session>) {
        loop {
            let wait = self
                .next_reload
                .map_or(Duration::MAX, |it| it.saturating_duration_since(Instant::now()));
            let news = if wait.is_zero() {
                Err(RecvTimeoutError::Timeout)
            } else {
                self.receiver.recv_timeout(wait)
            };
            let Some(session) = session.upgrade() else { return };
            match news {
                Ok(News::Stop) | Err(RecvTimeoutError::Disconnected) => return,
                Ok(News::Folders(folders)) => self.watch(folders),
                Ok(News::Event(event)) if matters(&session, &event) => self.reload_within(BURST),
                Ok(News::Event(_)) => {}
                Err(RecvTimeoutError::Timeout) => {
                    self.next_reload = self.must_poll.then(|| Instant::now() + POLL);
                    _ = attempt(|| session.rearrange(State::reload));
                }
            }
        }
    }

    fn reload_within(&mut self, delay: Duration) {
        let time = Instant::now() + delay;
        self.next_reload = Some(self.next_reload.map_or(time, |earlier| earlier.min(time)));
    }

    fn watch(&mut self, folders: BTreeSet<PathBuf>) {
        if folders == self.folders {
            return;
        }
        self.folders = folders;
        let started = self.start_system_watcher();
        self.must_poll = started.is_err();
        self.system = started.inspect_err(|cause| tracing::warn!("polling the disk: {cause}")).ok();
        self.reload_within(SECOND_LOOK);
    }

    fn start_system_watcher(&self) -> notify::Result<RecommendedWatcher> {
        let sender = self.sender.clone();
        let mut system =
            notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
                // Reads are reported too, the server's own among them.
                if !event.as_ref().is_ok_and(|it| matches!(it.kind, EventKind::Access(_))) {
                    _ = sender.send(News::Event(event));
                }
            })?;
        for folder in self.folders.iter().filter(|folder| folder.is_dir()) {
            system.watch(folder, RecursiveMode::Recursive)?;
        }
        Ok(system)
    }
}

/// An error may mean that events were lost.
fn matters(session: &Session, event: &notify::Result<notify::Event>) -> bool {
    let Ok(event) = event else { return true };
    event.need_rescan() || event.paths.iter().any(|path| session.state().is_affected_by(path))
}
