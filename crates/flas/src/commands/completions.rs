//! `flas completions`: prints a script with which a shell completes commands and flags.

use std::io::{self, ErrorKind, Write};

use clap::CommandFactory;
use flas_project::Error;

use crate::arguments::{Arguments, CompletionsArguments};
use crate::process::Exit;

pub(super) fn run(arguments: &CompletionsArguments) -> Result<Exit, Error> {
    // Given the stream itself, the generator would panic on a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut Arguments::command(), "flas", &mut script);
    match io::stdout().write_all(&script) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error { message: format!("cannot print: {cause}"), help: None })
        }
        _ => Ok(Exit::Success),
    }
}
