//! One project: a database of its own, and the URIs of its files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use flas_db::{Database, File, Origin};
use flas_project::{Options, Workspace};
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::Url;

use crate::snapshot::Index;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ProjectKey {
    /// Its root, as the editor spells it.
    Folder(PathBuf),
    /// A file that is in no project, or has never been saved.
    Lone(Url),
}

pub(super) struct Project {
    pub workspace: Workspace,
    pub index: Arc<Index>,
    /// Its root, and the folders of the files that it takes from elsewhere.
    pub folders: BTreeSet<PathBuf>,
    style_sheets: Option<Arc<[String]>>,
}

impl Project {
    pub(super) fn open(root: &Path) -> Option<Self> {
        let db = Database::default();
        let project = flas_hir::empty_project(&db);
        let opened = Workspace::open(db, project, root, Options::default());
        let mut workspace = opened.inspect_err(|error| tracing::warn!("{error}")).ok()?;
        flas_cache::restore(workspace.db_mut(), root);
        Some(Self::new(workspace))
    }

    pub(super) fn without_folder() -> Self {
        let db = Database::default();
        let project = flas_hir::empty_project(&db);
        Self::new(Workspace::without_folder(db, project))
    }

    fn new(workspace: Workspace) -> Self {
        Self { workspace, index: Arc::default(), folders: BTreeSet::new(), style_sheets: None }
    }

    pub(super) fn refresh(&mut self) {
        self.workspace.refresh();
        self.style_sheets = None;
    }

    pub(super) fn owns(&self, file: File) -> bool {
        self.index.owned.contains(&file)
    }

    /// `roots` are those of all projects, and `open` has the URIs that the editor itself sent.
    pub(super) fn index(
        &mut self,
        key: &ProjectKey,
        roots: &[PathBuf],
        open: FxHashMap<File, Url>,
    ) {
        let spelled = if let ProjectKey::Folder(root) = key { Some(root.as_path()) } else { None };
        let mut index = Index {
            root: spelled.and_then(|root| Url::from_file_path(root).ok()),
            loading: self.workspace.diagnostics().to_vec(),
            uris: open,
            ..Index::default()
        };
        self.folders = spelled.into_iter().map(Path::to_owned).collect();
        for file in self.files() {
            let Some(path) = self.workspace.path_of(file) else { continue };
            let inside = self.workspace.root().and_then(|root| path.strip_prefix(root).ok());
            let shown =
                spelled.zip(inside).map_or(path.to_owned(), |(root, inside)| root.join(inside));
            if !is_in_zip(path)
                && let Ok(uri) = Url::from_file_path(shown)
            {
                index.uris.entry(file).or_insert(uri);
            }
            if spelled.is_some() && inside.is_none() {
                self.folders.extend(path.parent().map(Path::to_owned));
            }
            if !self.is_better_known(file, path, roots) {
                index.owned.insert(file);
            }
        }
        self.index = Arc::new(index);
    }

    /// Those in the database, and those that are only places for problems of loading.
    fn files(&self) -> Vec<File> {
        let (db, project) = (self.workspace.db(), self.workspace.project());
        let code = project.packages(db).iter().flat_map(|package| package.files(db));
        let troubled = self.workspace.diagnostics().iter().map(|it| &it.primary.place.file);
        code.chain(project.designs(db)).chain(troubled).copied().collect()
    }

    /// Whether another project has more claim to a file: the one that it was imported from, or one
    /// nested in this.
    fn is_better_known(&self, file: File, path: &Path, roots: &[PathBuf]) -> bool {
        let Some(own) = self.workspace.root() else { return false };
        let is_imported = file.origin(self.workspace.db()) == Origin::Imported;
        let mut others = roots.iter().filter(|root| *root != own && path.starts_with(root));
        others.any(|root| root.starts_with(own) || (is_imported && !own.starts_with(root)))
    }

    pub(super) fn style_sheets(&mut self) -> Arc<[String]> {
        let read = || {
            let assets = self.workspace.assets().unwrap_or_default().files.into_iter();
            let sheets = assets.filter(|asset| asset.is_style_sheet());
            sheets.map(|sheet| String::from_utf8_lossy(&sheet.bytes).into_owned()).collect()
        };
        self.style_sheets.get_or_insert_with(read).clone()
    }
}

fn is_in_zip(path: &Path) -> bool {
    let is_zip =
        |it: &Path| it.extension().is_some_and(|it| it.eq_ignore_ascii_case("zip")) && it.is_file();
    path.ancestors().skip(1).any(is_zip)
}
