//! `flas test`: compiles a checked project with its tests and runs them.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::Path;

use flas_db::Database;
use flas_project::{Error, Workspace};
use flas_test::{Case, CaseKind, Engine, Module, Options, Outcome, Program, Stage, Status, Suite};

use super::read_assets;
use crate::arguments::TestArguments;
use crate::compiler::Compiler;
use crate::interruption::postponed;
use crate::process::Exit;
use crate::report::{Reporter, Summary};

pub(super) fn run(
    compiler: &mut Compiler,
    arguments: &TestArguments,
    reporter: &mut dyn Reporter,
) -> Result<Exit, Error> {
    let code = compiler.code(&|_, _| false);
    let build = flas_js::assemble_tests(compiler.db(), code.packages);
    let result = run_built(&compiler.workspace, &build, arguments, reporter);
    compiler.end_phase("run tests");
    result
}

pub(super) fn run_built(
    workspace: &Workspace,
    build: &flas_js::TestBuild,
    arguments: &TestArguments,
    reporter: &mut dyn Reporter,
) -> Result<Exit, Error> {
    let db = workspace.db();
    let options = options(arguments);
    let mut program = program(db, build);
    if !arguments.only.is_empty() {
        keep_only(&mut program, &arguments.only);
    }
    if options.engine != Engine::Embedded {
        let assets = read_assets(workspace, reporter)?.into_iter();
        program.assets =
            assets.map(|it| flas_test::Asset { path: it.path, bytes: it.bytes }).collect();
    }
    let files: HashMap<_, _> =
        build.suites.iter().map(|suite| (suite.file.path(db), suite.file)).collect();
    let outcomes = run_to_a_tidy_end(&program, options)
        .map_err(|error| Error { message: error.message, help: None })?;
    for outcome in &outcomes {
        reporter.test(db, files.get(&*outcome.file).copied(), outcome);
    }
    reporter.summary(&Summary::Tested { outcomes: &outcomes, filter: arguments.filter.as_deref() });
    if let Some(path) = &arguments.junit {
        write_junit(path, &outcomes)?;
    }
    let has_failure = outcomes.iter().any(|outcome| outcome.status == Status::Fail);
    Ok(if has_failure { Exit::Failure } else { Exit::Success })
}

/// A browser and its profile would outlive a process that Ctrl-C ended at once.
fn run_to_a_tidy_end(
    program: &Program,
    options: Options,
) -> Result<Vec<Outcome>, flas_test::EnvironmentError> {
    if options.engine == Engine::Embedded {
        return flas_test::run(program, &options, |_| {});
    }
    postponed(|has_come| {
        flas_test::run(program, &Options { is_interrupted: has_come.clone(), ..options }, |_| {})
    })
}

/// Each place is a file, or `FILE:LINE`. A stage of a system test brings the whole of that test.
fn keep_only(program: &mut Program, places: &[String]) {
    let places: HashSet<_> =
        places.iter().map(|it| it.replace('\\', "/").trim_start_matches("./").to_owned()).collect();
    for suite in program.suites.iter_mut().filter(|suite| !places.contains(&suite.file)) {
        let is_named = |line: u32| places.contains(&format!("{}:{line}", suite.file));
        suite.cases.retain(|case| match &case.kind {
            CaseKind::System { stages, .. } => stages.iter().any(|stage| is_named(stage.line)),
            _ => is_named(case.line),
        });
    }
}

fn options(arguments: &TestArguments) -> Options {
    let defaults = Options::default();
    let in_bytes = |megabytes: u32| (megabytes as usize).saturating_mul(1 << 20);
    let wants_browser = arguments.browser || arguments.browser_path.is_some();
    Options {
        filter: arguments.filter.clone(),
        time_limit: arguments.time_limit.unwrap_or(defaults.time_limit),
        memory_limit: arguments.memory_limit.map_or(defaults.memory_limit, in_bytes),
        engine: if wants_browser {
            Engine::Browser { path: arguments.browser_path.clone() }
        } else {
            Engine::Embedded
        },
        ..defaults
    }
}

/// The tests of a build, as the engines take them, with no assets.
pub fn program(db: &Database, build: &flas_js::TestBuild) -> Program {
    let module = |it: &flas_js::Module| Module { path: it.path.clone(), text: it.text.to_string() };
    let suite = |it: &flas_js::Suite| Suite {
        file: it.file.path(db).to_owned(),
        module: it.module.clone(),
        cases: it.cases.iter().map(case).collect(),
    };
    Program {
        modules: build.modules.iter().map(module).collect(),
        assets: Vec::new(),
        suites: build.suites.iter().map(suite).collect(),
    }
}

fn case(case: &flas_js::Case) -> Case {
    let stage = |(name, line): &(String, usize)| Stage { name: name.clone(), line: *line as u32 };
    let kind = match &case.kind {
        flas_js::CaseKind::Unit { index } => CaseKind::Unit { index: *index },
        flas_js::CaseKind::Ignored => CaseKind::Ignored,
        flas_js::CaseKind::System { index, stages } => {
            CaseKind::System { index: *index, stages: stages.iter().map(stage).collect() }
        }
    };
    Case { name: case.name.clone(), line: case.line as u32, kind }
}

fn write_junit(path: &Path, outcomes: &[Outcome]) -> Result<(), Error> {
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    let written = folder.and_then(|()| fs::write(path, flas_test::junit(outcomes)));
    written.map_err(|cause| Error::cannot("write", path, cause))
}
