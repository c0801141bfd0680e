//! A small HTTP server on the loopback interface, for `flas test --browser` and `flas serve`.

mod request;
mod response;

use std::io;
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::Duration;

pub use self::request::Request;
pub use self::response::Response;

/// Browsers open connections that they may never use.
const IDLE_LIMIT: Duration = Duration::from_secs(30);

/// Stops listening when it is dropped.
#[derive(Debug)]
pub struct Server {
    address: SocketAddr,
    stopping: Arc<AtomicBool>,
    listener: Option<JoinHandle<()>>,
}

impl Server {
    /// Listens on a free port. Each request has a thread of its own, so `respond` may wait.
    pub fn start(
        respond: impl Fn(Request) -> Response + Send + Sync + 'static,
    ) -> io::Result<Self> {
        Self::start_on(0, respond)
    }

    /// As [`Server::start`], on a given port.
    pub fn start_on(
        port: u16,
        respond: impl Fn(Request) -> Response + Send + Sync + 'static,
    ) -> io::Result<Self> {
        let socket = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        let address = socket.local_addr()?;
        let stopping = Arc::new(AtomicBool::new(false));
        let should_stop = Arc::clone(&stopping);
        let respond = Arc::new(respond);
        let listener = thread::Builder::new().spawn(move || {
            let streams = socket.incoming().take_while(|_| !should_stop.load(Ordering::SeqCst));
            for stream in streams.flatten() {
                let respond = Arc::clone(&respond);
                // A connection that fails is closed, which is all that its client needs to know.
                drop(thread::Builder::new().spawn(move || serve(&stream, &*respond)));
            }
        })?;
        Ok(Server { address, stopping, listener: Some(listener) })
    }

    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// The address of the root, ending with `/`.
    pub fn url(&self) -> String {
        format!("http://{}/", self.address)
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.stopping.store(true, Ordering::SeqCst);
        // Only a connection wakes the listener.
        if TcpStream::connect(self.address).is_ok()
            && let Some(listener) = self.listener.take()
        {
            _ = listener.join();
        }
    }
}

fn serve(stream: &TcpStream, respond: &dyn Fn(Request) -> Response) -> io::Result<()> {
    stream.set_read_timeout(Some(IDLE_LIMIT))?;
    stream.set_nodelay(true)?;
    match Request::read(stream)? {
        Some(request) => {
            let with_body = request.method != "HEAD";
            respond(request).write(stream, with_body)
        }
        None => Response::empty(400).write(stream, false),
    }
}
