//! A project on its way through one command: loaded, checked and compiled with the cache's help.

use std::path::Path;
use std::time::{Duration, Instant};

use flas_cache::{Code, Miss, Session};
use flas_db::{Database, Diagnostic, Digest, Name, Origin, Severity};
use flas_project::{Error, Options, Workspace};

use crate::arguments::ProjectArguments;
use crate::progress::ProgressLine;
use crate::report::{Reporter, Summary};

pub(crate) struct Compiler {
    pub(crate) workspace: Workspace,
    session: Session,
    phases: Vec<(&'static str, Duration)>,
    phase_start: Instant,
    owes_timings: bool,
    is_saved: bool,
}

/// Where a command's time went, and what the cache spared it.
pub(crate) struct Timings<'a> {
    pub(crate) phases: &'a [(&'static str, Duration)],
    pub(crate) packages: Vec<(Name, Option<Miss>)>,
}

/// Loads a project, and refuses a folder that has none.
pub(crate) fn open(
    arguments: &ProjectArguments,
    output: Option<&Path>,
) -> Result<Workspace, Error> {
    let db = Database::default();
    let project = flas_hir::empty_project(&db);
    let options = Options {
        imports: arguments.imports.clone(),
        output: output.map(Path::to_owned),
        selection: arguments.selection.clone(),
    };
    let workspace = Workspace::open(db, project, &arguments.folder, options)?;
    if own_packages(&workspace) == 0 && workspace.diagnostics().is_empty() {
        return Err(Error {
            message: format!("there is no FLAS code in `{}`", arguments.folder.display()),
            help: Some("a project has a folder for each package, with `.fl` files in it".into()),
        });
    }
    Ok(workspace)
}

pub(crate) fn own_packages(workspace: &Workspace) -> usize {
    let db = workspace.db();
    let packages = workspace.project().packages(db).iter();
    packages
        .filter(|package| package.files(db).iter().any(|file| file.origin(db) == Origin::Project))
        .count()
}

/// Reports the problems of loading and `checking`, and tells whether there are no errors.
pub(crate) fn report_diagnostics(
    workspace: &Workspace,
    checking: &[Diagnostic],
    reporter: &mut dyn Reporter,
) -> bool {
    let loading = workspace.diagnostics();
    // A byte that cannot be decoded is one mistake, though it is also a stray character.
    let is_echo =
        |it: &Diagnostic| loading.iter().any(|cause| cause.primary.place == it.primary.place);
    // Whatever a file that was not read defines would be reported missing.
    let has_unread = loading
        .iter()
        .any(|it| matches!(it.code, flas_db::Code::UnreadableFile | flas_db::Code::LimitExceeded));
    let checking = if has_unread { &[] } else { checking };
    let shown = checking.iter().filter(|it| it.severity() != Severity::Hint && !is_echo(it));
    let mut errors = 0;
    for diagnostic in loading.iter().chain(shown) {
        errors += usize::from(diagnostic.is_error());
        reporter.diagnostic(workspace.db(), diagnostic);
    }
    if errors > 0 {
        reporter.summary(&Summary::Refused { errors });
    }
    errors == 0
}

impl Compiler {
    pub(crate) fn open(arguments: &ProjectArguments, output: Option<&Path>) -> Result<Self, Error> {
        let start = Instant::now();
        let workspace = open(arguments, output)?;
        let loaded = Instant::now();
        let session =
            Session::open(workspace.db(), workspace.root().filter(|_| !arguments.no_cache));
        let mut compiler = Self {
            workspace,
            session,
            phases: vec![("load files", loaded - start)],
            phase_start: loaded,
            owes_timings: arguments.timings,
            is_saved: false,
        };
        compiler.end_phase("read cache");
        Ok(compiler)
    }

    pub(crate) fn db(&self) -> &Database {
        self.workspace.db()
    }

    /// Notes the time since the phase before.
    pub(crate) fn end_phase(&mut self, name: &'static str) {
        let now = Instant::now();
        self.phases.push((name, now - std::mem::replace(&mut self.phase_start, now)));
    }

    /// Reports errors and warnings, and tells whether the project is free of errors.
    pub(crate) fn check(&mut self, reporter: &mut dyn Reporter) -> bool {
        let line = ProgressLine::new("Checking");
        let diagnostics =
            self.session.check(self.workspace.db_mut(), &|done, total| line.show(done, total));
        drop(line);
        self.end_phase("check");
        report_diagnostics(&self.workspace, &diagnostics, reporter)
    }

    /// The code of the checked project, less the modules that `is_kept` says the caller has.
    pub(crate) fn code(&mut self, is_kept: &(dyn Fn(&str, Digest) -> bool + Sync)) -> Code {
        let line = ProgressLine::new("Compiling");
        let code =
            self.session.code(self.workspace.db(), is_kept, &|done, total| line.show(done, total));
        drop(line);
        self.end_phase("generate code");
        self.save();
        code
    }

    /// Writes what has been learned to the cache.
    pub(crate) fn save(&mut self) {
        if !std::mem::replace(&mut self.is_saved, true) {
            self.session.finish(self.workspace.db());
            self.end_phase("write cache");
        }
    }

    /// Each of the project's packages, with the reason if it had to be compiled.
    pub(crate) fn outcomes(&self) -> Vec<(Name, Option<Miss>)> {
        self.session.outcomes(self.db())
    }

    /// Reports the timings if they were asked for, and only once.
    pub(crate) fn report_timings(&mut self, reporter: &mut dyn Reporter) {
        if std::mem::take(&mut self.owes_timings) {
            reporter.timings(&Timings { phases: &self.phases, packages: self.outcomes() });
        }
    }
}
