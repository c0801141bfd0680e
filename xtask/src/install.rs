//! `cargo xtask test-install`: installs the toolchain in each way that people do, and uses it
//! outside the checkout.

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsString;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use clap::ValueEnum;
use serde_json::Value;
use url::Url;
use xshell::{Shell, cmd};

use crate::workspace::Workspace;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Packaged crates lose the workspace's profiles. With these, what is compiled already still serves.
const PROFILES: &str = r#"
profile.dev.debug = "line-tables-only"
profile.dev.package.rquickjs-sys.opt-level = 2
profile.release.lto = "thin"
"#;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// What to install from
    #[arg(default_values = ["path", "git", "crates"])]
    sources: Vec<Source>,

    /// Install with the dev profile, whose dependencies the tests have compiled already
    #[arg(long)]
    debug: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Source {
    /// The work tree
    Path,
    /// The last commit, by a `file:` URL
    Git,
    /// What `cargo package` makes of the work tree
    Crates,
}

pub(crate) fn run(workspace: &Workspace, arguments: &Arguments) -> Result<()> {
    let (shell, target) = (&workspace.shell, &workspace.target);
    let debug = arguments.debug.then_some("--debug");
    for source in &arguments.sources {
        let scratch = shell.create_temp_dir()?;
        let from = match source {
            Source::Path => vec!["--path".into(), workspace.root.join("crates/flas").into()],
            Source::Git => last_commit(workspace, scratch.path())?,
            Source::Crates => unpack_crates(workspace, scratch.path())?,
        };
        let root = scratch.path().join("installed");
        cmd!(
            shell,
            "cargo install --locked {debug...} --target-dir {target} --root {root} {from...}"
        )
        .run()?;
        try_out(&root.join("bin"), scratch.path())?;
        println!("{source:?}: installed, and a project was created, tested, built and served");
    }
    Ok(())
}

/// Gives the arguments with which Cargo installs the last commit. Cargo would take the work tree's
/// compiled crates for the clone's, as their relative paths agree, so a setting keeps them apart.
fn last_commit(workspace: &Workspace, folder: &Path) -> Result<Vec<OsString>> {
    let mut configuration = String::new();
    for path in workspace.shell.read_dir("crates")?.iter().filter(|path| path.is_dir()) {
        let name = path.file_name().unwrap_or_default().display();
        for profile in ["dev", "release"] {
            configuration += &format!("profile.{profile}.package.{name}.codegen-units = 15\n");
        }
    }
    let apart = folder.join("apart.toml");
    workspace.shell.write_file(&apart, configuration)?;
    let url =
        Url::from_file_path(&workspace.root).map_err(|()| anyhow!("the checkout has no URL"))?;
    Ok(vec!["--config".into(), apart.into(), "--git".into(), url.as_str().into(), "flas".into()])
}

/// Gives the arguments with which Cargo installs the packaged crates. They are not on a registry,
/// so a patch ties them together.
fn unpack_crates(workspace: &Workspace, folder: &Path) -> Result<Vec<OsString>> {
    let shell = &workspace.shell;
    let made = folder.join("made");
    let options = ["--locked", "--no-verify", "--allow-dirty"];
    cmd!(shell, "cargo package {options...} --workspace --exclude xtask --target-dir {made}")
        .run()?;
    let _folder = shell.push_dir(folder);
    let mut configuration = PROFILES.to_owned();
    for archive in shell.read_dir(made.join("package"))? {
        let file = archive.file_name().unwrap_or_default().to_string_lossy();
        let Some(name) = file.strip_suffix(&format!("-{VERSION}.crate")) else { continue };
        cmd!(shell, "tar xzf made/package/{name}-{VERSION}.crate").quiet().run()?;
        let unpacked = folder.join(format!("{name}-{VERSION}"));
        for wanted in ["README.md", "LICENSE-APACHE", "LICENSE-MIT"] {
            // Where Git makes no links, a licence's file holds only the path that it stands for.
            let text = shell.read_file(unpacked.join(wanted))?;
            ensure!(text.lines().count() > 1, "{name} has no real {wanted}");
        }
        if name != "flas" {
            let path = serde_json::to_string(&unpacked)?;
            configuration += &format!("patch.crates-io.{name}.path = {path}\n");
        }
    }
    let (patch, flas) = (folder.join("patch.toml"), folder.join(format!("flas-{VERSION}")));
    shell.write_file(&patch, configuration)?;
    Ok(vec!["--config".into(), patch.into(), "--path".into(), flas.into()])
}

fn try_out(binaries: &Path, folder: &Path) -> Result<()> {
    let [flas, server] = ["flas", "flas-lsp"].map(|it| binaries.join(format!("{it}{EXE_SUFFIX}")));
    let shell = Shell::new()?;
    shell.change_dir(folder);
    let version = cmd!(shell, "{server} --version").read()?;
    ensure!(version == format!("flas-lsp {VERSION}"), "the server calls itself `{version}`");

    let project = "my app é";
    cmd!(shell, "{flas} new {project}").run()?;
    shell.change_dir(project);
    let outcomes = cmd!(shell, "{flas} test --message-format json").read()?;
    ensure!(outcomes.contains(r#""status":"pass""#), "no test passed:\n{outcomes}");
    cmd!(shell, "{flas} build --release").run()?;
    ensure!(shell.read_file("dist/index.html")?.contains("<script"), "the page has no script");

    let mut serve = Command::from(cmd!(shell, "{flas} serve --port 0 --message-format json"));
    let mut serving = serve.stdout(Stdio::piped()).spawn()?;
    let result = visit(serving.stdout.as_mut().context("no output")?);
    serving.kill()?;
    serving.wait()?;
    result
}

/// Fetches the page and its script from the address that `flas serve` announces.
fn visit(announcements: impl Read) -> Result<()> {
    let mut address = None;
    for line in BufReader::new(announcements).lines() {
        let record: Value = serde_json::from_str(&line?)?;
        address = record["url"].as_str().map(Url::parse).transpose()?.or(address);
        // Until the first round is over, there is no site.
        if record["type"] == "watching" {
            break;
        }
    }
    let address = address.context("`flas serve` gave no address")?;
    ensure!(fetch(&address)?.contains("js/main.js"), "the served page has no script");
    ensure!(fetch(&address.join("js/main.js")?)?.contains("import"), "the script is not served");
    Ok(())
}

fn fetch(url: &Url) -> Result<String> {
    let (host, path) = (url.authority(), url.path());
    let mut stream = TcpStream::connect(host)?;
    stream.set_read_timeout(Some(Duration::from_secs(60)))?;
    let request = format!("GET {path} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n");
    stream.write_all(request.as_bytes())?;
    let mut response = String::new();
    stream.read_to_string(&mut response)?;
    ensure!(response.starts_with("HTTP/1.1 200"), "{url} gave:\n{response}");
    Ok(response)
}
