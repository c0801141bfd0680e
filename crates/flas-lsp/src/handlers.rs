//! Each request as a function of a snapshot: it asks `flas-ide`, and converts the answer.

pub(crate) mod assistance;
pub(crate) mod calls;
pub(crate) mod diagnostics;
pub(crate) mod edits;
mod kinds;
pub(crate) mod navigation;
pub(crate) mod structure;
pub(crate) mod tests;
pub(crate) mod tokens;
