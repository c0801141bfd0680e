//! Temporary projects, and running `flas` on them.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// A project in a temporary folder.
pub(crate) struct TestProject(tempfile::TempDir);

/// What a run of `flas` gave.
pub(crate) struct Run {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl TestProject {
    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(path, text)| project.write(path, text));
        project
    }

    pub(crate) fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub(crate) fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub(crate) fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap()
    }

    /// `flas` with these arguments, in the project's folder, whatever the caller's colour settings.
    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_flas"));
        command.args(arguments).current_dir(self.0.path()).env_remove("CLICOLOR_FORCE");
        command
    }

    pub(crate) fn flas(&self, arguments: &[&str]) -> Run {
        let output = self.command(arguments).output().unwrap();
        Run {
            status: output.status.code().expect("flas was killed"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    pub(crate) fn flas_json(&self, arguments: &[&str]) -> Run {
        self.flas(&[arguments, &["--message-format", "json"]].concat())
    }
}

impl Run {
    /// Standard output as JSON lines.
    pub(crate) fn records(&self) -> Vec<serde_json::Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The status and both streams, without the times that end summary lines.
    pub(crate) fn transcript(&self) -> String {
        let lines = self.stderr.lines().chain(self.stdout.lines()).map(|line| {
            match line.rsplit_once(" (") {
                Some((summary, time)) if time.ends_with(" s)") => format!("{summary}\n"),
                _ => format!("{line}\n"),
            }
        });
        format!("{}[exit {}]\n", lines.collect::<String>(), self.status)
    }
}

/// A path from the root of the repository.
pub(crate) fn repository(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}
