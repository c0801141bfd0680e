//! `cargo xtask test-vscode`: runs the packaged extension in real VS Code.
//!
//! VS Code comes as code-server, since npm has that and a browser can drive it. The checks are in
//! `vscode-extension/test/vscode.test.ts`, and their screenshots go to `target/vscode/run`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::cmd;

use crate::vsix;
use crate::workspace::{NPM, Profile, Workspace};

/// Holds VS Code 1.100, the oldest that the extension supports, and runs on Node 20.
const CODE_SERVER: &str = "4.100.3";

pub(crate) fn run(workspace: &Workspace) -> Result<()> {
    let shell = &workspace.shell;
    let vsix = vsix::package(workspace, Profile::Dev)?;
    let code_server = install(workspace)?;
    let scratch = workspace.target.join("vscode/run");
    shell.remove_path(&scratch)?;
    let project = workspace.editor_project("vscode")?;
    let _folder = shell.push_dir("vscode-extension");
    cmd!(shell, "{NPM} run test:vscode -- {code_server} {vsix} {project} {scratch}").run()?;
    println!("The screenshots are in {}", scratch.display());
    Ok(())
}

/// Gives the script that starts code-server.
fn install(workspace: &Workspace) -> Result<PathBuf> {
    let shell = &workspace.shell;
    let folder = workspace.target.join("vscode").join(CODE_SERVER);
    let (package, stamp) = (folder.join("package"), folder.join("installed"));
    if !stamp.exists() {
        shell.remove_path(&folder)?;
        let _folder = shell.push_dir(shell.create_dir(&folder)?);
        cmd!(shell, "{NPM} pack --silent code-server@{CODE_SERVER}").run()?;
        cmd!(shell, "tar xf code-server-{CODE_SERVER}.tgz").run()?;
        install_dependencies(workspace, &package)?;
        shell.write_file(&stamp, "")?;
    }
    Ok(package.join("out/node/entry.js"))
}

/// Install scripts would download from elsewhere, so the native modules that are needed are
/// built here, against the headers of the installed Node.
fn install_dependencies(workspace: &Workspace, package: &Path) -> Result<()> {
    let shell = &workspace.shell;
    let node = PathBuf::from(cmd!(shell, "node --print process.execPath").read()?);
    let prefix = node.ancestors().nth(2).context("Node is not in a `bin` folder")?;
    let _headers = shell.push_env("npm_config_nodedir", prefix);
    let _source = shell.push_env("npm_config_build_from_source", "true");
    let _quiet = shell.push_env("npm_config_loglevel", "error");
    let parts: [(_, &[_]); 3] = [
        (".", &["argon2"]),
        ("lib/vscode", &["@vscode/spdlog", "native-watchdog"]),
        ("lib/vscode/extensions", &[]),
    ];
    for (part, native) in parts {
        let _folder = shell.push_dir(package.join(part));
        cmd!(shell, "{NPM} install --omit=dev --ignore-scripts --no-audit --no-fund").run()?;
        if !native.is_empty() {
            cmd!(shell, "{NPM} rebuild {native...}").run()?;
        }
    }
    // Tasks need a terminal. Its `postinstall` script is for its own developers, and fails here.
    let _folder = shell.push_dir(package.join("lib/vscode/node_modules/node-pty"));
    cmd!(shell, "{NPM} exec --call 'node-gyp rebuild'").run()?;
    Ok(())
}
