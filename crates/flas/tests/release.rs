//! `flas build --release`.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use oxc_sourcemap::SourceMap;

use crate::support::{TestProject, repository};

/// The most that the counter may weigh, in bytes of gzipped JavaScript: what Preact's does.
const COUNTER_LIMIT: usize = 5_786;

const CODE: &str = "\tcard Page\n\t\ttemplate page\n\t\t\tlabel <- greeting 2\n\n\
                    \tgreeting times = repeatText times \"héllo\"\n\n\
                    \tstruct Spare\n\t\tNumber size\n\n\
                    \tspare 0 = \"never shown\"\n\tspare depth = spare (depth - 1) ++ show (Spare depth)\n";

fn project() -> TestProject {
    TestProject::with(&[
        ("demo/page.fl", CODE),
        ("demo/page.fa", "\tapplication\n\t\troutes\n\t\t\tmain <- Page\n"),
        ("web/page.html", "<div id=flas-card-page><p id=flas-content-label></p></div>"),
        ("web/css/page.css", "@import 'base.css'; p { background: url(../dot.svg) }"),
        ("web/css/base.css", "p { margin: 0 }"),
        ("web/dot.svg", "<svg/>"),
    ])
}

/// Builds, and gives what the page refers to: its style sheets, then its script.
fn build(project: &TestProject, arguments: &[&str]) -> Vec<String> {
    let run = project.flas(&[&["build", "--release"], arguments].concat());
    assert_eq!(run.status, 0, "{}", run.transcript());
    let page = project.read("dist/index.html");
    let values = page.split('"').filter(|it| it.ends_with(".css") || it.ends_with(".js"));
    values.map(|path| format!("dist/{path}")).collect()
}

fn script(project: &TestProject, arguments: &[&str]) -> String {
    build(project, arguments).pop().unwrap()
}

#[test]
fn the_counter_is_small() {
    let (project, counter) = (TestProject::with(&[]), repository("examples/counter"));
    let script = script(&project, &[counter.to_str().unwrap(), "--no-cache", "--out", "dist"]);
    assert_eq!(project.path("dist/js").read_dir().unwrap().count(), 2, "a script and its map");
    let mut gzip = GzEncoder::new(Vec::new(), Compression::best());
    gzip.write_all(project.read(&script).as_bytes()).unwrap();
    let size = gzip.finish().unwrap().len();
    assert!(size <= COUNTER_LIMIT, "the counter has grown to {size} bytes");
}

#[test]
fn unused_code_is_dropped() {
    let project = project();
    let code = project.read(&script(&project, &[]));
    assert!(code.contains("héllo"));
    for unused in [
        "never shown",
        "demo.Spare",
        "out of bounds",
        "Crobag",
        "no service for",
        "greeting",
        "eval(",
    ] {
        assert!(!code.contains(unused), "{unused}");
    }
}

#[test]
fn names_follow_content_and_old_files_go() {
    let project = project();
    let first = build(&project, &[]);
    assert_eq!(first[0], "dist/css/base.css", "another style sheet imports it by this name");
    assert_eq!(build(&project, &["--no-cache"]), first);
    project.write("demo/page.fl", CODE.replace("héllo", "hi"));
    let second = build(&project, &[]);
    assert!(second[1] == first[1] && second[2] != first[2] && !project.path(&first[2]).exists());
    project.write("web/css/page.css", "@import 'base.css';");
    let third = build(&project, &[]);
    assert!(third[1] != second[1] && third[1].starts_with("dist/css/") && third[2] == second[2]);
    assert!(
        third.iter().all(|path| project.path(path).is_file())
            && project.path("dist/dot.svg").is_file()
    );
}

#[test]
fn plain_and_release_builds_replace_each_other() {
    let project = project();
    assert_eq!(project.flas(&["build"]).status, 0);
    let script = script(&project, &[]);
    assert!(!project.path("dist/js/runtime").exists());
    assert_eq!(project.flas(&["build"]).status, 0);
    assert!(project.path("dist/js/packages/demo.js").is_file() && !project.path(&script).exists());
}

#[test]
fn the_source_map_leads_back_to_the_flas_source() {
    let project = project();
    let script = script(&project, &[]);
    let (code, json) = (project.read(&script), project.read(&format!("{script}.map")));
    assert!(code.ends_with(&format!("sourceMappingURL={}.map\n", &script["dist/js/".len()..])));
    let before = &code[..code.find("héllo").unwrap()];
    let column = before.rsplit('\n').next().unwrap().encode_utf16().count() as u32;
    let map = SourceMap::from_json_string(&json).unwrap();
    let line = before.matches('\n').count() as u32;
    let token = map.lookup_token(&map.generate_lookup_table(), line, column).unwrap();
    let source = map.get_source_and_content(token.get_source_id().unwrap());
    assert_eq!((source, token.get_src_line()), (Some(("demo/page.fl", CODE)), 4));
}

#[test]
fn a_package_can_be_bundled_for_another_page() {
    let project = project();
    build(&project, &["--embed", "demo"]);
    let code = project.read("dist/js/interop/demo.js");
    assert!(code.contains(" as mount") && !code.contains("import{"));
    assert!(project.path("dist/js/interop/demo.d.ts").is_file());
    let run = project.flas(&["build", "--release", "--embed", "dmeo"]);
    assert!(run.status == 2 && run.stderr.contains("can be embedded: demo"), "{}", run.stderr);
}
