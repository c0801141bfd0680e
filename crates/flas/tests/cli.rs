//! The command line's contract: usage, exit statuses, the shapes of JSON, and the built site.

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::TestProject;

const CODE: (&str, &str) = ("shop/prices.fl", "\tdouble n = n * 2\n");
const MISSPELT: (&str, &str) = ("shop/sale.fl", "\tsale = doubel 4\n");
const TESTS: (&str, &str) = (
    "shop/prices.ut",
    "\ttest two pairs\n\t\tassert (double 2)\n\t\t\t4\n\
     \ttest a slip\n\t\tassert (double 3)\n\t\t\t7\n\
     \tignore not yet\n",
);
const PAGE: (&str, &str) =
    ("web/till.html", "<p id=flas-card-till><b id=flas-content-total></b></p>");
const CARD: (&str, &str) =
    ("shop/till.fl", "\tcard Till\n\t\ttemplate till\n\t\t\ttotal <- 'none'\n");
const APPLICATION: (&str, &str) = (
    "shop/shop.fa",
    "\tapplication\n\t\ttitle 'Nuts & </title>'\n\t\tbaseuri '/shop'\n\t\troutes\n\t\t\tmain <- Till\n",
);

#[test]
fn wrong_usage_is_status_two() {
    let project = TestProject::with(&[CODE]);
    let command_lines: [&[&str]; 9] = [
        &[],
        &["chek"],
        &["check", "--message-format", "xml"],
        &["check", "missing"],
        &["check", "shop/prices.fl"],
        &["check", "--import", "missing"],
        &["test", "--time-limit", "1e30"],
        &["test", "--time-limit", "NaN"],
        &["test", "--memory-limit", "0"],
    ];
    for arguments in command_lines {
        let run = project.flas(arguments);
        assert_eq!((run.status, &*run.stdout), (2, ""), "{arguments:?}");
        assert!(!run.stderr.is_empty() && !run.stderr.contains("internal"), "{}", run.stderr);
    }
}

