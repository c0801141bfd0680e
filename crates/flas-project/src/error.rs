//! Faults of the surroundings, as opposed to mistakes in a program, which are diagnostics.

use std::fmt;
use std::path::Path;

/// Why a project cannot be opened or its output cannot be written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
}

impl Error {
    /// "cannot `action` `path`: `cause`".
    pub fn cannot(action: &str, path: &Path, cause: impl fmt::Display) -> Self {
        Self { message: format!("cannot {action} `{}`: {cause}", path.display()), help: None }
    }

    #[must_use]
    pub fn help(self, text: impl Into<String>) -> Self {
        Self { help: Some(text.into()), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
