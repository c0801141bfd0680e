//! The JavaScript back end: ES modules, one for each package, and the runtime that they import.
//!
//! `docs/runtime.md` describes what the two expect of each other. This crate knows nothing of the disk.

mod build;
mod emit;
mod exports;
mod runtime;

pub use build::{Application, Build, Module, Suite, TestBuild, build, build_tests};
pub use flas_ir::{TestCase as Case, TestCaseKind as CaseKind};
