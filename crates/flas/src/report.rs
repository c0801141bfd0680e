//! Everything that a command has to say, and the two forms in which it can be said.

mod diagnostic;
mod excerpt;
mod explanation;
mod harmless;
mod human;
mod json;
mod outcome;
mod stream;
mod timings;

use std::path::Path;

use flas_db::{Code, Database, Diagnostic, File};
use flas_project::Error;
use flas_test::Outcome;

pub use self::diagnostic::render as render_diagnostic;
pub(crate) use self::human::fatal;
use crate::arguments::MessageFormat;
use crate::compiler::Timings;

/// Takes a command's results. Printing never interrupts the command.
pub(crate) trait Reporter: Send {
    fn diagnostic(&mut self, db: &Database, diagnostic: &Diagnostic);

    /// A warning that is about no place in the code.
    fn warning(&mut self, message: &str);

    /// What a code means: its title, and its whole explanation if that is given.
    fn explanation(&mut self, code: Code, markdown: Option<&str>);

    fn signature(&mut self, name: &str, signature: &str);

    /// `file` is the one that holds the test.
    fn test(&mut self, db: &Database, file: Option<File>, outcome: &Outcome);

    /// A file that `fmt` has changed, or would change.
    fn unformatted(&mut self, file: &str);

    fn timings(&mut self, timings: &Timings<'_>);

    fn summary(&mut self, summary: &Summary<'_>);

    /// Starts afresh, for the next round of a command that watches.
    fn restart(&mut self) {}

    /// Fails if something could not be printed, unless that is because the reader has gone.
    fn finish(&mut self) -> Result<(), Error>;
}

/// How a command ended.
pub(crate) enum Summary<'a> {
    Refused { errors: usize },
    Checked { packages: usize },
    Cleaned { bytes: u64 },
    Built { compiled: usize, reused: usize, folder: &'a Path },
    Created { folder: &'a Path },
    Documented { folder: &'a Path },
    Rebuilt { packages: usize },
    Serving { url: &'a str },
    Watching,
    Formatted { files: usize, changed: usize, errors: usize, is_check: bool },
    Tested { outcomes: &'a [Outcome], filter: Option<&'a str> },
}

pub(crate) fn reporter(format: MessageFormat) -> Box<dyn Reporter> {
    match format {
        MessageFormat::Human => Box::new(human::HumanReporter::new()),
        MessageFormat::Json => Box::new(json::JsonReporter::new()),
    }
}
