//! As much of an editor as it takes to time a language server over standard input and output.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use serde_json::{Value, json};
use url::Url;

const PATIENCE: Duration = Duration::from_secs(120);

pub(super) struct Client {
    server: Child,
    input: ChildStdin,
    messages: Receiver<Value>,
    last_id: u64,
}

impl Client {
    /// Starts a server on a folder, as a client that pulls diagnostics.
    pub(super) fn start(mut command: Command, folder: &Path) -> Result<Self> {
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut server = command.spawn().with_context(|| format!("cannot run {command:?}"))?;
        let (input, output) = server.stdin.take().zip(server.stdout.take()).context("no pipes")?;
        let (sender, messages) = channel();
        thread::spawn(move || {
            let mut output = BufReader::new(output);
            while receive(&mut output).is_some_and(|message| sender.send(message).is_ok()) {}
        });
        let mut client = Self { server, input, messages, last_id: 0 };
        let root = uri(folder)?;
        let parameters = json!({
            "processId": null,
            "rootUri": root,
            "workspaceFolders": [{ "uri": root, "name": "bench" }],
            "capabilities": { "textDocument": { "diagnostic": {} } },
        });
        client.request("initialize", parameters)?;
        client.notify("initialized", json!({}))?;
        Ok(client)
    }

    pub(super) fn process(&self) -> u32 {
        self.server.id()
    }

    pub(super) fn notify(&mut self, method: &str, parameters: Value) -> Result<()> {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": parameters }))
    }

    pub(super) fn request(&mut self, method: &str, parameters: Value) -> Result<Value> {
        self.last_id += 1;
        let id = self.last_id;
        self.send(json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": parameters }))?;
        loop {
            let mut message = self
                .messages
                .recv_timeout(PATIENCE)
                .with_context(|| format!("no reply to {method}"))?;
            match (message.get("method"), message.get("id")) {
                (Some(_), Some(id)) => {
                    self.send(json!({ "jsonrpc": "2.0", "id": id, "result": null }))?
                }
                (None, Some(answered)) if *answered == id => {
                    ensure!(message["error"].is_null(), "{method} failed: {}", message["error"]);
                    return Ok(message["result"].take());
                }
                _ => {}
            }
        }
    }

    fn send(&mut self, message: Value) -> Result<()> {
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.input.write_all(framed.as_bytes()).context("the server has stopped")
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

pub(super) fn uri(path: &Path) -> Result<String> {
    let url = Url::from_file_path(path).map_err(|()| anyhow!("{} has no URI", path.display()))?;
    Ok(url.into())
}

/// The next message, or nothing once the server has stopped.
fn receive(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let headers = output.lines().map_while(Result::ok).take_while(|line| !line.is_empty());
    let lengths = headers.filter_map(|line| line.strip_prefix("Content-Length: ")?.parse().ok());
    let mut body = vec![0; lengths.last()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
