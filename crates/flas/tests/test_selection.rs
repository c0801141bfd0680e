//! `flas test --only`, by which editors run what the user has picked.

use crate::support::TestProject;

fn names_run(only: &[&str]) -> Vec<String> {
    let step = "\n\t\tassert one\n\t\t\t1\n";
    let project = TestProject::with(&[
        ("demo/a.fl", "\tone = 1\n"),
        ("demo/a.ut", &format!("\ttest adds{step}\ttest adds more{step}")),
        ("demo/aa.ut", &format!("\ttest other{step}")),
        ("demo/story.st", &format!("\ttest first{step}\ttest second{step}")),
    ]);
    let only = only.iter().flat_map(|place| ["--only", place]);
    let run = project.flas_json(&["test"].into_iter().chain(only).collect::<Vec<_>>());
    assert_eq!(run.status, 0, "{}", run.transcript());
    run.records().iter().map(|record| record["name"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn a_file_or_a_line_picks_exactly_its_tests() {
    assert_eq!(names_run(&["demo/a.ut"]), ["adds", "adds more"]);
    assert_eq!(names_run(&["demo/a.ut:1", "./demo/aa.ut"]), ["adds", "other"]);
}

#[test]
fn one_stage_of_a_system_test_brings_the_others() {
    assert_eq!(names_run(&["demo/story.st:4"]), ["first", "second"]);
}

#[test]
fn a_place_with_no_test_picks_none() {
    assert!(names_run(&["demo/a.ut:2"]).is_empty());
}
