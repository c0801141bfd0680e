//! Waits for a project's code or design to change on the disk.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use flas_db::{Digest, designs_digest, source_digest};
use notify::{RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::names::is_litter;
use crate::paths::file_name;
use crate::{Workspace, discovery};

/// An editor's save, or a checkout, is many events. They are over when there is a gap this long.
const QUIET_TIME: Duration = Duration::from_millis(15);
/// A file that is written without end must not hold up a rebuild.
const LONGEST_DELAY: Duration = Duration::from_millis(300);
/// How often to look when the system will not tell of changes, as when it is out of watches.
const POLL_INTERVAL: Duration = Duration::from_millis(500);

/// Events only say when to look. Whether anything has changed is judged by content.
pub struct Watcher {
    system: Option<RecommendedWatcher>,
    events: Receiver<()>,
    folders: BTreeSet<PathBuf>,
    is_blind: bool,
    content: Digest,
}

impl Watcher {
    /// Changes count from what the workspace holds now.
    pub fn new(workspace: &Workspace) -> Self {
        let (sender, events) = channel();
        let system = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            if event.as_ref().map_or(true, may_matter) {
                _ = sender.send(());
            }
        });
        let content = content_of(workspace);
        Self { system: system.ok(), events, folders: BTreeSet::new(), is_blind: false, content }
    }

    /// Returns once the workspace has been refreshed, and holds something other than it did.
    pub fn wait_for_change(&mut self, workspace: &mut Workspace) {
        loop {
            // What happened in a folder before it was watched caused no event.
            if !self.watch_folders(workspace) {
                self.wait_for_events();
                // A folder that was removed and made again needs a new watch before it is read.
                self.watch_folders(workspace);
            }
            workspace.refresh();
            let content = content_of(workspace);
            if std::mem::replace(&mut self.content, content) != content {
                return;
            }
        }
    }

    /// Watches each folder by itself, to stay out of the likes of `node_modules`. Tells whether any
    /// is new.
    fn watch_folders(&mut self, workspace: &Workspace) -> bool {
        let folders = folders_of(workspace);
        self.is_blind = self.system.is_none();
        if let Some(system) = &mut self.system {
            for gone in self.folders.difference(&folders) {
                _ = system.unwatch(gone);
            }
            for folder in &folders {
                self.is_blind |= system.watch(folder, RecursiveMode::NonRecursive).is_err();
            }
        }
        let has_new = !folders.is_subset(&self.folders);
        self.folders = folders;
        has_new
    }

    fn wait_for_events(&self) {
        if self.is_blind || self.events.recv().is_err() {
            std::thread::sleep(POLL_INTERVAL);
        }
        let start = Instant::now();
        while start.elapsed() < LONGEST_DELAY && self.events.recv_timeout(QUIET_TIME).is_ok() {}
    }
}

/// Reading the project causes events too.
fn may_matter(event: &notify::Event) -> bool {
    let is_all_litter = event.paths.iter().all(|path| is_litter(&file_name(path)));
    event.need_rescan() || !event.kind.is_access() && !is_all_litter
}

/// The folders that discovery enters, and those that hold the targets of links to files.
fn folders_of(workspace: &Workspace) -> BTreeSet<PathBuf> {
    let (db, layout) = (workspace.db(), workspace.layout());
    let places = layout.design_places.iter().map(|place| &place.path);
    let sources = workspace.project().packages(db).iter().flat_map(|package| package.files(db));
    let files = sources.filter_map(|&file| workspace.path_of(file));
    let files = files.chain(places.clone().map(PathBuf::as_path));
    let mut folders: BTreeSet<PathBuf> = files.filter_map(real_parent).collect();
    for top in layout.roots.iter().chain(places.filter(|place| place.is_dir())) {
        let listing = discovery::list(top, &layout.excluded);
        let found = listing.folders.iter().chain([top]);
        folders.extend(found.map(|it| dunce::canonicalize(it).unwrap_or_else(|_| it.clone())));
    }
    folders
}

fn real_parent(path: &Path) -> Option<PathBuf> {
    Some(dunce::canonicalize(path).ok()?.parent()?.to_owned())
}

fn content_of(workspace: &Workspace) -> Digest {
    let db = workspace.db();
    let packages = workspace.project().packages(db).iter().map(|&it| source_digest(db, it));
    let mut parts: Vec<Digest> = packages.chain([designs_digest(db)]).collect();
    for problem in workspace.diagnostics() {
        let file = problem.primary.place.file;
        parts.extend([&*problem.message, file.path(db), file.text(db)].map(Digest::of));
    }
    match workspace.assets() {
        Ok(assets) => parts.extend(
            assets.files.iter().flat_map(|it| [Digest::of(&it.path), Digest::of(&it.bytes)]),
        ),
        Err(error) => parts.push(Digest::of(error.message)),
    }
    Digest::of_all(parts)
}
