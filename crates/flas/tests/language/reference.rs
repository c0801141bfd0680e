//! The examples of each page of the language's docs are one project, whose tests pass.

use std::fs;

use flas_test::{Engine, Status};

use super::markdown::files_of;
use super::project::{Compiler, describe, run};
use super::{assert_none, repository};

const PAGES: &[&str] = &["language", "actors", "templates", "designs", "testing"];

#[test]
fn the_examples_of_the_docs_compile_and_pass() {
    let mut compiler = Compiler::new();
    let mut complaints = Vec::new();
    for page in PAGES {
        let text = fs::read_to_string(repository(&format!("docs/{page}.md"))).unwrap();
        let compiled = compiler.load(&files_of(&text));
        if !compiled.diagnostics.is_empty() {
            complaints.push(format!("{page}:\n{}", compiled.render(&compiled.diagnostics)));
        }
        let Some(program) = compiled.program() else { continue };
        let outcomes = run(&program, Engine::Embedded);
        assert!(!outcomes.is_empty(), "{page} has no tests");
        let failures = outcomes.iter().filter(|outcome| outcome.status == Status::Fail);
        complaints.extend(failures.map(|outcome| format!("{page}: {}", describe(outcome))));
    }
    assert_none(&complaints);
}
