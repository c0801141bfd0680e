//! Runs tower-lsp over a pair of streams, and mends what it gets wrong: `exit`, null parameters
//! and panics.

use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::task::{Context, Poll};
use std::time::Duration;

use futures::FutureExt;
use futures::future::BoxFuture;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::sync::watch;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::{Request, Response};
use tower_service::Service;

use crate::server::Server;
use crate::workers::internal_error;

/// So many that a change never waits for slow requests to make room.
const CONCURRENCY: usize = 1024;
/// After `exit`, the replies to earlier requests get this long to go out.
const LAST_WORDS: Duration = Duration::from_millis(50);

#[derive(Clone, Copy, Default)]
struct Farewell {
    has_shut_down: bool,
    has_exited: bool,
}

pub(crate) async fn serve(input: impl AsyncRead + Unpin, output: impl AsyncWrite) -> ExitCode {
    let (inner, socket) = LspService::build(Server::new)
        .custom_method("flas/tests", Server::tests)
        .custom_method("flas/librarySource", Server::library_source)
        .finish();
    let (farewell, mut watcher) = watch::channel(Farewell::default());
    let server = tower_lsp::Server::new(input, output, socket).concurrency_level(CONCURRENCY);
    let exit = async {
        _ = watcher.wait_for(|it| it.has_exited).await;
        tokio::time::sleep(LAST_WORDS).await;
    };
    tokio::select! {
        () = server.serve(Guarded { inner, farewell }) => {}
        () = exit => {}
    }
    if watcher.borrow().has_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

struct Guarded<Inner> {
    inner: Inner,
    farewell: watch::Sender<Farewell>,
}

impl<Inner> Service<Request> for Guarded<Inner>
where
    Inner: Service<Request, Response = Option<Response>>,
    Inner::Future: Send + 'static,
    Inner::Error: Send + 'static,
{
    type Response = Option<Response>;
    type Error = Inner::Error;
    type Future = BoxFuture<'static, Result<Self::Response, Self::Error>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        match request.method() {
            "shutdown" => self.farewell.send_modify(|it| it.has_shut_down = true),
            "exit" => {
                self.farewell.send_modify(|it| it.has_exited = true);
                return futures::future::ok(None).boxed();
            }
            _ => {}
        }
        let id = request.id().cloned();
        let reply = AssertUnwindSafe(self.inner.call(without_empty_parameters(request)));
        let failure = move |_| Ok(id.map(|id| Response::from_error(id, internal_error())));
        reply.catch_unwind().map(|result| result.unwrap_or_else(failure)).boxed()
    }
}

/// Clients send `null`, `{}` or `[]` for no parameters, all of which tower-lsp rejects.
fn without_empty_parameters(request: Request) -> Request {
    if !matches!(request.method(), "shutdown" | "flas/tests") {
        return request;
    }
    let (method, id, _) = request.into_parts();
    match id {
        Some(id) => Request::build(method).id(id).finish(),
        None => Request::build(method).finish(),
    }
}