#[test]
fn a_folder_without_code_is_not_a_success() {
    expect![[r#"
        error: there is no FLAS code in `.`
         |
         = help: a project has a folder for each package, with `.fl` files in it
        [exit 2]
    "#]]
    .assert_eq(&TestProject::with(&[]).flas(&["check"]).transcript());
}

#[test]
fn a_clean_check_prints_only_a_summary() {
    let project = TestProject::with(&[CODE]);
    assert_eq!(project.flas(&["check"]).transcript(), "Checked 1 package\n[exit 0]\n");
    assert_eq!(project.flas_json(&["check"]).transcript(), "[exit 0]\n");
}

#[test]
fn an_error_stops_every_command_with_status_one() {
    let project = TestProject::with(&[CODE, MISSPELT, TESTS]);
    for command in ["check", "types", "build", "test"] {
        let run = project.flas_json(&[command]);
        let types: Vec<_> = run.records().iter().map(|record| record["type"].clone()).collect();
        assert_eq!((run.status, types), (1, vec![json!("diagnostic")]), "{command}");
    }
    assert!(!project.path("dist").exists());
}

#[test]
fn a_json_diagnostic_carries_its_places_and_its_fix() {
    let record = &TestProject::with(&[CODE, MISSPELT]).flas_json(&["check"]).records()[0];
    let place = |it: &Value| {
        json!([it["file"], it["line"], it["column"], it["end_line"], it["end_column"]])
    };
    let edit = &record["fixes"][0]["edits"][0];
    for placed in [record, &record["labels"][0], edit] {
        assert_eq!(place(placed), json!(["shop/sale.fl", 1, 9, 1, 15]));
    }
    assert_eq!(
        json!([record["severity"], record["code"], edit["text"]]),
        json!(["error", "E0201", "double"])
    );
    assert!(record["message"].is_string() && record["help"].is_string());
}

#[test]
fn faults_in_loading_are_diagnostics_too() {
    let project = TestProject::with(&[CODE, ("flas.toml", "import = []\n")]);
    project.write("shop/menu.fl", b"\tdrink = 'caf\xE9'\n");
    expect![[r#"
        error[E0003]: the manifest is not valid: unknown field `import`, expected one of `sources`, `designs`, `imports`
         --> flas.toml:1:1
          |
        1 | import = []
          | ^^^^^^

        error[E0002]: this file is in a legacy code page, not in UTF-8
         --> shop/menu.fl:1:14
          |
        1 |     drink = 'caf�'
          |                 ^ the byte 0xE9, which is `é` in Windows-1252
          |
          = help: save the file as UTF-8

        For the rule and an example, run `flas explain E0003`.
        Found 2 errors
        [exit 1]
    "#]].assert_eq(&project.flas(&["check"]).transcript());
}

#[test]
fn colours_come_only_when_asked_for_off_a_terminal() {
    let project = TestProject::with(&[CODE, MISSPELT]);
    assert!(!project.flas(&["check"]).stderr.contains('\u{1B}'));
    assert!(project.flas(&["check", "--color", "always"]).stderr.contains('\u{1B}'));
}

#[test]
fn types_lists_signatures() {
    let run = TestProject::with(&[CODE]).flas_json(&["types"]);
    let signature =
        json!({"type": "signature", "name": "shop.double", "signature": "Number->Number"});
    assert_eq!((run.status, run.records()), (0, vec![signature]));
}

#[test]
fn a_failed_test_is_status_one_and_shows_its_step_and_values() {
    let project = TestProject::with(&[CODE, TESTS]);
    let run = project.flas_json(&["test", "--junit", "reports/tests.xml"]);
    let shown =
        |it: &Value| json!([it["file"], it["name"], it["status"], it["message"].is_string()]);
    let expected = [
        json!(["shop/prices.ut", "two pairs", "pass", false]),
        json!(["shop/prices.ut", "a slip", "fail", true]),
        json!(["shop/prices.ut", "not yet", "ignored", false]),
    ];
    assert_eq!((run.status, run.records().iter().map(shown).collect()), (1, expected.to_vec()));
    assert!(project.read("reports/tests.xml").contains("a slip"));

    let transcript = project.flas(&["test"]).transcript();
    for part in [
        "shop/prices.ut:5:3",
        "assert (double 3)",
        "expected: 7",
        "actual: 6",
        "1 passed, 1 failed, 1 ignored",
    ] {
        assert!(transcript.contains(part), "no `{part}` in:\n{transcript}");
    }
}

#[test]
fn a_filter_chooses_tests() {
    let project = TestProject::with(&[CODE, TESTS]);
    let transcripts =
        ["pairs", "absent"].map(|filter| project.flas(&["test", "--filter", filter]).transcript());
    expect![[r#"
        shop/prices.ut
          pass    two pairs

        Tested: 1 passed, 0 failed
        [exit 0]
        No tests match `absent`
        [exit 0]
    "#]]
    .assert_eq(&transcripts.concat());
}

#[test]
fn a_missing_browser_is_status_two() {
    let run =
        TestProject::with(&[CODE, TESTS]).flas(&["test", "--browser-path", "missing/browser"]);
    assert_eq!(run.status, 2, "{}", run.stderr);
}

#[test]
fn a_build_is_a_site_with_the_designs_assets() {
    let assets = [("web/css/my style.css", "b {}"), ("web/logo.svg", "<svg/>")];
    let project = TestProject::with(&[&[PAGE, CARD, APPLICATION][..], &assets].concat());
    let run = project.flas_json(&["build"]);
    assert_eq!(
        (run.status, run.records()),
        (0, vec![json!({"type": "summary", "compiled": 1, "reused": 0})])
    );
    assert_eq!(project.read("dist/css/my style.css"), "b {}");
    assert_eq!(project.read("dist/logo.svg"), "<svg/>");

    let page = project.read("dist/index.html");
    let script = page.split("src=\"").nth(1).and_then(|rest| rest.split('"').next()).unwrap();
    assert!(project.path("dist").join(script).is_file());
    expect![[r#"
        <!DOCTYPE html>
        <html>
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <base href="/shop/">
        <title>Nuts &amp; &lt;/title&gt;</title>
        <link rel="stylesheet" href="css/my%20style.css">
        <script type="module" src="ENTRY"></script>
        </head>
        <body>
        <div id="flas-root"></div>
        </body>
        </html>
    "#]]
    .assert_eq(&page.replace(script, "ENTRY"));
}

#[test]
fn several_applications_each_get_a_page() {
    let other = ("office/office.fa", "\tapplication\n\t\troutes\n\t\t\tmain <- shop.Till\n");
    let project = TestProject::with(&[PAGE, CARD, APPLICATION, other]);
    assert_eq!(project.flas(&["build", "--out", "website"]).status, 0);
    let pages = ["shop", "office", "index"]
        .map(|name| project.path(&format!("website/{name}.html")).exists());
    assert_eq!(pages, [true, true, false]);
}

#[test]
fn a_failed_build_leaves_the_last_good_output() {
    let project = TestProject::with(&[PAGE, CARD, APPLICATION]);
    assert_eq!(project.flas(&["build"]).status, 0);
    let page = project.read("dist/index.html");
    project.write(MISSPELT.0, MISSPELT.1);
    assert_eq!(project.flas(&["build"]).status, 1);
    assert_eq!(project.read("dist/index.html"), page);
}

#[test]
fn a_build_does_not_replace_someone_elses_file() {
    let project = TestProject::with(&[PAGE, CARD, APPLICATION, ("dist/index.html", "mine")]);
    assert_eq!(project.flas(&["build"]).status, 2);
    assert_eq!(project.read("dist/index.html"), "mine");
}

#[test]
fn a_closed_pipe_is_a_quiet_exit_with_the_true_status() {
    let project = TestProject::with(&[CODE, MISSPELT]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output =
        project.command(&["check", "--message-format", "json"]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(1), &b""[..]));
}
