//! The `flas` command: a thin front end that loads a project, asks the compiler, and reports.
//!
//! It is a library so that the tests of the language can compile and report in their own process.

mod arguments;
mod commands;
mod compiler;
mod interruption;
mod process;
mod progress;
mod release;
mod report;
mod site;

use std::process::ExitCode;

use clap::Parser;
use flas_project::Error;

use crate::arguments::{Arguments, MessageFormat};
use crate::commands::original;
pub use crate::commands::test_program;
use crate::process::Exit;
use crate::report::Reporter;
pub use crate::report::render_diagnostic;

/// Does what the process's arguments ask.
pub fn main() -> ExitCode {
    if original::Flags::are_meant(&std::env::args_os().skip(1).collect::<Vec<_>>()) {
        return original::main(original::Flags::parse());
    }
    let arguments = Arguments::parse();
    arguments.color.apply();
    run_reporting(arguments.message_format, |reporter| commands::run(&arguments.command, reporter))
}

fn run_reporting(
    format: MessageFormat,
    command: impl FnOnce(&mut dyn Reporter) -> Result<Exit, Error> + Send,
) -> ExitCode {
    process::run(move || {
        let mut reporter = report::reporter(format);
        let result = command(&mut *reporter);
        reporter.finish().and(result).unwrap_or_else(|error| {
            report::fatal(&error);
            Exit::Unusable
        })
    })
}
