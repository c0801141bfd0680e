//! The editor's folders, its open documents, and the projects that hold them.

mod document;
mod project;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use flas_db::File;
use flas_project::project_root;
use tower_lsp::lsp_types::{TextDocumentContentChangeEvent, TextDocumentItem, Url};

use self::document::Document;
use self::project::Project;
pub(crate) use self::project::ProjectKey;
use crate::settings::Settings;
use crate::snapshot::Snapshot;
use crate::{copies, discovery};

#[derive(Default)]
pub(crate) struct State {
    pub settings: Arc<Settings>,
    /// Counts changes, so that of two results the later can be told.
    pub generation: u64,
    /// A project has been opened and not yet checked.
    pub is_loading: bool,
    folders: Vec<PathBuf>,
    /// The projects in those folders. Any others are there for an open document.
    discovered: BTreeSet<PathBuf>,
    projects: BTreeMap<ProjectKey, Project>,
    documents: BTreeMap<Url, Document>,
}

impl State {
    pub(crate) fn change_folders(&mut self, added: Vec<PathBuf>, removed: &[PathBuf]) {
        self.folders.retain(|folder| !removed.contains(folder) && !added.contains(folder));
        self.folders.extend(added);
    }

    /// Reads the disk again: which projects there are, and what is in each.
    pub(crate) fn reload(&mut self) {
        self.projects.values_mut().for_each(Project::refresh);
        self.discovered = self.folders.iter().flat_map(|it| discovery::project_roots(it)).collect();
        for root in self.discovered.clone() {
            self.open_project(&root);
        }
        let homes: Vec<_> = self.documents.values().filter_map(|it| self.root_of(it)).collect();
        self.projects.retain(|key, _| match key {
            ProjectKey::Folder(root) => self.discovered.contains(root) || homes.contains(root),
            _ => true,
        });
        let open: Vec<_> = self.documents.keys().cloned().collect();
        for uri in &open {
            self.place(uri);
        }
        self.settle();
    }

    pub(crate) fn open(&mut self, item: TextDocumentItem) {
        if copies::library_path(&item.uri).is_none() {
            let uri = item.uri.clone();
            self.documents.insert(uri.clone(), Document::new(item, self.generation));
            self.place(&uri);
            self.settle();
        }
    }

    /// Touches nothing but the texts: this is the path of every keystroke.
    pub(crate) fn edit(
        &mut self,
        uri: &Url,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let Some(document) = self.documents.get_mut(uri) else { return };
        for change in changes {
            document.apply(change, self.settings.encoding);
        }
        document.version = version;
        document.touched = self.generation;
        for (key, _) in &document.holders {
            if let Some(project) = self.projects.get_mut(key) {
                project.workspace.set_buffer(&document.path, document.text.clone());
            }
        }
    }

    pub(crate) fn close(&mut self, uri: &Url) {
        let Some(document) = self.documents.remove(uri) else { return };
        for (key, _) in &document.holders {
            if let Some(project) = self.projects.get_mut(key) {
                project.workspace.remove_buffer(&document.path);
            }
        }
        self.settle();
    }

    fn open_project(&mut self, root: &Path) {
        let key = ProjectKey::Folder(root.to_owned());
        if !self.projects.contains_key(&key)
            && let Some(project) = Project::open(root)
        {
            self.projects.insert(key, project);
            self.is_loading = true;
        }
    }

    /// A page belongs to whichever projects want it, and is no reason to open one.
    fn root_of(&self, document: &Document) -> Option<PathBuf> {
        let around = self.folders.iter().filter(|folder| document.path.starts_with(folder));
        let folder = around.max_by_key(|folder| folder.as_os_str().len());
        let is_code_on_disk = document.is_on_disk && !document.is_page;
        is_code_on_disk.then(|| project_root(&document.path, folder.map(PathBuf::as_path)))?
    }

    /// Lays a document over its own project and those that import it, or else makes it a project.
    fn place(&mut self, uri: &Url) {
        let home = self.documents.get(uri).and_then(|document| self.root_of(document));
        if let Some(root) = &home {
            self.open_project(root);
        }
        let home = home.map(ProjectKey::Folder);
        let Some(document) = self.documents.get_mut(uri) else { return };
        let mut holders = Vec::new();
        for (key, Project { workspace, .. }) in &mut self.projects {
            let is_candidate = document.is_on_disk && workspace.root().is_some();
            if is_candidate
                && (document.is_page
                    || home.as_ref() == Some(key)
                    || workspace.file_at(&document.path).is_some())
            {
                let file = workspace.set_buffer(&document.path, document.text.clone());
                holders.extend(file.map(|file| (key.clone(), file)));
            }
        }
        if holders.is_empty() && !document.is_page {
            let key = ProjectKey::Lone(uri.clone());
            let project = self.projects.entry(key.clone()).or_insert_with(Project::without_folder);
            let file = project.workspace.set_buffer(&document.path, document.text.clone());
            holders.extend(file.map(|file| (key, file)));
        }
        document.holders = holders;
    }

