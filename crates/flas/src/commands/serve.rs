//! `flas serve`: keeps a project's site in memory and up to date, for browsers on this machine.

mod live;

use std::io::{self, ErrorKind};
use std::sync::Arc;

use flas_db::Diagnostic;
use flas_project::{Error, Workspace};
use flas_test::server::Server;

use self::live::{LiveSite, Snapshot};
use super::read_assets;
use super::watch::on_each_change;
use crate::arguments::ServeArguments;
use crate::compiler::{open, own_packages, report_diagnostics};
use crate::process::Exit;
use crate::report::{Reporter, Summary, render_diagnostic};

/// Without `--port`, the first of these that is free is used.
const USUAL_PORTS: std::ops::Range<u16> = 8000..8020;
/// More errors than this would not be read, and would make the page slow.
const MOST_ERRORS_SHOWN: usize = 50;

pub(super) fn run(arguments: &ServeArguments, reporter: &mut dyn Reporter) -> Result<Exit, Error> {
    let workspace = open(&arguments.project, None)?;
    let site = Arc::new(LiveSite::default());
    let server = listen(arguments.port, &site)?;
    let mut announced = None;
    let round = |workspace: &Workspace, reporter: &mut dyn Reporter| {
        let result = rebuild(workspace, &site, reporter);
        let url = server.url() + &site.home();
        if announced.replace(url.clone()).as_ref() != Some(&url) {
            reporter.summary(&Summary::Serving { url: &url });
        }
        result
    };
    on_each_change(workspace, reporter, round, |error| {
        site.show_errors(vec![format!("error: {error}")])
    })
}

fn listen(port: Option<u16>, site: &Arc<LiveSite>) -> Result<Server, Error> {
    let start = |port| {
        let site = Arc::clone(site);
        Server::start_on(port, move |request| site.respond(&request))
    };
    let is_taken =
        |it: &io::Result<Server>| it.as_ref().is_err_and(|it| it.kind() == ErrorKind::AddrInUse);
    let started = match port {
        Some(port) => start(port),
        None => USUAL_PORTS.map(start).find(|it| !is_taken(it)).unwrap_or_else(|| start(0)),
    };
    started.map_err(|cause| Error {
        message: format!("cannot listen on port {}: {cause}", port.unwrap_or(USUAL_PORTS.start)),
        help: Some("choose another with `--port`; 0 takes any that is free".into()),
    })
}

fn rebuild(
    workspace: &Workspace,
    site: &LiveSite,
    reporter: &mut dyn Reporter,
) -> Result<(), Error> {
    let db = workspace.db();
    let diagnostics = flas_check::check_project(db);
    if !report_diagnostics(workspace, &diagnostics, reporter) {
        let errors = workspace.diagnostics().iter().chain(&diagnostics).filter(|it| it.is_error());
        let plain =
            |it: &Diagnostic| anstream::adapter::strip_str(&render_diagnostic(db, it)).to_string();
        site.show_errors(errors.take(MOST_ERRORS_SHOWN).map(plain).collect());
        return Ok(());
    }
    let build = flas_js::build(db);
    if build.applications.is_empty() {
        return Err(Error {
            message: "there is no application to serve".into(),
            help: Some(
                "add a `.fa` file with `application`, `routes` and `main <- YourCard`".into(),
            ),
        });
    }
    site.replace(Snapshot::new(build, &read_assets(workspace, reporter)?));
    reporter.summary(&Summary::Rebuilt { packages: own_packages(workspace) });
    Ok(())
}
