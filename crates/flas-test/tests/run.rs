//! The runner's own behaviour, on small modules written in the form that the compiler generates.

use std::fs;
use std::io::{Read, Write};
use std::net::TcpStream;
use std::path::Path;
use std::time::Duration;

use expect_test::{Expect, expect};
use flas_test::server::{Response, Server};
use flas_test::{Asset, Case, CaseKind, Engine, Module, Options, Outcome, Program, Stage};
use flas_test::{Status, Suite, junit, run};

const IMPORTS: &str = r#"
import { Calendar$gregorian, Calendar$isoDateTime } from "../runtime/builtins/calendar.js";
import { fromunixdate } from "../runtime/builtins/time.js";
import { constant } from "../runtime/core/sharing.js";
import { force } from "../runtime/core/thunk.js";
import { Debug } from "../runtime/actors/messages.js";
import { send } from "../runtime/actors/send.js";
import { assertStep, invokeStep } from "../runtime/testing/steps.js";
import { beginStage, beginStep } from "../runtime/testing/test.js";
const box = constant(() => ({ count: 0 }));
"#;

const PASS: &str = "beginStep(test, 2); assertStep(test, 1, 1);";
const FAIL: &str = "beginStep(test, 7); assertStep(test, 1, 2);";
const HANG: &str = "beginStep(test, 3); for (;;);";

fn runtime_modules(folder: &str) -> Vec<Module> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../flas-js");
    let mut modules = Vec::new();
    for entry in fs::read_dir(root.join(folder)).unwrap().map(Result::unwrap) {
        let path = format!("{folder}/{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            modules.extend(runtime_modules(&path));
        } else {
            modules.push(Module { path, text: fs::read_to_string(entry.path()).unwrap() });
        }
    }
    modules
}

fn program(bodies: &[&str], cases: Vec<Case>) -> Program {
    let tests: String = bodies.iter().map(|body| format!("(test) => {{ {body} }},\n")).collect();
    let text = format!("{IMPORTS}export const tests = [\n{tests}];");
    let mut modules = runtime_modules("runtime");
    modules.push(Module { path: "tests/0.js".to_owned(), text });
    let suite = Suite { file: "demo/a.ut".to_owned(), module: "tests/0.js".to_owned(), cases };
    Program { modules, assets: Vec::new(), suites: vec![suite] }
}

fn case(name: &str, kind: CaseKind) -> Case {
    Case { name: name.to_owned(), line: 1, kind }
}

/// Each test is a name and a body.
fn unit_tests(tests: &[(&str, &str)]) -> Program {
    let cases =
        tests.iter().enumerate().map(|(index, test)| case(test.0, CaseKind::Unit { index }));
    program(&tests.iter().map(|test| test.1).collect::<Vec<_>>(), cases.collect())
}

/// The bodies of `configure`, two stages and `finally`.
fn system_test(bodies: [&str; 4]) -> Program {
    let parts = [-1, 0, 1, -2].into_iter().zip(bodies);
    let body: String =
        parts.map(|(index, body)| format!("beginStage(test, {index}); {body}")).collect();
    let stages = ["first", "second"].map(|name| Stage { name: name.to_owned(), line: 1 }).into();
    program(&[&body], vec![case("script", CaseKind::System { index: 0, stages })])
}

fn limited(engine: Engine) -> Options {
    let time_limit = Duration::from_secs(2);
    Options { time_limit, memory_limit: 32 << 20, engine, ..Options::default() }
}

fn summary(outcome: &Outcome) -> String {
    let mut parts = vec![format!("{}: {:?}", outcome.name, outcome.status)];
    parts.extend(outcome.step_line.map(|line| format!("line {line}")));
    parts.extend(outcome.message.clone());
    parts.extend(outcome.expected.iter().map(|text| format!("expected {text}")));
    parts.extend(outcome.actual.iter().map(|text| format!("actual {text}")));
    parts.extend(outcome.log.iter().map(|text| format!("logged {text}")));
    parts.join(", ") + "\n"
}