    /// Drops the projects that nothing needs, and works out anew which reports on which file.
    fn settle(&mut self) {
        let documents = &mut self.documents;
        self.projects.retain(|key, _| {
            let is_held = || documents.values().flat_map(|it| &it.holders).any(|it| it.0 == *key);
            matches!(key, ProjectKey::Folder(root) if self.discovered.contains(root)) || is_held()
        });
        let roots = self.projects.values().filter_map(|it| it.workspace.root());
        let roots: Vec<_> = roots.map(Path::to_owned).collect();
        for (key, project) in &mut self.projects {
            let open =
                documents.iter().filter_map(|(uri, it)| Some((it.file_in(key)?, uri.clone())));
            project.index(key, &roots, open.collect());
        }
        for document in documents.values_mut() {
            let owns = |(key, file): &(ProjectKey, File)| {
                self.projects.get(key).is_some_and(|it| it.owns(*file))
            };
            document.holders.sort_by_key(|holder| !owns(holder));
        }
    }

    pub(crate) fn project_keys(&self) -> Vec<ProjectKey> {
        self.projects.keys().cloned().collect()
    }

    /// A project's folder, and its files that are not as the disk has them.
    pub(crate) fn saved_state(&self, key: &ProjectKey) -> Option<(PathBuf, Vec<File>)> {
        let workspace = &self.projects.get(key)?.workspace;
        Some((workspace.root()?.to_owned(), workspace.unsaved_files()))
    }

    /// The one that was changed last comes first.
    pub(crate) fn open_documents(&self) -> Vec<Url> {
        let mut all: Vec<_> = self.documents.iter().collect();
        all.sort_by_key(|(_, document)| std::cmp::Reverse(document.touched));
        all.into_iter().map(|(uri, _)| uri.clone()).collect()
    }

    pub(crate) fn version_of(&self, uri: &Url) -> Option<i32> {
        self.documents.get(uri).map(|document| document.version)
    }

    /// A change waits for all snapshots to be dropped, so never lock the state while holding one.
    pub(crate) fn snapshot(&self, key: &ProjectKey) -> Option<Snapshot> {
        Some(self.snapshot_of(self.projects.get(key)?, Some(key)))
    }

    fn snapshot_of(&self, project: &Project, key: Option<&ProjectKey>) -> Snapshot {
        let versions =
            self.documents.values().filter_map(|it| Some((it.file_in(key?)?, it.version)));
        Snapshot {
            db: project.workspace.db().clone(),
            index: project.index.clone(),
            settings: self.settings.clone(),
            versions: versions.collect(),
            generation: self.generation,
        }
    }

    /// The file that a URI names, open or not, in the project that knows it best.
    pub(crate) fn locate(&self, uri: &Url) -> Option<(Snapshot, File)> {
        if let Some(path) = copies::library_path(uri) {
            let any = self.projects.keys().next().and_then(|key| self.snapshot(key));
            let snapshot =
                any.unwrap_or_else(|| self.snapshot_of(&Project::without_folder(), None));
            return snapshot.library_file(&path).map(|file| (snapshot, file));
        }
        if let Some(document) = self.documents.get(uri) {
            let (key, file) = document.holders.first()?;
            return Some((self.snapshot(key)?, *file));
        }
        let path = uri.to_file_path().ok()?;
        let holders = self.projects.iter().filter_map(|(key, project)| {
            let file = project.workspace.file_at(&path)?;
            Some((!project.owns(file), key, file))
        });
        let (_, key, file) = holders.min_by_key(|&(is_foreign, ..)| is_foreign)?;
        Some((self.snapshot(key)?, file))
    }

    /// The texts of the style sheets that a completion at this line may want.
    pub(crate) fn style_sheets(&mut self, uri: &Url, line: u32) -> Option<Arc<[String]>> {
        let document = self.documents.get(uri)?;
        let is_wanted = flas_ide::may_complete_classes(document.line(line)?);
        let project = self.projects.get_mut(&document.holders.first()?.0)?;
        is_wanted.then(|| project.style_sheets())
    }

    /// The folders in which the client reports no changes, though they matter.
    pub(crate) fn unwatched_folders(&self) -> BTreeSet<PathBuf> {
        let mut all: BTreeSet<_> =
            self.projects.values().flat_map(|it| it.folders.clone()).collect();
        all.retain(|folder| !self.folders.iter().any(|top| folder.starts_with(top)));
        all.extend(self.folders.iter().filter(|_| !self.settings.watches_files).cloned());
        all
    }

    /// Whether a change on disk at this path calls for a [`State::reload`]. Saving does not.
    pub(crate) fn is_affected_by(&self, path: &Path) -> bool {
        let is_saved = self.documents.values().any(|it| it.path == path) && path.is_file();
        let mut tops = self.folders.iter().chain(self.projects.values().flat_map(|it| &it.folders));
        !is_saved && tops.any(|top| discovery::may_matter(top, path))
    }
}
