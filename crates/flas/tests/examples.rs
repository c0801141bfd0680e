//! Every folder of `examples/`, and the tests of the standard library.

use std::path::Path;

use crate::support::{TestProject, repository};

/// It has tests, which pass, and nothing to be warned of.
fn assert_passes(folder: &Path) {
    let folder = folder.to_str().unwrap();
    let run =
        TestProject::with(&[]).flas_json(&["test", folder, "--no-cache", "--time-limit", "120"]);
    let records = run.records();
    assert!(
        records.iter().any(|record| record["status"] == "pass"),
        "{folder}: {}",
        run.transcript()
    );
    assert!(
        records.iter().all(|record| record["type"] == "test"),
        "{folder}: {}",
        run.transcript()
    );
    assert_eq!(run.status, 0, "{folder}: {}", run.transcript());
}

#[test]
fn each_example_passes_its_tests_and_builds_for_release() {
    let entries = repository("examples").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let examples: Vec<_> = entries.filter(|path| path.is_dir()).collect();
    assert!(!examples.is_empty());
    for example in examples {
        assert_passes(&example);
        let output = TestProject::with(&[]);
        let folder = example.to_str().unwrap();
        let run = output.flas(&["build", folder, "--release", "--no-cache", "--out", "site"]);
        assert!(
            run.status == 0 && output.path("site/index.html").is_file(),
            "{}",
            run.transcript()
        );
    }
}

#[test]
fn the_standard_library_passes_its_tests() {
    assert_passes(&repository("test-data/library"));
}

#[test]
fn a_program_hides_the_library_but_can_still_name_it() {
    let code = "\tstruct Some\n\tsum = flas.library.sum [1, 2]\n\tfromJson text = text ++ \"!\"\n";
    let test = "\ttest hiding\n\t\tassert (sum, Some, fromJson \"a\")\n\t\t\t(3, Some, \"a!\")\n";
    assert_passes(&TestProject::with(&[("demo/a.fl", code), ("demo/a.ut", test)]).path(""));
}
