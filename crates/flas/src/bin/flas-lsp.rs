//! The `flas-lsp` command, which editors start.

use std::process::ExitCode;

use clap::Parser;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The FLAS language server. An editor starts it, and talks to it on standard input and output.
///
/// Logs go to standard error. Set FLAS_LOG to error, warn, info, debug or trace to choose how many.
#[derive(Parser)]
#[command(name = "flas-lsp", version)]
struct Arguments {
    /// Use standard input and output, which is the default
    #[arg(long)]
    stdio: bool,
}

fn main() -> ExitCode {
    Arguments::parse();
    flas_lsp::start_logging();
    flas_lsp::serve_standard_streams().unwrap_or_else(|cause| {
        eprintln!("error: {cause}");
        ExitCode::FAILURE
    })
}