#[track_caller]
fn check(program: &Program, options: &Options, expected: Expect) {
    let mut heard = Vec::new();
    let outcomes = run(program, options, |outcome| heard.push(outcome.clone())).unwrap();
    assert_eq!(heard, outcomes);
    expected.assert_eq(&outcomes.iter().map(summary).collect::<String>());
}

#[test]
fn outcomes_come_in_order_with_their_details() {
    let log = r#"invokeStep(test, new Debug("half \ud800"));"#;
    let mut program = unit_tests(&[("fails", FAIL), ("logs", log), ("passes", PASS)]);
    program.suites[0].cases.insert(1, case("ignored", CaseKind::Ignored));
    check(
        &program,
        &Options::default(),
        expect![[r#"
        fails: Fail, line 7, the values are not equal, expected 2, actual 1
        ignored: Ignored
        logs: Pass, logged half �
        passes: Pass
    "#]],
    );
}

#[test]
fn a_filter_keeps_tests_by_name_or_file() {
    let program = unit_tests(&[("red apple", PASS), ("green pear", PASS)]);
    let filtered = |text: &str| Options { filter: Some(text.to_owned()), ..Options::default() };
    check(
        &program,
        &filtered("pear"),
        expect![[r#"
        green pear: Pass
    "#]],
    );
    check(
        &program,
        &filtered("a.ut"),
        expect![[r#"
        red apple: Pass
        green pear: Pass
    "#]],
    );
}

#[test]
fn constants_are_reset_between_tests() {
    let body = "assertStep(test, ++force(box).count, 1); assertStep(test, force(box).count, 1);";
    check(
        &unit_tests(&[("first", body), ("second", body)]),
        &Options::default(),
        expect![[r#"
        first: Pass
        second: Pass
    "#]],
    );
}

#[test]
fn a_test_past_a_limit_fails_and_the_others_run() {
    let hoard = "const all = []; for (;;) all.push(new Float64Array(10000));";
    let program = unit_tests(&[("hangs", HANG), ("hoards", hoard), ("passes", PASS)]);
    check(
        &program,
        &limited(Engine::Embedded),
        expect![[r#"
        hangs: Fail, line 3, the test ran past its time limit of 2s
        hoards: Fail, the test ran past its memory limit of 32 MB
        passes: Pass
    "#]],
    );
}

#[test]
fn a_missing_module_fails_only_its_own_tests() {
    let mut program = unit_tests(&[("passes", PASS)]);
    let missing = Suite { module: "tests/1.js".to_owned(), ..program.suites[0].clone() };
    program.suites.insert(0, missing);
    let outcomes = run(&program, &Options::default(), |_| {}).unwrap();
    assert_eq!([outcomes[0].status, outcomes[1].status], [Status::Fail, Status::Pass]);
}

#[test]
fn stages_after_a_failure_are_skipped() {
    let options = limited(Engine::Embedded);
    check(
        &system_test([PASS, PASS, PASS, PASS]),
        &options,
        expect![[r#"
        first: Pass
        second: Pass
    "#]],
    );
    check(
        &system_test([PASS, HANG, PASS, PASS]),
        &options,
        expect![[r#"
        first: Fail, line 3, the test ran past its time limit of 2s
        second: Skipped, an earlier stage did not pass
    "#]],
    );
    check(
        &system_test([FAIL, PASS, PASS, PASS]),
        &options,
        expect![[r#"
        configure: Fail, line 7, the values are not equal, expected 2, actual 1
        first: Skipped, an earlier stage did not pass
        second: Skipped, an earlier stage did not pass
    "#]],
    );
    check(
        &system_test([PASS, PASS, PASS, FAIL]),
        &options,
        expect![[r#"
        first: Pass
        second: Pass
        finally: Fail, line 7, the values are not equal, expected 2, actual 1
    "#]],
    );
}

fn check_time_zones(engine: Engine) {
    let body = r#"
        const calendar = Calendar$gregorian();
        const timeIn = (zone) => {
            invokeStep(test, send(calendar, "timezone", [zone], null));
            return Calendar$isoDateTime(calendar, fromunixdate(1700000000));
        };
        assertStep(test, timeIn("Asia/Kathmandu"), "2023-11-15T03:58:20+05:45");
        assertStep(test, timeIn("america/st_johns"), "2023-11-14T18:43:20-03:30");
        timeIn("Mars/Olympus");"#;
    let options = Options { engine, ..Options::default() };
    check(
        &unit_tests(&[("zones", body)]),
        &options,
        expect![[r#"
        zones: Fail, there is no time zone "Mars/Olympus"
    "#]],
    );
}

#[test]
fn the_embedded_engine_knows_time_zones() {
    check_time_zones(Engine::Embedded);
}

#[test]
#[ignore = "needs a browser"]
fn a_browser_agrees_on_time_zones() {
    check_time_zones(Engine::Browser { path: None });
}

#[test]
#[ignore = "needs a browser"]
fn a_browser_has_the_style_sheets_and_survives_a_hang() {
    let styled = r#"assertStep(test, getComputedStyle(document.body).marginTop, "13px");"#;
    let mut program = unit_tests(&[("fails", FAIL), ("hangs", HANG), ("styled", styled)]);
    let bytes = b"body { margin: 13px }".into();
    program.assets.push(Asset { path: "web/my style.css".to_owned(), bytes });
    check(
        &program,
        &limited(Engine::Browser { path: None }),
        expect![[r#"
        fails: Fail, line 7, the values are not equal, expected 2, actual 1
        hangs: Fail, the test ran past its time limit of 2s, or out of memory
        styled: Pass
    "#]],
    );
}

#[test]
fn a_missing_browser_is_no_fault_of_the_tests() {
    let folder = tempfile::tempdir().unwrap();
    let options = limited(Engine::Browser { path: Some(folder.path().join("no-browser")) });
    let error = run(&unit_tests(&[("passes", PASS)]), &options, |_| {}).unwrap_err();
    assert!(error.message.starts_with("cannot start "), "{error}");
}

#[test]
fn the_server_answers_only_its_own_pages() {
    let server = Server::start(|request| Response::file("a.txt", request.path)).unwrap();
    let get = |headers: &str| {
        let mut stream = TcpStream::connect(server.address()).unwrap();
        write!(stream, "GET /a%20b%zz?c HTTP/1.1\r\n{headers}\r\n\r\n").unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        response
    };
    let host = format!("Host: {}", server.address());
    assert!(get(&host).ends_with("\r\n\r\na b%zz"));
    assert!(get("Host: other.invalid").starts_with("HTTP/1.1 400"));
    assert!(get(&format!("{host}\r\nOrigin: null")).starts_with("HTTP/1.1 400"));
}

#[test]
fn junit_groups_by_file_and_escapes_text() {
    let failure = Outcome {
        message: Some("a < b\n\0".to_owned()),
        step_line: Some(5),
        expected: Some("\"x\"".to_owned()),
        actual: Some("1".to_owned()),
        log: vec!["this & that".to_owned()],
        duration: Duration::from_millis(1500),
        ..Outcome::new("demo/a.ut", "fails", 4, Status::Fail)
    };
    let outcomes = [
        Outcome::new("demo/a.ut", "passes", 1, Status::Pass),
        failure,
        Outcome::new("demo/b.ut", "ignored", 1, Status::Ignored),
    ];
    expect![[r#"
        <?xml version="1.0" encoding="UTF-8"?>
        <testsuites tests="3" failures="1" errors="0" skipped="1" time="1.500">
          <testsuite name="demo/a.ut" tests="2" failures="1" errors="0" skipped="0" time="1.500">
            <testcase name="passes" classname="demo/a.ut" file="demo/a.ut" line="1" time="0.000"/>
            <testcase name="fails" classname="demo/a.ut" file="demo/a.ut" line="4" time="1.500">
              <failure message="a &lt; b&#10;�">at demo/a.ut:5
        expected: &quot;x&quot;
        actual:   1</failure>
              <system-out>this &amp; that</system-out>
            </testcase>
          </testsuite>
          <testsuite name="demo/b.ut" tests="1" failures="0" errors="0" skipped="1" time="0.000">
            <testcase name="ignored" classname="demo/b.ut" file="demo/b.ut" line="1" time="0.000">
              <skipped message="ignored"/>
            </testcase>
          </testsuite>
        </testsuites>
    "#]]
    .assert_eq(&junit(&outcomes));
}
