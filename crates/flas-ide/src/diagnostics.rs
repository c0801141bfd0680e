//! What an editor marks: the compiler's diagnostics, and hints that only editors show.

mod uncovered;
mod unused;

use flas_check::file_diagnostics;
use flas_db::{Db, Diagnostic, File, Origin};
use flas_hir::parse;

use crate::symbols::is_design;

/// What `flas check` reports of a file. `loading` is what went wrong in reading the project.
pub fn diagnostics(db: &dyn Db, file: File, loading: &[Diagnostic]) -> Vec<Diagnostic> {
    let mut all: Vec<_> =
        loading.iter().filter(|it| it.primary.place.file == file).cloned().collect();
    // A manifest, a zip file or a folder is in no package, and has only problems of loading.
    if is_design(db, file) || !file.package(db).is_empty() {
        // A byte that cannot be decoded is one mistake, though it is also a stray character.
        let is_echo =
            |it: &&Diagnostic| loading.iter().any(|cause| cause.primary.place == it.primary.place);
        all.extend(file_diagnostics(db, file).iter().filter(|it| !is_echo(it)).cloned());
    }
    all
}

/// Unused names and uncovered cases. They cost a second inference, so ask only for open files.
pub fn hints(db: &dyn Db, file: File) -> Vec<Diagnostic> {
    if is_design(db, file) || file.origin(db) == Origin::Library {
        return Vec::new();
    }
    let mut all = unused::hints(db, file);
    all.extend(uncovered::hints(db, file));
    all.retain(|hint| !parse(db, file).is_on_broken_line(hint.primary.place.range.start()));
    all.sort_by_key(|hint| hint.primary.place.range.start());
    all
}
