//! A temporary folder to lay projects out in, and a readable summary of a workspace.

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;

use flas_db::{Database, File, Origin, Package, Project, lines};
use flas_project::{Options, Workspace};

pub(crate) struct Disk(tempfile::TempDir);

impl Disk {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let disk = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(path, text)| disk.write(path, text));
        disk
    }

    pub(crate) fn with_empty(paths: &[&str]) -> Self {
        Self::with(&paths.iter().map(|&path| (path, "")).collect::<Vec<_>>())
    }

    pub(crate) fn path(&self, path: &str) -> PathBuf {
        dunce::canonicalize(self.0.path()).unwrap().join(path)
    }

    pub(crate) fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub(crate) fn read(&self, path: &str) -> Option<String> {
        fs::read_to_string(self.path(path)).ok()
    }

    /// Opens the project in the folder `app`.
    pub(crate) fn open(&self) -> Workspace {
        self.open_with(Options::default())
    }

    pub(crate) fn open_with(&self, options: Options) -> Workspace {
        let db = Database::default();
        let project = empty_project(&db);
        Workspace::open(db, project, &self.path("app"), options).unwrap()
    }
}

pub(crate) fn empty_project(db: &Database) -> Project {
    Project::new(db, Package::new(db, "library".into(), Vec::new()), Vec::new(), Vec::new())
}

/// Packages, designs, assets and diagnostics, with the system's own error texts left out.
pub(crate) fn summary(workspace: &Workspace) -> String {
    let (db, project) = (workspace.db(), workspace.project());
    let list = |files: &[File]| {
        let mark =
            |file: &File| if file.origin(db) == Origin::Imported { " (imported)" } else { "" };
        files
            .iter()
            .map(|file| format!("{}{}", file.path(db), mark(file)))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let mut text = String::new();
    for package in project.packages(db) {
        writeln!(text, "package {}: {}", package.name(db), list(package.files(db))).unwrap();
    }
    for design in project.designs(db) {
        writeln!(text, "design {}", list(&[*design])).unwrap();
    }
    let assets = workspace.assets().unwrap_or_default();
    assets.files.iter().for_each(|asset| writeln!(text, "asset {}", asset.path).unwrap());
    assets.clashes.iter().for_each(|path| writeln!(text, "clash {path}").unwrap());
    for diagnostic in workspace.diagnostics() {
        let (file, range) = (diagnostic.primary.place.file, diagnostic.primary.place.range);
        let at = lines(db, file).position(file.text(db), range.start());
        let message = match diagnostic.message.split_once(": ") {
            Some((ours, cause)) if cause.contains("os error") => ours,
            _ => &diagnostic.message,
        };
        let line = format!(
            "{} {}:{}:{} {message} {}",
            diagnostic.code.id(),
            file.path(db),
            at.line,
            at.column,
            diagnostic.primary.text
        );
        writeln!(text, "{}", line.trim_end()).unwrap();
    }
    text
}
