//! A project in a temporary folder, and the results of building it.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use flas_cache::Session;
use flas_db::{Database, Diagnostic, QueryLog, Span};
use flas_project::{Options, Workspace};
use tempfile::TempDir;

pub(crate) struct Folder(TempDir);

/// All that a user can see of a build.
#[derive(Debug, PartialEq)]
pub(crate) struct Results {
    pub(crate) diagnostics: Vec<String>,
    pub(crate) modules: BTreeMap<String, String>,
}

pub(crate) struct Run {
    pub(crate) results: Results,
    /// The packages that were compiled.
    pub(crate) compiled: Vec<&'static str>,
    pub(crate) queries: Vec<String>,
}

impl Folder {
    pub(crate) fn new(files: &[(&str, &str)]) -> Self {
        let folder = Self(TempDir::new().unwrap());
        files.iter().for_each(|(path, text)| folder.write(path, text));
        folder
    }

    pub(crate) fn root(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn write(&self, path: &str, text: &str) {
        let path = self.root().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    pub(crate) fn cache_files(&self) -> Vec<PathBuf> {
        let entries = fs::read_dir(self.root().join(".flas/cache")).into_iter().flatten();
        let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        paths
    }

    /// Loads the project as a new process would.
    pub(crate) fn open(&self) -> (Workspace, QueryLog) {
        let (db, log) = Database::with_query_log();
        let project = flas_hir::empty_project(&db);
        (Workspace::open(db, project, self.root(), Options::default()).unwrap(), log)
    }

    pub(crate) fn build(&self) -> Run {
        self.run(true)
    }

    pub(crate) fn check(&self) -> Run {
        self.run(false)
    }

    fn run(&self, wants_code: bool) -> Run {
        let (mut workspace, log) = self.open();
        let mut session = Session::open(workspace.db(), Some(self.root()));
        let diagnostics = session.check(workspace.db_mut(), &|_, _| {});
        let db = workspace.db();
        let results = results(db, &diagnostics, || {
            wants_code
                .then(|| flas_js::assemble(session.code(db, &|_, _| false, &|_, _| {}).packages))
        });
        session.finish(db);
        let missed = session.outcomes(db).into_iter().filter(|(_, miss)| miss.is_some());
        Run {
            results,
            compiled: missed.map(|(name, _)| name.as_str()).collect(),
            queries: log.take(db),
        }
    }

    /// What the compiler gives when it has never heard of a cache.
    pub(crate) fn build_clean(&self) -> Results {
        plain_results(self.open().0.db())
    }
}

pub(crate) fn plain_results(db: &Database) -> Results {
    results(db, &flas_check::check_project(db), || Some(flas_js::build(db)))
}

fn results(
    db: &Database,
    diagnostics: &[Diagnostic],
    build: impl FnOnce() -> Option<flas_js::Build>,
) -> Results {
    let place = |span: &Span| Some((span.file.path(db), span.range));
    let has_errors = diagnostics.iter().any(Diagnostic::is_error);
    let modules =
        if has_errors { None } else { build() }.into_iter().flat_map(|build| build.modules);
    Results {
        diagnostics: diagnostics.iter().map(|it| format!("{:?}", it.locate(place))).collect(),
        modules: modules.map(|module| (module.path, module.text.to_string())).collect(),
    }
}
