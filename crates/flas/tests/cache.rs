//! The cache through the real binary: what it reports, and builds that overlap or are killed.

use std::fs;
use std::process::Stdio;
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::TestProject;

const BASE: &str = "\tdouble n = n * 2\n";
const SHOP: &str = "\ttotal = base.double 4\n";

fn project() -> TestProject {
    TestProject::with(&[("base/base.fl", BASE), ("shop/shop.fl", SHOP)])
}

fn summary(project: &TestProject) -> Value {
    project.flas_json(&["build"]).records().pop().unwrap()
}

fn counts(compiled: usize, reused: usize) -> Value {
    json!({ "type": "summary", "compiled": compiled, "reused": reused })
}

fn code(project: &TestProject, folder: &str) -> Vec<(String, Vec<u8>)> {
    let files = fs::read_dir(project.path(&format!("{folder}/js/packages"))).unwrap().flatten();
    let mut all: Vec<_> = files
        .map(|it| (it.file_name().into_string().unwrap(), fs::read(it.path()).unwrap()))
        .collect();
    all.sort();
    all
}

#[track_caller]
fn assert_output_is_clean(project: &TestProject) {
    project.flas(&["build", "--no-cache", "--out", "fresh"]);
    assert_eq!(code(project, "dist"), code(project, "fresh"));
}

#[test]
fn the_summary_counts_what_was_compiled() {
    let project = project();
    assert_eq!([summary(&project), summary(&project)], [counts(2, 0), counts(0, 2)]);
    project.write("base/base.fl", "\n\tdouble n = n + n\n");
    assert_eq!(summary(&project), counts(1, 1));
    assert_output_is_clean(&project);
}

#[test]
fn timings_give_phases_and_the_reason_for_each_miss() {
    let project = project();
    summary(&project);
    project.write("base/base.fl", format!("{BASE}\textra = 1\n"));
    let records = project.flas_json(&["build", "--timings"]).records();
    let fields = |kind: &str, field: &str| -> Vec<Value> {
        records.iter().filter(|it| it["type"] == kind).map(|it| it[field].clone()).collect()
    };
    assert_eq!(
        fields("phase", "name"),
        ["load files", "read cache", "check", "generate code", "write cache", "write output"]
    );
    assert_eq!(fields("package", "miss"), ["sources", "interfaces"]);
    assert_eq!(records.last(), Some(&counts(2, 0)));
}

#[test]
fn clean_removes_the_cache_and_keeps_the_output() {
    let project = project();
    summary(&project);
    project.flas(&["clean"]);
    assert!(!project.path(".flas").exists() && project.path("dist/js/packages/base.js").exists());
    assert_eq!(summary(&project), counts(2, 0));
}

#[test]
fn no_cache_leaves_none() {
    let project = project();
    project.flas(&["build", "--no-cache"]);
    assert!(!project.path(".flas").exists() && project.path("dist/js/packages/base.js").exists());
}

#[test]
fn output_that_was_changed_or_removed_is_written_again() {
    let project = project();
    summary(&project);
    project.write("dist/js/packages/base.js", "changed");
    fs::remove_file(project.path("dist/js/packages/shop.js")).unwrap();
    assert_eq!(summary(&project), counts(0, 2));
    assert_output_is_clean(&project);
}

#[test]
fn a_renamed_package_leaves_nothing_behind() {
    let project = project();
    summary(&project);
    fs::rename(project.path("base"), project.path("core")).unwrap();
    let records = project.flas_json(&["build"]).records();
    assert_eq!(records, project.flas_json(&["build", "--no-cache"]).records());
    assert_eq!(
        (&records[0]["code"], &records[0]["file"]),
        (&json!("E0201"), &json!("shop/shop.fl"))
    );
    project.write("shop/shop.fl", SHOP.replace("base", "core"));
    summary(&project);
    assert!(!project.path("dist/js/packages/base.js").exists());
    assert_output_is_clean(&project);
}

#[test]
fn builds_may_run_at_once_and_be_killed() {
    let project = project();
    for round in 0..6 {
        project.write("base/base.fl", format!("\tdouble n = n * {round}\n"));
        let start = || {
            project.command(&["build"]).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
        };
        let (mut doomed, survivors) = (start(), [start(), start()]);
        std::thread::sleep(Duration::from_millis(round * 15));
        _ = doomed.kill();
        doomed.wait().unwrap();
        for mut build in survivors {
            assert!(build.wait().unwrap().success());
        }
        assert_output_is_clean(&project);
    }
}
