//! The `flas` command: a thin front end that loads a project, asks the compiler, and reports.

mod arguments;
mod commands;
mod process;
mod report;
mod site;

use std::process::ExitCode;

use clap::Parser;

use crate::arguments::Arguments;
use crate::process::Exit;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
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
