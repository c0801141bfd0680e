//! The programs of `test-data/programs` compile without a warning and pass their own tests.

use crate::support::TestProject;

fn assert_passes(name: &str) {
    let folder = format!("{}/../../test-data/programs/{name}", env!("CARGO_MANIFEST_DIR"));
    let run = TestProject::with(&[]).flas_json(&["test", &folder, "--time-limit", "120"]);
    let records = run.records();
    let statuses: Vec<_> = records.iter().filter_map(|record| record["status"].as_str()).collect();
    let has_passed = !statuses.is_empty() && statuses.iter().all(|&status| status == "pass");
    let is_quiet = records.iter().all(|record| record["severity"].is_null());
    assert!(run.status == 0 && has_passed && is_quiet, "{}{}", run.stdout, run.stderr);
}

#[test]
fn calculator() {
    assert_passes("calculator");
}

#[test]
fn connect_four() {
    assert_passes("connect-four");
}

#[test]
fn outline() {
    assert_passes("outline");
}
