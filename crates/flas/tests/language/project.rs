//! Compiles a project and runs its tests, as the commands do.

use std::fs;
use std::io::{Cursor, Write};
use std::path::Path;
use std::time::Duration;

use flas_db::{Database, Diagnostic};
use flas_project::Workspace;
use flas_test::{Asset, Engine, Options, Outcome, Program, Status};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// A path and what is there. A path that goes through `NAME.zip/` is an entry of that zip file.
pub(super) type SourceFile = (String, Vec<u8>);

/// The path that a short name stands for: code goes in the package `demo`, and designs in `web`.
pub(super) fn full_path(name: &str) -> String {
    let name = if name.contains('.') { name.to_owned() } else { format!("main.{name}") };
    match name.rsplit('.').next() {
        _ if name.contains('/') => name,
        Some("toml" | "zip") => name,
        Some("html" | "css") => format!("web/{name}"),
        _ => format!("demo/{name}"),
    }
}

/// Compiles one project after another in one database, so that the library is checked only once.
/// Each result is thereby a test of incremental compilation too.
pub(super) struct Compiler {
    workspace: Workspace,
    folder: tempfile::TempDir,
}

impl Compiler {
    pub(super) fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self { workspace: open(folder.path(), Default::default()), folder }
    }

    pub(super) fn load(&mut self, files: &[SourceFile]) -> Compiled<'_> {
        let root = self.folder.path();
        fs::remove_dir_all(root).unwrap();
        fs::create_dir(root).unwrap();
        files.iter().for_each(|(path, bytes)| write(root, path, bytes));
        self.workspace.refresh();
        Compiled::of(&self.workspace)
    }

    pub(super) fn workspace(&mut self) -> &mut Workspace {
        &mut self.workspace
    }
}

pub(super) fn open(folder: &Path, options: flas_project::Options) -> Workspace {
    let db = Database::default();
    let project = flas_hir::empty_project(&db);
    Workspace::open(db, project, folder, options).unwrap()
}

fn write(root: &Path, path: &str, bytes: &[u8]) {
    if let Some((archive, entry)) = path.split_once(".zip/") {
        return add_to_zip(&root.join(format!("{archive}.zip")), entry, bytes);
    }
    let path = root.join(path);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, bytes).unwrap();
}

fn add_to_zip(archive: &Path, entry: &str, bytes: &[u8]) {
    let mut zip = match fs::read(archive) {
        Ok(existing) => ZipWriter::new_append(Cursor::new(existing)).unwrap(),
        Err(_) => ZipWriter::new(Cursor::new(Vec::new())),
    };
    zip.start_file(entry, SimpleFileOptions::default()).unwrap();
    zip.write_all(bytes).unwrap();
    fs::write(archive, zip.finish().unwrap().into_inner()).unwrap();
}

/// A checked project.
pub(super) struct Compiled<'a> {
    workspace: &'a Workspace,
    /// Errors and warnings.
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl<'a> Compiled<'a> {
    pub(super) fn of(workspace: &'a Workspace) -> Self {
        let loading = workspace.diagnostics();
        let is_echo =
            |it: &Diagnostic| loading.iter().any(|cause| cause.primary.place == it.primary.place);
        let checking = flas_check::check_project(workspace.db());
        let all = loading.iter().cloned().chain(checking.into_iter().filter(|it| !is_echo(it)));
        Self { workspace, diagnostics: all.collect() }
    }

    /// The diagnostics, and also the hints that an editor shows if `wants_hints`.
    pub(super) fn with_hints(&self, wants_hints: bool) -> Vec<Diagnostic> {
        let db = self.db();
        let packages = self.workspace.project().packages(db).iter().filter(|_| wants_hints);
        let files = packages.flat_map(|package| package.files(db));
        let hints = files.flat_map(|&file| flas_ide::hints(db, file));
        self.diagnostics.iter().cloned().chain(hints).collect()
    }

    pub(super) fn db(&self) -> &Database {
        self.workspace.db()
    }

    /// Diagnostics as the terminal shows them, without colours.
    pub(super) fn render(&self, diagnostics: &[Diagnostic]) -> String {
        let styled = diagnostics.iter().map(|it| flas::render_diagnostic(self.db(), it) + "\n");
        anstream::adapter::strip_str(&styled.collect::<String>()).to_string()
    }

    /// The project with its tests, unless it has errors.
    pub(super) fn program(&self) -> Option<Program> {
        if self.diagnostics.iter().any(Diagnostic::is_error) {
            return None;
        }
        let assets = self.workspace.assets().unwrap().files.into_iter();
        Some(Program {
            assets: assets.map(|it| Asset { path: it.path, bytes: it.bytes }).collect(),
            ..flas::test_program(self.db(), &flas_js::build_tests(self.db()))
        })
    }
}

pub(super) fn run(program: &Program, engine: Engine) -> Vec<Outcome> {
    // A busy machine must not change an outcome.
    let options = Options { engine, time_limit: Duration::from_secs(120), ..Options::default() };
    flas_test::run(program, &options, |_| {}).unwrap()
}

/// A test that is meant to fail says so in the first word of its name.
pub(super) fn is_as_meant(outcome: &Outcome) -> bool {
    let is_stage_of_its_own = matches!(&*outcome.name, "configure" | "finally");
    is_stage_of_its_own || (outcome.status == Status::Fail) == outcome.name.starts_with("fails ")
}

pub(super) fn describe(outcome: &Outcome) -> String {
    let status = format!("{:?}", outcome.status).to_lowercase();
    let details = [("", &outcome.message), ("expected: ", &outcome.expected)]
        .into_iter()
        .chain([("actual:   ", &outcome.actual)])
        .filter_map(|(title, text)| Some(format!("    {title}{}\n", text.as_ref()?)));
    let log = outcome.log.iter().map(|line| format!("    log: {line}\n"));
    format!("{status}: {}\n{}", outcome.name, details.chain(log).collect::<String>())
}
