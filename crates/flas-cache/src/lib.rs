//! The cache in `.flas/` that the command line and the language server share.
//!
//! It holds one entry for each package: its interface, its warnings and its code. An entry is found
//! by the digest of the package's files, and holds if the interfaces that it was compiled against
//! are still the same. `docs/cache.md` has the reasoning.
//!
//! The cache only ever saves time. Whatever cannot be read is compiled again, and whatever cannot be
//! written is left out, so nothing here returns an error but [`clean`].

mod code;
mod entry;
mod session;
mod store;
mod survey;

use std::path::Path;

pub use code::Code;
use flas_db::{Database, Db, File};
pub use session::{Miss, Progress, Session};
pub use store::clean;

/// Lets the queries of `db` use all that the cache in a project's folder has and that still holds.
/// They stop using each entry by themselves once an edit touches what it depends on.
pub fn restore(db: &mut Database, root: &Path) {
    Session::open(db, Some(root)).reuse(db);
}

/// Writes to the cache whatever it lacks of a project, code included, so that the next build has
/// nothing to compile. Packages that depend on a file that is not saved are left out.
pub fn save(db: &Database, root: &Path, is_saved: impl Fn(&dyn Db, File) -> bool) {
    Session::open(db, Some(root)).save_checked(db, &is_saved);
}
