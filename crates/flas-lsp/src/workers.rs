//! Runs work on a snapshot, on a thread that can be cancelled and may panic.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};
use salsa::{CancellationToken, Cancelled, Database};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::Error;

use crate::STACK_SIZE;
use crate::snapshot::Snapshot;

/// Why work gave no result.
#[derive(Debug, PartialEq)]
pub(crate) enum Interruption {
    /// The project changed, or the answer is no longer wanted.
    Cancelled,
    /// A bug, which the panic hook has logged.
    Panicked,
}

pub(crate) fn attempt<T>(work: impl FnOnce() -> T) -> Result<T, Interruption> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.is::<Cancelled>() {
        true => Interruption::Cancelled,
        false => Interruption::Panicked,
    })
}

pub(crate) fn internal_error() -> Error {
    let message =
        "This is a bug in the FLAS language server, not in your program. Its log has more.";
    Error { message: message.into(), ..Error::internal_error() }
}

pub(crate) fn pool(name: &'static str) -> Result<ThreadPool, ThreadPoolBuildError> {
    // With two threads at least, one slow request does not hold up the others.
    let threads = std::thread::available_parallelism().map_or(2, usize::from).max(2);
    let builder = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_SIZE);
    builder.thread_name(move |index| format!("{name}-{index}")).build()
}

/// Dropping the future, as `$/cancelRequest` does, stops the work at its next query.
pub(crate) async fn run<T: Send + 'static>(
    pool: &ThreadPool,
    snapshot: Snapshot,
    work: impl FnOnce(&Snapshot) -> T + Send + 'static,
) -> Result<T, Interruption> {
    let _guard = CancelOnDrop(snapshot.db.cancellation_token());
    let (sender, receiver) = oneshot::channel();
    pool.spawn_fifo(move || {
        if !sender.is_closed() {
            _ = sender.send(attempt(move || work(&snapshot)));
        }
    });
    receiver.await.unwrap_or(Err(Interruption::Panicked))
}

struct CancelOnDrop(CancellationToken);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use futures::FutureExt;

    use super::*;

    fn snapshot() -> Snapshot {
        Snapshot {
            db: Default::default(),
            index: Default::default(),
            settings: Default::default(),
            versions: Default::default(),
            generation: 0,
        }
    }

    #[tokio::test]
    async fn a_panic_costs_one_request() {
        let pool = pool("test").unwrap();
        assert_eq!(
            run::<()>(&pool, snapshot(), |_| panic!("a bug")).await,
            Err(Interruption::Panicked)
        );
        assert_eq!(run(&pool, snapshot(), |_| 7).await, Ok(7));
    }

    #[test]
    fn dropping_a_request_stops_its_work() {
        let pool = pool("test").unwrap();
        let (alive, news) = mpsc::channel();
        let mut request = Box::pin(run::<()>(&pool, snapshot(), move |snapshot| {
            alive.send(()).unwrap();
            loop {
                snapshot.db.unwind_if_revision_cancelled();
            }
        }));
        assert!(request.as_mut().now_or_never().is_none());
        news.recv().unwrap();
        drop(request);
        let after_unwinding = news.recv_timeout(std::time::Duration::from_secs(60));
        assert_eq!(after_unwinding, Err(mpsc::RecvTimeoutError::Disconnected));
    }
}
