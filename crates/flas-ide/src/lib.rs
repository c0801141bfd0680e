//! What an editor asks of FLAS code and its designs, answered in files and offsets.
//!
//! Each feature is a function of the database, in a module of its own. They share `names` (what a
//! name stands for), `symbols` and `typing` (what is known of it), and `nesting` and `scope` (where
//! a cursor is). All of them work on half-typed code. This crate knows nothing of LSP or the disk.

mod actions;
mod calls;
mod completion;
mod diagnostics;
mod edits;
mod formatting;
mod highlighting;
mod hover;
mod inlay_hints;
mod keywords;
mod names;
mod navigation;
mod nesting;
mod outline;
mod ranges;
mod references;
mod rename;
mod runnables;
mod scope;
mod signature_help;
mod symbols;
mod typing;

use flas_db::{File, TextSize};

pub use actions::{Action, actions};
pub use calls::{Call, callable_at, incoming_calls, outgoing_calls};
pub use completion::{Completion, Completions, completions, may_complete_classes};
pub use diagnostics::{diagnostics, hints};
pub use formatting::format;
pub use highlighting::{Highlight, highlights};
pub use hover::{Hover, hover};
pub use inlay_hints::{InlayHint, inlay_hints};
pub use navigation::{Navigation, Target, definition, implementations, type_definition};
pub use outline::{OutlineItem, ProjectItem, file_outline, search_project};
pub use ranges::{Fold, folds, selection_ranges};
pub use references::{Reference, Usage, references, references_in_file};
pub use rename::{Rename, prepare_rename, rename};
pub use runnables::{RunnableTest, project_tests, tests_in};
pub use signature_help::{SignatureHelp, signature_help};
pub use symbols::Kind;

/// A place between two characters of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub file: File,
    pub offset: TextSize,
}
