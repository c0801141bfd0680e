//! Runs tests in a browser. The page, `testing/page.js`, asks for each test and posts its events.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashMap;

use crate::browser::{self, Browser};
use crate::run::Runner;
use crate::server::{Request, Response, Server};
use crate::trace::{Event, Trace};
use crate::{EnvironmentError, Options, Program};

/// For the browser to start and load a test's modules, which is no test's time.
const LOAD_LIMIT: Duration = Duration::from_secs(60);
const POLL_INTERVAL: Duration = Duration::from_millis(100);
const PAGE: &str = "flas-test.html";

type Files = FxHashMap<String, Vec<u8>>;

pub(crate) struct BrowserRunner<'a> {
    program: PathBuf,
    options: &'a Options,
    files: Arc<Files>,
    tab: Option<Tab>,
}

/// A browser with a server of its own, so that nothing is heard from one that was given up on.
struct Tab {
    browser: Browser,
    jobs: Sender<String>,
    events: Receiver<Event>,
    is_interrupted: Arc<AtomicBool>,
    _server: Server,
}

impl<'a> BrowserRunner<'a> {
    pub(crate) fn new(
        program: &Program,
        options: &'a Options,
        browser_path: Option<&Path>,
    ) -> Result<Self, EnvironmentError> {
        let assets = program.assets.iter().map(|asset| (asset.path.clone(), asset.bytes.clone()));
        let modules =
            program.modules.iter().map(|module| (module.path.clone(), module.text.clone().into()));
        let files = assets.chain(modules).chain([(PAGE.to_owned(), page(program).into())]);
        Ok(BrowserRunner {
            program: browser::find(browser_path)?,
            options,
            files: Arc::new(files.collect()),
            tab: None,
        })
    }

    fn open_tab(&self) -> Result<Tab, EnvironmentError> {
        let (jobs, job_receiver) = mpsc::channel();
        let (event_sender, events) = mpsc::channel();
        let site = Site {
            files: Arc::clone(&self.files),
            jobs: Mutex::new(job_receiver),
            events: event_sender,
        };
        let server = Server::start(move |request| site.respond(&request))
            .map_err(|error| EnvironmentError::new("listen on the loopback interface", error))?;
        let url = server.url() + PAGE;
        let browser = Browser::open(&self.program, &url, self.options.memory_limit)?;
        let is_interrupted = Arc::clone(&self.options.is_interrupted);
        Ok(Tab { browser, jobs, events, is_interrupted, _server: server })
    }
}

impl Runner for BrowserRunner<'_> {
    fn run(&mut self, module: &str, index: usize) -> Result<Trace, EnvironmentError> {
        if self.options.is_interrupted.load(Ordering::Relaxed) {
            return Err(EnvironmentError::new("finish the tests", "they were interrupted"));
        }
        let mut tab = match self.tab.take() {
            Some(tab) => tab,
            None => self.open_tab()?,
        };
        let mut trace = Trace::new();
        trace.record(tab.start(module, index)?);
        let limit = self.options.time_limit;
        while !trace.has_ended() {
            let Some(event) = tab.next_event(limit.saturating_sub(trace.elapsed())) else {
                // A page that has run out of memory is as silent as one that is busy.
                trace.fail(format!(
                    "the test ran past its time limit of {limit:?}, or out of memory"
                ));
                return Ok(trace);
            };
            trace.record(event);
        }
        self.tab = Some(tab);
        Ok(trace)
    }
}

impl Tab {
    /// Gives the page a test, and waits to hear that it has loaded it.
    fn start(&mut self, module: &str, index: usize) -> Result<Event, EnvironmentError> {
        let job = serde_json::json!({ "module": percent_encode(module), "index": index });
        let event = self.jobs.send(job.to_string()).ok().and_then(|()| self.next_event(LOAD_LIMIT));
        event.ok_or_else(|| {
            let problem = if self.browser.has_exited() { "it exited" } else { "it did not answer" };
            let errors = self.browser.errors();
            let cause =
                errors.last().map_or(problem.to_owned(), |line| format!("{problem}: {line}"));
            EnvironmentError::new("run tests in the browser", cause)
        })
    }

    fn next_event(&mut self, limit: Duration) -> Option<Event> {
        let start = Instant::now();
        loop {
            if let Ok(event) = self.events.recv_timeout(POLL_INTERVAL) {
                return Some(event);
            }
            let is_interrupted = self.is_interrupted.load(Ordering::Relaxed);
            if is_interrupted || start.elapsed() > limit || self.browser.has_exited() {
                return None;
            }
        }
    }
}

/// What the server does with the page's requests.
struct Site {
    files: Arc<Files>,
    jobs: Mutex<Receiver<String>>,
    events: Sender<Event>,
}

impl Site {
    fn respond(&self, request: &Request) -> Response {
        match (request.method.as_str(), request.path.as_str()) {
            ("POST", "flas-test/next") => self.next_job(),
            ("POST", "flas-test/events") => self.take_events(&request.body),
            (_, path) => match self.files.get(path) {
                Some(bytes) => Response::file(path, bytes.as_slice()),
                None => Response::empty(404),
            },
        }
    }

    /// Waits for a job. When there will be no more, the answer is `null`.
    fn next_job(&self) -> Response {
        let job = self.jobs.lock().ok().and_then(|jobs| jobs.recv().ok());
        Response::file("job.json", job.unwrap_or_else(|| "null".to_owned()))
    }

    fn take_events(&self, json: &[u8]) -> Response {
        let events: Vec<Event> = serde_json::from_slice(json)
            .unwrap_or_else(|error| vec![Event::Crash { message: error.to_string() }]);
        let is_heard = events.into_iter().all(|event| self.events.send(event).is_ok());
        Response::empty(if is_heard { 204 } else { 410 })
    }
}

/// A module script waits for the style sheets before it, so no test sees the page without them.
fn page(program: &Program) -> String {
    let links: String = program
        .assets
        .iter()
        .filter(|asset| asset.path.to_ascii_lowercase().ends_with(".css"))
        .map(|asset| {
            format!("<link rel=\"stylesheet\" href=\"{}\">\n", percent_encode(&asset.path))
        })
        .collect();
    format!(
        "<!DOCTYPE html>\n<meta charset=\"utf-8\">\n<title>FLAS tests</title>\n{links}\
         <script type=\"module\">\n\
         import {{ runInPage }} from \"./runtime/testing/page.js\";\n\
         runInPage();\n\
         </script>\n<body></body>\n"
    )
}

fn percent_encode(path: &str) -> String {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    utf8_percent_encode(path, ESCAPED).to_string()
}
