//! What a run gives back.

use std::fmt;
use std::time::Duration;

use serde::Deserialize;

/// The result of a unit test, or of one stage of a system test.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub file: String,
    pub name: String,
    /// Where the test starts, from 1.
    pub line: u32,
    pub status: Status,
    /// Why the test failed or was skipped.
    pub message: Option<String>,
    /// The line of the step that ended the test.
    pub step_line: Option<u32>,
    pub expected: Option<String>,
    pub actual: Option<String>,
    /// What `Debug` messages and the runtime wrote.
    pub log: Vec<String>,
    pub duration: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Pass,
    Fail,
    /// Marked `ignore` in the source.
    Ignored,
    /// Needs a browser, or comes after a stage that did not pass.
    Skipped,
}

impl Outcome {
    /// An outcome with nothing to tell but its status.
    pub fn new(file: &str, name: &str, line: u32, status: Status) -> Self {
        Outcome {
            file: file.to_owned(),
            name: name.to_owned(),
            line,
            status,
            message: None,
            step_line: None,
            expected: None,
            actual: None,
            log: Vec::new(),
            duration: Duration::ZERO,
        }
    }
}

/// A reason that tests cannot run at all, such as a missing browser. No test is to blame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EnvironmentError {
    pub message: String,
}

impl EnvironmentError {
    pub(crate) fn new(action: &str, cause: impl fmt::Display) -> Self {
        EnvironmentError { message: format!("cannot {action}: {cause}") }
    }
}

impl fmt::Display for EnvironmentError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for EnvironmentError {}
