//! The rules of the language, held by the fixtures of `test-data/language` and by the examples in
//! the docs. These tests compile in this process, so that hundreds of projects take seconds.

mod bundled;
mod engines;
mod explanations;
mod extremes;
mod fixes;
mod fixture_file;
mod fixtures;
mod markdown;
mod mutation;
mod project;
mod reference;

use std::path::{Path, PathBuf};

/// A path from the root of the repository.
fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// The files in a folder of the repository that have an extension, sorted.
fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = repository(folder).read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.filter(|path| path.extension().is_some_and(|it| it == extension)).collect();
    files.sort();
    files
}

/// Fails with all the complaints at once.
#[track_caller]
fn assert_none(complaints: &[String]) {
    assert!(complaints.is_empty(), "\n{}\n", complaints.join("\n\n"));
}
