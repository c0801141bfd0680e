//! The inputs that every query starts from, and the diagnostics that queries return.
//!
//! This crate knows nothing of the disk: `flas-project` and the language server set the inputs.

mod codes;
mod database;
mod diagnostic;
mod explanations;
mod input;
mod line_table;
mod stored;
mod suggest;

pub use codes::{Code, Severity};
pub use database::{Database, QueryLog};
pub use diagnostic::{Diagnostic, Edit, Fix, Label, Span};
pub use input::{File, FileKind, Origin, Package, Project, ROOT_PACKAGE};
pub use line_table::{LineColumn, Lines, lines};
pub use stored::{
    Digest, Replay, Stored, Surroundings, designs_digest, file_digest, replayed, source_digest,
    stored,
};
pub use suggest::closest_name;
pub use text_size::{TextRange, TextSize};

/// Queries take `&dyn Db` as their first argument.
pub use salsa::Database as Db;

/// An interned identifier: cheap to copy, compare and hash, and ordered as its text.
pub type Name = ustr::Ustr;

/// A map from names, which reuses the hash that interning computed.
pub type NameMap<Value> = ustr::UstrMap<Value>;

/// A set of names, which reuses the hash that interning computed.
pub type NameSet = ustr::UstrSet;
