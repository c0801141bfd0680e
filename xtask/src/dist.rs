//! `cargo xtask dist`: what a release offers for this platform, an archive and the `.vsix`.

use std::env::consts::{ARCH, OS};
use std::path::Path;

use anyhow::Result;
use xshell::cmd;

use crate::vsix;
use crate::workspace::{Profile, Workspace};

const DOCUMENTS: [&str; 4] = ["README.md", "CHANGELOG.md", "LICENSE-APACHE", "LICENSE-MIT"];

/// Each shell, with the name under which it looks for completions.
const COMPLETIONS: [(&str, &str); 5] = [
    ("bash", "flas.bash"),
    ("elvish", "flas.elv"),
    ("fish", "flas.fish"),
    ("powershell", "_flas.ps1"),
    ("zsh", "_flas"),
];

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Pack the binaries of the dev profile, to try this task out
    #[arg(long)]
    dev: bool,
}

pub(crate) fn run(workspace: &Workspace, arguments: &Arguments) -> Result<()> {
    let shell = &workspace.shell;
    let profile = if arguments.dev { Profile::Dev } else { Profile::Release };
    let suffix = if arguments.dev { "-dev" } else { "" };
    let name = format!("flas-{}-{ARCH}-{OS}{suffix}", env!("CARGO_PKG_VERSION"));
    let folder = workspace.target.join("dist");
    shell.remove_path(&folder)?;

    gather(workspace, profile, &folder.join(&name))?;
    shell.copy_file(vsix::package(workspace, profile)?, folder.join(format!("{name}.vsix")))?;
    let _folder = shell.push_dir(&folder);
    // The `tar` that comes with Windows writes zip files too.
    let archive = format!("{name}.{}", if cfg!(windows) { "zip" } else { "tar.gz" });
    cmd!(shell, "tar --auto-compress --create --file {archive} {name}").run()?;
    shell.remove_path(&name)?;
    shell.read_dir(".")?.iter().for_each(|path| println!("{}", path.display()));
    Ok(())
}

fn gather(workspace: &Workspace, profile: Profile, folder: &Path) -> Result<()> {
    let shell = &workspace.shell;
    shell.create_dir(folder)?;
    DOCUMENTS.iter().try_for_each(|document| shell.copy_file(document, folder))?;
    let binaries = workspace.build(profile)?.files();
    binaries.iter().try_for_each(|binary| shell.copy_file(binary, folder))?;
    let [flas, _] = &binaries;
    for (name, file) in COMPLETIONS {
        let script = cmd!(shell, "{flas} completions {name}").output()?.stdout;
        shell.write_file(folder.join("completions").join(file), script)?;
    }
    Ok(())
}
