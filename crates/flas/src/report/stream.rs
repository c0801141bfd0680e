//! An output stream that puts up with a closed pipe.

use std::io::{self, ErrorKind, Write};

use flas_project::Error;

/// Drops what is printed after a failed write. The command thus finishes its work, and its exit
/// status stays true in `flas check | head`.
pub(super) struct Stream<W> {
    writer: W,
    failure: Option<io::Error>,
}

impl<W: Write> Stream<W> {
    pub(super) fn new(writer: W) -> Self {
        Self { writer, failure: None }
    }

    pub(super) fn print_line(&mut self, text: &str) {
        if self.failure.is_none() {
            self.failure = self.writer.write_all(format!("{text}\n").as_bytes()).err();
        }
    }

    pub(super) fn finish(&mut self) -> Result<(), Error> {
        match self.failure.take().or_else(|| self.writer.flush().err()) {
            Some(cause) if cause.kind() != ErrorKind::BrokenPipe => {
                Err(Error { message: format!("cannot print: {cause}"), help: None })
            }
            _ => Ok(()),
        }
    }
}
