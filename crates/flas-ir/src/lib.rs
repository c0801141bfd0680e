//! The core language that back ends translate: flat, first-order and strict.
//!
//! `lower` turns checked bodies into functions without closures, whose patterns have become
//! decision trees and whose lazy operands are marked. The `passes` then find which of those can be
//! evaluated at once, make thunks of the rest, and turn self tail calls into loops.
//! This crate knows nothing of JavaScript. It names the runtime's functions as `docs/runtime.md` does.

mod ir;
mod lower;
mod passes;
mod surface;
mod walk;

use flas_db::{Db, File, NameMap, Package, Project};
pub use ir::*;
pub use lower::{TestCase, TestCaseKind};
pub use surface::Surface;
use walk::{visit_statements, walk_statements};

/// The code of a package, which must have no errors.
pub fn package_module(db: &dyn Db, package: Package) -> Module {
    let mut module = lower::package(db, package);
    let is_library = package == Project::get(db).library(db);
    passes::run(&mut module, if is_library { None } else { Some(library_summaries(db)) });
    module
}

/// The entry points by which the host starts a package's actors. It holds data alone.
pub fn interop_module(db: &dyn Db, surface: &Surface) -> Module {
    lower::interop(db, surface)
}

/// The code of a file of tests, and what its tests are called.
pub fn test_module(db: &dyn Db, file: File) -> (Module, Vec<TestCase>) {
    let (mut module, cases) = lower::tests(db, file);
    passes::run(&mut module, Some(library_summaries(db)));
    (module, cases)
}

/// What each function of the library is sure to evaluate, and whether it has an eager twin.
///
/// Of any other package nothing of the kind is assumed, so that an edit that keeps a package's
/// types leaves the code of all others as it is.
#[salsa::tracked]
fn library_summaries(db: &dyn Db) -> NameMap<passes::Summary> {
    let module = package_module(db, Project::get(db).library(db));
    module.functions.iter().map(|function| (function.name, passes::Summary::of(function))).collect()
}
