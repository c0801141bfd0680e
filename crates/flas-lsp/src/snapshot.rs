//! One project as it was at one moment, for another thread to read.

use std::sync::Arc;

use flas_db::{Database, Diagnostic, File, FileKind, Origin, Project, Span, lines};
use rustc_hash::{FxHashMap, FxHashSet};
use tower_lsp::lsp_types::{self as lsp, Url};

use crate::copies;
use crate::positions::Positions;
use crate::settings::Settings;

/// What the database does not know of a project's files. It changes only when they come and go.
#[derive(Default)]
pub(crate) struct Index {
    pub root: Option<Url>,
    /// For the files that the editor can open and change.
    pub uris: FxHashMap<File, Url>,
    /// The files whose diagnostics come from this project.
    pub owned: FxHashSet<File>,
    pub loading: Vec<Diagnostic>,
}

pub(crate) struct Snapshot {
    pub db: Database,
    pub index: Arc<Index>,
    pub settings: Arc<Settings>,
    /// Of the open files.
    pub versions: FxHashMap<File, i32>,
    pub generation: u64,
}

impl Snapshot {
    pub(crate) fn positions(&self, file: File) -> Positions<'_> {
        Positions::new(file.text(&self.db), lines(&self.db, file), self.settings.encoding)
    }

    pub(crate) fn uri(&self, file: File) -> Option<Url> {
        if let Some(uri) = self.index.uris.get(&file) {
            return Some(uri.clone());
        }
        let path = file.path(&self.db);
        let is_library = file.origin(&self.db) == Origin::Library;
        let needs_copy = !(is_library && self.settings.reads_library_sources);
        let copy = needs_copy.then(|| copies::copy_uri(path, file.text(&self.db))).flatten();
        copy.or_else(|| copies::library_uri(path).filter(|_| is_library))
    }

    pub(crate) fn location(&self, Span { file, range }: Span) -> Option<lsp::Location> {
        Some(lsp::Location::new(self.uri(file)?, self.positions(file).range(range)))
    }

    pub(crate) fn library_file(&self, path: &str) -> Option<File> {
        let files = Project::get(&self.db).library(&self.db).files(&self.db);
        files.iter().copied().find(|file| file.path(&self.db) == path)
    }

    /// Pages have their own server for all that is not about ids, and it should not be displaced.
    pub(crate) fn is_code(&self, file: File) -> bool {
        file.kind(&self.db) != FileKind::Design
    }
}
