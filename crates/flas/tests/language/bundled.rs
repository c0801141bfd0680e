//! Tests still pass when they are bundled as a release is, along with all that they use.

use flas_js::Module;
use flas_test::{Engine, Status};

use super::project::{describe, open, run};
use super::{assert_none, repository};

const RUNNER: &str = "runtime/testing/embedded.js";

fn assert_passes_bundled(folder: &str) {
    let workspace = open(&repository(folder), flas_project::Options::default());
    let mut build = flas_js::build_tests(workspace.db());
    let module = |path: &str, text: String| Module { path: path.to_owned(), text: text.into() };
    // The engine loads the runner and each suite by path, so those become ways into the one bundle.
    let mut entry = format!("export {{ runEmbedded }} from \"./{RUNNER}\";\n");
    let mut ways_in = vec![module(RUNNER, "export { runEmbedded } from \"../../all.js\";".into())];
    for (index, suite) in build.suites.iter().enumerate() {
        entry += &format!("export {{ tests as suite{index} }} from \"./{}\";\n", suite.module);
        let text = format!("export {{ suite{index} as tests }} from \"../all.js\";");
        ways_in.push(module(&suite.module, text));
    }
    build.modules.push(module("entry.js", entry));
    ways_in.push(module("all.js", flas_bundle::bundle(&build.modules, "entry.js").unwrap().code));
    build.modules = ways_in;
    let outcomes = run(&flas::test_program(workspace.db(), &build), Engine::Embedded);
    assert!(!outcomes.is_empty());
    let failures = outcomes.iter().filter(|outcome| outcome.status == Status::Fail);
    assert_none(&failures.map(describe).collect::<Vec<_>>());
}

#[test]
fn the_library() {
    assert_passes_bundled("test-data/library");
}

#[test]
fn the_examples() {
    for example in repository("examples").read_dir().unwrap().map(Result::unwrap) {
        if example.path().is_dir() {
            assert_passes_bundled(&format!("examples/{}", example.file_name().display()));
        }
    }
}
