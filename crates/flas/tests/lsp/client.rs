//! A small editor: it keeps its documents' texts, and notes what the server says.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::support::TestProject;

/// Only so that a server which hangs fails its test.
const PATIENCE: Duration = Duration::from_secs(60);

pub(super) struct Client {
    process: Child,
    input: ChildStdin,
    output: Receiver<Value>,
    root: PathBuf,
    next_id: i64,
    /// The version and the text of each open document, by URI.
    documents: BTreeMap<String, (i64, String)>,
    /// The latest for each URI.
    published: BTreeMap<String, Value>,
    /// Every other notification or request from the server.
    pub heard: Vec<Value>,
    pub capabilities: Value,
    pub cache: tempfile::TempDir,
}

pub(super) fn file_uri(path: &Path) -> String {
    const KEPT: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'/')
        .remove(b'.')
        .remove(b'-')
        .remove(b'_')
        .remove(b':')
        .remove(b'~');
    let path = path.to_str().unwrap().replace('\\', "/");
    format!("file:///{}", utf8_percent_encode(path.trim_matches('/'), KEPT))
}

pub(super) fn folder(project: &TestProject, path: &str) -> Value {
    json!({ "uri": file_uri(&project.path(path)), "name": path })
}

pub(crate) fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut length = 0;
    for header in output.by_ref().lines().map_while(Result::ok).take_while(|it| !it.is_empty()) {
        length = header.strip_prefix("Content-Length: ").map_or(length, |it| it.parse().unwrap());
    }
    serde_json::from_reader(output.take(length)).ok()
}

pub(crate) fn write_message(input: &mut impl Write, mut message: Value) {
    message["jsonrpc"] = "2.0".into();
    let body = message.to_string();
    input.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes()).unwrap();
}

impl Client {
    /// With the project as its one folder, and no capabilities.
    pub(super) fn start(project: &TestProject) -> Self {
        Self::start_with(project, json!({}))
    }

