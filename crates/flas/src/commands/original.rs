//! `flas [flags] package...`: the command line of the original FLAS compiler, which checks, tests
//! and builds in one go.

mod apps;
mod flags;
mod reports;
mod server;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use flas_db::FileKind;
use flas_project::{Error, Selection};

pub(crate) use self::flags::Flags;
use self::reports::Recorder;
use crate::arguments::{ProjectArguments, TestArguments};
use crate::compiler::Compiler;
use crate::process::Exit;
use crate::report::{Reporter, Summary};

pub(crate) fn main(flags: Flags) -> ExitCode {
    flags.color.apply();
    match flags.lsp {
        Some(port) => server::run(port),
        None => crate::run_reporting(flags.message_format, |reporter| run(&flags, reporter)),
    }
}

fn run(flags: &Flags, reporter: &mut dyn Reporter) -> Result<Exit, Error> {
    flags.obsolete.answer(reporter)?;
    let project = project(flags)?;
    // The process is about to end, and freeing a large database takes a noticeable time.
    let compiler = Box::leak(Box::new(Compiler::open(&project, None)?));
    let result = compile(compiler, flags, project, &mut Recorder::new(reporter));
    compiler.save();
    result
}

fn compile(
    compiler: &mut Compiler,
    flags: &Flags,
    project: ProjectArguments,
    recorder: &mut Recorder<'_>,
) -> Result<Exit, Error> {
    let is_sound = compiler.check(recorder);
    if let Some(file) = &flags.errors {
        recorder.write_errors(&flags.locate(file))?;
    }
    if !is_sound {
        return Ok(Exit::Failure);
    }
    if let Some(file) = &flags.types {
        reports::write_types(compiler.db(), &flags.locate(file))?;
    }
    let packages = compiler.code(&|_, _| false).packages;
    let mut tests = flas_js::assemble_tests(compiler.db(), packages.clone());
    tests.suites.retain(|suite| flags.runs(suite.file.kind(compiler.db())));
    let mut exit = Exit::Success;
    if !tests.suites.is_empty() {
        let arguments = TestArguments { project, ..TestArguments::default() };
        exit = super::test::run_built(&compiler.workspace, &tests, &arguments, recorder)?;
    }
    if let Some(folder) = &flags.test_reports {
        recorder.write_tests(&flags.locate(folder))?;
    }
    let build = flas_js::assemble(packages);
    if flags.no_gen_apps || build.applications.is_empty() {
        recorder.summary(&Summary::Checked { packages: compiler.outcomes().len() });
    } else if exit == Exit::Success {
        apps::write(compiler, &build, flags, recorder)?;
    }
    Ok(exit)
}

fn project(flags: &Flags) -> Result<ProjectArguments, Error> {
    let packages = flags.packages.iter().map(|it| package_folder(flags.locate(it)));
    let imports = flags.imports.iter().map(|it| source_project(flags.locate(it)));
    let designs = flags.designs.iter().map(|it| flags.locate(it)).collect();
    Ok(ProjectArguments {
        folder: flags.project_dir.clone().unwrap_or_else(|| ".".into()),
        imports: imports.collect::<Result<_, _>>()?,
        selection: Selection { packages: packages.collect::<Result<_, _>>()?, designs },
        ..ProjectArguments::default()
    })
}

fn package_folder(folder: PathBuf) -> Result<PathBuf, Error> {
    if holds_code(&folder) {
        return Ok(folder);
    }
    let cause = if folder.is_dir() { "it holds no FLAS code" } else { "there is no such folder" };
    Err(Error::cannot("compile the package", &folder, cause)
        .help("name each package's own folder, or see `flas --help` for the commands"))
}

fn source_project(folder: PathBuf) -> Result<PathBuf, Error> {
    if file_names(&folder).any(|name| name.ends_with(".flim")) {
        return Err(Error::cannot("import", &folder, "it holds `.flim` files, which are not read")
            .help("give `--import` the project that has those packages' sources"));
    }
    Ok(folder)
}

fn holds_code(folder: &Path) -> bool {
    file_names(folder).any(|name| FileKind::of_path(&name).is_some_and(|it| it != FileKind::Design))
}

fn file_names(folder: &Path) -> impl Iterator<Item = String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name().to_string_lossy().into_owned())
}
