//! `cargo xtask test-emacs`: runs `editors/emacs/flas-mode-test.el` against the real server.

use anyhow::Result;
use xshell::cmd;

use crate::workspace::{Profile, Workspace};

pub(crate) fn run(workspace: &Workspace) -> Result<()> {
    let binaries = workspace.build(Profile::Dev)?;
    let load = ["-f", "package-initialize", "-L", "editors/emacs", "-l", "flas-mode-test"];
    cmd!(workspace.shell, "emacs --batch {load...} -f ert-run-tests-batch-and-exit")
        .env("PATH", binaries.search_path()?)
        .env("FLAS_PROJECT", workspace.editor_project("emacs")?)
        .env("LC_ALL", "C.UTF-8")
        .run()?;
    Ok(())
}
