//! Chooses the tests, gives each to an engine in order, and turns what happened into outcomes.

use std::sync::mpsc;
use std::thread;

use crate::embedded::{EmbeddedRunner, THREAD_STACK};
use crate::in_browser::BrowserRunner;
use crate::trace::{CONFIGURE, FINALLY, Trace};
use crate::{Case, CaseKind, Engine, EnvironmentError, Options, Outcome, Program, Stage};
use crate::{Status, Suite};

/// An engine. It starts when it is first needed, and again after a test has broken it.
pub(crate) trait Runner {
    /// Runs one of the `tests` of a module.
    fn run(&mut self, module: &str, index: usize) -> Result<Trace, EnvironmentError>;
}

/// Runs a program's tests in the order of its suites, and tells `on_result` of each as it ends.
pub fn run(
    program: &Program,
    options: &Options,
    mut on_result: impl FnMut(&Outcome),
) -> Result<Vec<Outcome>, EnvironmentError> {
    let (sender, receiver) = mpsc::channel();
    thread::scope(|scope| {
        let worker = thread::Builder::new()
            .name("flas-test".to_owned())
            .stack_size(THREAD_STACK)
            .spawn_scoped(scope, move || run_all(program, options, &sender))
            .map_err(|error| EnvironmentError::new("start a thread for the tests", error))?;
        let mut outcomes = Vec::new();
        for outcome in receiver {
            on_result(&outcome);
            outcomes.push(outcome);
        }
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        Ok(outcomes)
    })
}

fn run_all(
    program: &Program,
    options: &Options,
    results: &mpsc::Sender<Outcome>,
) -> Result<(), EnvironmentError> {
    let mut runner: Box<dyn Runner> = match &options.engine {
        Engine::Embedded => Box::new(EmbeddedRunner::new(program, options)),
        Engine::Browser { path } => {
            Box::new(BrowserRunner::new(program, options, path.as_deref())?)
        }
    };
    let filter = options.filter.as_deref().unwrap_or_default();
    for suite in &program.suites {
        for case in suite.cases.iter().filter(|case| is_chosen(suite, case, filter)) {
            for outcome in run_case(runner.as_mut(), suite, case)? {
                if results.send(outcome).is_err() {
                    return Ok(());
                }
            }
        }
    }
    Ok(())
}

/// The stages of a system test depend on each other, so to choose one is to choose them all.
fn is_chosen(suite: &Suite, case: &Case, filter: &str) -> bool {
    let stages = match &case.kind {
        CaseKind::System { stages, .. } => stages.as_slice(),
        CaseKind::Unit { .. } | CaseKind::Ignored => &[],
    };
    suite.file.contains(filter)
        || case.name.contains(filter)
        || stages.iter().any(|stage| stage.name.contains(filter))
}

fn run_case(
    runner: &mut dyn Runner,
    suite: &Suite,
    case: &Case,
) -> Result<Vec<Outcome>, EnvironmentError> {
    let blank = |status| Outcome::new(&suite.file, &case.name, case.line, status);
    Ok(match &case.kind {
        CaseKind::Ignored => vec![blank(Status::Ignored)],
        CaseKind::Unit { index } => {
            vec![runner.run(&suite.module, *index)?.outcome(CONFIGURE, blank(Status::Pass))]
        }
        CaseKind::System { index, stages } => {
            system_outcomes(&runner.run(&suite.module, *index)?, suite, case, stages)
        }
    })
}

/// One outcome for each stage, and one for `configure` or `finally` if that did not pass.
fn system_outcomes(trace: &Trace, suite: &Suite, case: &Case, stages: &[Stage]) -> Vec<Outcome> {
    let outcome = |index, name: &str, line| {
        trace.outcome(index, Outcome::new(&suite.file, name, line, Status::Pass))
    };
    let if_to_blame = |index, name| {
        trace.went_wrong_in(index).then(|| {
            let outcome = outcome(index, name, case.line);
            Outcome { line: outcome.step_line.unwrap_or(case.line), ..outcome }
        })
    };
    if_to_blame(CONFIGURE, "configure")
        .into_iter()
        .chain((0..).zip(stages).map(|(index, stage)| outcome(index, &stage.name, stage.line)))
        .chain(if_to_blame(FINALLY, "finally"))
        .collect()
}
