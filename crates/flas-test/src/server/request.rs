//! Reads a request, and refuses one that a page of another site has sent.

use std::io::{self, BufRead, BufReader, Read};

use percent_encoding::percent_decode_str;

const SIZE_LIMIT: u64 = 64 << 20;

#[derive(Debug)]
pub struct Request {
    pub method: String,
    /// Decoded, without its first `/` or its query.
    pub path: String,
    pub body: Vec<u8>,
    /// A browser is going to this address, and not fetching a part of a page.
    pub wants_page: bool,
}

impl Request {
    /// `None` for one that is malformed or refused.
    pub(super) fn read(stream: impl Read) -> io::Result<Option<Self>> {
        let mut reader = BufReader::new(stream.take(SIZE_LIMIT));
        let head = Head::read(&mut reader)?;
        let length = head.header("content-length").and_then(|text| text.parse().ok());
        let mut body = Vec::new();
        reader.take(length.unwrap_or(0)).read_to_end(&mut body)?;
        if !head.is_from_own_page() {
            return Ok(None);
        }
        Ok(head.method_and_path().map(|(method, path)| Request {
            method: method.to_owned(),
            path: percent_decode_str(path).decode_utf8_lossy().into_owned(),
            body,
            wants_page: head.header("accept").is_some_and(|types| types.contains("text/html")),
        }))
    }
}

/// What comes before the body.
struct Head {
    lines: Vec<String>,
}

impl Head {
    fn read(reader: impl BufRead) -> io::Result<Self> {
        let lines = reader.lines().take_while(|line| !line.as_ref().is_ok_and(String::is_empty));
        Ok(Head { lines: lines.collect::<io::Result<_>>()? })
    }

    fn method_and_path(&self) -> Option<(&str, &str)> {
        let mut words = self.lines.first()?.split(' ');
        let method = words.next()?;
        let path = words.next()?.strip_prefix('/')?.split('?').next()?;
        Some((method, path))
    }

    fn header(&self, name: &str) -> Option<&str> {
        let mut headers = self.lines.iter().skip(1).filter_map(|line| line.split_once(':'));
        headers.find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value.trim())
    }

    /// Another site can point its own name at this machine, but its requests still carry that name.
    /// The port is not compared, as it differs when it is forwarded from a container or over SSH.
    fn is_from_own_page(&self) -> bool {
        let host = self.header("host").unwrap_or_default();
        let name = host.split_once(':').map_or(host, |(name, _)| name);
        (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost"))
            && self.header("origin").is_none_or(|origin| origin == format!("http://{host}"))
    }
}
