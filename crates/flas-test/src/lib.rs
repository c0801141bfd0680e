//! Runs FLAS tests in an embedded JavaScript engine or a browser.
//!
//! This crate knows nothing of the compiler: it is given finished modules. The steps themselves
//! are in the runtime's `testing` folder; here are the engines, the limits and the reports.

mod junit;
mod outcome;
mod program;

pub use junit::junit;
pub use outcome::{EnvironmentError, Outcome, Status};
pub use program::{Asset, Case, CaseKind, Engine, Module, Options, Program, Stage, Suite};
