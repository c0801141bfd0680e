//! Runs FLAS tests in an embedded JavaScript engine or a browser.
//!
//! This crate knows nothing of the compiler: it is given finished modules. The steps themselves
//! are in the runtime's `testing` folder; here are the engines, the limits and the reports.

mod browser;
mod embedded;
mod in_browser;
mod junit;
mod outcome;
mod program;
mod run;
pub mod server;
mod trace;

pub use junit::junit;
pub use outcome::{EnvironmentError, Outcome, Status};
pub use program::{Asset, Case, CaseKind, Engine, Module, Options, Program, Stage, Suite};
pub use run::run;
