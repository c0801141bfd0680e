//! Holds each fixture to its marks, to the names of its tests, and to its recorded result.

use std::path::{Path, PathBuf};
use std::{env, fs};

use expect_test::expect_file;
use flas_db::{Diagnostic, lines};
use flas_test::{Engine, Status};

use super::fixture_file::{Fixture, parse};
use super::project::{Compiled, Compiler, describe, is_as_meant, run};
use super::{assert_none, files_in};

/// The files of fixtures, or those whose name contains the value of `FIXTURES`.
pub(super) fn chosen_files() -> Vec<PathBuf> {
    let wanted = env::var("FIXTURES").unwrap_or_default();
    let mut files = files_in("test-data/language", "txt");
    files.retain(|path| path.file_name().unwrap().to_string_lossy().contains(&wanted));
    assert!(!files.is_empty(), "no file of fixtures has `{wanted}` in its name");
    files
}

#[test]
fn each_fixture_gives_what_it_is_meant_to() {
    let mut compiler = Compiler::new();
    let mut complaints = Vec::new();
    let replay = |path: PathBuf| (replay_file(&path, &mut compiler, &mut complaints), path);
    let texts: Vec<_> = chosen_files().into_iter().map(replay).collect();
    // The intent goes first: it says more than a difference does, and no update can silence it.
    if env::var_os("UPDATE_EXPECT").is_none() {
        assert_none(&complaints);
    }
    for (text, path) in texts {
        expect_file![path].assert_eq(&text);
    }
    assert_none(&complaints);
}

/// The text of a file with the results that its fixtures give now.
fn replay_file(path: &Path, compiler: &mut Compiler, complaints: &mut Vec<String>) -> String {
    let text = fs::read_to_string(path).unwrap();
    let (preface, fixtures) = parse(&text);
    let mut replayed = preface.to_owned();
    for fixture in fixtures {
        let mut complain = |problem: String| {
            let file = path.file_name().unwrap().display();
            complaints.push(format!("{file}: {}\n{problem}", fixture.name));
        };
        let compiled = compiler.load(&fixture.files);
        let mut result = check(&fixture, &compiled, &mut complain);
        result += &test(&compiled, &mut complain);
        replayed += &fixture.with_result(&result);
    }
    format!("{}\n", replayed.trim_end())
}

/// Hints count only in a fixture that marks one.
fn check(fixture: &Fixture, compiled: &Compiled, complain: &mut impl FnMut(String)) -> String {
    let diagnostics = compiled.with_hints(fixture.marks.iter().any(|mark| mark.contains(" H")));
    let mut unmarked = Vec::new();
    let mut missing = fixture.marks.clone();
    for diagnostic in &diagnostics {
        match missing.iter().position(|mark| *mark == mark_of(compiled, diagnostic)) {
            Some(index) => _ = missing.remove(index),
            None => unmarked.push(diagnostic.clone()),
        }
    }
    missing.iter().for_each(|mark| complain(format!("marked, but not reported: {mark}")));
    if !unmarked.is_empty() {
        complain(format!("reported, but not marked:\n{}", compiled.render(&unmarked)));
    }
    compiled.render(&diagnostics)
}

fn mark_of(compiled: &Compiled, diagnostic: &Diagnostic) -> String {
    let (db, place) = (compiled.db(), diagnostic.primary.place);
    let line = lines(db, place.file).index_at(place.range.start()) + 1;
    format!("{}:{line} {}", place.file.path(db), diagnostic.code.id())
}

/// The signatures, the tests that have something to tell, and a count of those that passed.
fn test(compiled: &Compiled, complain: &mut impl FnMut(String)) -> String {
    let Some(program) = compiled.program() else { return String::new() };
    let signatures = flas_check::signatures(compiled.db()).into_iter();
    let mut result: String =
        signatures.map(|it| format!("{} :: {}\n", it.name, it.signature)).collect();
    let outcomes = run(&program, Engine::Embedded);
    for outcome in &outcomes {
        if !is_as_meant(outcome) {
            complain(format!("at line {:?}, {}", outcome.step_line, describe(outcome)));
        }
        if outcome.status != Status::Pass || !outcome.log.is_empty() {
            result += &describe(outcome);
        }
    }
    let passed = outcomes.iter().filter(|outcome| outcome.status == Status::Pass).count();
    format!("{result}{passed} of {} tests pass\n", outcomes.len())
}
