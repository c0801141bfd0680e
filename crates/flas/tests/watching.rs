//! `flas serve` and `flas test --watch`, as running processes.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::Value;

use crate::support::TestProject;

/// Only so that a broken watcher fails the test instead of hanging it.
const PATIENCE: Duration = Duration::from_secs(120);

const CODE: &str = "\tcard Page\n\t\ttemplate page\n\t\t\tlabel <- \"first\"\n";
const ASSEMBLY: &str =
    "\tapplication\n\t\troutes\n\t\t\tmain <- Page\n\t\t\troute \"a\"\n\t\t\t\ttitle \"A\"\n";

fn project() -> TestProject {
    TestProject::with(&[
        ("demo/page.fl", CODE),
        ("demo/page.fa", ASSEMBLY),
        ("web/page.html", "<div id=flas-card-page><p id=flas-content-label></p></div>"),
        ("web/my page.css", "p { color: red }"),
        ("private.txt", "not for the site"),
    ])
}

/// Puts a whole file in place at once, as editors do, so that it causes one round.
fn save(project: &TestProject, path: &str, text: &str) {
    project.write(".saving", text);
    fs::create_dir_all(project.path(path).parent().unwrap()).unwrap();
    fs::rename(project.path(".saving"), project.path(path)).unwrap();
}

struct Watching {
    child: Child,
    records: Receiver<Value>,
}

impl Watching {
    fn start(project: &TestProject, arguments: &[&str]) -> Self {
        let mut command = project.command(&[arguments, &["--message-format", "json"]].concat());
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines().map_while(Result::ok);
        let (sender, records) = channel();
        std::thread::spawn(move || {
            lines.for_each(|it| _ = sender.send(serde_json::from_str(&it).unwrap()))
        });
        Self { child, records }
    }

    /// What is reported until the command next waits.
    fn round(&self) -> Vec<Value> {
        let records = std::iter::repeat_with(|| self.records.recv_timeout(PATIENCE).unwrap());
        records.take_while(|record| record["type"] != "watching").collect()
    }
}

impl Drop for Watching {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

struct Serving {
    process: Watching,
    url: String,
}

impl Serving {
    fn start(project: &TestProject) -> Self {
        let process = Watching::start(project, &["serve", "--port", "0"]);
        let url = process.round().pop().unwrap()["url"].as_str().unwrap().to_owned();
        Self { process, url }
    }

    fn host(&self) -> &str {
        self.url.split('/').nth(2).unwrap()
    }

