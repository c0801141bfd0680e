//! The programs that are measured, and the folder in which they are installed and run.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs;
use std::path::{Path, PathBuf, absolute};
use std::process::Command;
use std::thread::available_parallelism;

use anyhow::{Context, Result, ensure};

use super::Arguments;
use super::measure::output;
use crate::workload::{Shape, Workload};
use crate::workspace::{NPM, Profile, Workspace};

pub(super) struct Tools {
    flas: PathBuf,
    flas_lsp: PathBuf,
    /// A copy of `bench/`, with its `node_modules`.
    pub folder: PathBuf,
    /// As npm names it, such as `linux-x64`.
    platform: String,
}

impl Tools {
    pub(super) fn install(workspace: &Workspace, arguments: &Arguments) -> Result<Self> {
        let flas = match &arguments.flas {
            Some(flas) => absolute(flas)?,
            None => workspace.build(Profile::Release)?.files()[0].clone(),
        };
        let beside = flas.with_file_name(format!("flas-lsp{EXE_SUFFIX}"));
        let flas_lsp = absolute(arguments.flas_lsp.clone().unwrap_or(beside))?;
        let scratch = arguments.scratch.as_ref().unwrap_or(&workspace.target);
        let folder = absolute(scratch.join("bench"))?;
        for copy in ["code", "rendering"] {
            remove(&folder.join(copy))?;
        }
        workspace.copy_folder(&workspace.root.join("bench"), &folder)?;
        install_peers(&folder)?;
        let platform =
            output(Command::new("node").args(["-p", "`${os.platform()}-${os.arch()}`"]))?;
        Ok(Self { flas, flas_lsp, folder, platform: platform.trim().to_owned() })
    }

    pub(super) fn machine(&self) -> Result<String> {
        let describe = "`${os.cpus()[0]?.model}, Node ${process.versions.node}`";
        let details = output(self.node().args(["-p", describe]))?;
        Ok(format!("{OS} on {ARCH}, {} cores of {}", available_parallelism()?, details.trim()))
    }

    pub(super) fn node(&self) -> Command {
        command(Path::new("node"), &self.folder)
    }

    pub(super) fn flas(&self, project: &Path) -> Command {
        command(&self.flas, project)
    }

    pub(super) fn flas_lsp(&self, project: &Path) -> Command {
        command(&self.flas_lsp, project)
    }

    /// The native compilers are run directly, so that no time goes on starting Node.
    pub(super) fn typescript(&self, project: &Path) -> Command {
        let path = format!("@typescript/typescript-{}/lib/tsc{EXE_SUFFIX}", self.platform);
        command(&self.installed(&path), project)
    }

    pub(super) fn rescript(&self, project: &Path) -> Command {
        let path = format!("@rescript/{}/bin/rescript.exe", self.platform);
        let mut rescript = command(&self.installed(&path), project);
        rescript.env("RESCRIPT_RUNTIME", self.installed("@rescript/runtime"));
        rescript
    }

    pub(super) fn installed(&self, path: &str) -> PathBuf {
        self.folder.join("node_modules").join(path)
    }

    /// A fresh one, in place of the last of its shape.
    pub(super) fn workload(&self, shape: Shape, packages: u32) -> Result<Workload> {
        let folder = self.folder.join("projects").join(shape.name());
        remove(&folder)?;
        Workload::create(shape, &folder, packages)
    }

    pub(super) fn build(&self, workload: &Workload) -> Command {
        let (mut compiler, arguments) = match workload.shape {
            Shape::Typescript => (self.typescript(&workload.folder), &["-p", "."][..]),
            Shape::Rescript => (self.rescript(&workload.folder), &["build"][..]),
            _ => (self.flas(&workload.folder), &["build"][..]),
        };
        compiler.args(arguments);
        compiler
    }

    /// Runs what was built from a workload, and compares its results with the model's.
    pub(super) fn verify(&self, workload: &Workload) -> Result<()> {
        let (mut node, folder) = (self.node(), &workload.folder);
        match workload.shape {
            Shape::Typescript => node.arg(folder.join("out/main.js")),
            Shape::Rescript => node.arg(folder.join("lib/es6/src/Main.js")),
            _ => node.arg("checksums.js").arg(folder.join("dist")).args(workload.checksum_names()),
        };
        ensure!(
            output(&mut node)? == workload.checksums(),
            "{} computes the wrong checksums",
            folder.display()
        );
        Ok(())
    }
}

/// Removes all that any compiler has written into a workload.
pub(super) fn clean(workload: &Workload) -> Result<()> {
    [".flas", "dist", "out", "lib"].iter().try_for_each(|name| remove(&workload.folder.join(name)))
}

pub(super) fn remove(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)
            .with_context(|| format!("cannot remove {}", folder.display()))?;
    }
    Ok(())
}

fn install_peers(folder: &Path) -> Result<()> {
    let (wanted, record) =
        (fs::read(folder.join("package.json"))?, folder.join("node_modules/.installed"));
    if fs::read(&record).ok().as_ref() != Some(&wanted) {
        eprintln!("Installing the peers");
        output(command(Path::new(NPM), folder).args([
            "install",
            "--ignore-scripts",
            "--no-package-lock",
        ]))?;
        fs::write(record, wanted)?;
    }
    Ok(())
}

fn command(program: &Path, folder: &Path) -> Command {
    let mut command = Command::new(program);
    // Node colours the numbers that it prints if this is set.
    command.current_dir(folder).env_remove("FORCE_COLOR");
    command
}
