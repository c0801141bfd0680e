//! The embedded engine and a real browser give each test the same outcome.

use std::path::{Path, PathBuf};
use std::{env, fs};

use flas_test::{Engine, Module, Outcome, Program, Status, Suite};

use super::assert_none;
use super::fixture_file::parse;
use super::fixtures::chosen_files;
use super::project::{Compiled, Compiler, describe, is_as_meant, open, run};

/// A program, and what to call it in a complaint.
type Named = (String, Program);

#[test]
#[ignore = "needs a browser"]
fn fixtures_have_the_same_outcomes_in_a_browser() {
    let mut compiler = Compiler::new();
    let mut programs = Vec::new();
    for path in chosen_files() {
        for fixture in parse(&fs::read_to_string(path).unwrap()).1 {
            let program = compiler.load(&fixture.files).program();
            programs.extend(program.map(|program| (fixture.name.to_owned(), program)));
        }
    }
    compare_engines(programs, is_as_meant);
}

/// `FLAS_CASES` names a folder in which each `project` is a case, with its `imports` beside it.
#[test]
#[ignore = "needs a browser, and a folder of cases in FLAS_CASES"]
fn outside_cases_have_the_same_outcomes_in_a_browser() {
    let Some(folder) = env::var_os("FLAS_CASES") else {
        return eprintln!("FLAS_CASES is not set, so there are no cases to compare");
    };
    let compile = |case: PathBuf| {
        let imports = folders_in(&case.join("imports"));
        let options = flas_project::Options { imports, ..Default::default() };
        let program = Compiled::of(&open(&case.join("project"), options)).program()?;
        Some((case.display().to_string(), program))
    };
    let programs = cases_in(Path::new(&folder)).into_iter().filter_map(compile).collect();
    compare_engines(programs, |outcome| outcome.status != Status::Fail);
}

fn cases_in(folder: &Path) -> Vec<PathBuf> {
    if folder.join("project").is_dir() {
        return vec![folder.to_owned()];
    }
    folders_in(folder).iter().flat_map(|inner| cases_in(inner)).collect()
}

fn folders_in(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut folders: Vec<_> = paths.filter(|path| path.is_dir()).collect();
    folders.sort();
    folders
}

/// A test that the embedded engine skips, for want of layout, is judged by `is_right`.
fn compare_engines(mut programs: Vec<Named>, is_right: fn(&Outcome) -> bool) {
    programs.retain(|(_, program)| !program.suites.is_empty());
    // A page has one set of style sheets, so only programs without any can share a browser.
    let (plain, styled): (Vec<_>, Vec<_>) =
        programs.into_iter().partition(|(_, program)| program.assets.is_empty());
    let (mut complaints, mut compared) = (Vec::new(), 0);
    for group in styled.chunks(1).chain([plain.as_slice()]).filter(|group| !group.is_empty()) {
        let embedded = group.iter().flat_map(|(_, program)| run(program, Engine::Embedded));
        let embedded: Vec<_> = embedded.collect();
        let browser = run(&merge(group), Engine::Browser { path: None });
        assert_eq!(embedded.len(), browser.len());
        compared += browser.len();
        for (embedded, browser) in embedded.iter().zip(&browser) {
            let was_skipped = embedded.status == Status::Skipped;
            let agrees =
                (embedded.status, embedded.step_line) == (browser.status, browser.step_line);
            if !(agrees || (was_skipped && is_right(browser))) {
                let (file, embedded, browser) =
                    (&browser.file, describe(embedded), describe(browser));
                complaints.push(format!("{file}\nembedded {embedded}browser {browser}"));
            }
        }
    }
    assert_none(&complaints);
    assert!(compared > 0, "there were no tests to compare");
    eprintln!("{compared} tests agree");
}

/// One program with each of the others in a folder of its own. An import map is not to be had, so
/// each folder's runtime is a set of modules that pass on the one real runtime.
fn merge(programs: &[Named]) -> Program {
    let mut merged = Program { suites: Vec::new(), ..programs[0].1.clone() };
    for (folder, (name, program)) in programs.iter().enumerate() {
        merged.modules.extend(program.modules.iter().map(|Module { path, text }| {
            let to_root = "../".repeat(path.split('/').count());
            let text = match path.starts_with("runtime/") {
                true => format!("export * from \"{to_root}{path}\";\n"),
                false => text.clone(),
            };
            Module { path: format!("{folder}/{path}"), text }
        }));
        merged.suites.extend(program.suites.iter().map(|suite| Suite {
            file: format!("{name}: {}", suite.file),
            module: format!("{folder}/{}", suite.module),
            cases: suite.cases.clone(),
        }));
    }
    merged
}
