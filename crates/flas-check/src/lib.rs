//! Type inference, and every check that needs types: best matches, contracts, templates, tests.
//!
//! `infer` walks bodies and states what must hold, `solver` finds types that satisfy it, and
//! `hierarchy` knows which declared types are subtypes of which. This crate knows of no target:
//! what a back end needs to know is in each definition's [`Facts`].

mod cases;
mod display;
mod hierarchy;
mod infer;
mod interface;
mod project;
mod queries;
mod results;
mod solver;

pub use display::{Naming, display_scheme, display_type};
pub use hierarchy::union_leaves;
pub use infer::zones::templates_shown_in;
pub use interface::{Interface, interface};
pub use project::{
    NamedSignature, check_packages, check_project, file_diagnostics, lower_packages, signatures,
};
pub use queries::{details, facts, signature};
pub use results::*;
