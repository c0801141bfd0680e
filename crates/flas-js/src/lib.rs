//! The JavaScript back end: ES modules, one for each package, and the runtime that they import.
//!
//! `docs/runtime.md` describes what the two expect of each other. This crate knows nothing of the disk.

mod build;
mod emit;
mod exports;
mod runtime;
mod source_map;
mod typescript;

pub use build::{
    Application, Build, INTEROP_FOLDER, Module, Needs, PackageBuild, Suite, TestBuild, assemble,
    assemble_tests, build, build_tests, package_build,
};
pub use exports::imported_path;
pub use flas_ir::{TestCase as Case, TestCaseKind as CaseKind};