    /// `settings` replace those parameters of `initialize`.
    pub(super) fn start_with(project: &TestProject, settings: Value) -> Self {
        let cache = tempfile::tempdir().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_flas-lsp"));
        command.arg("--stdio").env("XDG_CACHE_HOME", cache.path()).env("HOME", cache.path());
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut reader = BufReader::new(process.stdout.take().unwrap());
        let (sender, output) = channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut reader)).try_for_each(|it| sender.send(it))
        });
        let mut client = Self {
            input: process.stdin.take().unwrap(),
            process,
            output,
            root: project.path(""),
            next_id: 0,
            documents: BTreeMap::new(),
            published: BTreeMap::new(),
            heard: Vec::new(),
            capabilities: Value::Null,
            cache,
        };
        let mut parameters =
            json!({ "capabilities": {}, "workspaceFolders": [folder(project, "")] });
        parameters.as_object_mut().unwrap().extend(settings.as_object().unwrap().clone());
        client.capabilities = client.request("initialize", parameters)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    /// `file` is a path in the project, or already a URI.
    pub(super) fn uri(&self, file: &str) -> String {
        if file.contains(':') { file.to_owned() } else { file_uri(&self.root.join(file)) }
    }

    pub(super) fn notify(&mut self, method: &str, parameters: Value) {
        write_message(&mut self.input, json!({ "method": method, "params": parameters }));
    }

    pub(super) fn send_request(&mut self, method: &str, parameters: Value) -> i64 {
        self.next_id += 1;
        write_message(
            &mut self.input,
            json!({ "id": self.next_id, "method": method, "params": parameters }),
        );
        self.next_id
    }

    /// The whole reply, which may be an error.
    pub(super) fn reply(&mut self, id: i64) -> Value {
        std::iter::repeat_with(|| self.listen()).flatten().find(|reply| reply["id"] == id).unwrap()
    }

    pub(super) fn request(&mut self, method: &str, parameters: Value) -> Value {
        let id = self.send_request(method, parameters);
        let mut reply = self.reply(id);
        assert_eq!(reply["error"], Value::Null, "{method} failed");
        reply["result"].take()
    }

    /// A `textDocument/` request, with more parameters.
    pub(super) fn ask(&mut self, method: &str, file: &str, mut parameters: Value) -> Value {
        parameters["textDocument"] = json!({ "uri": self.uri(file) });
        self.request(&format!("textDocument/{method}"), parameters)
    }

    /// Asks at the `‸` of an excerpt.
    pub(super) fn ask_at(&mut self, method: &str, file: &str, excerpt: &str) -> Value {
        self.ask(method, file, json!({ "position": self.position(file, excerpt) }))
    }

    /// Takes one message, and gives it if it is a reply.
    fn listen(&mut self) -> Option<Value> {
        let message = self.output.recv_timeout(PATIENCE);
        let mut message = message
            .unwrap_or_else(|cause| panic!("{cause}; it had published {:#?}", self.published));
        match message["method"].as_str() {
            None => return Some(message),
            Some("textDocument/publishDiagnostics") => {
                let uri = message["params"]["uri"].as_str().unwrap().to_owned();
                self.published.insert(uri, message["params"].take());
            }
            Some(_) => {
                if let Some(id) = message.get("id") {
                    write_message(&mut self.input, json!({ "id": id, "result": null }));
                }
                self.heard.push(message);
            }
        }
        None
    }

    pub(super) fn wait_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        while !is_done(self) {
            self.listen();
        }
    }

    /// The parameters of the messages of one method that the server has sent.
    pub(super) fn told(&self, method: &str) -> Vec<&Value> {
        self.heard.iter().filter(|it| it["method"] == method).map(|it| &it["params"]).collect()
    }

    pub(super) fn wait_for_ready(&mut self) {
        self.wait_until(|client| {
            client.told("flas/status").iter().any(|it| it["state"] == "ready")
        });
    }

    /// What was last published for a file, without hints.
    pub(super) fn problems(&self, file: &str) -> Option<Vec<Value>> {
        let all = self.published.get(&self.uri(file))?["diagnostics"].as_array()?;
        Some(all.iter().filter(|it| it["severity"] != 4).cloned().collect())
    }

    /// Waits until exactly these codes have been published for a file.
    pub(super) fn wait_for_codes(&mut self, file: &str, codes: &[&str]) {
        self.wait_until(|client| {
            client.problems(file).is_some_and(|all| all.iter().map(|it| &it["code"]).eq(codes))
        });
    }

    /// The diagnostics of an open document's present version, hints and all.
    pub(super) fn diagnostics(&mut self, file: &str) -> Vec<Value> {
        let uri = self.uri(file);
        self.wait_until(|it| {
            it.published.get(&uri).is_some_and(|last| last["version"] == it.documents[&uri].0)
        });
        self.published[&uri]["diagnostics"].as_array().unwrap().clone()
    }

    pub(super) fn text(&self, file: &str) -> String {
        let open = self.documents.get(&self.uri(file)).map(|(_, text)| text.clone());
        open.unwrap_or_else(|| std::fs::read_to_string(self.root.join(file)).unwrap())
    }

    pub(super) fn open(&mut self, file: &str) {
        self.open_with(file, &self.text(file));
    }

    pub(super) fn open_with(&mut self, file: &str, text: &str) {
        let (uri, language) =
            (self.uri(file), if file.ends_with("html") { "html" } else { "flas" });
        let document = json!({ "uri": uri, "languageId": language, "version": 1, "text": text });
        self.documents.insert(uri, (1, text.to_owned()));
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub(super) fn close(&mut self, file: &str) {
        self.documents.remove(&self.uri(file));
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": self.uri(file) } }));
    }

    /// Replaces the first `old` of an open document, as an incremental change.
    pub(super) fn replace(&mut self, file: &str, old: &str, new: &str) {
        let start = self.text(file).find(old).expect("no such text");
        self.splice(file, start..start + old.len(), new);
    }

    pub(super) fn splice(&mut self, file: &str, bytes: std::ops::Range<usize>, new: &str) {
        let uri = self.uri(file);
        let (version, text) = self.documents.get_mut(&uri).unwrap();
        let range =
            json!({ "start": end_of(&text[..bytes.start]), "end": end_of(&text[..bytes.end]) });
        text.replace_range(bytes, new);
        *version += 1;
        let document = json!({ "uri": uri, "version": version });
        let parameters = json!({ "textDocument": document, "contentChanges": [{ "range": range, "text": new }] });
        self.notify("textDocument/didChange", parameters);
    }

    pub(super) fn position(&self, file: &str, excerpt: &str) -> Value {
        let text = self.text(file);
        let start = text.find(&excerpt.replace('‸', "")).expect("no such excerpt");
        end_of(&text[..start + excerpt.find('‸').expect("no cursor")])
    }

    /// Sends `exit`, and waits with standard input still open.
    pub(super) fn exit(mut self) -> Option<i32> {
        write_message(&mut self.input, json!({ "method": "exit" }));
        while self
            .output
            .recv_timeout(PATIENCE)
            .inspect_err(|cause| {
                assert_eq!(*cause, std::sync::mpsc::RecvTimeoutError::Disconnected);
            })
            .is_ok()
        {}
        self.process.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

/// The position after a text, in UTF-16 units.
pub(super) fn end_of(text: &str) -> Value {
    let column = text.rsplit('\n').next().unwrap().encode_utf16().count();
    json!({ "line": text.matches('\n').count(), "character": column })
}

/// A range as `line:column-line:column`.
pub(super) fn span(range: &Value) -> String {
    let end = |name| format!("{}:{}", range[name]["line"], range[name]["character"]);
    format!("{}-{}", end("start"), end("end"))
}
