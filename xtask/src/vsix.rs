//! `cargo xtask vsix`: the VS Code extension for this platform, with the binaries inside.

use std::env::consts::{ARCH, OS};
use std::path::PathBuf;

use anyhow::{Result, bail};
use xshell::cmd;

use crate::workspace::{NPM, Profile, Workspace};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Pack the binaries of the dev profile, which are quicker to build and slower to run
    #[arg(long)]
    dev: bool,
}

pub(crate) fn run(workspace: &Workspace, arguments: &Arguments) -> Result<()> {
    let vsix = package(workspace, if arguments.dev { Profile::Dev } else { Profile::Release })?;
    println!("To install it: code --install-extension \"{}\"", vsix.display());
    Ok(())
}

pub(crate) fn package(workspace: &Workspace, profile: Profile) -> Result<PathBuf> {
    let (shell, platform) = (&workspace.shell, platform()?);
    let binaries = workspace.build(profile)?;
    let _folder = shell.push_dir("vscode-extension");
    if !shell.path_exists("node_modules") {
        cmd!(shell, "{NPM} ci --no-audit --no-fund").run()?;
    }
    cmd!(shell, "{NPM} run build").run()?;

    shell.remove_path("bin")?;
    shell.create_dir("bin")?;
    binaries.files().iter().try_for_each(|binary| shell.copy_file(binary, "bin"))?;
    // A package has one licence file.
    let licences = [shell.read_file("../LICENSE-MIT")?, shell.read_file("../LICENSE-APACHE")?];
    shell.write_file("LICENSE.txt", licences.join("\n\n"))?;

    let vsix = workspace.target.join(format!("flas-{platform}.vsix"));
    let options = ["--no-dependencies", "--allow-missing-repository"];
    cmd!(shell, "{NPM} exec -- vsce package {options...} --target {platform} --out {vsix}")
        .run()?;
    Ok(vsix)
}

/// VS Code's name for this platform. It refuses a package that is for another.
fn platform() -> Result<String> {
    let system = match OS {
        "linux" if cfg!(target_env = "musl") => "alpine",
        "linux" => "linux",
        "macos" => "darwin",
        "windows" => "win32",
        _ => bail!("VS Code does not run on {OS}"),
    };
    let processor = match ARCH {
        "x86_64" => "x64",
        "aarch64" => "arm64",
        "arm" => "armhf",
        _ => bail!("VS Code does not run on {ARCH}"),
    };
    Ok(format!("{system}-{processor}"))
}
