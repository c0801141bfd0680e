//! What all tasks share: where things are, and building the binaries.

use std::env::{self, consts::EXE_SUFFIX};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

/// On Windows it is a script, which is not found without its extension.
pub(crate) const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };

#[derive(Clone, Copy)]
pub(crate) enum Profile {
    Dev,
    Release,
}

pub(crate) struct Workspace {
    /// Its current folder is the root.
    pub shell: Shell,
    pub root: PathBuf,
    /// Cargo's, which also holds all that tasks download and make.
    pub target: PathBuf,
}

/// The folder of `flas` and `flas-lsp`.
pub(crate) struct Binaries(PathBuf);

impl Workspace {
    pub(crate) fn new() -> Result<Self> {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().context("xtask has no parent")?;
        let target = env::var_os("CARGO_TARGET_DIR").map_or(root.join("target"), PathBuf::from);
        let shell = Shell::new()?;
        shell.change_dir(root);
        Ok(Self { shell, root: root.to_owned(), target: std::path::absolute(target)? })
    }

    pub(crate) fn build(&self, profile: Profile) -> Result<Binaries> {
        let (name, folder) = match profile {
            Profile::Dev => ("dev", "debug"),
            Profile::Release => ("release", "release"),
        };
        let target = &self.target;
        cmd!(self.shell, "cargo build --package flas --profile {name} --target-dir {target}")
            .run()?;
        Ok(Binaries(target.join(folder)))
    }

    /// A fresh copy of the project that editors are tested on, at a path that needs escaping.
    pub(crate) fn editor_project(&self, editor: &str) -> Result<PathBuf> {
        let copy = self.target.join(editor).join("my shop é");
        self.shell.remove_path(&copy)?;
        self.copy_folder(&self.root.join("test-data/editor-project"), &copy)?;
        Ok(copy)
    }

    pub(crate) fn copy_folder(&self, from: &Path, to: &Path) -> Result<()> {
        self.shell.create_dir(to)?;
        for path in self.shell.read_dir(from)? {
            if path.is_dir() {
                self.copy_folder(&path, &to.join(path.strip_prefix(from)?))?;
            } else {
                self.shell.copy_file(&path, to)?;
            }
        }
        Ok(())
    }
}

impl Binaries {
    pub(crate) fn files(&self) -> [PathBuf; 2] {
        ["flas", "flas-lsp"].map(|name| self.0.join(format!("{name}{EXE_SUFFIX}")))
    }

    /// A `PATH` on which they come first.
    pub(crate) fn search_path(&self) -> Result<OsString> {
        let others = env::var_os("PATH").unwrap_or_default();
        Ok(env::join_paths([self.0.clone()].into_iter().chain(env::split_paths(&others)))?)
    }
}
