//! Finds Chromium or Chrome, and runs it without a window.

use std::env;
use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::EnvironmentError;

const NAMES: [&str; 5] =
    ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];

/// Where installers that leave the `PATH` alone put it.
const USUAL_PLACES: [&str; 3] = [
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
];

const FLAGS: [&str; 12] = [
    "--headless",
    "--disable-background-networking",
    "--disable-background-timer-throttling",
    "--disable-breakpad",
    "--disable-component-update",
    "--disable-dev-shm-usage",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--no-proxy-server",
    "--window-size=1280,800",
];

const EXIT_LIMIT: Duration = Duration::from_secs(3);
/// Chromium makes a socket beneath its temporary folder, and a socket's path has about 100 bytes.
const LONGEST_TEMPORARY_PATH: usize = 56;

/// The browser that was chosen, or else the one that `FLAS_BROWSER` names, or else any installed.
pub(crate) fn find(chosen: Option<&Path>) -> Result<PathBuf, EnvironmentError> {
    let named = env::var_os("FLAS_BROWSER").filter(|name| !name.is_empty()).map(PathBuf::from);
    chosen.map(Path::to_owned).or(named).or_else(installed).ok_or_else(|| {
        EnvironmentError::new(
            "find a browser",
            "install Chromium or Chrome, or set FLAS_BROWSER to its path",
        )
    })
}

fn installed() -> Option<PathBuf> {
    let folders: Vec<_> = env::split_paths(&env::var_os("PATH").unwrap_or_default()).collect();
    let on_path = NAMES.iter().flat_map(|name| {
        folders.iter().map(move |folder| folder.join(format!("{name}{}", env::consts::EXE_SUFFIX)))
    });
    on_path.chain(USUAL_PLACES.map(PathBuf::from)).find(|path| path.is_file())
}

/// A running browser with a profile of its own. To drop it ends it and removes the profile.
#[derive(Debug)]
pub(crate) struct Browser {
    process: Child,
    /// The lines of its standard error, which closes when the last of its processes has gone.
    errors: Receiver<String>,
    _profile: TempDir,
}

impl Browser {
    /// Opens a page, whose JavaScript heap may grow to `memory_limit` bytes.
    pub(crate) fn open(
        program: &Path,
        url: &str,
        memory_limit: usize,
    ) -> Result<Self, EnvironmentError> {
        Self::spawn(program, url, memory_limit)
            .map_err(|error| EnvironmentError::new(&format!("start {}", program.display()), error))
    }

    fn spawn(program: &Path, url: &str, memory_limit: usize) -> io::Result<Self> {
        let profile = tempfile::Builder::new().prefix("flas-browser-").tempdir()?;
        let mut profile_flag = OsString::from("--user-data-dir=");
        profile_flag.push(profile.path());
        // Chromium leaves temporary files when it is stopped, so they go where the profile does.
        let has_room = profile.path().as_os_str().len() <= LONGEST_TEMPORARY_PATH;
        let mut process = Command::new(program)
            .envs(has_room.then_some(("TMPDIR", profile.path())))
            .args(FLAGS)
            // Chromium will not start as root with its sandbox.
            .args(is_root().then_some("--no-sandbox"))
            .arg(profile_flag)
            .arg(format!("--js-flags=--max-old-space-size={}", (memory_limit >> 20).max(16)))
            .arg(url)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::piped())
            .spawn()?;
        let errors = lines_of(process.stderr.take());
        Ok(Browser { process, errors, _profile: profile })
    }

    pub(crate) fn has_exited(&mut self) -> bool {
        !matches!(self.process.try_wait(), Ok(None))
    }

    /// The lines that it has written to its standard error since the last call.
    pub(crate) fn errors(&self) -> Vec<String> {
        self.errors.try_iter().collect()
    }

    fn wait_for_all_processes(&self) {
        let start = Instant::now();
        while self.errors.recv_timeout(EXIT_LIMIT.saturating_sub(start.elapsed())).is_ok() {}
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Asked politely, it takes its other processes with it, even one that is stuck in a loop.
        if !self.has_exited() && ask_to_stop(&self.process) {
            self.wait_for_all_processes();
        }
        _ = self.process.kill();
        _ = self.process.wait();
        // One that lingered would write to the profile after it had been removed.
        self.wait_for_all_processes();
    }
}

fn lines_of(stream: Option<impl Read + Send + 'static>) -> Receiver<String> {
    let (sender, receiver) = mpsc::channel();
    let lines = stream.into_iter().flat_map(|stream| BufReader::new(stream).split(b'\n'));
    // Without the thread, the pipe closes, and all that is lost is the browser's own account.
    drop(thread::Builder::new().spawn(move || {
        lines
            .map_while(Result::ok)
            .try_for_each(|line| sender.send(String::from_utf8_lossy(&line).into_owned()))
    }));
    receiver
}

#[cfg(unix)]
fn is_root() -> bool {
    rustix::process::geteuid().is_root()
}

#[cfg(not(unix))]
fn is_root() -> bool {
    false
}

#[cfg(unix)]
fn ask_to_stop(process: &Child) -> bool {
    use rustix::process::{Pid, Signal, kill_process};
    kill_process(Pid::from_child(process), Signal::TERM).is_ok()
}

#[cfg(not(unix))]
fn ask_to_stop(_process: &Child) -> bool {
    false
}
