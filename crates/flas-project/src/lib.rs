//! Everything that the toolchain does with the disk: finding a project's files, decoding them,
//! keeping the database's inputs in step with them, and writing a build's output.
//!
//! This crate knows nothing of the language or of LSP. Start at [`Workspace`].

mod archive;
mod assets;
mod decode;
mod discovery;
mod error;
mod inputs;
mod layout;
pub mod limits;
mod load;
mod manifest;
mod names;
mod output;
mod paths;
mod root;
mod selection;
mod watch;
mod workspace;

pub use assets::{Asset, Assets};
pub use error::Error;
pub use layout::Options;
pub use names::{is_generated_folder, is_litter};
pub use output::{DEFAULT_OUTPUT_FOLDER, Output, OutputFile, write_output};
pub use root::project_root;
pub use selection::Selection;
pub use watch::Watcher;
pub use workspace::Workspace;

/// A diagnostic about a file that the database does not hold yet.
type Problem = flas_db::Diagnostic<flas_db::TextRange>;
