//! The command line of the original FLAS compiler: `flas [flags] package...`.

use std::io::{BufRead, BufReader, Cursor, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::process::Stdio;

use expect_test::expect;
use serde_json::json;

use crate::lsp::client::{read_message, write_message};
use crate::support::TestProject;

const CODE: (&str, &str) = ("shop/prices.fl", "\tdouble n = n * 2\n");
const PASSING: (&str, &str) =
    ("shop/prices.ut", "\ttest two pairs\n\t\tassert (double 2)\n\t\t\t4\n");
const FAILING: (&str, &str) =
    ("shop/slips.ut", "\ttest a slip\n\t\tassert (double 3)\n\t\t\t7\n\tignore not yet\n");
const SYSTEM: (&str, &str) = ("shop/day.st", "\ttest opening\n\t\tassert (double 1)\n\t\t\t2\n");
const PAGE: &str = "<p id=flas-card-till><b id=flas-content-total></b></p>";
const CARD: (&str, &str) =
    ("shop/till.fl", "\tcard Till\n\t\ttemplate till\n\t\t\ttotal <- 'none'\n");
const APPLICATION: (&str, &str) =
    ("shop/shop.fa", "\tapplication\n\t\troutes\n\t\t\tmain <- Till\n");

fn shop() -> TestProject {
    let design = [("web/till.html", PAGE), ("web/till.css", "b {}")];
    TestProject::with(&[&[CODE, PASSING, CARD, APPLICATION], &design[..]].concat())
}

#[track_caller]
fn run(project: &TestProject, line: &str, status: i32) -> String {
    let run = project.flas(&line.split(' ').collect::<Vec<_>>());
    assert_eq!(run.status, status, "{}", run.transcript());
    run.transcript().replace('\\', "/")
}

#[test]
fn the_named_packages_are_tested_and_built() {
    let project = shop();
    project.write("other/broken.fl", "\tx = nothing\n");
    project.write("shop/inner/broken.fl", "\tx = nothing\n");
    project.write("web/back.css", "p { background: url(dot.svg) }");
    expect![[r#"
        Built 1 package into `apps/shop`
        shop/prices.ut
          pass    two pairs

        Tested: 1 passed, 0 failed
        [exit 0]
    "#]]
    .assert_eq(&run(&project, "shop", 0));
    let page = project.read("apps/shop/index.html");
    for path in ["js/main.js", "css/till.css", "back.css"] {
        assert!(page.contains(&format!("=\"{path}\"")), "{page}");
        assert!(project.path("apps/shop").join(path).is_file());
    }
    assert!(run(&project, "shop other", 1).contains("other/broken.fl"));
}

#[test]
fn each_application_has_a_folder_and_a_page_as_asked() {
    let project = shop();
    project.write("kiosk/kiosk.fl", CARD.1);
    project.write("kiosk/kiosk.fa", APPLICATION.1);
    run(&project, "--no-gen-apps shop kiosk", 0);
    assert!(!project.path("apps").exists());
    run(&project, "--html start.html --incl-prefix /a\"b shop kiosk", 0);
    for package in ["shop", "kiosk"] {
        let page = project.read(&format!("apps/{package}/start.html"));
        assert!(page.contains(&format!("src=\"/a&quot;b/js/main.{package}.js\"")), "{page}");
        assert!(page.contains("href=\"/a&quot;b/css/till.css\""), "{page}");
    }
    run(&project, "--html ../start.html shop", 2);
    run(&project, "--html js/main.js shop", 2);
}

#[test]
fn paths_start_from_the_project_folder_and_designs_may_be_zipped() {
    let project = TestProject::with(&[
        ("my/shop/till.fl", CARD.1),
        ("my/shop/shop.fa", APPLICATION.1),
        ("my/shop/sale.fl", "\tsale = base.price\n"),
        ("my/looks/css/a.css", "b {}"),
        ("theirs/base/base.fl", "\tprice = 4\n"),
    ]);
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("till.html", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(PAGE.as_bytes()).unwrap();
    project.write("my/export.zip", zip.finish().unwrap().into_inner());
    let common = "shop --project-dir my --import ../theirs --web looks";
    run(&project, common, 1);
    run(&project, &format!("{common} --web export.zip --types out/types"), 0);
    assert_eq!(project.read("my/out/types"), "shop.sale :: Number\n");
    assert_eq!(project.read("my/apps/shop/css/a.css"), "b {}");
    assert!(run(&project, &format!("{common} --web missing"), 2).contains("my/missing"));
}

#[test]
fn errors_go_to_a_file_that_is_emptied_once_they_are_mended() {
    let project = shop();
    project.write("shop/sale.fl", "\tsale = doubel 4\n");
    run(&project, "--color always --errors errors shop", 1);
    assert!(project.read("errors").starts_with("error[E0201]"));
    assert!(project.read("errors").contains("shop/sale.fl:1:9") && !project.path("apps").exists());
    project.write("shop/sale.fl", "\tsale = double 4\n");
    run(&project, "--errors errors shop", 0);
    assert_eq!(project.read("errors"), "");
}

#[test]
fn reports_have_the_originals_format_and_a_failure_builds_nothing() {
    let project = shop();
    project.write(FAILING.0, FAILING.1);
    project.write(SYSTEM.0, SYSTEM.1);
    project.write("shop/night.st", SYSTEM.1.replace('2', "3"));
    run(&project, "--testReports reports shop", 1);
    let report = |name| project.read(&format!("reports/{name}.tr"));
    expect![[r#"
        JS PASS two pairs
        JS FAIL a slip
          expected: 7
          actual:   6
        JS running system test shop._st_day
        JS PASS opening
        JS shop._st_day all stages passed
        JS running system test shop._st_night
        JS FAIL opening
          expected: 3
          actual:   2
        JS shop._st_night 1 stages failed
    "#]]
    .assert_eq(&["prices", "slips", "day", "night"].map(report).concat());
    assert!(!project.path("apps").exists());
}

#[test]
fn the_switches_choose_the_tests() {
    let project = TestProject::with(&[CODE, PASSING, SYSTEM]);
    for (switches, expected) in [
        ("--unit-js", (true, true)),
        ("--no-unit-jvm", (false, true)),
        ("--no-system-jvm", (true, false)),
        ("--no-unit-jvm --no-system-jvm", (false, false)),
        ("--no-unit-jvm --no-system-jvm --unit-js --system-js", (true, true)),
    ] {
        let said = run(&project, &format!("{switches} shop"), 0);
        assert_eq!((said.contains("two pairs"), said.contains("opening")), expected, "{switches}");
    }
}

#[test]
fn files_that_flas_did_not_write_are_left_alone() {
    let project = shop();
    project.write("apps/shop/notes.txt", "mine");
    run(&project, "--types types shop", 0);
    run(&project, "--types types --html other.html shop", 0);
    assert_eq!(project.read("apps/shop/notes.txt"), "mine");
    assert!(!project.path("apps/shop/index.html").exists());
    for (flags, path) in [
        ("--html index.html", "apps/shop/index.html"),
        ("--errors notes", "notes"),
        ("--types notes", "notes"),
        ("--testReports reports", "reports/prices.tr"),
    ] {
        project.write(path, "mine");
        assert!(run(&project, &format!("{flags} shop"), 2).contains("cannot replace"), "{flags}");
        assert_eq!(project.read(path), "mine");
    }
}

#[test]
fn a_flag_that_cannot_apply_says_what_to_do_instead() {
    let project = TestProject::with(&[CODE, ("compiled/base.flim", "")]);
    let flags = "flim flascklib module moduledir store-html testname capture-repository";
    let line: String = flags.split(' ').map(|flag| format!("--{flag} x ")).collect();
    let said = run(&project, &format!("{line}shop"), 0);
    assert!(flags.split(' ').all(|it| said.contains(&format!("`--{it}` has no effect"))), "{said}");
    assert!(run(&project, "--phase PARSING shop", 2).contains("use `flas check`"));
    assert!(run(&project, "--import compiled shop", 2).contains("those packages' sources"));
}

#[test]
fn subcommands_come_first() {
    let project = TestProject::with(&[CODE, ("check/a.fl", "\tx = 1\n"), ("docs/notes.md", "")]);
    for (line, meant) in [("biuld", "build"), ("docs", "doc"), ("chek --import shop", "check")] {
        assert!(run(&project, line, 2).contains(&format!("'{meant}'")), "{line}");
    }
    assert!(run(&project, "--color never check", 0).contains("Checked 2 packages"));
    assert!(run(&project, "--color never ./check", 0).contains("Checked 1 package"));
    assert!(run(&project, "check --web x", 2).contains("unexpected argument"));
    assert!(run(&project, "shop shpo", 2).contains("`shpo`: there is no such folder"));
}

/// Starts a session with a language server and ends it.
fn converse(mut input: impl Write, output: impl Read) {
    let mut output = BufReader::new(output);
    let mut ask = |request: serde_json::Value| {
        write_message(&mut input, request.clone());
        std::iter::from_fn(|| read_message(&mut output)).find(|it| it["id"] == request["id"])
    };
    let reply = ask(json!({ "id": 1, "method": "initialize", "params": { "capabilities": {} } }));
    assert!(reply.unwrap()["result"]["capabilities"].is_object());
    ask(json!({ "id": 2, "method": "shutdown" })).unwrap();
    write_message(&mut input, json!({ "method": "exit" }));
}

#[test]
fn the_language_server_runs_on_standard_streams() {
    let project = TestProject::with(&[]);
    let mut command = project.command(&["--lsp"]);
    let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    converse(server.stdin.take().unwrap(), server.stdout.take().unwrap());
    assert!(server.wait().unwrap().success());
}

#[test]
fn the_language_server_runs_on_a_free_loopback_port() {
    let project = TestProject::with(&[]);
    let mut server = project.command(&["--lsp", "0"]).stderr(Stdio::piped()).spawn().unwrap();
    let mut said = BufReader::new(server.stderr.take().unwrap()).lines();
    let line = said.next().unwrap().unwrap();
    let port: u16 = line.split_once("127.0.0.1:").unwrap().1.parse().unwrap();
    let stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port)).unwrap();
    converse(&stream, &stream);
    drop(stream);
    assert!(server.wait().unwrap().success());

    let taken = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap();
    let port = taken.local_addr().unwrap().port();
    assert!(run(&project, &format!("--lsp {port}"), 2).contains(&format!("on port {port}")));
}
