//! The `flas` command: a thin front end that loads a project, asks the compiler, and reports.
//!
//! It is a library so that the tests of the language can compile and report in their own process.

mod arguments;
mod commands;
mod compiler;
mod process;
mod progress;
mod release;
mod report;
mod site;

use std::process::ExitCode;

use clap::Parser;

use crate::arguments::Arguments;
pub use crate::commands::test_program;
use crate::process::Exit;
pub use crate::report::render_diagnostic;

/// Does what the process's arguments ask.
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    arguments.color.apply();
    process::run(move || {
        let mut reporter = report::reporter(arguments.message_format);
        let result = commands::run(&arguments.command, &mut *reporter);
        reporter.finish().and(result).unwrap_or_else(|error| {
            report::fatal(&error);
            Exit::Unusable
        })
    })
}