    /// The status and the body.
    fn send(&self, head: &str) -> (u16, String) {
        let (mut stream, mut answer) = (TcpStream::connect(self.host()).unwrap(), String::new());
        stream.write_all(format!("{head}\r\n\r\n").as_bytes()).unwrap();
        stream.read_to_string(&mut answer).unwrap();
        (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn get(&self, path: &str) -> (u16, String) {
        self.send(&format!("GET {path} HTTP/1.1\r\nHost: {}", self.host()))
    }

    fn visit(&self, path: &str) -> String {
        self.send(&format!("GET {path} HTTP/1.1\r\nHost: {}\r\nAccept: text/html", self.host())).1
    }

    fn news(&self) -> Value {
        serde_json::from_str(&self.get("/.flas/news/none").1).unwrap()
    }
}

#[test]
fn only_the_site_is_served_and_only_to_this_machine() {
    let project = project();
    let server = Serving::start(&project);
    assert!(server.url.starts_with("http://127.0.0.1:"));
    assert_eq!(server.get("/my%20page.css?1"), (200, "p { color: red }".to_owned()));
    for path in ["/private.txt", "/demo/page.fl", "/js/../private.txt", "/%2e%2e/private.txt"] {
        assert_eq!(server.get(path).0, 404, "{path}");
    }
    let status = |head: &str| server.send(head).0;
    assert_eq!(status("GET / HTTP/1.1\r\nHost: localhost:9"), 200);
    assert_eq!(status("GET / HTTP/1.1\r\nHost: localhost.example"), 400);
    assert_eq!(status("GET / HTTP/1.1\r\nHost: localhost\r\nOrigin: http://other.example"), 400);
    assert_eq!(status("POST / HTTP/1.1\r\nHost: localhost"), 405);
    assert_eq!(status("nonsense"), 400);
    assert!(!project.path("dist").exists());
}

#[test]
fn deep_links_get_the_page_and_find_its_files() {
    let project = project();
    assert!(Serving::start(&project).visit("/a/v1.2").contains("<base href=\"/\">"));
    let based =
        ASSEMBLY.replace("\t\troutes", "\t\tbaseuri \"https://shop.example/till\"\n\t\troutes");
    project.write("demo/page.fa", based);
    let server = Serving::start(&project);
    assert!(server.url.ends_with("/till/"));
    assert!(server.visit("/till/a/b").contains("<base href=\"/till/\">"));
    assert_eq!([server.get("/till/js/main.js").0, server.get("/till/gone.png").0], [200, 404]);
}

#[test]
fn an_error_leaves_the_last_good_site_until_it_is_mended() {
    let project = project();
    let server = Serving::start(&project);
    let before = server.news();
    save(&project, "demo/page.fl", &CODE.replace("\"first\"", "other.word"));
    assert_eq!(server.process.round()[0]["type"], "diagnostic");
    let broken = server.news();
    assert!(broken["errors"][0].as_str().unwrap().contains("demo/page.fl:3"));
    assert!(
        broken["code"] == before["code"] && server.get("/js/packages/demo.js").1.contains("first")
    );

    save(&project, "other/new.fl", "\tword = \"second\"\n");
    assert_eq!(server.process.round(), [] as [Value; 0]);
    let mended = server.news();
    assert!(mended["errors"][0].is_null() && mended["code"] != before["code"]);
    save(&project, "other/new.fl", "\tword = \"third\"\n");
    server.process.round();
    assert!(server.get("/js/packages/other.js").1.contains("third"));
}

#[test]
fn a_change_of_style_is_told_apart_from_one_of_design() {
    let project = project();
    let server = Serving::start(&project);
    let first = server.news();
    save(&project, "web/my page.css", "p { color: blue }");
    server.process.round();
    let second = server.news();
    assert!(second["code"] == first["code"] && second["styles"] != first["styles"]);
    save(&project, "web/page.html", "<main id=flas-card-page><p id=flas-content-label></p></main>");
    server.process.round();
    assert_ne!(server.news()["code"], second["code"]);
}

#[test]
fn a_project_without_an_application_is_told_so_in_the_page() {
    let project = TestProject::with(&[("demo/a.fl", "\tone = 1\n")]);
    let server = Serving::start(&project);
    assert!(server.visit("/").contains("/.flas/live.js"));
    assert!(server.news()["errors"][0].as_str().unwrap().contains("no application"));
}

#[test]
fn a_port_that_is_taken_is_reported() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let run = project().flas(&["serve", "--port", &taken.local_addr().unwrap().port().to_string()]);
    assert!(run.status == 2 && run.stderr.contains("cannot listen on port"), "{}", run.stderr);
}

#[test]
fn tests_run_again_on_each_change() {
    let test = "\ttest one\n\t\tassert one\n\t\t\t1\n";
    let project = TestProject::with(&[("demo/a.fl", "\tone = 2\n"), ("demo/a.ut", test)]);
    // Writing the report is no change to the project, and must not cause a round.
    let process = Watching::start(&project, &["test", "--watch", "--junit", "report.xml"]);
    assert_eq!(process.round()[0]["status"], "fail");
    save(&project, "demo/a.fl", "\tone = \n");
    assert_eq!(process.round()[0]["severity"], "error");
    save(&project, "demo/a.fl", "\tone = 1\n");
    assert_eq!(process.round()[0]["status"], "pass");
}
