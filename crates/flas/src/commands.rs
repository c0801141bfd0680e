//! What each command does. All begin by loading and checking the project.

mod build;
mod test;

use std::path::Path;

use flas_db::{Database, Diagnostic, Origin, Severity};
use flas_project::{Error, Options, Workspace};

use crate::arguments::{Command, ProjectArguments};
use crate::process::Exit;
use crate::report::{Reporter, Summary};

pub(crate) fn run(command: &Command, reporter: &mut dyn Reporter) -> Result<Exit, Error> {
    let workspace = match command {
        Command::Check(project) | Command::Types(project) => open(project, None)?,
        Command::Build(arguments) => open(&arguments.project, arguments.out.as_deref())?,
        Command::Test(arguments) => open(&arguments.project, None)?,
    };
    // The process is about to end, and freeing a large database takes a noticeable time.
    let workspace = &*Box::leak(Box::new(workspace));
    if !check(workspace, reporter) {
        return Ok(Exit::Failure);
    }
    match command {
        Command::Check(_) => {
            reporter.summary(&Summary::Checked { packages: own_packages(workspace) })
        }
        Command::Types(_) => list_types(workspace.db(), reporter),
        Command::Build(arguments) => build::run(workspace, arguments, reporter)?,
        Command::Test(arguments) => return test::run(workspace, arguments, reporter),
    }
    Ok(Exit::Success)
}

fn open(arguments: &ProjectArguments, output: Option<&Path>) -> Result<Workspace, Error> {
    let db = Database::default();
    let project = flas_hir::empty_project(&db);
    let options =
        Options { imports: arguments.imports.clone(), output: output.map(Path::to_owned) };
    let workspace = Workspace::open(db, project, &arguments.folder, options)?;
    if own_packages(&workspace) == 0 && workspace.diagnostics().is_empty() {
        return Err(Error {
            message: format!("there is no FLAS code in `{}`", arguments.folder.display()),
            help: Some("a project has a folder for each package, with `.fl` files in it".into()),
        });
    }
    Ok(workspace)
}

fn own_packages(workspace: &Workspace) -> usize {
    let db = workspace.db();
    let packages = workspace.project().packages(db).iter();
    packages
        .filter(|package| package.files(db).iter().any(|file| file.origin(db) == Origin::Project))
        .count()
}

/// Reports errors and warnings, and tells whether the project is free of errors.
fn check(workspace: &Workspace, reporter: &mut dyn Reporter) -> bool {
    let (db, loading) = (workspace.db(), workspace.diagnostics());
    let checking = flas_check::check_project(db);
    // A byte that cannot be decoded is one mistake, though it is also a stray character.
    let is_echo =
        |it: &Diagnostic| loading.iter().any(|cause| cause.primary.place == it.primary.place);
    let shown = checking.iter().filter(|it| it.severity() != Severity::Hint && !is_echo(it));
    let mut errors = 0;
    for diagnostic in loading.iter().chain(shown) {
        errors += usize::from(diagnostic.is_error());
        reporter.diagnostic(db, diagnostic);
    }
    if errors > 0 {
        reporter.summary(&Summary::Refused { errors });
    }
    errors == 0
}

fn list_types(db: &Database, reporter: &mut dyn Reporter) {
    for definition in flas_check::signatures(db) {
        reporter.signature(&definition.name, &definition.signature);
    }
}

/// Reads the designs' assets, and warns of those that had to be left out.
fn read_assets(
    workspace: &Workspace,
    reporter: &mut dyn Reporter,
) -> Result<Vec<flas_project::Asset>, Error> {
    let assets = workspace.assets()?;
    for path in &assets.clashes {
        reporter
            .warning(&format!("several designs have a file `{path}`, and only the first is used"));
    }
    Ok(assets.files)
}
