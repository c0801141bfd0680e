//! Everything that a command has to say, and the two forms in which it can be said.

mod diagnostic;
mod excerpt;
mod harmless;
mod human;
mod json;
mod outcome;
mod stream;

use std::path::Path;

use flas_db::{Database, Diagnostic, File};
use flas_project::Error;
use flas_test::Outcome;

pub(crate) use self::human::fatal;
use crate::arguments::MessageFormat;

/// Takes a command's results. Printing never interrupts the command.
pub(crate) trait Reporter: Send {
    fn diagnostic(&mut self, db: &Database, diagnostic: &Diagnostic);

    /// A warning that is about no place in the code.
    fn warning(&mut self, message: &str);

    fn signature(&mut self, name: &str, signature: &str);

    /// `file` is the one that holds the test.
    fn test(&mut self, db: &Database, file: Option<File>, outcome: &Outcome);

    fn summary(&mut self, summary: &Summary<'_>);

    /// Fails if something could not be printed, unless that is because the reader has gone.
    fn finish(&mut self) -> Result<(), Error>;
}

/// How a command ended.
pub(crate) enum Summary<'a> {
    Refused { errors: usize },
    Checked { packages: usize },
    Built { compiled: usize, reused: usize, folder: &'a Path },
    Tested { outcomes: &'a [Outcome], filter: Option<&'a str> },
}

pub(crate) fn reporter(format: MessageFormat) -> Box<dyn Reporter> {
    match format {
        MessageFormat::Human => Box::new(human::HumanReporter::new()),
        MessageFormat::Json => Box::new(json::JsonReporter::new()),
    }
}
