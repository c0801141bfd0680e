//! The FLAS language server: `flas-ide`'s answers, converted to LSP and scheduled.
//!
//! One thread reads messages and applies each change to the `state` before it reads the next.
//! Requests (`workers`) and diagnostics (`checker`) run on other threads, each on a `snapshot`; a
//! change cancels whatever still reads the old text. This crate knows nothing of the language.

mod capabilities;
mod checker;
mod copies;
mod discovery;
mod extensions;
mod handlers;
mod outbox;
mod positions;
mod reports;
mod server;
mod session;
mod settings;
mod snapshot;
mod state;
mod transport;
mod watcher;
mod workers;

use std::io;
use std::net::TcpListener;
use std::process::ExitCode;

use tracing::level_filters::LevelFilter;

/// Queries recurse as deep as definitions depend on each other. Only what is used is paid for.
const STACK_SIZE: usize = 256 << 20;

/// Serves the editor on standard input and output until it leaves. The status is a failure if it
/// left without asking for a shutdown.
pub fn serve_standard_streams() -> io::Result<ExitCode> {
    run(async || Ok(transport::serve(tokio::io::stdin(), tokio::io::stdout()).await))
}

/// Serves the first editor that connects. The server has no authentication, and shows the text of
/// files, so the listener must be on a loopback address.
pub fn serve_one_connection(listener: TcpListener) -> io::Result<ExitCode> {
    if !listener.local_addr()?.ip().is_loopback() {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "not a loopback address"));
    }
    let (stream, _) = listener.accept()?;
    drop(listener);
    stream.set_nodelay(true)?;
    stream.set_nonblocking(true)?;
    run(async move || {
        let (input, output) = tokio::net::TcpStream::from_std(stream)?.into_split();
        Ok(transport::serve(input, output).await)
    })
}

/// Sends logs to standard error, at the level that `FLAS_LOG` names. Warnings are the default.
pub fn start_logging() {
    let level = std::env::var("FLAS_LOG").ok().and_then(|level| level.parse().ok());
    let logger = tracing_subscriber::fmt().with_writer(io::stderr);
    if logger.with_max_level(level.unwrap_or(LevelFilter::WARN)).try_init().is_ok() {
        std::panic::set_hook(Box::new(|panic| {
            tracing::error!("{panic}\n{}", std::backtrace::Backtrace::capture());
        }));
    }
}

fn run(serve: impl AsyncFnOnce() -> io::Result<ExitCode> + Send + 'static) -> io::Result<ExitCode> {
    let thread = thread("flas-lsp").spawn(|| {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let status = runtime.block_on(serve());
        // A read of standard input cannot be interrupted, so it must not be waited for.
        runtime.shutdown_background();
        status
    })?;
    thread.join().unwrap_or_else(|_| Err(io::Error::other("the server stopped unexpectedly")))
}

fn thread(name: &str) -> std::thread::Builder {
    std::thread::Builder::new().name(name.to_owned()).stack_size(STACK_SIZE)
}
