//! Answers browsers from the last good build, and tells their pages of changes and errors.
//!
//! No request reaches the disk. Each page loads `live.js`, whose request for news is held open until
//! there is some.

use std::collections::BTreeMap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use flas_db::Digest;
use flas_js::Build;
use flas_project::Asset;
use flas_test::server::{Request, Response};
use percent_encoding::percent_decode_str;

use crate::site::{Site, page_name};

/// No design's file can have these paths, as names that start with a dot are left out.
const SCRIPT: &str = ".flas/live.js";
const NEWS: &str = ".flas/news/";
/// How long a request for news waits, so that closed pages do not hold threads for ever.
const LONGEST_WAIT: Duration = Duration::from_secs(25);

/// What is served while the project has not yet been free of errors.
const EMPTY_PAGE: &str = "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n\
                          <title>flas serve</title>\n</head>\n<body></body>\n</html>\n";

#[derive(Default)]
pub(super) struct LiveSite {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    snapshot: Snapshot,
    errors: Vec<String>,
}

/// The files of one build.
#[derive(Default)]
pub(super) struct Snapshot {
    files: BTreeMap<String, Vec<u8>>,
    /// For each application, the folder of its addresses, such as `shop/` or nothing, and its page.
    pages: Vec<(String, String)>,
    /// The digest of the style sheets, which a page can take without losing its state.
    styles: String,
    /// The digest of everything else.
    code: String,
}

impl Snapshot {
    pub(super) fn new(mut build: Build, assets: &[Asset]) -> Self {
        // A base on another host would have the page load its code from there.
        for application in &mut build.applications {
            application.base_uri =
                application.base_uri.as_deref().map(|it| format!("/{}", folder_of(it)));
        }
        let pages = build.applications.iter().map(|application| {
            let folder = folder_of(application.base_uri.as_deref().unwrap_or_default());
            (percent_decode_str(&folder).decode_utf8_lossy().into(), page_name(&build, application))
        });
        let site = Site::new(&build, assets);
        let files: BTreeMap<String, Vec<u8>> =
            site.files().iter().map(|file| (file.path.to_owned(), file.bytes.to_vec())).collect();
        let digest = |wants_styles: bool| {
            let chosen = files.iter().filter(|(path, _)| path.ends_with(".css") == wants_styles);
            Digest::of_all(chosen.flat_map(|(path, bytes)| [Digest::of(path), Digest::of(bytes)]))
                .to_string()
        };
        Self { pages: pages.collect(), styles: digest(true), code: digest(false), files }
    }

    fn respond(&self, request: &Request) -> Response {
        let path = &request.path;
        let within = self.pages.iter().filter_map(|(folder, _)| path.strip_prefix(folder));
        match within.chain([&**path]).find_map(|path| self.files.get_key_value(path)) {
            Some((path, bytes)) if self.pages.iter().any(|(_, page)| page == path) => {
                self.page(bytes)
            }
            Some((path, bytes)) => Response::file(path, bytes.clone()),
            None if request.wants_page || path.is_empty() => self.page(self.page_for(path)),
            None => Response::empty(404),
        }
    }

    /// The page of the application that a deep link leads into, or else the first.
    fn page_for(&self, path: &str) -> &[u8] {
        let holders =
            self.pages.iter().rev().filter(|(folder, _)| format!("{path}/").starts_with(folder));
        let page = holders.max_by_key(|(folder, _)| folder.len()).or(self.pages.first());
        page.and_then(|(_, page)| self.files.get(page)).map_or(EMPTY_PAGE.as_bytes(), Vec::as_slice)
    }

    fn page(&self, html: &[u8]) -> Response {
        let Self { code, styles, .. } = self;
        let script = format!(
            "<script type=\"module\" src=\"/{SCRIPT}?code={code}&amp;styles={styles}\"></script>\n</head>"
        );
        Response::file("index.html", String::from_utf8_lossy(html).replacen("</head>", &script, 1))
    }
}

/// The path of a base, without its first `/` but with a last one: `shop/` for `https://a.b/shop`.
fn folder_of(base: &str) -> String {
    let after_host =
        base.split_once("//").map(|(_, rest)| rest.split_once('/').unwrap_or_default().1);
    let segments = after_host.unwrap_or(base).split('/').filter(|it| !matches!(*it, "" | "."));
    segments.map(|segment| format!("{segment}/")).collect()
}

impl State {
    fn version(&self) -> String {
        let parts = [&self.snapshot.code, &self.snapshot.styles].into_iter().chain(&self.errors);
        Digest::of_all(parts.map(Digest::of)).to_string()
    }
}

impl LiveSite {
    pub(super) fn replace(&self, snapshot: Snapshot) {
        *self.state() = State { snapshot, errors: Vec::new() };
        self.changed.notify_all();
    }

    /// The last good build stays beneath them.
    pub(super) fn show_errors(&self, errors: Vec<String>) {
        self.state().errors = errors;
        self.changed.notify_all();
    }

    /// The path at which the first application starts.
    pub(super) fn home(&self) -> String {
        self.state()
            .snapshot
            .pages
            .first()
            .map(|(folder, _)| crate::site::url(folder))
            .unwrap_or_default()
    }

    pub(super) fn respond(&self, request: &Request) -> Response {
        match request.path.strip_prefix(NEWS) {
            _ if !matches!(&*request.method, "GET" | "HEAD") => Response::empty(405),
            Some(known_version) => self.news(known_version),
            None if request.path == SCRIPT => Response::file(SCRIPT, include_str!("live.js")),
            // Browsers ask for it unbidden, and would log an error.
            None if request.path == "favicon.ico"
                && !self.state().snapshot.files.contains_key("favicon.ico") =>
            {
                Response::empty(204)
            }
            None => self.state().snapshot.respond(request),
        }
    }

    fn news(&self, known_version: &str) -> Response {
        let is_known = |state: &mut State| state.version() == known_version;
        let waited = self.changed.wait_timeout_while(self.state(), LONGEST_WAIT, is_known);
        let (state, _) = waited.unwrap_or_else(PoisonError::into_inner);
        let news = serde_json::json!({
            "version": state.version(),
            "code": state.snapshot.code,
            "styles": state.snapshot.styles,
            "errors": state.errors,
        });
        Response::file("news.json", news.to_string())
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
