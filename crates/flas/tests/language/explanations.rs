//! Each code has an explanation whose examples are true, and `docs/errors.md` has them all.

use expect_test::expect_file;
use flas_db::{Code, Severity};

use super::markdown::files_of;
use super::project::Compiler;
use super::{assert_none, repository};
use crate::support::TestProject;

/// Starts the paragraph between the two examples of an explanation.
const MENDED: &str = "\nMended";

#[test]
fn each_example_gives_its_code_and_each_mended_one_nothing() {
    let mut compiler = Compiler::new();
    let (mut complaints, mut rendered) = (Vec::new(), String::new());
    for &code in Code::ALL {
        let Some((wrong, mended)) = code.explanation().split_once(MENDED) else {
            complaints.push(format!("{} needs a section in flas-db/explanations", code.id()));
            continue;
        };
        let mut diagnose = |files: &[_]| {
            let compiled = compiler.load(files);
            let all = compiled.with_hints(code.severity() == Severity::Hint);
            (all.iter().map(|it| it.code).collect::<Vec<_>>(), compiled.render(&all))
        };
        let (wrong, mut mended) = (files_of(wrong), files_of(mended));
        let (codes, report) = diagnose(&wrong);
        if codes.is_empty() || codes.iter().any(|&found| found != code) {
            complaints.push(format!("the example of {} gives:\n{report}", code.id()));
        }
        rendered += &format!("{report}\n");
        // The mended example repeats only what changes, unless its files have moved.
        if mended.iter().all(|(path, _)| wrong.iter().any(|(old, _)| old == path)) {
            mended.splice(..0, wrong);
        }
        let (codes, report) = diagnose(&mended);
        if !codes.is_empty() {
            complaints.push(format!("the mended example of {} gives:\n{report}", code.id()));
        }
    }
    assert_none(&complaints);
    let lines = rendered.trim_end().lines().map(|line| format!("{}\n", line.trim_end()));
    expect_file![repository("test-data/explanations.txt")].assert_eq(&lines.collect::<String>());
}

#[test]
fn the_page_of_errors_is_current() {
    let mut page = "# Errors\n\n\
        Every error (`E`), warning (`W`) and editor's hint (`H`). `flas explain CODE` prints one.\n\n\
        <!-- Made from crates/flas-db/explanations by `UPDATE_EXPECT=1 cargo test -p flas`. -->\n\n\
        | Code | Meaning |\n|---|---|\n"
        .to_owned();
    for code in Code::ALL {
        page += &format!("| [{}](#{}) | {} |\n", code.id(), code.id().to_lowercase(), code.title());
    }
    for code in Code::ALL {
        page += &format!("\n## {}\n\n**{}.** {}\n", code.id(), code.title(), code.explanation());
    }
    expect_file![repository("docs/errors.md")].assert_eq(&page);
}

#[test]
fn an_error_leads_to_its_explanation() {
    let project = TestProject::with(&[("demo/a.fl", "\tx = y\n")]);
    assert!(project.flas(&["check"]).stderr.contains("`flas explain E0201`"));
    let explained = project.flas(&["explain", "e0201"]);
    assert_eq!(explained.status, 0);
    assert!(explained.stdout.starts_with("E0201: A name is not defined\n\n"));
    assert!(explained.stdout.contains("Mended") && !explained.stdout.contains("```"));
    assert_eq!(project.flas(&["explain"]).stdout.lines().count(), Code::ALL.len());
    assert_eq!(project.flas(&["explain", "E9999"]).status, 2);
}
