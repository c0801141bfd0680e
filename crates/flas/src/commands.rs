//! What each command does. Most begin by loading and checking the project.

mod build;
mod clean;
mod completions;
mod doc;
mod explain;
mod fmt;
mod new;
pub(crate) mod original;
mod serve;
mod test;
mod watch;

use std::path::Path;

use flas_db::Database;
use flas_project::{Error, Workspace};

pub use self::test::program as test_program;
use crate::arguments::{Command, ProjectArguments};
use crate::compiler::{Compiler, own_packages};
use crate::process::Exit;
use crate::report::{Reporter, Summary};

pub(crate) fn run(command: &Command, reporter: &mut dyn Reporter) -> Result<Exit, Error> {
    match command {
        Command::Check(project) => when_checked(project, None, reporter, |compiler, reporter| {
            reporter.summary(&Summary::Checked { packages: own_packages(&compiler.workspace) });
            Ok(Exit::Success)
        }),
        Command::Types(project) => when_checked(project, None, reporter, |compiler, reporter| {
            list_types(compiler.db(), reporter);
            Ok(Exit::Success)
        }),
        Command::Build(arguments) => {
            let output = arguments.out.as_deref();
            when_checked(&arguments.project, output, reporter, |compiler, reporter| {
                build::run(compiler, arguments, reporter)
            })
        }
        Command::Test(arguments) if arguments.watch => watch::test(arguments, reporter),
        Command::Test(arguments) => {
            when_checked(&arguments.project, None, reporter, |compiler, reporter| {
                test::run(compiler, arguments, reporter)
            })
        }
        Command::Clean(arguments) => clean::run(arguments, reporter),
        Command::Completions(arguments) => completions::run(arguments),
        Command::Doc(arguments) => doc::run(arguments, reporter),
        Command::New(arguments) => new::run(arguments, reporter),
        Command::Serve(arguments) => serve::run(arguments, reporter),
        Command::Explain(arguments) => explain::run(arguments, reporter),
        Command::Fmt(arguments) => fmt::run(arguments, reporter),
    }
}

/// Loads and checks a project, and goes on with `then` if it has no errors.
fn when_checked(
    project: &ProjectArguments,
    output: Option<&Path>,
    reporter: &mut dyn Reporter,
    then: impl FnOnce(&mut Compiler, &mut dyn Reporter) -> Result<Exit, Error>,
) -> Result<Exit, Error> {
    // The process is about to end, and freeing a large database takes a noticeable time.
    let compiler = Box::leak(Box::new(Compiler::open(project, output)?));
    let result =
        if compiler.check(reporter) { then(compiler, reporter) } else { Ok(Exit::Failure) };
    compiler.save();
    compiler.report_timings(reporter);
    result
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
