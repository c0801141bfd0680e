//! A small HTTP server on the loopback interface, for `flas test --browser` and `flas serve`.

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
    /// A browser is going to this address, and not fetching a part of a page.
    pub wants_page: bool,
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
    let request = read_request(stream, address)?;
    let wants_body = request.as_ref().is_some_and(|it| it.method != "HEAD");
    let response = request.map_or_else(|| Response::empty(400), respond);
    let head = format!(
        "HTTP/1.1 {} \r\nContent-Type: {}\r\nContent-Length: {}\r\nCache-Control: no-store\r\n\
         Cross-Origin-Resource-Policy: same-origin\r\nConnection: close\r\n\r\n",
        response.status,
        response.content_type,
        response.body.len(),
    );
    stream.write_all(head.as_bytes())?;
    stream.write_all(if wants_body { &response.body } else { &[] })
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
    let host = header("host").unwrap_or_default();
    let is_ours = is_own_host(host, address)
        && header("origin").is_none_or(|origin| origin == format!("http://{host}"));
    let wants_page = header("accept").is_some_and(|types| types.contains("text/html"));
    Ok(head.first().filter(|_| is_ours).and_then(|line| parse_request_line(line, body, wants_page)))
}

/// Another site can point its own name at this machine, but its requests still carry that name.
/// The port is not compared, as it differs when it is forwarded from a container or over SSH.
fn is_own_host(host: &str, address: SocketAddr) -> bool {
    let name = host.split_once(':').map_or(host, |(name, _)| name);
    name == address.ip().to_string() || name.eq_ignore_ascii_case("localhost")
}

fn parse_request_line(line: &str, body: Vec<u8>, wants_page: bool) -> Option<Request> {
    let mut words = line.split(' ');
    let method = words.next()?.to_owned();
    let path = words.next()?.strip_prefix('/')?.split('?').next()?;
    Some(Request { method, path: percent_decode(path), body, wants_page })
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
        "avif" => "image/avif",
        "ico" => "image/x-icon",
        "woff" => "font/woff",
        "woff2" => "font/woff2",
        "txt" => "text/plain; charset=utf-8",
        "pdf" => "application/pdf",
        _ => "application/octet-stream",
    }
}
