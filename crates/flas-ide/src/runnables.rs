//! The tests that an editor can offer to run.

use flas_db::{Db, File, Origin, Span};
use flas_hir::body::{Root, TestKind};
use flas_hir::lowered_file;

use crate::symbols::project_files;

#[derive(Debug)]
pub struct RunnableTest {
    pub name: String,
    /// Its first line.
    pub heading: Span,
}

pub fn tests_in(db: &dyn Db, file: File) -> Vec<RunnableTest> {
    let mut found = Vec::new();
    for definition in &lowered_file(db, file).definitions {
        let Root::Tests(tests) = &definition.body.root else { continue };
        let runnable = tests.tests.iter().filter(|test| test.kind == TestKind::Test);
        found.extend(runnable.filter(|test| !test.description.is_empty()).filter_map(|test| {
            let range = definition.source_map.range(test.mark.into())?;
            Some(RunnableTest { name: test.description.clone(), heading: Span { file, range } })
        }));
    }
    found
}

pub fn project_tests(db: &dyn Db) -> Vec<RunnableTest> {
    let own = project_files(db).filter(|file| file.origin(db) == Origin::Project);
    own.filter(|file| file.kind(db).holds_tests()).flat_map(|file| tests_in(db, file)).collect()
}
