//! `flas --lsp [PORT]`: the same language server as `flas-lsp`.

use std::io::{self, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::process::ExitCode;

use flas_project::Error;

use crate::process::Exit;
use crate::report;

pub(super) fn run(port: Option<u16>) -> ExitCode {
    flas_lsp::start_logging();
    port.map_or_else(flas_lsp::serve_standard_streams, serve_on).unwrap_or_else(|cause| {
        let place = port.map(|port| format!(" on port {port}")).unwrap_or_default();
        let message = format!("cannot run the language server{place}: {cause}");
        report::fatal(&Error { message, help: None });
        ExitCode::from(Exit::Unusable as u8)
    })
}

fn serve_on(port: u16) -> io::Result<ExitCode> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
    // An editor that has closed standard error is still to be served.
    let _ = writeln!(io::stderr(), "Waiting for an editor on {}", listener.local_addr()?);
    flas_lsp::serve_one_connection(listener)
}
