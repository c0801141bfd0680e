//! Where the tests are, for code lenses and for the editor's list of them.

use flas_db::File;
use tower_lsp::lsp_types::{CodeLens, Command, Range};

use crate::extensions::{RUN_TEST, RunTest, Test, TestFile};
use crate::snapshot::Snapshot;

pub(crate) fn all(snapshot: &Snapshot) -> Vec<Test> {
    let found = flas_ide::project_tests(&snapshot.db).into_iter();
    let own = found.filter(|test| snapshot.index.owned.contains(&test.heading.file));
    own.filter_map(|test| {
        let range = snapshot.positions(test.heading.file).range(test.heading.range);
        Some(Test { file: test_file(snapshot, test.heading.file)?, name: test.name, range })
    })
    .collect()
}

pub(crate) fn lenses(snapshot: &Snapshot, file: File) -> Option<Vec<CodeLens>> {
    let (tests, within) = (flas_ide::tests_in(&snapshot.db, file), test_file(snapshot, file)?);
    let lens = |title: &str, range: Range, name: Option<String>| {
        let line = name.is_some().then_some(range.start.line);
        let argument = serde_json::to_value(RunTest { file: within.clone(), name, line }).ok()?;
        let command = Command::new(title.to_owned(), RUN_TEST.to_owned(), Some(vec![argument]));
        Some(CodeLens { range, command: Some(command), data: None })
    };
    let whole =
        lens("Run all tests in this file", Range::default(), None).filter(|_| !tests.is_empty());
    let each = tests.into_iter().filter_map(|test| {
        lens("Run test", snapshot.positions(file).range(test.heading.range), Some(test.name))
    });
    Some(whole.into_iter().chain(each).collect())
}

/// Nothing for a lone file, which has no project to run in.
fn test_file(snapshot: &Snapshot, file: File) -> Option<TestFile> {
    let root = snapshot.index.root.clone()?;
    Some(TestFile { root, uri: snapshot.uri(file)?, file: file.path(&snapshot.db).to_owned() })
}
