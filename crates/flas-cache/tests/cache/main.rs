//! The cache, used as the command line and the language server use it.

mod random_edits;
mod reuse;
mod support;
