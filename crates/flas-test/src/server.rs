//! A small HTTP server on the loopback interface, for a browser that this process has started.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, JoinHandle};
use std::time::Duration;

const REQUEST_LIMIT: u64 = 64 << 20;
/// Browsers open connections that they may never use.
const IDLE_LIMIT: Duration = Duration::from_secs(30);

#[derive(Debug)]
pub struct Request {
    pub method: String,
    /// Decoded, without its first `/` or its query.
    pub path: String,
    pub body: Vec<u8>,
}

#[derive(Debug)]
pub struct Response {
    pub status: u16,
    pub content_type: &'static str,
    pub body: Vec<u8>,
}

impl Response {
    /// The content of a file, with the type that its name implies.
    pub fn file(path: &str, body: impl Into<Vec<u8>>) -> Self {
        Response { status: 200, content_type: content_type(path), body: body.into() }
    }

    pub fn empty(status: u16) -> Self {
        Response { status, content_type: "text/plain", body: Vec::new() }
    }
}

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
        let socket = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let address = socket.local_addr()?;
        let stopping = Arc::new(AtomicBool::new(false));
        let should_stop = Arc::clone(&stopping);
        let respond = Arc::new(respond);
        let listener = thread::Builder::new().spawn(move || {
            let streams = socket.incoming().take_while(|_| !should_stop.load(Ordering::SeqCst));
            for stream in streams.flatten() {
                let respond = Arc::clone(&respond);
                // A connection that fails is closed, which is all that its client needs to know.
                drop(thread::Builder::new().spawn(move || serve(&stream, address, &*respond)));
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
        if TcpStream::connect(self.address).is_ok() {
            drop(self.listener.take().map(JoinHandle::join));
        }
    }
}

fn serve(
    mut stream: &TcpStream,
    address: SocketAddr,
    respond: &dyn Fn(Request) -> Response,
) -> io::Result<()> {
    stream.set_read_timeout(Some(IDLE_LIMIT))?;
    stream.set_nodelay(true)?;
    let response = read_request(stream, address)?.map_or_else(|| Response::empty(400), respond);
    let head = format!(
        "HTTP/1.1 {} \r\nContent-Type: {}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n",
        response.status,
        response.content_type,
        response.body.len(),
    );
    stream.write_all(head.as_bytes())?;
    stream.write_all(&response.body)
}

/// `None` for a request that is malformed, or that a page of another site has sent.
fn read_request(stream: &TcpStream, address: SocketAddr) -> io::Result<Option<Request>> {
    let mut reader = BufReader::new(stream.take(REQUEST_LIMIT));
    let lines = reader.by_ref().lines();
    let head: Vec<_> = lines
        .take_while(|line| !line.as_ref().is_ok_and(String::is_empty))
        .collect::<io::Result<_>>()?;
    let header = |name: &str| {
        let mut headers = head.iter().skip(1).filter_map(|line| line.split_once(':'));
        headers.find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value.trim())
    };
    let mut body = Vec::new();
    let length = header("content-length").and_then(|text| text.parse().ok()).unwrap_or(0);
    reader.take(length).read_to_end(&mut body)?;
    let host = address.to_string();
    let is_ours = header("host") == Some(&host)
        && header("origin").is_none_or(|origin| origin == format!("http://{host}"));
    Ok(head.first().filter(|_| is_ours).and_then(|line| parse_request_line(line, body)))
}

fn parse_request_line(line: &str, body: Vec<u8>) -> Option<Request> {
    let mut words = line.split(' ');
    let method = words.next()?.to_owned();
    let path = words.next()?.strip_prefix('/')?.split('?').next()?;
    Some(Request { method, path: percent_decode(path), body })
}

fn percent_decode(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let escaped = piece.split_at_checked(2).and_then(|(digits, rest)| {
            u8::from_str_radix(digits, 16).ok().map(|byte| (byte, rest))
        });
        let (byte, rest) = escaped.unwrap_or((b'%', piece));
        bytes.push(byte);
        bytes.extend(rest.bytes());
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

fn content_type(path: &str) -> &'static str {
    match path.rsplit('.').next().unwrap_or_default().to_ascii_lowercase().as_str() {
        "html" | "htm" => "text/html; charset=utf-8",
        "js" | "mjs" => "text/javascript; charset=utf-8",
        "css" => "text/css; charset=utf-8",
        "json" | "map" => "application/json",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "gif" => "image/gif",
        "webp" => "image/webp",
        _ => "application/octet-stream",
    }
}
