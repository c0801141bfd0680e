//! What a program says, with its names resolved and its positions set aside.
//!
//! An outline of each file gives the scope of its package. With those scopes a file is lowered to
//! [`Declaration`]s and [`Body`]s, which hold no text ranges: a [`SourceMap`] beside each body
//! does. An edit that only moves code thus changes nothing that type inference reads.
//! This crate knows nothing of inferred types.

pub mod body;
mod declaration;
mod designs;
mod groups;
mod ids;
mod library;
mod lower;
mod outline;
mod packages;
mod queries;
mod source_map;
mod stored_outline;

pub use body::Body;
pub use declaration::*;
pub use designs::{
    design, design_diagnostics, design_file, design_template, design_template_names,
};
pub use groups::{Group, Groups, package_groups, strongly_connected};
pub use ids::{DefId, DefKind, Symbol, TypeName};
pub use library::{BUILTINS, Builtins, LIBRARY_PACKAGE, empty_project};
pub use lower::{Definition, LoweredFile};
pub use outline::{Entry, ItemKind, TypeKind, package_scope};
pub use packages::{
    cycle_diagnostics, package_cycle, package_named, package_order, package_references,
};
pub use queries::*;
pub use source_map::{Node, Occurrence, Place, Role, SourceMap};
pub use stored_outline::encode_outline;
