//! `flas test --watch`, and the loop that it shares with `flas serve`.

use std::panic::{self, AssertUnwindSafe};

use flas_project::{Error, Watcher, Workspace};

use crate::arguments::TestArguments;
use crate::compiler::{open, report_diagnostics};
use crate::process::Exit;
use crate::report::{self, Reporter, Summary};

pub(super) fn test(arguments: &TestArguments, reporter: &mut dyn Reporter) -> Result<Exit, Error> {
    let round = |workspace: &Workspace, reporter: &mut dyn Reporter| {
        if report_diagnostics(workspace, &flas_check::check_project(workspace.db()), reporter) {
            let build = flas_js::build_tests(workspace.db());
            super::test::run_built(workspace, &build, arguments, reporter)?;
        }
        Ok(())
    };
    on_each_change(open(&arguments.project, None)?, reporter, round, |_| {})
}

/// Runs `round` now and after each change, until the process is stopped or its output fails.
/// A round that goes wrong is reported, also to `on_error`, and does not end the loop.
pub(super) fn on_each_change(
    mut workspace: Workspace,
    reporter: &mut dyn Reporter,
    mut round: impl FnMut(&Workspace, &mut dyn Reporter) -> Result<(), Error>,
    on_error: impl Fn(&Error),
) -> Result<Exit, Error> {
    let mut watcher = Watcher::new(&workspace);
    loop {
        match panic::catch_unwind(AssertUnwindSafe(|| round(&workspace, reporter))) {
            Ok(Ok(())) => {}
            Ok(Err(error)) => {
                report::fatal(&error);
                on_error(&error);
            }
            // The panic hook has given the details.
            Err(_) => on_error(&Error { message: "internal error in flas".into(), help: None }),
        }
        reporter.summary(&Summary::Watching);
        reporter.finish()?;
        watcher.wait_for_change(&mut workspace);
        reporter.restart();
    }
}
